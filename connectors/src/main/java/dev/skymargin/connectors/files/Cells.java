package dev.skymargin.connectors.files;

import dev.skymargin.schemas.Operation;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the rows under one header have for our columns, with the site's values and renamings. */
final class Cells {
  private static final int LONGEST_QUOTE = 60;

  /** Stands for the column of a value that the site gives. */
  static final Column SITE = new Column(-1, "the site's value", "");

  record Cell(Column column, String text) {
    BadCell bad(BadCell problem) {
      String shown =
          text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
      return new BadCell(column.title() + " '" + shown + "' " + problem.getMessage());
    }
  }

  private final Table table;
  private final Header header;
  private final ReadingRules rules;
  private final Map<String, Column> columns;
  private final Map<Operation, Map<String, String>> sidedNames = new EnumMap<>(Operation.class);
  private final Map<Column, Optional<Boolean>> settled = new HashMap<>();

  Cells(Table table, Header header) {
    this.table = table;
    this.header = header;
    rules = header.rules();
    columns = new HashMap<>(header.columns());
    for (String ours :
        Stream.concat(columns.keySet().stream(), rules.values().keySet().stream()).toList()) {
      String[] parts = ours.split("@", 2);
      if (parts.length == 2) {
        sidedNames
            .computeIfAbsent(Operation.valueOf(parts[1]), first -> new HashMap<>())
            .put(parts[0], ours);
      }
    }
  }

  Header header() {
    return header;
  }

  Table table() {
    return table;
  }

  /** Null when the row has nothing for one of our columns. */
  @Nullable Cell of(Row row, String ours) {
    String constant = rules.values().get(ours);
    if (constant != null) {
      return new Cell(SITE, constant);
    }
    Column column = columns.get(ours);
    String value = column == null ? "" : renamed(ours, row.cell(column.index()));
    if (column != null && !Words.isNothing(value)) {
      return new Cell(column, value);
    }
    String fallback = rules.defaults().get(ours);
    return fallback == null ? null : new Cell(SITE, fallback);
  }

  /** From the column that is one operation's alone. */
  @Nullable Cell own(Row row, String field, @Nullable Operation operation) {
    Map<String, String> names = operation == null ? null : sidedNames.get(operation);
    String name = names == null ? null : names.get(field);
    return name == null ? null : of(row, name);
  }

  /** From the operation's own column, or else from the one that both share. */
  @Nullable Cell of(Row row, String field, @Nullable Operation operation) {
    Cell own = own(row, field, operation);
    return own != null ? own : of(row, field);
  }

  /** Visits the rows under the header, while the visitor returns true. */
  void scan(Predicate<Row> visitor) {
    Row top = header.row();
    // Files that were joined together repeat their header.
    table.read(
        row -> row.line() <= top.line() || row.cells().equals(top.cells()) || visitor.test(row));
  }

  boolean anyRow(Predicate<Row> test) {
    List<Row> found = new ArrayList<>();
    scan(row -> !(test.test(row) && found.add(row)));
    return !found.isEmpty();
  }

  /** Reads the file once more, as far as it takes, the first time that a column is in doubt. */
  Evidence evidence(Cell cell) {
    return clue ->
        cell.column.equals(SITE)
            ? null
            : settled
                .computeIfAbsent(
                    cell.column,
                    column -> {
                      List<Boolean> answers = new ArrayList<>();
                      scan(
                          row -> {
                            Boolean answer = clue.apply(row.cell(column.index()));
                            return answer == null || !answers.add(answer);
                          });
                      return answers.stream().findFirst();
                    })
                .orElse(null);
  }

  /** In our unit. */
  double number(Quantity quantity, Cell cell) throws BadCell {
    return quantity.read(
        cell.text,
        Objects.requireNonNull(quantity.factor(cell.column.unit())),
        table.suggestsDecimalPoint() || cell.column.equals(SITE),
        evidence(cell));
  }

  long whole(Cell cell) throws BadCell {
    double number = number(Quantity.COUNT, cell);
    // A count in thousands has been multiplied.
    if (Math.abs(number - Math.rint(number)) > 1e-6) {
      throw new BadCell("is not a whole number");
    }
    return Math.round(number);
  }

  private String renamed(String ours, String value) {
    if (!rules.rename().isEmpty()) {
      for (Map.Entry<String, String> pair :
          rules.rename().getOrDefault(Header.field(ours), Map.of()).entrySet()) {
        if (pair.getKey().equalsIgnoreCase(value)) {
          return pair.getValue();
        }
      }
    }
    return value;
  }
}
