package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.InputTopic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the rows of a table of counts that must not count: other measures, and totals. */
final class RowGuess {
  private static final int MOST_CELLS = 2_000_000;
  private static final Pattern THOUSANDS =
      Pattern.compile(
          "(?i)thousand|millier|milhares|migliaia|tausend|\\btsd\\b|\\bmiles de|en"
              + " miles|['(\u2019]000s?\\b|(x|in) ?1[ ,.]?000\\b");
  private static final int MOST_NUMBERS = 5_000_000;
  private static final Pattern SUBTOTAL =
      Pattern.compile("(?i)^(sub-?)?total\\W+(for |of )?|\\W+(sub-?)?total\\W*$");

  private record Count(Row row, Periods.Span span, double amount) {}

  private final Draft draft;
  private final Plan plan;
  private final List<Count> counts = new ArrayList<>();
  private boolean cutShort;

  private RowGuess(Draft draft) {
    this.draft = draft;
    plan = draft.plan;
  }

  /** Its sample is the site's own rows, as a total may stand far from its parts. */
  static void rows(Draft draft, InputTopic kind) {
    RowGuess guess = new RowGuess(draft);
    Cells cells = draft.cells();
    Periods periods = new Periods(cells, new RowTimes(cells));
    List<Column> amounts = draft.all("count.*|expected");
    List<Column> ends = draft.all("airport@.*");
    cells.scan(
        row -> {
          boolean elsewhere =
              ends.size() == 2
                  && ends.stream()
                      .noneMatch(end -> draft.rules.mayBeOurAirport(row.cell(end.index())));
          Periods.Span span =
              elsewhere || cells.isOfAnotherAirport(row) || cells.leftOutFor(row) != null
                  ? null
                  : periods.orNull(row);
          return span == null
              || (guess.counts.add(new Count(row, span, CountGuess.sum(row, amounts)))
                  && !guess.isCutShort());
        });
    List<Column> spare = draft.spare(draft::isText).toList();
    if (kind == InputTopic.MOVEMENT_COUNTS) {
      Stream.concat(spare.stream(), draft.all("operation|airport").stream())
          .forEach(guess::measure);
      spare.forEach(guess::direction);
      guess.thousands(spare);
    }
    Stream.concat(
            draft.all("operation|runway|type|class|category|route|airport.*").stream(),
            spare.stream())
        .distinct()
        .forEach(guess::totals);
    draft
        .all(draft.plan.has("year") || draft.plan.has("to") ? "" : "period|date")
        .forEach(guess::longerPeriods);
    if (kind == InputTopic.MOVEMENT_COUNTS) {
      draft.all("airport").forEach(guess::withNoAirport);
    }
  }

  /** One column may hold all measures, and another say which each row is. */
  private void measure(Column column) {
    Set<String> values = values(column);
    List<String> moving = values.stream().filter(RowGuess::isOfMovements).toList();
    List<String> other =
        values.stream()
            .filter(
                value ->
                    !moving.contains(value)
                        && (Words.has(value, "payload")
                            || (!moving.isEmpty() && Words.has(value, "derived"))))
            .toList();
    boolean named = Words.has(column.title(), "measure");
    if (other.isEmpty()
        || isStated(column)
        || draft.is("count.*", count -> Words.has(count.title(), "movement"))) {
      return;
    }
    if (!moving.isEmpty()) {
      keep(column, moving);
      List<String> unclear =
          values.stream()
              .filter(value -> !moving.contains(value) && !Words.has(value, "payload", "derived"))
              .toList();
      if (!unclear.isEmpty()
          || (!named
              && moving.stream().noneMatch(CountGuess::isPlain)
              && !draft.is("count", count -> Titles.key(count.title()).contains("val")))) {
        draft.suspect(
            "rows-left-out/" + column.title(),
            "only the rows whose '"
                + column.title()
                + "' is "
                + String.join(" or ", moving)
                + " count; if no others are movements, say so in the site, under where:");
      }
    } else if (other.size() == values.size()
        && !draft.stated.hasAny("count")
        && (named || values.size() == 1)) {
      draft.kind = null;
      draft.problem =
          "by its column '"
              + column.title()
              + "' it counts "
              + other.get(0)
              + ", and not movements";
    }
  }

  /** The unit may stand in a count's title, in the caption, or in a column of its own. */
  private void thousands(List<Column> spare) {
    Predicate<String> says = THOUSANDS.asPredicate();
    String caption = draft.section.caption;
    boolean ofAll =
        (says.test(caption) && !Words.has(caption, "payload"))
            || spare.stream()
                .anyMatch(column -> !counts.isEmpty() && values(column).stream().allMatch(says));
    for (String ours : List.of("count", "count@takeoff", "count@landing")) {
      plan.columns.computeIfPresent(
          ours,
          (same, theirs) ->
              draft.all(ours).stream()
                  .map(
                      column ->
                          (column.unit().isEmpty() && (ofAll || says.test(column.title()))
                                  ? column.in("thousands")
                                  : column)
                              .inPlan())
                  .toList());
    }
  }

  private static boolean isOfMovements(String value) {
    boolean ofAircraft = Words.side(value) != null || Titles.key(value).contains("aircraft");
    return !Words.has(value, "derived")
        && (Words.has(value, "movement") || (ofAircraft && !Words.has(value, "payload")));
  }

  /** Such as "Scheduled arrivals". What names neither operation is a count of both. */
  private void direction(Column column) {
    Set<String> values = values(column);
    if (!plan.has("operation")
        && !plan.hasSided("count")
        && values.size() < 50
        && values.stream().map(Words::side).filter(Objects::nonNull).distinct().count() == 2) {
      draft.put("operation", column);
      values.stream()
          .filter(value -> Words.side(value) == null && !Words.isTotal(value))
          .forEach(
              value ->
                  plan.rename
                      .computeIfAbsent("operation", first -> new TreeMap<>())
                      .put(value, "both"));
    }
  }

  private void totals(Column column) {
    if (values(column).size() < 2 || isStated(column)) {
      return;
    }
    Map<String, double[]> series = series(column);
    Sums sums = new Sums(series, value -> Words.has(value, "total"));
    // The parts say more than their total, unless they split it in two ways.
    List<String> leaves =
        series.keySet().stream().filter(value -> !sums.totals.containsKey(value)).toList();
    List<String> kept =
        new ArrayList<>(sums.size(leaves) == sums.size(sums.roots()) ? leaves : sums.roots());
    for (String total : kept.stream().filter(value -> Words.has(value, "total")).toList()) {
      List<String> others = kept.stream().filter(value -> !value.equals(total)).toList();
      Matcher ofOne = SUBTOTAL.matcher(total);
      if (others.isEmpty() || !kept.contains(total)) {
        continue;
      }
      boolean nearSum =
          Math.abs(sums.size(total) - sums.size(others)) <= Sums.SLACK * sums.size(total);
      if (ofOne.find() && series.containsKey(ofOne.replaceAll(""))) {
        kept.remove(total);
      } else if (nearSum || (Words.isTotal(total) && !sums.parts.contains(total))) {
        settle(column, total, others, nearSum, sums, kept);
      }
    }
    keep(column, kept);
  }

  /** For a row that says it is a total, and is not just the sum of the others. */
  private void settle(
      Column column,
      String total,
      List<String> others,
      boolean nearSum,
      Sums sums,
      List<String> kept) {
    String key = "total/" + column.title();
    String rows = "the rows whose '" + column.title() + "' is " + total;
    String remedy = "; say in the site which rows count, under where: or except:";
    if (others.stream().allMatch(other -> sums.covers(total, other))
        && !(nearSum && draft.is(".*", column::equals))) {
      // Its parts overlap, or are not all there.
      kept.retainAll(List.of(total));
    } else if (draft.is("operation", column::equals)
        || others.stream().noneMatch(other -> sums.isEverBelow(total, other))) {
      kept.remove(total);
      if (sums.isEverAbove(total, others)) {
        draft.suspect(
            key, rows + " are left out as totals, but some are more than their parts" + remedy);
      }
    } else {
      draft.suspect(key, rows + " count, as some are below other rows" + remedy);
    }
  }

  /** Each value's counts, by period and operation. */
  private Map<String, double[]> series(Column column) {
    List<Column> sides =
        draft.all("operation").stream().filter(each -> !each.equals(column)).toList();
    Map<List<?>, Integer> places = new HashMap<>();
    int[] place =
        counts.stream()
            .mapToInt(
                count ->
                    places.computeIfAbsent(
                        List.of(
                            count.span,
                            sides.stream().map(side -> count.row.cell(side.index())).toList()),
                        first -> places.size()))
            .toArray();
    // A column of ids would fill the memory, so there all periods are one.
    int length = (long) values(column).size() * places.size() > MOST_NUMBERS ? 1 : places.size();
    Map<String, double[]> series = new LinkedHashMap<>();
    for (int i = 0; i < place.length; i++) {
      series
              .computeIfAbsent(counts.get(i).row.cell(column.index()), first -> new double[length])[
              place[i] % length] +=
          counts.get(i).amount;
    }
    return series;
  }

  /** A year's row beside its months. Of the two, the shorter count if they are all there. */
  private void longerPeriods(Column column) {
    NavigableMap<Instant, Map<Instant, Double>> amounts = new TreeMap<>();
    counts.forEach(
        count ->
            amounts
                .computeIfAbsent(count.span.from(), first -> new HashMap<>())
                .merge(count.span.to(), count.amount, Double::sum));
    List<Periods.Span> spans =
        counts.stream()
            .map(Count::span)
            .distinct()
            .sorted(Comparator.comparing(span -> Duration.between(span.from(), span.to())))
            .toList();
    for (Periods.Span span : isStated(column) ? List.<Periods.Span>of() : spans) {
      Collection<Map<Instant, Double>> within = amounts.subMap(span.from(), span.to()).values();
      double inner =
          within.stream()
              .flatMap(ends -> ends.entrySet().stream())
              .filter(end -> !end.getKey().isAfter(span.to()))
              .mapToDouble(Map.Entry::getValue)
              .sum();
      Map<Instant, Double> own = requireNonNull(amounts.get(span.from()));
      double whole = own.getOrDefault(span.to(), 0.0);
      if (inner - whole >= (1 - Sums.SLACK) * whole && inner > whole) {
        own.remove(span.to());
      } else {
        within.forEach(ends -> ends.keySet().removeIf(end -> !end.isAfter(span.to())));
        own.put(span.to(), whole);
      }
    }
    keep(
        column,
        counts.stream()
            .filter(
                count ->
                    requireNonNull(amounts.get(count.span.from())).containsKey(count.span.to()))
            .map(count -> count.row.cell(column.index()))
            .toList());
  }

  /** Among several airports, a count with none may be the sum of all. */
  private void withNoAirport(Column column) {
    if (!isStated(column)
        && values(column).contains("")
        && draft.sample.any(column, value -> !draft.rules.mayBeOurAirport(value))) {
      keep(column, values(column).stream().filter(value -> !value.isEmpty()).toList());
      draft.suspect(
          "no-airport/" + draft.rules.fileName(),
          "rows with no '"
              + column.title()
              + "' are left out, in a table of several airports; if they are the site's, fill it"
              + " in");
    }
  }

  private boolean isCutShort() {
    cutShort |= (long) counts.size() * draft.section.columns.size() > MOST_CELLS;
    return cutShort;
  }

  private boolean isStated(Column column) {
    return Stream.of(draft.stated.where, draft.stated.except)
        .flatMap(titles -> titles.keySet().stream())
        .anyMatch(title -> column.equals(draft.section.find(title)));
  }

  private Set<String> values(Column column) {
    return counts.stream()
        .map(count -> count.row.cell(column.index()))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** By the shorter list, but values that were not seen must count. */
  private void keep(Column column, Collection<String> kept) {
    Set<String> dropped = values(column);
    dropped.removeAll(Set.copyOf(kept));
    counts.removeIf(count -> dropped.contains(count.row.cell(column.index())));
    if (dropped.isEmpty()) {
      return;
    }
    boolean shorter =
        kept.size() < dropped.size()
            || (kept.size() == 1 && Words.has(kept.iterator().next(), "total"));
    if (plan.where.containsKey(column.title())
        || (shorter && !cutShort && !plan.except.containsKey(column.title()))) {
      plan.where.put(column.title(), List.copyOf(new TreeSet<>(kept)));
    } else {
      plan.except.computeIfAbsent(column.title(), first -> new ArrayList<>()).addAll(dropped);
    }
  }
}
