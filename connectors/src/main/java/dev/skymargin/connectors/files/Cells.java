package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.schemas.Operation;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a section's rows have for our columns, under a plan. */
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

  private record Source(
      List<Column> columns, Map<String, String> rename, @Nullable Cell otherwise) {}

  private record Filter(int index, Set<String> values, boolean keeps) {}

  final Section section;
  final Plan plan;
  final ReadingRules rules;
  final ZoneId zone;
  private final Map<String, Source> sources = new HashMap<>();
  private final Map<String, Source> ofTakeoffs = new HashMap<>();
  private final Map<String, Source> ofLandings = new HashMap<>();
  private final List<Filter> filters = new ArrayList<>();
  private final Map<Column, Double> factors = new HashMap<>();

  /** The section must have every column that the plan names. */
  Cells(Section section, Plan plan, ReadingRules rules) {
    this.section = section;
    this.plan = plan;
    this.rules = rules;
    zone = rules.zone(plan);
    rules.site().defaults().forEach((ours, value) -> add(ours, List.of(), value));
    plan.columns.forEach((ours, theirs) -> add(ours, theirs, rules.site().defaults().get(ours)));
    plan.values.forEach((ours, value) -> add(ours, List.of(), value));
    plan.where.forEach(
        (title, values) -> filters.add(new Filter(column(title).index(), anyCase(values), true)));
    plan.except.forEach(
        (title, values) -> filters.add(new Filter(column(title).index(), anyCase(values), false)));
  }

  /** Null when the row has nothing for one of our columns. */
  @Nullable Cell of(Row row, String ours) {
    return first(row, sources.get(ours));
  }

  /** From the column that is one operation's alone. */
  @Nullable Cell own(Row row, String field, @Nullable Operation operation) {
    return first(row, sided(field, operation));
  }

  /** From the operation's own column, or else from the one that both share. */
  @Nullable Cell of(Row row, String field, @Nullable Operation operation) {
    Cell own = own(row, field, operation);
    return own != null ? own : of(row, field);
  }

  /** The cells that add up to a count, the empty ones too. A total never stands in for a side. */
  List<Cell> parts(Row row, String field, Operation operation) {
    Source source =
        requireNonNullElse(
            sided(field, operation),
            sources.getOrDefault(field, new Source(List.of(), Map.of(), null)));
    return source.columns.isEmpty()
        ? Stream.ofNullable(source.otherwise).toList()
        : source.columns.stream().map(column -> cell(row, source, column)).toList();
  }

  /** The value for which {@code where} or {@code except} leaves a row out, or null. */
  @Nullable String leftOutFor(Row row) {
    for (Filter filter : filters) {
      if (filter.values.contains(row.cell(filter.index)) != filter.keeps) {
        return row.cell(filter.index);
      }
    }
    return null;
  }

  boolean isOfAnotherAirport(Row row) {
    Cell airport = of(row, "airport");
    return airport != null && !rules.mayBeOurAirport(airport.text());
  }

  /** Visits the rows, with the values of {@code fillDown} in place. */
  void scan(Predicate<Row> visitor) {
    List<Column> filled = plan.fillDown.stream().map(this::column).toList();
    Map<Column, String> last = new HashMap<>();
    section.scan(
        filled.isEmpty()
            ? visitor
            : row -> {
              // A row of nothing but counts is their total.
              if (row.damage() != null
                  || row.isBlankFrom(1)
                  || row.filled().size()
                      == Stream.of(Operation.values())
                          .flatMap(each -> parts(row, "count", each).stream())
                          .distinct()
                          .filter(cell -> !cell.text.isEmpty())
                          .count()) {
                return visitor.test(row);
              }
              List<String> cells = new ArrayList<>(row.cells());
              for (Column column : filled) {
                if (!row.cell(column.index()).isEmpty()) {
                  last.put(column, row.cell(column.index()));
                } else if (column.index() < cells.size()) {
                  cells.set(column.index(), last.getOrDefault(column, ""));
                }
              }
              return visitor.test(new Row(row.line(), cells));
            });
  }

  /** In our unit. */
  double number(Quantity quantity, Cell cell) throws BadCell {
    double factor =
        cell.column.unit().isEmpty()
            ? 1
            : factors.computeIfAbsent(
                cell.column, column -> requireNonNull(quantity.factor(column.unit())));
    boolean point =
        cell.column.equals(SITE) || (plan.decimal == null && section.table.suggestsDecimalPoint());
    return quantity.read(cell.text, factor, point ? Plan.Decimal.point : plan.decimal);
  }

  long whole(Cell cell) throws BadCell {
    double number = number(Quantity.COUNT, cell);
    // A count in thousands has been multiplied.
    if (Math.abs(number - Math.rint(number)) > 1e-6) {
      throw new BadCell("is not a whole number");
    }
    return Math.round(number);
  }

  private void add(String ours, List<String> theirs, @Nullable String otherwise) {
    Map<String, String> rename = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    rename.putAll(plan.rename.getOrDefault(Plan.field(ours), Map.of()));
    Source source =
        new Source(
            theirs.stream().map(this::column).toList(),
            rename,
            otherwise == null ? null : new Cell(SITE, otherwise));
    sources.put(ours, source);
    if (ours.contains("@")) {
      (ours.endsWith("@takeoff") ? ofTakeoffs : ofLandings).put(Plan.field(ours), source);
    }
  }

  private @Nullable Source sided(String field, @Nullable Operation operation) {
    return operation == Operation.takeoff
        ? ofTakeoffs.get(field)
        : operation == Operation.landing ? ofLandings.get(field) : null;
  }

  private static @Nullable Cell first(Row row, @Nullable Source source) {
    if (source == null) {
      return null;
    }
    Cell cell = source.columns.isEmpty() ? null : cell(row, source, source.columns.get(0));
    return cell == null || Words.isNothing(cell.text) ? source.otherwise : cell;
  }

  private static Cell cell(Row row, Source source, Column column) {
    String text = row.cell(column.index());
    return new Cell(column, source.rename.getOrDefault(text, text));
  }

  Column column(String title) {
    return requireNonNull(section.find(title));
  }

  private static Set<String> anyCase(List<String> values) {
    Set<String> set = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    set.addAll(values);
    return set;
  }
}
