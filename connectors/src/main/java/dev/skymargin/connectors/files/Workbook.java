package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Refusal.within;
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
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.lang3.ArrayUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** The sheets of an XLSX workbook. A cell that is shown as a date comes as ISO 8601 text. */
final class Workbook {
  static final String DAMAGE = "the workbook is damaged; save it again as .xlsx or CSV";
  private static final ReadingOptions WITH_FORMATS = new ReadingOptions(true, true);
  private static final DateTimeFormatter TIME_OF_DAY = DateTimeFormatter.ofPattern("HH:mm:ss.SSS");

  private Workbook() {}

  /** Hidden sheets are left out, as nobody who opens the workbook sees them. */
  static Map<String, Table.Source> sheets(Path path) throws IOException {
    requireWithinLimits(path);
    Map<String, Table.Source> sheets = new LinkedHashMap<>();
    try (ReadableWorkbook workbook = new ReadableWorkbook(path.toFile(), WITH_FORMATS)) {
      for (Sheet sheet : workbook.getSheets().toList()) {
        int index = sheet.getIndex();
        if (sheet.getVisibility() == SheetVisibility.VISIBLE) {
          sheets.put("sheet " + sheet.getName(), out -> rows(path, index, out));
        }
      }
      return sheets;
    } catch (IOException | RuntimeException e) {
      throw new Refusal(DAMAGE);
    }
  }

  private static void rows(Path path, int index, Consumer<Row> out) throws IOException {
    Function<String, Boolean> showsDate = Words.remembering(its -> Shapes.is("date-format", its));
    try (ReadableWorkbook workbook = new ReadableWorkbook(path.toFile(), WITH_FORMATS)) {
      Sheet sheet = workbook.getSheet(index).orElseThrow();
      LocalDate epoch =
          workbook.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
      try (var stream = sheet.openStream()) {
        for (var rows = stream.iterator(); rows.hasNext(); ) {
          var row = rows.next();
          List<String> cells = new ArrayList<>();
          for (Cell cell : row) {
            if (cell != null && cell.getFormula() != null && cell.getRawValue() == null) {
              throw Refusal.of("formula", cell.getAddress(), sheet.getName());
            }
            cells.add(cell == null ? "" : text(cell, epoch, showsDate));
          }
          out.accept(new Row(row.getRowNum(), cells));
        }
      }
    }
  }

  private static String text(Cell cell, LocalDate epoch, Function<String, Boolean> showsDate) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return Objects.toString(cell.getValue(), requireNonNullElse(cell.getRawValue(), ""));
    }
    double days = number.doubleValue();
    String format = requireNonNullElse(cell.getDataFormatString(), "");
    if (days < 0 || days > 100_000 || !showsDate.apply(format)) {
      // A workbook keeps 17 digits, of which the last two are noise.
      return Table.number(number.round(new MathContext(15)));
    }
    LocalDateTime time =
        epoch.atStartOfDay().plus(Duration.ofMillis(10 * Math.round(days * 8_640_000)));
    return days < 1 ? TIME_OF_DAY.format(time) : time.toString();
  }

  /** The library holds a whole cell, and all shared texts, in memory. So they are measured. */
  private static void requireWithinLimits(Path path) throws IOException {
    long before = 0;
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          before +=
              entry.getName().contains("/media/") ? 0 : measure(entry.getName(), in, before, path);
        }
      }
    }
  }

  private static long measure(String part, InputStream in, long before, Path path)
      throws IOException {
    long bytes = 0;
    long sinceTag = 0;
    for (byte[] some = in.readNBytes(1 << 16); some.length > 0; some = in.readNBytes(1 << 16)) {
      int tag = ArrayUtils.lastIndexOf(some, (byte) '<');
      sinceTag = tag < 0 ? sinceTag + some.length : some.length - tag;
      bytes += some.length;
      within("workbook-cell", part.endsWith(".xml") ? sinceTag : 0);
      within(part.contains("worksheets/") ? "sheet" : "workbook-texts", bytes);
      Refusal.withinRatio(before + bytes, Files.size(path));
    }
    return bytes;
  }
}
