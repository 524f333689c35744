package dev.skymargin.connectors.files;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One row of a table, with the line that it starts on, from 1.
 *
 * @param damage why it could not be cut into cells, or null
 */
public record Row(long line, List<String> cells, @Nullable String damage) {
  public Row(long line, List<String> cells) {
    this(line, cells, null);
  }

  /** The row as a line of CSV. */
  public String text() {
    UnaryOperator<String> quoted = cell -> '"' + cell.replace("\"", "\"\"") + '"';
    return cells.stream()
        .map(cell -> cell.matches("[^,\"\r\n]*") ? cell : quoted.apply(cell))
        .collect(joining(","));
  }

  /** Empty beyond the last cell. */
  public String cell(int index) {
    String cell = index < cells.size() ? plain(cells.get(index)).strip() : "";
    // After a space, a quote does not start a quoted cell.
    return cell.length() >= 2 && cell.startsWith("\"") && cell.endsWith("\"")
        ? cell.substring(1, cell.length() - 1).strip()
        : cell;
  }

  List<String> in(List<Column> columns) {
    return columns.stream().map(column -> column.of(this)).toList();
  }

  boolean isBlankFrom(int index) {
    for (int i = index; i < cells.size(); i++) {
      if (!cell(i).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  List<String> filled() {
    Stream<String> all = IntStream.range(0, cells.size()).mapToObj(this::cell);
    return all.filter(text -> !text.isEmpty()).toList();
  }

  /** With ordinary spaces and digits for narrow and wide ones. */
  private static String plain(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) > '~') {
        return Normalizer.normalize(cell, Normalizer.Form.NFKC);
      }
    }
    return cell;
  }
}
