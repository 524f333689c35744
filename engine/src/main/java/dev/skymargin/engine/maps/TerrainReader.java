package dev.skymargin.engine.maps;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.geo.Squares;
import dev.skymargin.models.geo.Terrain;
import dev.skymargin.models.geo.Units;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.zip.GZIPInputStream;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.locationtech.jts.geom.Envelope;

/**
 * Reads the elevation raster that a site names. Its heights are taken once at the middles of
 * squares around the site, and only those go into the journal, so no replay needs a decoder or a
 * projection.
 */
public final class TerrainReader {
  /** Starts the stored form. */
  private static final byte[] SAMPLED = "#terrain 1\n".getBytes(UTF_8);

  private static final int MOST_SQUARES = 4_000_000;
  private static final double FINEST_M = 10;
  private static final long MOST_CELLS = 100_000_000;
  private static final int CELLS_A_READ = 2_000_000;
  private static final double HIGHEST_M = 8900;

  /** No land is this low in metres or in feet, so it marks no data or the floor of the sea. */
  private static final double LOWEST = -1500;

  /** {@code digest} differs whenever the terrain does. */
  public record Read(Terrain terrain, String digest) {}

  /** By the stored bytes themselves, which every what-if of a site shares. */
  private static final Map<byte[], Map.Entry<String, Read>> UNPACKED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private TerrainReader() {}

  /** The setting is a file, or {@code {file, unit}}. */
  public static Read read(Setting terrain, SiteSource source, Box around) {
    Setting file = terrain.isMap() ? terrain.only("file", "unit").get("file") : terrain;
    String unit =
        terrain.isMap() && terrain.get("unit").isPresent()
            ? terrain.get("unit").oneOf(List.of("m", "ft"))
            : "";
    try {
      sampleIfRaster(file, source, around);
      byte[] stored = source.fileNamedBy(file);
      Map.Entry<String, Read> known = UNPACKED.get(stored);
      if (known == null || !known.getKey().equals(unit)) {
        known = Map.entry(unit, unpack(file, stored, unit));
        UNPACKED.put(stored, known);
      }
      return known.getValue();
    } catch (Tiff.Unsupported e) {
      throw file.error(file.text() + ": " + e.getMessage());
    } catch (IOException | IndexOutOfBoundsException | BufferUnderflowException e) {
      throw file.error(file.text() + " is cut short or damaged");
    }
  }

  private static void sampleIfRaster(Setting file, SiteSource source, Box around)
      throws IOException {
    Path path = source.pathNamedBy(file);
    try (ImageInputStream in =
        path != null && Files.isRegularFile(path) && Files.isReadable(path)
            ? new FileImageInputStream(path.toFile())
            : new ByteArrayImageInputStream(source.fileNamedBy(file))) {
      byte[] head = new byte[4];
      in.read(head);
      in.seek(0);
      if (Tiff.isTiff(head)) {
        source.keepInstead(file, sample(GeoTiff.elevations(in, MapFiles.sidecar(path)), around));
      } else if (!isSampled(source.fileNamedBy(file))) {
        source.keepInstead(file, sample(ElevationGrid.read(source.textNamedBy(file)), around));
      }
    }
  }

  private static boolean isSampled(byte[] content) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(content))) {
      return Arrays.equals(in.readNBytes(SAMPLED.length), SAMPLED);
    } catch (IOException notGzip) {
      return false;
    }
  }

  private static byte[] sample(Elevations raster, Box around) throws IOException {
    Squares squares = squaresFor(raster, around);
    int[] columns = new int[squares.rows() * squares.columns()];
    int[] rows = new int[columns.length];
    Envelope used = new Envelope();
    for (int i = 0; i < rows.length; i++) {
      Placement.At at =
          raster.locate(
              squares.place(
                  Math.floorDiv(i, squares.columns()) + 0.5, i % squares.columns() + 0.5));
      boolean on =
          at.column() >= 0
              && at.column() < raster.columns()
              && at.row() >= 0
              && at.row() < raster.rows();
      columns[i] = (int) at.column();
      rows[i] = on ? (int) at.row() : -1;
      if (on) {
        used.expandToInclude(columns[i], rows[i]);
      }
    }
    if (used.getArea() > MOST_CELLS) {
      throw new Tiff.Unsupported(
          "it has over 100 million cells around the site; make them larger with gdalwarp -r average"
              + " -tr");
    }
    int[] heights = new int[rows.length];
    Arrays.fill(heights, Terrain.NO_DATA);
    int width = (int) used.getWidth() + 1;
    int band = Math.max(1, CELLS_A_READ / width);
    for (int top = (int) used.getMinY(); top <= used.getMaxY(); top += band) {
      int left = (int) used.getMinX();
      int height = Math.min(band, (int) used.getMaxY() + 1 - top);
      double[] cells = raster.read(new Tiff.Window(left, top, width, height));
      for (int i = 0; i < rows.length; i++) {
        if (rows[i] >= top && rows[i] < top + height) {
          double value = cells[(rows[i] - top) * width + columns[i] - left];
          heights[i] =
              value > LOWEST && value < Short.MAX_VALUE ? (int) Math.round(value) : Terrain.NO_DATA;
        }
      }
    }
    Packer out = new Packer().flag(raster.inFeet());
    out.real(squares.south())
        .real(squares.west())
        .real(squares.heightDeg())
        .real(squares.widthDeg());
    out.small(squares.rows()).small(squares.columns());
    for (int i = 0; i < heights.length; i++) {
      out.small((long) heights[i] - (i == 0 ? 0 : heights[i - 1]));
    }
    byte[] fields = out.toBytes();
    byte[] all = Arrays.copyOf(SAMPLED, SAMPLED.length + fields.length);
    System.arraycopy(fields, 0, all, SAMPLED.length, fields.length);
    return all;
  }

  /** Half as wide as the raster's cells, where there is room for so many. */
  private static Squares squaresFor(Elevations raster, Box around) {
    Squares coarse =
        Squares.over(
            around.south(), around.north(), around.west(), around.east(), FINEST_M, 10_000);
    GeoPoint middle = coarse.place(coarse.rows() / 2.0, coarse.columns() / 2.0);
    Placement.At here = raster.locate(middle);
    Placement.At north = raster.locate(new Graticule(middle).place(new Spot(0, 100)));
    double cellM = 100 / StrictMath.hypot(north.column() - here.column(), north.row() - here.row());
    double fittingM =
        1.01
            * coarse.sideM()
            * StrictMath.sqrt((double) coarse.rows() * coarse.columns() / MOST_SQUARES);
    double wantedM = Double.isFinite(cellM) ? Math.min(cellM / 2, coarse.sideM()) : coarse.sideM();
    return Squares.over(
        around.south(),
        around.north(),
        around.west(),
        around.east(),
        StrictMath.ceil(Math.max(FINEST_M, Math.max(fittingM, wantedM))),
        MOST_SQUARES);
  }

  private static Read unpack(Setting file, byte[] stored, String unit) throws IOException {
    byte[] fields;
    try (InputStream zipped = new GZIPInputStream(new ByteArrayInputStream(stored), 1 << 16)) {
      zipped.skipNBytes(SAMPLED.length);
      fields = zipped.readNBytes(4 * MOST_SQUARES);
    }
    Unpacker in = Unpacker.of(fields);
    boolean saysFeet = in.flag();
    boolean inFeet = unit.isEmpty() ? saysFeet : unit.equals("ft");
    Squares squares =
        new Squares(in.real(), in.real(), in.real(), in.real(), (int) in.small(), (int) in.small());
    if (squares.rows() < 1
        || squares.columns() < 1
        || (long) squares.rows() * squares.columns() > MOST_SQUARES) {
      throw new IOException("no such squares");
    }
    short[] heightsM = new short[squares.rows() * squares.columns()];
    long value = 0;
    for (int i = 0; i < heightsM.length; i++) {
      value += in.small();
      double heightM = (double) value * (inFeet ? Units.METRES_PER_FOOT : 1);
      if (heightM > HIGHEST_M) {
        throw file.error(
            file.text() + " has ground over 8,900 m high; if it is in feet, give {file, unit: ft}");
      }
      heightsM[i] = value == Terrain.NO_DATA ? Terrain.NO_DATA : (short) Math.round(heightM);
    }
    return new Read(
        new Terrain(squares, heightsM), Digests.shortHex(new Packer().flag(inFeet).bytes(fields)));
  }
}
