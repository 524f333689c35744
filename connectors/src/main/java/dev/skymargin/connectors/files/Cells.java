package dev.skymargin.connectors.files;

import static dev.skymargin.schemas.Operation.landing;
import static dev.skymargin.schemas.Operation.takeoff;
import static dev.skymargin.schemas.Operation.unknown;
import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Operation;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a section's rows have for our columns, under a plan. */
final class Cells {
  private static final int LONGEST_QUOTE = 60;

  /** Stands for the column of a value that the site gives. */
  private static final Column SITE = new Column("the site's value");

  private static final Source NONE = new Source(List.of(), Map.of(), null);

  record Cell(Column column, String text) {
    BadCell bad(String problem) {
      String shown =
          text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
      return new BadCell(column.title() + " '" + shown + "' " + problem);
    }

    /** What goes wrong in the reading names this cell. */
    <T> T read(BadCell.Reading<T> reading) throws BadCell {
      return requireNonNull(readOrNull(reading));
    }

    <T> @Nullable T readOrNull(BadCell.Reading<T> reading) throws BadCell {
      try {
        return reading.get();
      } catch (BadCell e) {
        throw bad(String.valueOf(e.getMessage()));
      }
    }
  }

  private record Source(
      List<Column> columns, Map<String, String> rename, @Nullable Cell otherwise) {
    Cell cell(Row row, Column column) {
      String text = column.of(row);
      return new Cell(column, rename.getOrDefault(text, text));
    }

    @Nullable Cell first(Row row) {
      Cell cell = columns.isEmpty() ? null : cell(row, columns.get(0));
      return cell == null || Words.isNothing(cell.text) ? otherwise : cell;
    }
  }

  private record Filter(Column column, Set<String> values, boolean keeps) {}

  final Section section;
  final Plan plan;
  final SiteRules rules;
  final ZoneId zone;

  /** By the operation whose alone they are, or under {@code unknown}, and then by field. */
  private final Map<Operation, Map<String, Source>> sources = new EnumMap<>(Operation.class);

  private final List<Column> countColumns;
  private final List<Filter> filters = new ArrayList<>();
  private final Map<String, Boolean> planned = new HashMap<>();

  /** The section must have every column that the plan names. */
  Cells(Section section, Plan plan, SiteRules rules) {
    this.section = section;
    this.plan = plan;
    this.rules = rules;
    zone = rules.zone(plan);
    countColumns = plan.theirs("count*").distinct().map(section::column).toList();
    rules.defaults().forEach((ours, value) -> add(ours, List.of(), value));
    plan.columns.forEach((ours, theirs) -> add(ours, theirs, rules.defaults().get(ours)));
    plan.values.forEach((ours, value) -> add(ours, List.of(), value));
    plan.where.forEach((title, values) -> addFilter(title, values, true));
    plan.except.forEach((title, values) -> addFilter(title, values, false));
  }

  /** As {@link Plan#has}, but quick enough to ask for each row. */
  boolean has(String pattern) {
    Boolean known = planned.get(pattern);
    return known != null ? known : planned.computeIfAbsent(pattern, plan::has);
  }

  /** Whether it is read from a column, and is not one value for all rows. */
  boolean reads(String ours) {
    return !source(ours, unknown).columns.isEmpty();
  }

  /** Null when the row has nothing for one of our columns. */
  @Nullable Cell of(Row row, String ours) {
    return source(ours, unknown).first(row);
  }

  /** From the operation's own column, or else from the one that both share. */
  @Nullable Cell of(Row row, String field, Operation operation) {
    Cell own = own(row, field, operation);
    return own != null ? own : of(row, field);
  }

  /** From the column that is one operation's alone. */
  @Nullable Cell own(Row row, String field, Operation operation) {
    return operation == unknown ? null : source(field, operation).first(row);
  }

  /** Empty when the row has nothing. */
  String text(Row row, String ours) {
    return text(of(row, ours));
  }

  static String text(@Nullable Cell cell) {
    return cell == null ? "" : cell.text;
  }

  /** The cells that add up to a count, the empty ones too. A total never stands in for a side. */
  List<Cell> parts(Row row, String field, Operation operation) {
    Source source = source(field, source(field, operation).equals(NONE) ? unknown : operation);
    return source.columns.isEmpty()
        ? Stream.ofNullable(source.otherwise).toList()
        : source.columns.stream().map(column -> source.cell(row, column)).toList();
  }

  /** The value for which {@code where} or {@code except} leaves a row out, or null. */
  @Nullable String leftOutFor(Row row) {
    for (Filter filter : filters) {
      if (filter.values.contains(filter.column.of(row)) != filter.keeps) {
        return filter.column.of(row);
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
    Map<Integer, String> above = new HashMap<>();
    plan.fillDown.forEach(title -> above.put(section.column(title).index(), ""));
    section.scan(above.isEmpty() ? visitor : row -> visitor.test(filled(row, above)));
  }

  /** Visits them all. */
  void forEach(Consumer<Row> visitor) {
    scan(
        row -> {
          visitor.accept(row);
          return true;
        });
  }

  /** In our unit. */
  double number(Quantity quantity, Cell cell) throws BadCell {
    boolean point =
        cell.column.index() < 0 || (plan.decimal == null && section.table.separator() == ',');
    double factor = requireNonNull(quantity.factor(cell.column.unit()));
    return quantity.read(cell.text, factor, point ? Plan.Decimal.point : plan.decimal);
  }

  private Row filled(Row row, Map<Integer, String> above) {
    List<String> counts = row.in(countColumns);
    // A row of nothing but counts is their total.
    boolean total = row.filled().size() == counts.size() - Collections.frequency(counts, "");
    if (row.damage() != null || row.isBlankFrom(1) || total) {
      return row;
    }
    above.replaceAll((index, last) -> row.cell(index).isEmpty() ? last : row.cell(index));
    IntStream indexes = IntStream.range(0, row.cells().size());
    return new Row(row.line(), indexes.mapToObj(i -> above.getOrDefault(i, row.cell(i))).toList());
  }

  private void add(String ours, List<String> theirs, @Nullable String otherwise) {
    String field = Plan.field(ours);
    Map<String, String> rename = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    rename.putAll(plan.rename.getOrDefault(field, Map.of()));
    List<Column> columns = theirs.stream().map(section::column).toList();
    Source source =
        new Source(columns, rename, otherwise == null ? null : new Cell(SITE, otherwise));
    Operation side =
        ours.endsWith("@takeoff") ? takeoff : ours.endsWith("@landing") ? landing : unknown;
    sources.computeIfAbsent(side, first -> new HashMap<>()).put(field, source);
  }

  private void addFilter(String title, List<String> values, boolean keeps) {
    Set<String> anyCase = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    anyCase.addAll(values);
    filters.add(new Filter(section.column(title), anyCase, keeps));
  }

  private Source source(String field, Operation operation) {
    Map<String, Source> own = sources.get(operation);
    return own == null ? NONE : own.getOrDefault(field, NONE);
  }
}
