package dev.skymargin.connectors.files;

import static java.lang.Double.NaN;
import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the columns that count movements, among passengers, freight, parts and totals. */
final class CountGuess {
  private static final Set<String> PLAIN_WORDS =
      Set.of("movement", "callsign", "landing", "takeoff", "total", "vague", "filler");

  /** So much larger than the movements, a column is of passengers or tonnes. */
  private static final double FAR_LARGER = 20;

  /** Stands for the sum of the columns that are read. */
  private static final String READ = "";

  private CountGuess() {}

  static void columns(Draft draft) {
    if (!draft.holds("may-count") || draft.holds("log")) {
      return;
    }
    if (!draft.stated.has("count*")) {
      counts(draft);
    }
    draft.take("counts");
    if (!draft.plan.has("count*") || draft.plan.has("airport*")) {
      return;
    }
    // The site's rows may stand far down in a table of many airports.
    SiteRules site = draft.rules;
    List<Column> texts = draft.spare(its -> its.isText() && !its.says("origin", "destination"));
    Predicate<Row> names = row -> row.in(texts).stream().anyMatch(site::isOurAirport);
    boolean mayName = !site.known("airport").isEmpty() && !texts.isEmpty();
    Row ours = mayName ? draft.section.firstRow(names) : null;
    texts.stream()
        .filter(column -> ours != null && site.isOurAirport(column.of(ours)))
        .findFirst()
        .ifPresent(column -> draft.put("airport", column));
    draft.take("airport");
  }

  /** Each column of counts must be read, or be a part or a total of those that are. */
  static void check(Draft draft) {
    List<Column> read = draft.all("count*");
    Map<String, double[]> series = series(draft);
    series.put(READ, sums(draft, read));
    Sums sums = new Sums(series, title -> true);
    double all = sums.size(READ);
    Set<String> parts = new HashSet<>();
    sums.totals.forEach(
        (total, its) -> {
          if (sums.size(total) == all || (sums.size(total) < all && sums.parts.contains(total))) {
            parts.addAll(its);
          }
        });
    for (Column column : draft.spare(its -> isTally(its) && !parts.contains(its.title()))) {
      double size = sums.size(column.title());
      boolean constant = !column.varies() && (draft.section.sample.size() > 2 || size == 0);
      boolean within = read.stream().anyMatch(whole -> holds(whole, column, sums));
      boolean other = Math.abs(size - all) > Sums.SLACK * all && size < FAR_LARGER * all;
      if (other && !constant && !within) {
        draft.find("unread-column", column);
      }
    }
  }

  private static boolean holds(Column whole, Column part, Sums sums) {
    return isPlain(whole.title())
        && sums.covers(whole.title(), part.title())
        && (whole.side() == part.side() || (whole.side() == null && whole.says("total")))
        && (whole.says("total") || whole.side() != null || part.says("movement"));
  }

  /** Whether it has whole numbers that are not, by its title, of something else. */
  static boolean isTally(Column column) {
    return !column.says("derived")
        && !Words.matches("#*|*%*", column.title())
        && (column.says("movement") || !column.says("payload", "calendar"))
        && column.mostly(value -> amount(value) % 1 == 0);
  }

  /** Whether a title speaks of all movements of its kind, as Arrivals does and Jet arrivals not. */
  static boolean isPlain(String title) {
    // A number names a runway or a year, unless it only numbers the column.
    boolean numbered = title.replaceFirst("[_#]\\d+$", "").matches(".*\\d.*");
    return Titles.isKnown(title) || (PLAIN_WORDS.containsAll(Words.tags(title)) && !numbered);
  }

  /** What a row has in some columns together, where a cell with no number is 0. */
  static double sum(Row row, List<Column> columns) {
    return row.in(columns).stream().mapToDouble(CountGuess::amount).filter(Double::isFinite).sum();
  }

  private static double[] sums(Draft draft, List<Column> columns) {
    return draft.section.sample.stream().mapToDouble(row -> sum(row, columns)).toArray();
  }

  /** The numbers in each column that counts or may count, by its title. */
  private static Map<String, double[]> series(Draft draft) {
    Map<String, double[]> series = new LinkedHashMap<>();
    Stream.concat(draft.spare(CountGuess::isTally).stream(), draft.all("count*").stream())
        .sorted(comparing(Column::index))
        .forEach(column -> series.put(column.title(), sums(draft, List.of(column))));
    return series;
  }

  /** Not a number if the text is none. Three digits after a separator are thousands. */
  private static double amount(String text) {
    Plan.Decimal decimal = text.contains(",") ? Plan.Decimal.point : Plan.Decimal.comma;
    BadCell.Reading<Double> amount = () -> Quantity.COUNT.read(text, 1, decimal);
    return Shapes.AMOUNT.test(text) ? requireNonNullElse(BadCell.orNull(amount), NaN) : NaN;
  }

  private static void counts(Draft draft) {
    Plan plan = draft.plan;
    Map<String, double[]> series = series(draft);
    // Each airport may have a column of its own.
    boolean byAirport = series.keySet().stream().anyMatch(draft.rules::isOurAirport);
    series.keySet().stream()
        .filter(title -> byAirport && !draft.rules.isOurAirport(title))
        .forEach(plan.ignore::add);
    plan.ignore.forEach(series::remove);
    boolean ofPayload = draft.holds("of-payload");
    Sums all = new Sums(series, title -> Words.has(title, "total"));
    Map<String, List<String>> groups =
        series.keySet().stream()
            .filter(title -> !ofPayload || isOfMovements(title, all))
            .collect(groupingBy(title -> groupOf(title, draft, all)));
    groups.replaceAll((group, titles) -> once(titles, series));
    List<String> other = groups.getOrDefault(draft.forHint ? "other" : "", List.of());
    List<String> total = groups.getOrDefault("count", groups.getOrDefault("vague", other));
    draft.remove("count*");
    plan.columns.putAll(groups);
    draft.remove("count|vague|other");
    List<String> sides = plan.theirs("count@*").toList();
    // Arrivals and departures far from a total of movements are passengers, or a part of it.
    double beyond = all.size(sides) - all.size(total);
    boolean passengers =
        sides.stream().noneMatch(title -> Words.has(title, "movement"))
            && total.stream().allMatch(CountGuess::isPlain);
    boolean far = Math.abs(beyond) > 0.1 * all.size(total) && (beyond < 0 || passengers);
    if (!total.isEmpty() && (sides.isEmpty() || (groups.containsKey("count") && far))) {
      draft.remove("count*");
      plan.columns.put("count", total);
    }
    Map<String, List<String>> byTitle =
        series.keySet().stream().collect(groupingBy(Titles::withoutNumber));
    for (String title : plan.theirs("count*").map(Titles::withoutNumber).toList()) {
      if (requireNonNull(byTitle.get(title)).size() > 1) {
        draft.find("one-title", String.join("' and '", byTitle.get(title)));
      }
    }
  }

  /** One of our columns, or else whether its title is vague or says something other. */
  private static String groupOf(String title, Draft draft, Sums all) {
    if (Words.side(title) != null) {
      return "count@" + Words.side(title);
    }
    boolean named =
        draft.plan.theirs("count*").anyMatch(title::equals) || draft.rules.isOurAirport(title);
    boolean vague = named || (Words.has(title, "vague") && isPlain(title));
    return isOfMovements(title, all) ? "count" : vague ? "vague" : "other";
  }

  /** By its own title, or as the total of such columns. */
  private static boolean isOfMovements(String title, Sums all) {
    Set<String> parts =
        Words.has(title, "total") ? all.totals.getOrDefault(title, Set.of()) : Set.of();
    return Words.has(title, "movement")
        || parts.stream().anyMatch(part -> Words.has(part, "movement"));
  }

  /** The columns of one kind that hold each movement once. */
  private static List<String> once(List<String> titles, Map<String, double[]> all) {
    Map<String, double[]> series = new LinkedHashMap<>(all);
    series.keySet().retainAll(Set.copyOf(titles));
    Sums sums = new Sums(series, title -> Words.has(title, "total") || isPlain(title));
    Stream<String> plain = sums.roots().stream().filter(CountGuess::isPlain);
    return plain.max(comparing(sums::size)).map(List::of).orElse(sums.roots());
  }
}
