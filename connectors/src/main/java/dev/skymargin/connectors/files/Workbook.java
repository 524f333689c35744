package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Limited.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.files.FileException.Refusal;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** The sheets of an XLSX workbook. A cell that is shown as a date comes as ISO 8601 text. */
final class Workbook {
  static final String DAMAGE = "the workbook is damaged; save it again as .xlsx or CSV";
  private static final ReadingOptions WITH_FORMATS = new ReadingOptions(true, true);
  private static final Pattern NO_PART_OF_FORMAT =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general)");
  private static final DateTimeFormatter TIME_OF_DAY = DateTimeFormatter.ofPattern("HH:mm:ss.SSS");
  private static final int LARGEST_CELL_BYTES = 1 << 20;
  private static final long MOST_HELD_BYTES = 256 << 20;

  private Workbook() {}

  /** Whether a zip is one. */
  static boolean isOne(Path path) throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      return zip.stream().anyMatch(entry -> entry.getName().matches("(?i)xl/workbook\\d*\\.xml"));
    }
  }

  /** Hidden sheets are left out, as nobody who opens the workbook sees them. */
  static Map<String, Table.Source> sheets(Path path) throws IOException {
    requireWithinLimits(path);
    Map<String, Table.Source> sheets = new LinkedHashMap<>();
    try (ReadableWorkbook workbook = new ReadableWorkbook(path.toFile(), WITH_FORMATS)) {
      for (Sheet sheet :
          workbook
              .getSheets()
              .filter(its -> its.getVisibility() == SheetVisibility.VISIBLE)
              .toList()) {
        int index = sheet.getIndex();
        sheets.put("sheet " + sheet.getName(), out -> rows(path, index, out));
      }
      return sheets;
    } catch (IOException | RuntimeException e) {
      throw new Refusal(DAMAGE);
    }
  }

  private static void rows(Path path, int index, Consumer<Row> out) throws IOException {
    Function<String, Boolean> showsDate =
        Words.remembering(
            format -> NO_PART_OF_FORMAT.matcher(format).replaceAll("").matches("(?is).*[dmyhs].*"));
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
              String remedy = "\nOpen the workbook in a spreadsheet program, and save it.";
              throw new Refusal(
                  "cell "
                      + cell.getAddress()
                      + " of sheet "
                      + sheet.getName()
                      + " is a formula with no stored value"
                      + remedy);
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
    if (days < 0
        || days > 100_000
        || !showsDate.apply(requireNonNullElse(cell.getDataFormatString(), ""))) {
      // A workbook keeps 17 digits, of which the last two are noise.
      return Table.number(number.round(new MathContext(15)));
    }
    LocalDateTime time =
        epoch.atStartOfDay().plus(Duration.ofMillis(10 * Math.round(days * 8_640_000)));
    return days < 1 ? TIME_OF_DAY.format(time) : time.toString();
  }

  /**
   * The library holds a whole cell, and all shared texts, in memory. So they are measured first.
   */
  private static void requireWithinLimits(Path path) throws IOException {
    long unpacked = 0;
    try (ZipFile zip = new ZipFile(path.toFile(), ISO_8859_1)) {
      for (ZipEntry entry :
          zip.stream().filter(its -> !its.getName().contains("/media/")).toList()) {
        long mostBytes =
            unpacked + (entry.getName().contains("worksheets/") ? 8L << 30 : MOST_HELD_BYTES);
        long sinceTag = 0;
        try (InputStream in = zip.getInputStream(entry)) {
          for (byte[] part = in.readNBytes(1 << 16);
              part.length > 0;
              part = in.readNBytes(1 << 16)) {
            int tag = new String(part, ISO_8859_1).lastIndexOf('<');
            sinceTag = tag < 0 ? sinceTag + part.length : part.length - tag;
            unpacked += part.length;
            require(
                sinceTag <= LARGEST_CELL_BYTES || !entry.getName().endsWith(".xml"),
                "a cell is over 1 MB, which is the limit");
            require(
                unpacked <= mostBytes,
                "its texts are over 256 MB, or a sheet over 8 GB, which are the limits; save it as"
                    + " CSV");
            Limited.requireUsualRatio(unpacked, Files.size(path));
          }
        }
      }
    }
  }
}
