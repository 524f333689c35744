package dev.skymargin.engine.maps;

import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.models.geo.GeoPoint;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.NoninvertibleTransformationException;

/**
 * Rewrites a GeoTIFF of people as an {@link AsciiGrid}. Only that text goes into the journal, so a
 * country's raster stays at home, and no replay depends on a decoder or a projection.
 */
final class GeoTiff {
  /** A raster of up to this many cells is read whole. */
  private static final int WHOLE_CELLS = 2_000_000;

  private static final int MOST_CELLS = 8_000_000;

  /** A tile that lies away from the site. */
  private static final String NO_CELLS = "ncols 0\nnrows 0\nxllcorner 0\nyllcorner 0\ncellsize 1\n";

  // Tags and keys, from OGC GeoTIFF 1.1.
  private static final int PIXEL_SCALE = 33550;
  private static final int TIE_POINT = 33922;
  private static final int TRANSFORMATION = 34264;
  private static final int RASTER_KEY = 1025;
  private static final int PIXEL_IS_POINT = 2;

  private final Tiff tiff;
  private final @Nullable Projection projection;

  /** From columns and rows, with 0 at the outer corner, to the raster's own coordinates. */
  private final AffineTransformation toOwn;

  private GeoTiff(Tiff tiff) throws IOException {
    this.tiff = tiff;
    projection = Projection.of(tiff);
    double[] scale = tiff.numbers(PIXEL_SCALE);
    double[] tie = tiff.numbers(TIE_POINT);
    double[] m = tiff.numbers(TRANSFORMATION);
    double half = tiff.geoKey(RASTER_KEY) == PIXEL_IS_POINT ? 0.5 : 0;
    toOwn = AffineTransformation.translationInstance(-half, -half);
    if (scale.length >= 2 && tie.length == 6) {
      toOwn.translate(-tie[0], -tie[1]).scale(scale[0], -scale[1]).translate(tie[3], tie[4]);
    } else if (m.length == 16) {
      toOwn.compose(new AffineTransformation(m[0], m[1], m[3], m[4], m[5], m[7]));
    } else {
      throw new Tiff.Unsupported(
          "it does not say itself where it lies; convert it with gdalwarp -t_srs EPSG:4326 -r sum");
    }
  }

  /**
   * @param sidecar the text of the file that GDAL left beside it, if any
   * @param around what a large raster is cut to, or null if the site has no extent
   */
  static MapFiles.MapText convert(
      Setting file, ImageInputStream in, String sidecar, @Nullable Box around) {
    try {
      Tiff tiff = new Tiff(in);
      Band band = Band.of(tiff, sidecar);
      return new MapFiles.MapText(new GeoTiff(tiff).grid(band, around), band.names(), false);
    } catch (Tiff.Unsupported e) {
      throw file.error(file.text() + ": " + e.getMessage());
    } catch (IOException | NoninvertibleTransformationException | RuntimeException e) {
      throw file.error(file.text() + ": the GeoTIFF is cut short or damaged");
    }
  }

  /** A GeoTIFF of heights, which is read from the stream while that is open. */
  static Elevations elevations(ImageInputStream in, String sidecar) throws IOException {
    try {
      Tiff tiff = new Tiff(in);
      return new GeoTiff(tiff).new Heights(Band.of(tiff, sidecar));
    } catch (NoninvertibleTransformationException | RuntimeException e) {
      throw new IOException(e);
    }
  }

  private final class Heights implements Elevations {
    private final Band band;
    private final AffineTransformation toCells = toOwn.getInverse();
    private final double westDeg = own(0, 0).x;

    Heights(Band band) throws NoninvertibleTransformationException {
      this.band = band;
    }

    @Override
    public int columns() {
      return tiff.columns();
    }

    @Override
    public int rows() {
      return tiff.rows();
    }

    @Override
    public Placement.At locate(GeoPoint place) {
      // Some rasters count longitude on from 180 to 360.
      double lon = place.lon() - 360 * StrictMath.floor((place.lon() - westDeg) / 360);
      Coordinate own =
          projection == null
              ? new Coordinate(lon, place.lat())
              : projection.own(new GeoPoint(place.lat(), Box.wrapped(place.lon())));
      Coordinate cell =
          own == null
              ? new Coordinate(Double.NaN, Double.NaN)
              : toCells.transform(own, new Coordinate());
      return new Placement.At(cell.x, cell.y);
    }

    @Override
    public double[] read(Tiff.Window window) throws IOException {
      double[] cells = tiff.read(window, Double.isNaN(band.mark()) ? 0 : band.mark());
      Arrays.setAll(cells, i -> band.signedValue(cells[i]));
      return cells;
    }

    @Override
    public boolean inFeet() {
      return band.names().matches("(?is)(ft|feet|foot|us survey f).*");
    }
  }

  private String grid(Band band, @Nullable Box around)
      throws IOException, NoninvertibleTransformationException {
    if (tiff.columns() < 1 || tiff.rows() < 1) {
      throw new IOException("no cells");
    }
    Tiff.Window window = new Tiff.Window(0, 0, tiff.columns(), tiff.rows());
    boolean large = (long) tiff.columns() * tiff.rows() > WHOLE_CELLS;
    String placement = large ? null : placement(window);
    if (placement == null) {
      if (around == null) {
        throw new Tiff.Unsupported(
            (large ? "it has over 2 million cells" : "it reaches beyond the edge of its projection")
                + "; give the site a boundary, around which it is then read");
      }
      window = window(around);
      if (window == null) {
        return NO_CELLS;
      }
      placement = placement(window);
      if (placement == null) {
        throw new Tiff.Unsupported(
            "the site is at the edge of its projection; convert it with gdalwarp -t_srs EPSG:4326"
                + " -r sum");
      }
    }
    StringBuilder text =
        new StringBuilder(
            "ncols "
                + window.columns()
                + "\nnrows "
                + window.rows()
                + "\nNODATA_value nan\n"
                + placement);
    double[] cells = tiff.read(window, Double.isNaN(band.mark()) ? 0 : band.mark());
    for (int i = 0; i < cells.length; i++) {
      double value = band.value(cells[i]);
      text.append(i % window.columns() == 0 ? '\n' : ' ')
          .append(Double.isNaN(value) ? "nan" : digits(value, 9));
    }
    return text.toString();
  }

  /** The part of a header that says where the cells lie. Null if some lie nowhere. */
  private @Nullable String placement(Tiff.Window window) {
    double[] m = toOwn.getMatrixEntries();
    if (projection == null && m[0] > 0 && m[1] == 0 && m[3] == 0 && m[4] < 0) {
      Coordinate corner = own(window.column(), window.row() + window.rows());
      return String.join(
          "\n",
          "xllcorner " + digits(corner.x, 15),
          "yllcorner " + digits(corner.y, 15),
          "dx " + digits(m[0], 15),
          "dy " + digits(-m[4], 15));
    }
    int step = Placement.Mesh.STEP;
    double tolerance = own(0, 0).distance(own(1, 1)) / 10;
    StringBuilder mesh = new StringBuilder("mesh " + step);
    for (int j = 0; j < Placement.Mesh.nodesAlong(window.rows()); j++) {
      for (int i = 0; i < Placement.Mesh.nodesAlong(window.columns()); i++) {
        Coordinate own = own(window.column() + step * i, window.row() + step * j);
        GeoPoint node =
            projection == null ? new GeoPoint(own.y, own.x) : projection.place(own, tolerance);
        if (node == null) {
          return null;
        }
        mesh.append(i == 0 ? '\n' : ' ')
            .append(digits(node.lat(), 11))
            .append(' ')
            .append(digits(node.lon(), 11));
      }
    }
    return mesh.toString();
  }

  /** The cells that a box needs, or null if there are none. */
  private Tiff.@Nullable Window window(Box around)
      throws IOException, NoninvertibleTransformationException {
    if (around.west() > around.east()) {
      throw new Tiff.Unsupported(
          "the site spans 180° of longitude; cut the raster to it with gdalwarp");
    }
    AffineTransformation toCells = toOwn.getInverse();
    // Some rasters count longitude on from 180 to 360.
    double turnDeg = projection == null && around.east() < own(0, 0).x ? 360 : 0;
    Envelope span = new Envelope();
    for (int i = 0; i <= 8; i++) {
      for (int j = 0; j <= 8; j++) {
        double lat = around.south() + (around.north() - around.south()) * i / 8;
        double lon = around.west() + (around.east() - around.west()) * j / 8 + turnDeg;
        Coordinate own =
            projection == null ? new Coordinate(lon, lat) : projection.own(new GeoPoint(lat, lon));
        if (own != null) {
          span.expandToInclude(toCells.transform(own, new Coordinate()));
        }
      }
    }
    span = span.intersection(new Envelope(0, tiff.columns(), 0, tiff.rows()));
    if (!(span.getArea() > 0)) {
      return null;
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

  private Coordinate own(int column, int row) {
    return toOwn.transform(new Coordinate(column, row), new Coordinate());
  }

  private static String digits(double value, int significant) {
    return new BigDecimal(value, new MathContext(significant)).stripTrailingZeros().toString();
  }
}
