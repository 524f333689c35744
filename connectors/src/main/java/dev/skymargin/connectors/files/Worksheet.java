package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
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

  /** Hidden sheets are left out, as nobody who opens the workbook sees them. */
  static List<Table> allIn(Path path, String name) {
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
      return new Row(
          row.getRowNum(),
          row.stream().map(cell -> text(cell, workbook.isDate1904(), dateFormats)).toList());
    } catch (RuntimeException e) {
      throw damaged(name);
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

  /** A plain file is read in place. One that is gzipped as well must be held in memory. */
  private static ReadableWorkbook open(Path path) throws IOException {
    if (!FileBytes.isGzipped(path)) {
      return new ReadableWorkbook(path.toFile(), WITH_FORMATS);
    }
    try (InputStream in = FileBytes.open(path)) {
      return new ReadableWorkbook(in, WITH_FORMATS);
    }
  }

  private static FileException damaged(String name) {
    return new FileException(
        name,
        "this is a damaged workbook, or another kind of archive; save it as .xlsx or CSV, or unpack"
            + " it");
  }
}
