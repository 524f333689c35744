package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an XLSX workbook. A cell that is shown as a date comes as ISO 8601 text. */
record Worksheet(Path path, String name, int index, String part) implements Table {
  private static final ReadingOptions WITH_FORMATS = new ReadingOptions(true, true);
  private static final Pattern NO_PART_OF_FORMAT =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general)");
  private static final DateTimeFormatter TIME_OF_DAY = DateTimeFormatter.ofPattern("HH:mm:ss.SSS");

  private static final int LARGEST_CELL_BYTES = 1 << 20;
  private static final long MOST_HELD_BYTES = 256 << 20;

  /** Whether a zip is one. */
  static boolean isWorkbook(Path path) throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      return zip.stream().anyMatch(entry -> entry.getName().matches("(?i)xl/workbook\\d*\\.xml"));
    } catch (IllegalArgumentException e) {
      throw new ZipException(e.getMessage());
    }
  }

  /** Hidden sheets are left out, as nobody who opens the workbook sees them. */
  static List<Table> allIn(Path path, String name) throws IOException {
    requireWithinLimits(path);
    try (ReadableWorkbook workbook = open(path)) {
      return workbook
          .getSheets()
          .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
          .<Table>map(
              sheet -> new Worksheet(path, name, sheet.getIndex(), "sheet " + sheet.getName()))
          .toList();
    } catch (IOException | RuntimeException e) {
      throw damaged(name);
    }
  }

  @Override
  public void read(Predicate<Row> visitor) {
    try (ReadableWorkbook workbook = open(path);
        Stream<org.dhatim.fastexcel.reader.Row> stream =
            workbook.getSheet(index).orElseThrow().openStream()) {
      Iterator<org.dhatim.fastexcel.reader.Row> rows = stream.iterator();
      Map<String, Boolean> dateFormats = new HashMap<>();
      for (Row row = next(rows, workbook, dateFormats);
          row != null;
          row = next(rows, workbook, dateFormats)) {
        if (!row.isBlankFrom(0) && !visitor.test(row)) {
          return;
        }
      }
    } catch (IOException | ExcelReaderException e) {
      throw damaged(name);
    }
  }

  private @Nullable Row next(
      Iterator<org.dhatim.fastexcel.reader.Row> rows,
      ReadableWorkbook workbook,
      Map<String, Boolean> dateFormats) {
    try {
      if (!rows.hasNext()) {
        return null;
      }
      org.dhatim.fastexcel.reader.Row row = rows.next();
      for (Cell cell : row) {
        if (cell != null && cell.getFormula() != null && cell.getRawValue() == null) {
          throw new FileException(
              name,
              "cell "
                  + cell.getAddress()
                  + " of "
                  + part
                  + " is a formula with no stored value\n"
                  + "Open the workbook in a spreadsheet program, and save it.");
        }
      }
      return new Row(
          row.getRowNum(),
          row.stream().map(cell -> text(cell, workbook.isDate1904(), dateFormats)).toList());
    } catch (RuntimeException e) {
      throw e instanceof FileException named ? named : damaged(name);
    }
  }

  private static String text(
      @Nullable Cell cell, boolean from1904, Map<String, Boolean> dateFormats) {
    Object value = cell == null ? null : cell.getValue();
    if (cell == null || !(value instanceof BigDecimal number)) {
      return value != null
          ? value.toString()
          : cell == null ? "" : requireNonNullElse(cell.getRawValue(), "");
    }
    double days = number.doubleValue();
    if (days < 0
        || days > 100_000
        || !dateFormats.computeIfAbsent(
            requireNonNullElse(cell.getDataFormatString(), ""), Worksheet::showsDate)) {
      // A workbook keeps 17 digits, of which the last two are noise.
      return Table.number(number.round(new MathContext(15)));
    }
    LocalDateTime time =
        (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
            .atStartOfDay()
            .plus(Duration.ofMillis(10 * Math.round(days * 8_640_000)));
    return days < 1 ? TIME_OF_DAY.format(time) : time.toString();
  }

  private static boolean showsDate(String format) {
    return NO_PART_OF_FORMAT.matcher(format).replaceAll("").matches("(?is).*[dmyhs].*");
  }

  private static ReadableWorkbook open(Path path) throws IOException {
    return new ReadableWorkbook(path.toFile(), WITH_FORMATS);
  }

  /**
   * The library holds a whole cell, and all shared texts, in memory. So they are measured first.
   */
  private static void requireWithinLimits(Path path) throws IOException {
    long unpacked = 0;
    long packed = Files.size(path);
    byte[] buffer = new byte[1 << 16];
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      for (ZipEntry entry :
          zip.stream().filter(each -> !each.getName().contains("/media/")).toList()) {
        boolean xml = entry.getName().endsWith(".xml");
        long mostBytes =
            unpacked + (entry.getName().contains("worksheets/") ? 8L << 30 : MOST_HELD_BYTES);
        long sinceTag = 0;
        try (InputStream in = zip.getInputStream(entry)) {
          for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            int last = count - 1;
            while (last >= 0 && buffer[last] != '<') {
              last--;
            }
            sinceTag = last < 0 ? sinceTag + count : count - last;
            unpacked += count;
            if (xml && sinceTag > LARGEST_CELL_BYTES) {
              throw new Limited.Exceeded("a cell is over 1 MB, which is the limit");
            }
            if (unpacked > mostBytes) {
              throw new Limited.Exceeded(
                  "its texts are over 256 MB, or a sheet over 8 GB, which are the limits; save it"
                      + " as CSV");
            }
            Limited.requireUsualRatio(unpacked, packed);
          }
        }
      }
    }
  }

  private static FileException damaged(String name) {
    return new FileException(name, "the workbook is damaged; save it again as .xlsx or CSV");
  }
}
