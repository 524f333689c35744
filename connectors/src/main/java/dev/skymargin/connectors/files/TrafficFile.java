package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A file of traffic whose header has been found. Its rows are streamed. */
public final class TrafficFile {
  /** Titles and notes may stand above the header, but not without end. */
  private static final int HEADER_WITHIN_ROWS = 50;

  /** Takes each row of a file, in order. */
  public interface Sink {
    void record(SpecificRecord record, Row row);

    /** {@code reason} names the column and the value. */
    void reject(String reason, Row row);
  }

  private final DelimitedText text;
  private final Header header;
  private final InputTopic kind;
  private final RowReader reader;

  private TrafficFile(DelimitedText text, Header header, InputTopic kind, ReadingRules rules) {
    this.text = text;
    this.header = header;
    this.kind = kind;
    reader = new RowReader(text, header, kind, rules);
  }

  /**
   * Finds the separator and the header.
   *
   * @param path a file that can be read more than once
   * @param name what messages call it
   * @throws FileException if it holds nothing that we read
   */
  public static TrafficFile open(Path path, String name, ReadingRules rules) {
    Header best = null;
    DelimitedText bestText = null;
    FileException failure = null;
    for (char separator : DelimitedText.SEPARATORS) {
      DelimitedText text = new DelimitedText(path, name, separator);
      List<Header> candidates = new ArrayList<>();
      try {
        text.read(
            row -> {
              Header header = new Header(row, rules);
              return candidates.add(header)
                  && header.kind() == null
                  && candidates.size() < HEADER_WITHIN_ROWS;
            });
      } catch (FileException e) {
        // Under the wrong separator, good quotes can look unclosed.
        failure = failure == null ? e : failure;
      }
      for (Header candidate : candidates) {
        if (best == null || score(candidate) > score(best)) {
          best = candidate;
          bestText = text;
        }
      }
    }
    InputTopic kind = best == null ? null : best.kind();
    if (best != null && bestText != null && kind != null) {
      return new TrafficFile(bestText, best, kind, rules);
    }
    throw failure != null && (best == null || best.size() == 0)
        ? failure
        : new FileException(name, complaint(best));
  }

  public String name() {
    return text.name();
  }

  public InputTopic kind() {
    return kind;
  }

  /**
   * Reads every row under the header.
   *
   * @throws FileException if the rest of the file cannot be read
   */
  public void read(Sink sink) {
    RowIds ids = new RowIds();
    text.read(
        row -> {
          // Files that were joined together repeat their header.
          if (row.line() > header.row().line() && !row.cells().equals(header.row().cells())) {
            requireOneRow(row);
            SpecificRecord record;
            try {
              record = reader.read(row);
            } catch (BadCell e) {
              sink.reject(String.valueOf(e.getMessage()), row);
              return true;
            }
            if (record instanceof Movement movement) {
              ids.complete(movement);
            }
            sink.record(record, row);
          }
          return true;
        });
  }

  /** Two stray quotes make one cell of all the rows between them, which must not vanish. */
  private void requireOneRow(Row row) {
    int separators = header.row().cells().size() - 1;
    for (String cell : row.cells()) {
      if ((cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
          && cell.chars().filter(c -> c == text.separator()).count() >= separators) {
        throw new FileException(
            text.name(),
            "a quote on line " + row.line() + " is not closed, and swallows the rows after it");
      }
    }
  }

  private static int score(Header header) {
    return header.size() + (header.kind() != null ? 1000 : 0);
  }

  private static String complaint(@Nullable Header best) {
    if (best == null) {
      return "the file is empty";
    }
    String start = best.row().cell(0);
    if (start.startsWith("{") || start.equals("[") || start.startsWith("[{")) {
      return "this is JSON; save it as CSV";
    }
    return best.size() == 0 && best.complaint().startsWith("the header")
        ? "no header names a column that Skymargin knows, such as time or operation\n"
            + "Name them in the site, as in files: [{columns: {time: THEIR_HEADER}}]"
        : best.complaint();
  }
}
