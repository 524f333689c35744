package dev.skymargin.connectors.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A text file as rows, under one separator. It can be read any number of times. */
record DelimitedText(Path path, String name, char separator) {
  static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  private static final int LONGEST_ROW_CHARS = 1 << 20;

  /** Visits the rows that are not blank, while the visitor returns true. */
  void read(Predicate<Row> visitor) {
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
                TextFile.open(path))) {
      Iterator<CsvRecord> records = rows.iterator();
      for (CsvRecord record = next(records, line); record != null; record = next(records, line)) {
        line = record.getStartingLineNumber();
        Row row = new Row(line, record.getFields());
        if (!row.isBlankFrom(0) && !visitor.test(row)) {
          return;
        }
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private @Nullable CsvRecord next(Iterator<CsvRecord> records, long lastLine) {
    try {
      return records.hasNext() ? records.next() : null;
    } catch (UncheckedIOException e) {
      throw unreadable(e.getCause());
    } catch (CsvParseException e) {
      throw new FileException(
          name,
          "the row after line "
              + lastLine
              + " is over 1 MB, or has a quote that does not close at the end of its cell");
    }
  }

  private FileException unreadable(@Nullable IOException e) {
    if (e instanceof NoSuchFileException) {
      return new FileException(name, "no such file");
    }
    if (e instanceof AccessDeniedException) {
      return new FileException(name, "no permission to read it");
    }
    boolean damaged = e instanceof EOFException || e instanceof ZipException;
    return new FileException(
        name,
        damaged
            ? "the gzip data is cut short or damaged"
            : String.valueOf(e == null ? null : e.getMessage()));
  }
}
