package dev.skymargin.engine.site;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.IntFunction;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Rewrites a GeoTIFF of people as the text that {@link PopulationReader} reads. Only that text goes
 * into the journal, so a country's raster stays at home, and no replay depends on a decoder.
 */
final class GeoTiff {
  /** A raster of up to this many cells is read whole. */
  private static final int WHOLE_CELLS = 2_000_000;

  private static final int MOST_CELLS = 8_000_000;

  // Tags and keys, from OGC GeoTIFF 1.1 and from GDAL.
  private static final int PIXEL_SCALE = 33550;
  private static final int TIE_POINT = 33922;
  private static final int KEYS = 34735;
  private static final int KEY_TEXTS = 34737;
  private static final int NO_DATA = 42113;
  private static final int MODEL_KEY = 1024;
  private static final int RASTER_KEY = 1025;
  private static final int GEOGRAPHIC = 2;
  private static final int PIXEL_IS_POINT = 2;

  /** The semi-minor axis of ESRI:54009, the Mollweide map of GHSL. */
  private static final double MOLLWEIDE_M = StrictMath.sqrt(2) * 6_378_137;

  private final Tiff tiff;
  private final boolean mollweide;
  private final double left;
  private final double top;
  private final double width;
  private final double height;

  private GeoTiff(Tiff tiff) throws IOException {
    this.tiff = tiff;
    double[] scale = tiff.numbers(PIXEL_SCALE);
    double[] tie = tiff.numbers(TIE_POINT);
    boolean projected = key(MODEL_KEY) != GEOGRAPHIC && key(MODEL_KEY) != 0;
    mollweide = projected && tiff.text(KEY_TEXTS).contains("Mollweide");
    if (scale.length < 2
        || tie.length != 6
        || !(scale[0] > 0 && scale[1] > 0)
        || projected != mollweide) {
      throw new Tiff.Unsupported(
          "it is not north-up in degrees, nor in GHSL's Mollweide; convert it with gdalwarp -t_srs"
              + " EPSG:4326 -r sum");
    }
    width = scale[0];
    height = scale[1];
    double half = key(RASTER_KEY) == PIXEL_IS_POINT ? 0.5 : 0;
    left = tie[3] - (tie[0] + half) * width;
    top = tie[4] + (tie[1] + half) * height;
  }

  /** {@code around} is what a large raster is cut to, or null if the site has no extent. */
  static String asText(Setting file, ImageInputStream in, @Nullable Box around) {
    try {
      GeoTiff map = new GeoTiff(new Tiff(in));
      Tiff.Window window = map.window(around);
      IntFunction<String> people = map.people(window);
      return map.mollweide ? map.table(window, people) : map.grid(window, people);
    } catch (Tiff.Unsupported e) {
      throw file.error(file.text() + ": " + e.getMessage());
    } catch (IOException | RuntimeException e) {
      throw file.error(file.text() + ": the GeoTIFF is cut short or damaged");
    }
  }

  private Tiff.Window window(@Nullable Box around) throws IOException {
    if (tiff.columns() < 1 || tiff.rows() < 1) {
      throw new IOException("no cells");
    }
    if ((long) tiff.columns() * tiff.rows() <= WHOLE_CELLS) {
      return new Tiff.Window(0, 0, tiff.columns(), tiff.rows());
    }
    if (around == null) {
      throw new Tiff.Unsupported(
          "it has over 2 million cells; give the site a boundary, around which it is then read");
    }
    if (around.west() > around.east()) {
      throw new Tiff.Unsupported(
          "the site spans 180° of longitude; cut the raster to it with gdalwarp");
    }
    Envelope span = new Envelope();
    for (double lat : new double[] {around.south(), around.north()}) {
      for (double lon : new double[] {around.west(), around.east()}) {
        double angle = mollweideAngle(lat);
        span.expandToInclude(
            ((mollweide ? MOLLWEIDE_M * lon / 90 * StrictMath.cos(angle) : lon) - left) / width,
            (top - (mollweide ? MOLLWEIDE_M * StrictMath.sin(angle) : lat)) / height);
      }
    }
    span = span.intersection(new Envelope(0, tiff.columns(), 0, tiff.rows()));
    if (!(span.getArea() > 0)) {
      throw new Tiff.Unsupported("it does not cover the site; is it another place's file?");
    }
    if ((span.getWidth() + 1) * (span.getHeight() + 1) > MOST_CELLS) {
      throw new Tiff.Unsupported(
          "it has over 8 million cells around the site; make them larger with gdalwarp -r sum -tr");
    }
    int column = (int) span.getMinX();
    int row = (int) span.getMinY();
    return new Tiff.Window(
        column,
        row,
        (int) StrictMath.ceil(span.getMaxX()) - column,
        (int) StrictMath.ceil(span.getMaxY()) - row);
  }

  private IntFunction<String> people(Tiff.Window window) throws IOException {
    double[] cells = tiff.read(window);
    String given = tiff.text(NO_DATA);
    double noData = given.matches("[-+\\d.eE]+") ? Double.parseDouble(given) : Double.NaN;
    double stored = tiff.isSinglePrecision() ? (float) noData : noData;
    // Publishers mark the sea with a negative number, and do not always say which.
    return i -> cells[i] > 0 && cells[i] != stored ? digits(cells[i], 9) : "0";
  }

  private String grid(Tiff.Window window, IntFunction<String> people) {
    StringBuilder text =
        new StringBuilder(
            String.join(
                "\n",
                "ncols " + window.columns(),
                "nrows " + window.rows(),
                "xllcorner " + digits(left + window.column() * width, 15),
                "yllcorner " + digits(top - (window.row() + window.rows()) * height, 15),
                "dx " + digits(width, 15),
                "dy " + digits(height, 15)));
    for (int i = 0; i < window.columns() * window.rows(); i++) {
      text.append(i % window.columns() == 0 ? '\n' : ' ').append(people.apply(i));
    }
    return text.toString();
  }

  /** The map keeps areas, so each cell becomes a square of its own size around its centre. */
  private String table(Tiff.Window window, IntFunction<String> people) {
    StringBuilder text = new StringBuilder("lat,lon,people,cell_m\n");
    String sideM = digits(StrictMath.sqrt(width * height), 9);
    for (int row = 0; row < window.rows(); row++) {
      double angle = StrictMath.asin((top - (window.row() + row + 0.5) * height) / MOLLWEIDE_M);
      double lat =
          StrictMath.toDegrees(
              StrictMath.asin((2 * angle + StrictMath.sin(2 * angle)) / StrictMath.PI));
      for (int column = 0; column < window.columns(); column++) {
        String count = people.apply(row * window.columns() + column);
        boolean corner =
            (row == 0 || row == window.rows() - 1)
                && (column == 0 || column == window.columns() - 1);
        double lon =
            90
                * (left + (window.column() + column + 0.5) * width)
                / MOLLWEIDE_M
                / StrictMath.cos(angle);
        if ((corner || !count.equals("0")) && StrictMath.abs(lon) <= 180) {
          text.append(String.join(",", digits(lat, 10), digits(lon, 10), count, sideM))
              .append('\n');
        }
      }
    }
    return text.toString();
  }

  /** Solves 2a + sin 2a = π sin(lat) by Newton's method (Snyder 1987, chapter 31). */
  private static double mollweideAngle(double latDeg) {
    double twice = StrictMath.toRadians(latDeg);
    double target = StrictMath.PI * StrictMath.sin(twice);
    for (int i = 0; i < 30; i++) {
      twice -= (twice + StrictMath.sin(twice) - target) / (1 + StrictMath.cos(twice));
    }
    return twice / 2;
  }

  private int key(int id) {
    double[] keys = tiff.numbers(KEYS);
    for (int i = 4; i + 3 < keys.length; i += 4) {
      if (keys[i] == id) {
        return (int) keys[i + 3];
      }
    }
    return 0;
  }

  private static String digits(double value, int significant) {
    return new BigDecimal(value, new MathContext(significant)).stripTrailingZeros().toString();
  }
}
