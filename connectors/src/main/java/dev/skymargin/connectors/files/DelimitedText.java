package dev.skymargin.connectors.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A text file as rows. */
record DelimitedText(TextFile file, String name, char separator) implements Table {

  private static final int LONGEST_ROW_CHARS = 1 << 20;

  @Override
  public boolean suggestsDecimalPoint() {
    return separator == ',';
  }

  /** Two stray quotes make one cell of all the rows between them, which must not vanish. */
  @Override
  public void requireOneRow(Row row, int columns) {
    for (String cell : row.cells()) {
      if ((cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
          && cell.chars().filter(c -> c == separator).count() >= columns - 1) {
        throw new FileException(
            name,
            "a quote on line " + row.line() + " is not closed, and swallows the rows after it");
      }
    }
  }

  @Override
  public void read(Predicate<Row> visitor) {
    long line = 0;
    try (CsvReader<CsvRecord> rows =
        CsvReader.builder()
            .fieldSeparator(separator)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .allowUnclosedQuote(false)
            .maxBufferSize(LONGEST_ROW_CHARS)
            .build(
                CsvRecordHandler.of(
                    limits ->
                        limits.maxFieldSize(LONGEST_ROW_CHARS).maxRecordSize(LONGEST_ROW_CHARS)),
                file.open())) {
      Iterator<CsvRecord> records = rows.iterator();
      for (CsvRecord record = next(records, line); record != null; record = next(records, line)) {
        line = record.getStartingLineNumber();
        Row row = new Row(line, record.getFields());
        if (!row.isBlankFrom(0) && !visitor.test(row)) {
          return;
        }
      }
    } catch (IOException e) {
      throw FileException.unreadable(name, e);
    }
  }

  private @Nullable CsvRecord next(Iterator<CsvRecord> records, long lastLine) {
    try {
      return records.hasNext() ? records.next() : null;
    } catch (UncheckedIOException e) {
      throw FileException.unreadable(name, e.getCause());
    } catch (CsvParseException e) {
      throw new FileException(
          name,
          "the row after line "
              + lastLine
              + " is over 1 MB, or has a quote that does not close at the end of its cell");
    }
  }
}
