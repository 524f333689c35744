package dev.skymargin.engine.maps;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.Directory;
import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.util.IIOUtil;
import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import javax.imageio.stream.ImageInputStream;

/**
 * The numbers in a TIFF or BigTIFF of one band, a window at a time. Image libraries will not do for
 * the pixels: they clamp them to colours, or hold the whole raster in memory.
 */
final class Tiff {
  /** The file is sound, and holds what is not read. */
  static final class Unsupported extends IOException {
    private static final long serialVersionUID = 1;

    Unsupported(String problem) {
      super(problem);
    }
  }

  /** A rectangle of cells, from the top left. */
  record Window(int column, int row, int columns, int rows) {}

  private static final String CONVERT = "; convert it with gdal_translate -co COMPRESS=DEFLATE";
  private static final long MOST_UNPACKED_BYTES = 2L << 30;
  private static final int WIDEST_BLOCK = 2_000_000;
  private static final int UNSIGNED = 1;
  private static final int REAL = 3;
  private static final int MASK = 4;
  private static final int GEO_KEYS = 34735;

  private final ImageInputStream in;
  private final Directory tags;
  private final ByteOrder order;
  private final int sampleBytes;
  private final int format;

  Tiff(ImageInputStream in) throws IOException {
    this.in = in;
    CompoundDirectory images = (CompoundDirectory) new TIFFReader().read(in);
    tags = images.getDirectory(0);
    for (int i = 1; i < images.directoryCount(); i++) {
      Entry type = images.getDirectory(i).getEntryById(TIFF.TAG_SUBFILE_TYPE);
      if (type != null && type.getValue() instanceof Number bits && (bits.intValue() & MASK) != 0) {
        throw new Unsupported(
            "a mask says which of its cells have no data; convert it with gdalwarp -ot Float32"
                + " -dstnodata -9999");
      }
    }
    order = in.getByteOrder();
    int bits = whole(TIFF.TAG_BITS_PER_SAMPLE, 1);
    sampleBytes = bits / 8;
    format = whole(TIFF.TAG_SAMPLE_FORMAT, UNSIGNED);
    if (whole(TIFF.TAG_SAMPLES_PER_PIXEL, 1) != 1
        || whole(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) > 1) {
      throw new Unsupported(
          "it is a picture, or has several bands; take the band of people with gdal_translate -b");
    }
    if (format > REAL
        || !(format == REAL ? List.of(32, 64) : List.of(8, 16, 32, 64)).contains(bits)) {
      throw new Unsupported("its cells are of an unusual type" + CONVERT + " -ot Float32");
    }
  }

  static boolean isTiff(byte[] head) {
    return head.length >= 4
        && List.of("49492a00", "49492b00", "4d4d002a", "4d4d002b")
            .contains(HexFormat.of().formatHex(head, 0, 4));
  }

  int columns() {
    return whole(TIFF.TAG_IMAGE_WIDTH, 0);
  }

  int rows() {
    return whole(TIFF.TAG_IMAGE_HEIGHT, 0);
  }

  /** The value of one of GeoTIFF's keys, or 0. */
  int geoKey(int id) {
    double[] keys = numbers(GEO_KEYS);
    for (int i = 4; i + 3 < keys.length; i += 4) {
      if (keys[i] == id) {
        return (int) keys[i + 3];
      }
    }
    return 0;
  }

  /** None if the tag is absent. */
  double[] numbers(int tag) {
    Entry entry = tags.getEntryById(tag);
    Object value = entry == null ? new double[0] : entry.getValue();
    return value instanceof Number one
        ? new double[] {one.doubleValue()}
        : IntStream.range(0, Array.getLength(value))
            .mapToDouble(i -> Array.getDouble(value, i))
            .toArray();
  }

  String text(int tag) {
    Entry entry = tags.getEntryById(tag);
    return entry == null ? "" : entry.getValueAsString().strip();
  }

  /** The window's cells, row by row. Those that the file leaves out are {@code absent}. */
  double[] read(Window window, double absent) throws IOException {
    boolean tiled = tags.getEntryById(TIFF.TAG_TILE_WIDTH) != null;
    int width = tiled ? whole(TIFF.TAG_TILE_WIDTH, 0) : columns();
    int height = whole(tiled ? TIFF.TAG_TILE_HEIGTH : TIFF.TAG_ROWS_PER_STRIP, rows());
    height = height < 1 ? rows() : StrictMath.min(height, rows());
    if (width < 1
        || width > WIDEST_BLOCK
        || (double) sampleBytes * (window.columns + 2.0 * width) * ((double) window.rows + height)
            > 2.0 * MOST_UNPACKED_BYTES) {
      throw new Unsupported("over 2 GB would have to be unpacked" + CONVERT + " -co TILED=YES");
    }
    double[] offsets = numbers(tiled ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS);
    double[] lengths = numbers(tiled ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS);
    int across = (columns() - 1) / width + 1;
    double[] cells = new double[window.columns * window.rows];
    Arrays.fill(cells, absent);
    for (int y = window.row / height; y <= (window.row + window.rows - 1) / height; y++) {
      for (int x = window.column / width; x <= (window.column + window.columns - 1) / width; x++) {
        int block = y * across + x;
        if (lengths[block] > 0) {
          in.seek((long) offsets[block]);
          try (DataInputStream bytes = new DataInputStream(unpacked((long) lengths[block]))) {
            copy(bytes, new Window(x * width, y * height, width, height), window, cells);
          }
        }
      }
    }
    return cells;
  }

  private void copy(DataInputStream bytes, Window block, Window window, double[] cells)
      throws IOException {
    byte[] line = new byte[block.columns * sampleBytes];
    int from = StrictMath.max(block.column, window.column);
    int to = StrictMath.min(block.column + block.columns, window.column + window.columns);
    int end = StrictMath.min(block.row + block.rows, window.row + window.rows);
    for (int row = block.row; row < end; row++) {
      bytes.readFully(line);
      if (row >= window.row) {
        long[] samples = samples(line);
        for (int column = from; column < to; column++) {
          cells[(row - window.row) * window.columns + column - window.column] =
              value(samples[column - block.column]);
        }
      }
    }
  }

  private InputStream unpacked(long length) throws IOException {
    InputStream packed = IIOUtil.createStreamAdapter(in, length);
    int compression = whole(TIFF.TAG_COMPRESSION, 1);
    return switch (compression) {
      case 1 -> packed;
      case 5 -> new TiffLzw(packed);
      case 8, 32946 -> new InflaterInputStream(packed);
      case 32773 -> new DecoderStream(packed, new PackBitsDecoder());
      default ->
          throw new Unsupported(
              "its compression ("
                  + Map.of(7, "JPEG", 34887, "LERC", 34925, "LZMA", 50000, "ZSTD")
                      .getOrDefault(compression, "number " + compression)
                  + ") is not read"
                  + CONVERT);
    };
  }

  /** The bits of each cell in a row, with the predictor undone. */
  private long[] samples(byte[] line) {
    int predictor = whole(TIFF.TAG_PREDICTOR, 1);
    // The predictor for reals takes differences of bytes, laid out with the highest ones first.
    boolean byPlane = predictor == 3;
    for (int i = 1; byPlane && i < line.length; i++) {
      line[i] = (byte) (line[i] + line[i - 1]);
    }
    long[] samples = new long[line.length / sampleBytes];
    for (int i = 0; i < samples.length; i++) {
      for (int b = 0; b < sampleBytes; b++) {
        int inCell = order.equals(ByteOrder.BIG_ENDIAN) ? b : sampleBytes - 1 - b;
        int at = byPlane ? b * samples.length + i : i * sampleBytes + inCell;
        samples[i] = (samples[i] << 8) | (line[at] & 0xff);
      }
      samples[i] += predictor == 2 && i > 0 ? samples[i - 1] : 0;
    }
    return samples;
  }

  private double value(long bits) {
    int spare = 64 - 8 * sampleBytes;
    if (format == REAL) {
      return spare == 0 ? Double.longBitsToDouble(bits) : Float.intBitsToFloat((int) bits);
    }
    return (double) (format == UNSIGNED ? (bits << spare) >>> spare : (bits << spare) >> spare);
  }

  private int whole(int tag, int absent) {
    double[] numbers = numbers(tag);
    return numbers.length == 0 ? absent : (int) numbers[0];
  }
}
