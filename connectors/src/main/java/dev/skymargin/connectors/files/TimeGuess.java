package dev.skymargin.connectors.files;

import static java.util.stream.Collectors.toSet;

import dev.skymargin.connectors.files.Plan.DateOrder;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds how a table writes its times, what a count's date stands for, and the order of rows. */
final class TimeGuess {
  private static final Map<String, String> PERIOD_NAMES =
      Map.of(
          "1y",
          "year of",
          "3mo",
          "quarter of",
          "1mo",
          "month of",
          "1w",
          "week from",
          "1h",
          "hour from");
  private static final int ROWS_THAT_SHOW_ORDER = 3000;
  private static final int MOST_DATES_SEEN = 5000;
  private static final int DAY_MINUTES = 24 * 60;

  /** Fewer steps back may be corrections, whose order counts. */
  private static final int FEWEST_STEPS_BACK = 10;

  private TimeGuess() {}

  static void spellings(Draft draft, Kind kind) {

    if (kind.isCount() && draft.is("time", TimeGuess::hasBands)) {
      draft.move("time", "band");
    }
    draft.plan.dateOrder = dateOrder(draft);
    boolean mayBeDates = !draft.plan.has("year") && kind.topic() != InputTopic.SURVEILLANCE;
    if (mayBeDates && draft.is("time", time -> areDatesAlone(draft, time))) {
      draft.move("time", "date");
    }
    // From January to March includes March, unless another period starts with March.
    for (Column from : draft.all("from")) {
      draft.setUnit("to", "exclusive", to -> startsAnother(draft, from, to));
      draft.setUnit("to", "inclusive", to -> to.unit().isEmpty() && areLastDays(draft));
    }
  }

  /** From 1 to 7 March includes the 7th where the next period starts on the 8th. */
  private static boolean areLastDays(Draft draft) {
    Records records = draft.records();
    ZoneId zone = records.cells.zone;
    List<Periods.Span> spans =
        draft.section.sample.stream()
            .map(records.periods::orNull)
            .filter(Objects::nonNull)
            .toList();
    Set<Instant> starts = spans.stream().map(Periods.Span::from).collect(toSet());
    return spans.stream()
            .allMatch(its -> Times.isMidnight(its.to(), zone) && !starts.contains(its.to()))
        && spans.stream()
            .anyMatch(its -> starts.contains(its.to().atZone(zone).plusDays(1).toInstant()))
        && !draft.is(
            "to", to -> to.any(Shapes.CLOCK.or(Periods::isNamed)) || to.equals(draft.get("from")))
        && draft.section.sample.stream()
            .anyMatch(row -> Set.copyOf(row.in(draft.all("from|to"))).size() > 1);
  }

  private static boolean startsAnother(Draft draft, Column from, Column to) {
    List<Row> longer =
        draft.section.sample.stream().filter(row -> !from.of(row).equals(to.of(row))).toList();
    Set<String> starts = longer.stream().map(from::of).collect(toSet());
    return to.unit().isEmpty()
        && longer.stream().map(to::of).filter(starts::contains).anyMatch(Periods::isNamed);
  }

  /** The end of a band moves with its start, and an offset from UTC does not. */
  private static boolean hasBands(Column time) {
    long ends = time.distinct(value -> value.replaceFirst(".*[-\u2013o]", ""));
    boolean bands = time.mostly(Shapes.of("band")) && !time.mostly(Periods::isNamed);
    return bands && ends >= Math.min(3, time.distinct(value -> value));
  }

  /** A few records at 00:00 may well be of that minute. */
  private static boolean areDatesAlone(Draft draft, Column time) {
    Records records = draft.records();
    List<Instant> all =
        draft.section.sample.stream()
            .map(row -> records.times.orNull(row, records.cells.of(row, "time"), Operation.unknown))
            .filter(Objects::nonNull)
            .toList();
    Predicate<String> bare =
        text -> text.length() <= 11 && !text.contains(":") && !Times.isTimeOfDay(text);
    return !all.isEmpty()
        && (areMidnights(all, records.cells.zone) || areMidnights(all, ZoneOffset.UTC))
        && (all.size() >= 20 || time.mostly(bare));
  }

  /** The dates themselves settle it, however far down; else a title, or else the site. */
  private static @Nullable DateOrder dateOrder(Draft draft) {
    Guesses guesses = new Guesses(draft);
    for (Column column : draft.all("*")) {
      Predicate<Row> tells = row -> Times.orderShownBy(column.of(row)) != null;
      Row row = guesses.holds("like", "year-last", column) ? draft.section.firstRow(tells) : null;
      if (row != null) {
        return Times.orderShownBy(column.of(row));
      }
    }
    return draft.plan.dateOrder;
  }

  /** A spreadsheet keeps "Jan 2026" as 1 January, so only many dates show how long a period is. */
  static void period(Draft draft) {
    Plan plan = draft.plan;
    Column column = draft.get("from|date|period|time|day");
    if (column == null
        || !plan.period.isEmpty()
        || plan.has("band")
        || (plan.has("from") && plan.has("to") && !column.equals(draft.get("to")))) {
      return;
    }
    Records records = draft.records();
    NavigableSet<Instant> starts = new TreeSet<>();
    records.cells.scan(
        row -> {
          Periods.Span span = Periods.isNamed(column.of(row)) ? null : records.periods.orNull(row);
          return span == null || !starts.add(span.from()) || starts.size() < MOST_DATES_SEEN;
        });
    if (starts.isEmpty()) {
      return;
    }
    plan.period = periodOf(starts, Titles.key(column.title()), records.cells.zone);
    String name =
        PERIOD_NAMES.getOrDefault(plan.period, plan.period.replace("min", " minutes from"));
    boolean evident =
        plan.period.equals("1d")
            || (plan.period.equals("1h") && starts.size() > 1)
            || (plan.period.equals("1mo") && Titles.key(column.title()).contains("month"));
    if (!evident) {
      draft.find("period", name, column.title());
    }
  }

  private static String periodOf(NavigableSet<Instant> starts, String title, ZoneId site) {
    Stream<Duration> gaps =
        starts.headSet(starts.last()).stream()
            .map(its -> Duration.between(its, starts.higher(its)));
    long minutes = gaps.mapToLong(Duration::toMinutes).min().orElse(60);
    ZoneId zone = areMidnights(starts, site) ? site : ZoneOffset.UTC;
    if (!areMidnights(starts, zone)) {
      return minutes == 60 ? "1h" : Math.max(1, Math.min(minutes, DAY_MINUTES)) + "min";
    }
    IntPredicate firstDays =
        after ->
            starts.stream().allMatch(its -> its.atZone(zone).plusDays(after).getDayOfMonth() == 1);
    if ((firstDays.test(0) || firstDays.test(1))
        && (starts.size() > 1 || title.matches(".*(month|period).*"))) {
      long months = title.contains("month") ? 1 : Math.round(minutes / (30.4 * DAY_MINUTES));
      return months == 12 ? "1y" : months == 3 && starts.size() > 2 ? "3mo" : "1mo";
    }
    boolean weekly = starts.size() > 2 && Math.abs(minutes - 7 * DAY_MINUTES) <= 60;
    return weekly || title.contains("week") ? "1w" : "1d";
  }

  static void order(Draft draft, Kind kind) {
    if (draft.plan.order != null) {
      return;
    }
    Records records = draft.records();
    Map<String, Instant> latest = new HashMap<>();
    List<Integer> steps = new ArrayList<>();
    records.cells.scan(
        row -> {
          Instant time = records.timeOf(row);
          Instant before =
              time == null ? null : latest.put(records.cells.text(row, "icao24"), time);
          steps.add(time == null || before == null ? 0 : Integer.signum(time.compareTo(before)));
          return steps.size() < ROWS_THAT_SHOW_ORDER;
        });
    int back = Collections.frequency(steps, -1);
    int forward = Collections.frequency(steps, 1);
    boolean positions = kind.topic() == InputTopic.SURVEILLANCE;
    if (back > 4 * forward && (positions || back >= FEWEST_STEPS_BACK)) {
      draft.plan.order = Plan.Order.newestFirst;
    } else if (positions && 4 * back > forward) {
      draft.plan.order = Plan.Order.shuffled;
    }
  }

  private static boolean areMidnights(Collection<Instant> times, ZoneId zone) {
    return times.stream().allMatch(time -> Times.isMidnight(time, zone));
  }

  /** Whether two columns' times are mostly no further apart than a delay puts them. */
  static boolean areNear(Draft draft, Column one, Column other) {
    Predicate<Row> near =
        row -> {
          List<Instant> both =
              row.in(List.of(one, other)).stream()
                  .flatMap(text -> Times.parse(text, ZoneOffset.UTC).stream())
                  .toList();
          return both.size() == 2
              && Duration.between(both.get(0), both.get(1)).abs().toMinutes() < 60;
        };
    return 2 * draft.section.sample.stream().filter(near).count() > one.values().size();
  }
}
