package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Refusal.within;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.function.Predicate.not;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table that stand under one header, with a title of its own for each column. A file
 * may repeat that header, and may have others.
 */
final class Section {
  /** Titles and notes may stand above the header, but not without end. */
  private static final int HEADER_WITHIN_ROWS = 50;

  private static final int SAMPLE_ROWS = 300;
  private static final int SAMPLE_CHARS = 8 << 20;

  final Table table;

  /** Such as "sheet May table 1". */
  final String part;

  final Row header;

  /** The sheet's name, and what stands above the header. */
  final String caption;

  final List<Column> columns = new ArrayList<>();

  /** Its first rows, without footers. */
  final List<Row> sample;

  /** The columns by their titles, and by the keys of those. */
  private final Map<String, Column> titled = new HashMap<>();

  /** The cells that each column with a period in its title adds to a row of its own. */
  private final Map<Integer, List<String>> periods;

  private final List<Integer> beside = new ArrayList<>();

  /** The headers that were met under the first, each with the line above it, by {@link #key}. */
  private final Map<String, List<Row>> headers;

  private final String key;

  /** Where dates stand as headings among the rows, the one above the header or nothing. */
  private @Nullable String firstDate;

  /** {@code rows} are those above the header, and then the header. */
  private Section(
      Table table, int number, List<Row> rows, SiteRules rules, Map<String, List<Row>> headers) {
    this.table = table;
    this.headers = headers;
    header = rows.get(rows.size() - 1);
    part = (table.part() + " table " + number).strip();
    StringJoiner above = new StringJoiner(" ").add(table.part().replaceAll("\\b(sheet|list) ", ""));
    rows.subList(0, rows.size() - 1).forEach(row -> row.filled().forEach(above::add));
    caption = above.toString();
    Row heading = rows.size() > 1 ? rows.get(rows.size() - 2) : null;
    key = key(header, heading);
    within("columns", header.cells().size());
    boolean across = requireNonNullElse(rules.stated(part).across, HeaderSearch.isAcross(header));
    periods = across ? HeaderSearch.periods(header) : Map.of();
    List<String> titles = new ArrayList<>();
    for (int i = 0; i < header.cells().size(); i++) {
      if (!periods.containsKey(i) && !(across && Words.isTotal(header.cell(i)))) {
        beside.add(i);
        titles.add(header.cell(i).replaceAll("\\s+", " "));
      }
    }
    titles.addAll(HeaderSearch.titlesOf(periods.values()));
    List<Row> first = firstRows();
    if (!across && HeaderSearch.hasDatesAsHeadings(first)) {
      firstDate = heading != null && HeaderSearch.isDate(heading) ? heading.cell(0) : "";
      titles.add("date");
      first = firstRows();
    }
    boolean narrow = !first.isEmpty() && first.get(0).isBlankFrom(1);
    sample = first.stream().filter(row -> narrow || !row.isBlankFrom(1)).toList();
    titles.forEach(this::add);
    columns.forEach(column -> titled.putIfAbsent("\n" + Titles.key(column.title()), column));
  }

  /** Null if the table has no row. */
  static @Nullable Section first(Table table, SiteRules rules) {
    Plan stated = rules.stated((table.part() + " table 1").strip());
    List<Row> top = new ArrayList<>();
    long last = stated.header.stream().reduce(0L, Math::max);
    table.read(row -> top.add(row) && (top.size() < HEADER_WITHIN_ROWS || row.line() < last));
    if (top.isEmpty()) {
      return null;
    }
    List<Row> lines =
        last > 0
            ? top.stream().filter(row -> stated.header.contains(row.line())).toList()
            : HeaderSearch.in(top, stated);
    List<Row> rows =
        new ArrayList<>(top.subList(0, lines.isEmpty() ? 0 : top.indexOf(lines.get(0))));
    rows.add(lines.isEmpty() ? new Row(top.get(0).line(), List.of()) : HeaderSearch.joined(lines));
    return new Section(table, 1, rows, rules, new LinkedHashMap<>());
  }

  /** The section under the next header that the scans have met, or null. */
  @Nullable Section next(SiteRules rules) {
    int next = List.copyOf(headers.keySet()).indexOf(key) + 1;
    List<List<Row>> all = List.copyOf(headers.values());
    return next == all.size() ? null : new Section(table, next + 2, all.get(next), rules, headers);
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

  /** For a title that it is known to have. */
  Column column(String theirs) {
    return requireNonNull(find(theirs));
  }

  /** Visits its rows, while the visitor returns true. */
  void scan(Predicate<Row> visitor) {
    table.read(new Scan(visitor));
  }

  /** The first row that passes a test, or null. */
  @Nullable Row firstRow(Predicate<Row> test) {
    List<Row> first = new ArrayList<>();
    scan(row -> !(test.test(row) && first.add(row)));
    return first.isEmpty() ? null : first.get(0);
  }

  private final class Scan implements Predicate<Row> {
    private final Predicate<Row> visitor;
    private boolean inside = true;
    private @Nullable Row heading;
    private @Nullable String date = firstDate;

    Scan(Predicate<Row> visitor) {
      this.visitor = visitor;
    }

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
        if (!inside) {
          headers.putIfAbsent(its, above == null ? List.of(row) : List.of(above, row));
          within("headers", headers.size());
        }
        return true;
      }
      heading = row.isBlankFrom(1) ? row : null;
      if (date != null && HeaderSearch.isDate(row)) {
        date = row.cell(0);
        return true;
      }
      if (!inside || (date == null && periods.isEmpty())) {
        return !inside || visitor.test(row);
      }
      if (row.filled().size() < 2) {
        return visitor.test(new Row(row.line(), row.filled()));
      }
      return date != null
          ? visitor.test(row.isBlankFrom(beside.size()) ? with(row, List.of(date), -1) : row)
          : periods.entrySet().stream()
              .allMatch(its -> visitor.test(with(row, its.getValue(), its.getKey())));
    }
  }

  /** A row's cells beside the periods, then some more, and then any cell of its own. */
  private Row with(Row row, List<String> more, int own) {
    List<String> cells = new ArrayList<>(beside.stream().map(row::cell).toList());
    cells.addAll(more);
    cells.addAll(own < 0 ? List.of() : List.of(row.cell(own)));
    return new Row(row.line(), cells, row.damage());
  }

  private List<Row> firstRows() {
    List<Row> rows = new ArrayList<>();
    long[] chars = {0};
    scan(
        row -> {
          chars[0] += row.cells().stream().mapToLong(cell -> 16 + cell.length()).sum();
          return rows.add(row) && rows.size() < SAMPLE_ROWS && chars[0] < SAMPLE_CHARS;
        });
    return rows;
  }

  /** The same titles are another table under Departures than under Arrivals or Passengers. */
  private static String key(Row header, @Nullable Row heading) {
    Set<String> tags = Words.tags(heading == null ? "" : heading.cell(0));
    tags.retainAll(List.of("landing", "takeoff", "payload"));
    return header.filled() + " " + new TreeSet<>(tags);
  }

  private @Nullable Column titled(String title) {
    return titled.containsKey(title) ? titled.get(title) : titled.get("\n" + Titles.key(title));
  }

  private void add(String title) {
    int index = columns.size();
    String own =
        title.isEmpty() || titled.containsKey(title) ? (title + " #" + (index + 1)).strip() : title;
    List<String> values =
        sample.stream().map(row -> row.cell(index)).filter(not(Words::isNothing)).toList();
    columns.add(new Column(index, own, Titles.unit(title), Words.tags(own), values));
    titled.put(own, columns.get(index));
  }
}
