package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.sort.SortConfig;
import com.fasterxml.sort.std.RawTextLineReader;
import com.fasterxml.sort.std.TextFileSorter;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.function.Consumer;

/** Puts any number of rows into the order of their times, through temporary files. */
final class SortedRows implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Each row is a line that starts with its key, in so many hexadecimal digits. */
  private static final int KEY_BYTES = 32;

  private final boolean newestFirst;
  private final TextFileSorter sorter;
  private final Path path = Files.createTempFile("skymargin-", ".rows");
  private final OutputStream lines = new BufferedOutputStream(Files.newOutputStream(path));

  /** In a file that has the newest first, the upper of two rows of one time is the later word. */
  SortedRows(boolean newestFirst, long heldBytes) throws IOException {
    this.newestFirst = newestFirst;
    sorter = new TextFileSorter(new SortConfig().withMaxMemoryUsage(heldBytes));
  }

  void add(long timeMs, Row row) throws IOException {
    String time = HexFormat.of().toHexDigits(timeMs - Long.MIN_VALUE);
    String line = HexFormat.of().toHexDigits(newestFirst ? ~row.line() : row.line());
    lines.write((time + line + JSON.writeValueAsString(row) + "\n").getBytes(UTF_8));
  }

  void forEach(Consumer<Row> visitor) throws IOException {
    lines.close();
    Iterator<byte[]> sorted = sorter.sort(new RawTextLineReader(Files.newInputStream(path)));
    while (sorted.hasNext()) {
      byte[] line = sorted.next();
      visitor.accept(JSON.readValue(line, KEY_BYTES, line.length - KEY_BYTES, Row.class));
    }
  }

  @Override
  public void close() throws IOException {
    sorter.close();
    path.toFile().delete();
    lines.close();
  }
}
