package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.connectors.Heard;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that would take all memory or all day, and formats that are not read. */
class LimitsTest {
  private static final int MEGABYTE = 1 << 20;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"})
  void aWorkbookWithAHugeCell(String part) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file()))) {
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
      zip.putNextEntry(new ZipEntry(part));
      zip.write(("<t>" + "x".repeat(3 * MEGABYTE) + "</t>").getBytes(UTF_8));
    }

    assertRefused("a cell is over 1 MB");
  }

  @Test
  void aGzippedWorkbookThatSwells() throws IOException {
    gzip("PK\3\4", "x", 80);

    assertRefused("over 200 times its size");
  }

  @Test
  void aZipThatSwells() throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file()))) {
      zip.putNextEntry(new ZipEntry("log.csv"));
      zip.write(new byte[70 * MEGABYTE]);
    }

    assertRefused("over 200 times its size");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,operation/2026-03-01,A/|,,/",
        "[{\"time\": 1},|/",
        "MSG,3,,,,,,,,,,,,,,,,,,,,/|/"
      })
  void blankLinesWithoutEnd(String start, String line) throws IOException {
    gzip(start.replace('/', '\n'), line.replace('/', '\n'), 70);

    assertRefused("over 200 times its size");
  }

  @Test
  void aHeaderIsReadUpToItsLimit() throws IOException {
    String titles =
        IntStream.range(2, 20_000).mapToObj(i -> ",x" + i).collect(Collectors.joining());
    Files.writeString(
        file(), "time,operation" + titles + "\n2026-03-01T06:00Z,A" + ",x".repeat(19_998));
    assertThat(Heard.of(file(), "[]").records).hasSize(1);

    Files.writeString(file(), "time,operation,more" + titles + "\n2026-03-01T06:00Z,A");
    assertRefused("over 20,000 columns");
  }

  @Test
  void aSpreadsheetsMillionEmptyRowsAreWithinTheLimit() throws IOException {
    gzip("time,operation\n2026-03-01T06:00Z,A\n", ",\r\n", 3);

    assertThat(Heard.of(file(), "[]").records).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "d0cf11e0a1b11ae1, .xls workbook, .xlsx",
    "0000270a00000000, shapefile, ogr2ogr",
    "255044462d312e37, PDF, CSV",
    "377abcaf271c0004, 7z, unpack",
    "3c68746d6c3e0a0a, web page, CSV",
    // 010, 040, 030, 130, 080 and 145, as the edition orders them.
    "150017f920140100200e100020000004000034420a0190, CAT021 edition 0.23, 2.1",
    "a1b2c3d40002000400000000000000000000ffff0000000169b6520000000000000000410000004100000000000000000000000008004500003300000000401100007f0000017f00000100010001001f0000150017f920140100200e100020000004000034420a0190,"
        + " CAT021 edition 0.23, 2.1",
    "150019f920140100200e1000002000000004000034420a0190, CAT021 edition 0.26, 2.1"
  })
  void aFormatThatIsNotReadIsRefusedByItsName(String hex, String name, String remedy)
      throws IOException {
    Files.write(file(), HexFormat.of().parseHex(hex));

    assertThatThrownBy(() -> Heard.of(file(), "[]"))
        .isInstanceOf(FileException.class)
        .hasMessageContainingAll(name, remedy);
  }

  @Test
  void moreRowsThanFitInMemoryAreSorted() throws IOException {
    List<Row> rows =
        IntStream.range(0, 100)
            .mapToObj(i -> new Row(i, List.of("ä" + i, ""), i == 7 ? "damaged" : null))
            .toList();
    List<Row> sorted = new ArrayList<>();
    try (SortedRows sorter = new SortedRows(false, 1000)) {
      for (int i : IntStream.range(0, 100).map(i -> i * 37 % 100).toArray()) {
        sorter.add(i / 2, rows.get(i));
      }
      sorter.forEach(sorted::add);
    }

    assertThat(sorted).isEqualTo(rows);
  }

  private void gzip(String start, String filler, int megabytes) throws IOException {
    byte[] block = filler.repeat(MEGABYTE / filler.length()).getBytes(ISO_8859_1);
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file()))) {
      out.write(start.getBytes(ISO_8859_1));
      for (int i = 0; i < megabytes; i++) {
        out.write(block);
      }
    }
  }

  private void assertRefused(String limit) {
    assertThatThrownBy(() -> Heard.of(file(), "[]"))
        .isInstanceOf(FileException.class)
        .hasMessageContaining(limit);
  }

  private Path file() {
    return folder.resolve("file");
  }
}
