package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Operation;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds the columns that count movements, among passengers, freight, parts and totals. */
final class CountGuess {
  private static final Set<String> PLAIN_WORDS =
      Set.of("movement", "callsign", "landing", "takeoff", "total", "vague", "filler");

  private CountGuess() {}

  static void columns(Draft draft) {
    Plan plan = draft.plan;
    if (!draft.rules.takes(InputTopic.MOVEMENTS)
        || Stream.of("latitude", "position", "fix", "expected").anyMatch(plan::has)) {
      return;
    }
    if (isLog(draft)) {
      // A club's log gives each flight its number of landings.
      if (plan.hasAny("time") && !draft.stated.hasAny("count")) {
        draft.move("count@landing", "landings");
        draft.remove("count@takeoff");
      }
      return;
    }
    if (!draft.stated.hasAny("count")) {
      counts(draft);
    }
    // A club's aircraft took off for each of its landings.
    if (plan.has("registration")
        && !plan.has("count@takeoff")
        && !plan.has("operation")
        && !draft.stated.hasAny("count")) {
      draft.all("count@landing").forEach(landings -> draft.put("count@takeoff", landings));
    }
    // Each departure on a route is also a landing at its other end.
    if (plan.has("airport@takeoff", "airport@landing")
        && !plan.has("airport")
        && !plan.has("count@landing")
        && !draft.stated.has("count@takeoff")) {
      draft.move("count@takeoff", "count");
    }
    if (plan.hasAny("count") && !plan.hasAny("airport")) {
      List<Column> words =
          draft
              .spare(
                  column ->
                      draft.isText(column) && !Words.has(column.title(), "origin", "destination"))
              .toList();
      Row ours =
          draft.rules.known("airport").isEmpty() || words.isEmpty()
              ? null
              : draft.section.firstRow(
                  row ->
                      words.stream()
                          .anyMatch(column -> draft.rules.isOurAirport(row.cell(column.index()))));
      words.stream()
          .filter(
              column ->
                  ours != null
                      ? draft.rules.isOurAirport(ours.cell(column.index()))
                      : Words.has(column.title(), "airport")
                          && !Words.has(column.title(), "type", "unknown"))
          .findFirst()
          .ifPresent(column -> draft.put("airport", column));
    }
  }

  /** It names its flights, or has times of day that are not round. */
  static boolean isLog(Draft draft) {
    return draft.plan.hasSided("time")
        || draft.plan.hasAny("callsign")
        || draft.is(
            "time",
            column ->
                draft.sample.any(
                    column,
                    value ->
                        Sample.hasClock(value)
                            && !value.matches(
                                "[^:]*:(00|15|30|45)(:00.*|[^:].*)?|\\d\\d(00|15|30|45)")
                            && !Periods.BAND.matcher(value).matches()));
  }

  /** The columns of whole numbers that are not, by their titles, of something else. */
  static Map<String, double[]> series(Draft draft, List<Column> columns) {
    Map<String, double[]> series = new LinkedHashMap<>();
    for (Column column : columns.stream().sorted(Comparator.comparing(Column::index)).toList()) {
      Set<String> tags = Words.tags(column.title());
      boolean other =
          tags.contains("derived")
              || column.title().matches("#.*|.*%.*")
              || ((tags.contains("payload") || tags.contains("calendar"))
                  && !tags.contains("movement"));
      if (draft.is("count.*", column::equals)
          || (!other && draft.sample.mostly(column, value -> amount(value) % 1 == 0))) {
        series.put(column.title(), sums(draft, List.of(column)));
      }
    }
    return series;
  }

  static double[] sums(Draft draft, List<Column> columns) {
    return draft.sample.rows().stream().mapToDouble(row -> sum(row, columns)).toArray();
  }

  /** What a row has in some columns together, where a cell with no number is 0. */
  static double sum(Row row, List<Column> columns) {
    return columns.stream()
        .mapToDouble(column -> amount(row.cell(column.index())))
        .filter(Double::isFinite)
        .sum();
  }

  /** Not a number if the text is none. Three digits after a separator are thousands. */
  private static double amount(String text) {
    try {
      return Sample.isAmount(text)
          ? Quantity.COUNT.read(
              text, 1, text.contains(",") ? Plan.Decimal.point : Plan.Decimal.comma)
          : Double.NaN;
    } catch (BadCell e) {
      return Double.NaN;
    }
  }

  /** Whether a title speaks of all movements of its kind, as Arrivals does and Jet arrivals not. */
  static boolean isPlain(String title) {
    // A number names a runway or a year, unless it only numbers the column.
    return Titles.isKnown(title)
        || (PLAIN_WORDS.containsAll(Words.tags(title))
            && !title.replaceFirst("[_#]\\d+$", "").matches(".*\\d.*"));
  }

  private static void counts(Draft draft) {
    Map<String, double[]> series =
        series(
            draft,
            Stream.concat(draft.spare().stream(), draft.all("count.*").stream())
                .distinct()
                .toList());
    // Each airport may have a column of its own.
    boolean byAirport = series.keySet().stream().anyMatch(draft.rules::isOurAirport);
    if (byAirport) {
      series.keySet().stream()
          .filter(title -> !draft.rules.isOurAirport(title))
          .forEach(draft.plan.ignore::add);
      draft.plan.ignore.forEach(series::remove);
    }
    Map<String, String> titled = new HashMap<>();
    List.of("count", "count@takeoff", "count@landing")
        .forEach(ours -> draft.all(ours).forEach(column -> titled.put(column.title(), ours)));
    String caption =
        Words.has(draft.section.caption, "payload", "movement")
            ? draft.section.caption
            : draft.rules.fileName();
    boolean ofPayload = !draft.bold && Words.isOfPayload(caption);
    Sums all = new Sums(series, title -> Words.has(title, "total"));
    Map<String, Map<String, double[]>> groups = new TreeMap<>();
    series.forEach(
        (title, values) -> {
          Operation side = Words.side(title);
          boolean moves =
              Words.has(title, "movement")
                  || all.totals.getOrDefault(title, Set.of()).stream()
                      .anyMatch(part -> Words.has(part, "movement") && Words.has(title, "total"));
          String group =
              side != null
                  ? titled.getOrDefault(title, "count@" + side)
                  : moves
                      ? "count"
                      : (Words.has(title, "vague") && isPlain(title))
                              || titled.containsKey(title)
                              || byAirport
                          ? "vague"
                          : "other";
          if (moves || !ofPayload) {
            groups.computeIfAbsent(group, first -> new LinkedHashMap<>()).put(title, values);
          }
        });
    draft.remove("count.*");
    Map<String, List<String>> chosen = new TreeMap<>();
    groups.forEach((group, its) -> chosen.put(group, once(its)));
    List<String> total =
        chosen.getOrDefault(
            "count",
            chosen.getOrDefault(
                "vague", draft.bold ? chosen.getOrDefault("other", List.of()) : List.of()));
    chosen.keySet().removeIf(group -> !group.contains("@"));
    List<String> sides = chosen.values().stream().flatMap(List::stream).toList();
    // Arrivals and departures far from a total of movements are passengers, or a part of it.
    boolean agree = Math.abs(all.size(sides) - all.size(total)) <= 0.1 * all.size(total);
    if (!total.isEmpty()
        && (sides.isEmpty()
            || (groups.containsKey("count")
                && !agree
                && (all.size(total) > all.size(sides)
                    || (sides.stream().noneMatch(title -> Words.has(title, "movement"))
                        && total.stream().allMatch(CountGuess::isPlain)))))) {
      draft.plan.columns.put("count", total);
    } else {
      draft.plan.columns.putAll(chosen);
    }
    for (Column count : draft.all("count.*")) {
      String title = Titles.withoutNumber(count.title());
      List<String> twins =
          series.keySet().stream()
              .filter(other -> Titles.withoutNumber(other).equals(title))
              .toList();
      if (Words.has(title, "total")
          && !isPlain(title)
          && draft.is("count.*", other -> !Words.has(other.title(), "total"))) {
        draft.suspectColumn(
            "total",
            title,
            "is added to others, but may hold them; name the columns that count in the"
                + " site, under count:");
      }
      if (twins.size() > 1) {
        draft.problem =
            "the columns '"
                + String.join("' and '", twins)
                + "' have one title; name those that count movements in the site, as in files:"
                + " [{columns: {count: THEIR_HEADER}}]";
      }
    }
    if (ofPayload
        && !series.isEmpty()
        && !draft.plan.hasAny("count")
        && !draft.plan.hasAny("time")) {
      draft.problem = "by its name or its title it counts passengers or freight, and not movements";
    }
  }

  /** The columns of one kind that hold each movement once. */
  private static List<String> once(Map<String, double[]> series) {
    Sums sums = new Sums(series, title -> Words.has(title, "total") || isPlain(title));
    return sums.roots().stream()
        .filter(CountGuess::isPlain)
        .max(Comparator.comparing(sums::size))
        .map(List::of)
        .orElse(sums.roots());
  }
}
