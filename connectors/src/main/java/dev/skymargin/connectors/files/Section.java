package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table that stand under one header, with a title of its own for each column. A file
 * may repeat that header, and may have others.
 */
final class Section {
  /** Titles and notes may stand above the header, but not without end. */
  private static final int HEADER_WITHIN_ROWS = 50;

  private static final int MOST_HEADERS = 50;
  private static final int MOST_COLUMNS = 20_000;

  final Tables.Found found;
  final Table table;

  /** Such as "sheet May table 1". */
  final String part;

  final Row header;

  /** The sheet's name, and what stands above the header. */
  final String caption;

  final List<Column> columns = new ArrayList<>();
  final Sample sample;

  /** The columns that are titled by their period. Each gives a row of its own. */
  private final List<Column> periods = new ArrayList<>();

  private final List<Column> beside = new ArrayList<>();

  /** The headers that were met under the first, each with the line above it, by {@link #key}. */
  private final Map<String, List<Row>> headers;

  private final String key;

  private Section(
      Tables.Found found,
      int number,
      List<Row> above,
      Row header,
      Plan stated,
      Map<String, List<Row>> headers) {
    this.found = found;
    table = found.table();
    this.header = header;
    this.headers = headers;
    part = (found.part() + " table " + number).strip();
    caption =
        Stream.concat(
                Stream.of(found.part().replaceAll("\\b(sheet|list) ", "")),
                above.stream().flatMap(row -> row.filled().stream()))
            .collect(joining(" "));
    key = key(header, above.isEmpty() ? null : above.get(above.size() - 1));
    if (header.cells().size() > MOST_COLUMNS) {
      throw new FileException(table.name(), "it has over 20,000 columns, which is the limit");
    }
    boolean across = requireNonNullElse(stated.across, HeaderSearch.isAcross(header));
    for (int i = 0; i < header.cells().size(); i++) {
      String title = header.cell(i).replaceAll("\\s+", " ");
      if (across && HeaderSearch.isPeriod(title)) {
        periods.add(new Column(i, title, ""));
      } else if (!across || !Words.isTotal(title)) {
        beside.add(new Column(i, title, ""));
        add(title);
      }
    }
    if (!periods.isEmpty()) {
      add(
          Words.month(periods.get(0).title()) > 0
              ? "month"
              : periods.get(0).title().length() == 4 ? "year" : "period");
      add("value");
    }
    sample = Sample.of(this::scan);
  }

  /** Null if the table has no row. */
  static @Nullable Section first(Tables.Found found, ReadingRules rules) {
    Plan stated = rules.stated((found.part() + " table 1").strip());
    List<Row> top = new ArrayList<>();
    long last = stated.header.stream().reduce(0L, Math::max);
    found
        .table()
        .read(row -> top.add(row) && (top.size() < HEADER_WITHIN_ROWS || row.line() < last));
    if (top.isEmpty()) {
      return null;
    }
    List<Row> lines =
        last > 0
            ? top.stream().filter(row -> stated.header.contains(row.line())).toList()
            : HeaderSearch.in(top, stated);
    Row header =
        lines.isEmpty() ? new Row(top.get(0).line(), List.of()) : HeaderSearch.joined(lines);
    return new Section(
        found,
        1,
        top.subList(0, lines.isEmpty() ? 0 : top.indexOf(lines.get(0))),
        header,
        stated,
        new LinkedHashMap<>());
  }

  /** The section under the next header that the scans have met, or null. */
  @Nullable Section next(ReadingRules rules) {
    List<String> keys = List.copyOf(headers.keySet());
    int next = keys.indexOf(key) + 1;
    if (next == keys.size()) {
      return null;
    }
    List<Row> rows = requireNonNull(headers.get(keys.get(next)));
    return new Section(
        found,
        next + 2,
        rows.subList(1, rows.size()),
        rows.get(0),
        rules.stated((found.part() + " table " + (next + 2)).strip()),
        headers);
  }

  boolean isAcross() {
    return !periods.isEmpty();
  }

  /** A plan may add a unit that the title lacks, as in {@code alt_b (m)}. */
  @Nullable Column find(String theirs) {
    Column whole = titled(theirs);
    Column bare = whole == null ? titled(Titles.withoutUnit(theirs)) : null;
    return bare == null ? whole : bare.in(Titles.unit(theirs));
  }

  private @Nullable Column titled(String title) {
    return Stream.concat(
            columns.stream().filter(column -> column.title().equals(title)),
            columns.stream().filter(column -> Titles.key(column.title()).equals(Titles.key(title))))
        .findFirst()
        .orElse(null);
  }

  /** Visits its rows, while the visitor returns true. */
  void scan(Predicate<Row> visitor) {
    Predicate<Row> flat =
        periods.isEmpty()
            ? visitor
            : row ->
                row.filled().size() < 2
                    ? visitor.test(new Row(row.line(), row.filled()))
                    : periods.stream().allMatch(period -> visitor.test(of(row, period)));
    table.read(
        new Predicate<>() {
          private boolean inside = true;
          private @Nullable Row heading;

          @Override
          public boolean test(Row row) {
            Row above = heading;
            heading = null;
            if (row.line() <= header.line()) {
              return true;
            }
            if (header.line() > 0 && HeaderSearch.isAnother(row, header)) {
              String its = key(row, above);
              inside = its.equals(key) || (above == null && row.filled().equals(header.filled()));
              if (!inside && headers.size() < MOST_HEADERS) {
                headers.putIfAbsent(its, above == null ? List.of(row) : List.of(row, above));
              } else if (!inside && !headers.containsKey(its)) {
                throw new FileException(table.name(), "it has over 50 tables, which is the limit");
              }
              return true;
            }
            heading = row.isBlankFrom(1) ? row : null;
            return !inside || flat.test(row);
          }
        });
  }

  /** The first row that passes a test, or null. */
  @Nullable Row firstRow(Predicate<Row> test) {
    List<Row> first = new ArrayList<>();
    scan(row -> !(test.test(row) && first.add(row)));
    return first.isEmpty() ? null : first.get(0);
  }

  /** The same titles are another table under Departures than under Arrivals or Passengers. */
  private static String key(Row header, @Nullable Row heading) {
    Set<String> tags = Words.tags(heading == null ? "" : heading.cell(0));
    return header.filled()
        + " "
        + Stream.of("landing", "takeoff", "payload").filter(tags::contains).toList();
  }

  private Row of(Row row, Column period) {
    return new Row(
        row.line(),
        Stream.concat(
                beside.stream().map(column -> row.cell(column.index())),
                Stream.of(period.title(), row.cell(period.index())))
            .toList(),
        row.damage());
  }

  private void add(String title) {
    boolean taken =
        title.isEmpty() || columns.stream().anyMatch(each -> each.title().equals(title));
    columns.add(
        new Column(
            columns.size(),
            taken ? (title + " #" + (columns.size() + 1)).strip() : title,
            Titles.unit(title)));
  }
}
