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
import java.util.function.Predicate;

/** Finds how a table writes its times, what a count's date stands for, and the order of rows. */
final class TimeGuess {
  private static final String DATED = "time*|date*|block*|scheduled*|from|to|period|band|expires";
  private static final int ROWS_THAT_SHOW_ORDER = 3000;
  private static final int MOST_DATES_SEEN = 5000;
  private static final int DAY_MINUTES = 24 * 60;

  /** Fewer steps back may be corrections, whose order counts. */
  private static final int FEWEST_STEPS_BACK = 10;

  private TimeGuess() {}

  static void spellings(Draft draft, Kind kind) {
    Plan plan = draft.plan;
    // Beside 1350.00, 5.00 is five past midnight.
    Predicate<String> hhmm = value -> value.matches("\\d{3,4}[.,]00+");
    draft.setUnit("time*|block*|scheduled*", "hhmm", its -> its.unit().isEmpty() && its.any(hhmm));
    if (kind.isCount() && draft.is("time", TimeGuess::hasBands)) {
      draft.move("time", "band");
    }
    dateOrder(draft, kind);
    if (!plan.has("year")
        && kind.topic() != InputTopic.SURVEILLANCE
        && draft.is("time", time -> areDatesAlone(draft, time))) {
      draft.move("time", "date");
    }
    if (kind.topic() == InputTopic.MOVEMENTS
        && plan.midnightCancels == null
        && draft.is("time*", time -> time.any(value -> value.matches("24:?00(:00)?")))) {
      plan.midnightCancels = true;
    }
    // From January to March includes March, unless another period starts with March.
    for (Column from : draft.all("from")) {
      draft.setUnit("to", "exclusive", to -> startsAnother(draft, from, to));
    }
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
    return time.mostly(Periods.BAND.asMatchPredicate())
        && !time.mostly(Periods::isNamed)
        && ends >= Math.min(3, time.distinct(value -> value));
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
  private static void dateOrder(Draft draft, Kind kind) {
    Plan plan = draft.plan;
    for (Column column :
        draft.all(DATED).stream().filter(its -> its.any(Times::hasYearLast)).toList()) {
      Row telling = draft.section.firstRow(row -> Times.orderShownBy(column.of(row)) != null);
      if (telling != null) {
        plan.dateOrder = Times.orderShownBy(column.of(telling));
        return;
      }
      // Months are dated by their first days.
      boolean months =
          isOfMonths(column)
              || column.distinct(value -> value.replaceFirst("^\\d+\\D\\d+\\D(\\d+).*", "$1")) > 1;
      if (column.unit().matches("(dd?mm?|mm?dd?)y.*")) {
        plan.dateOrder = column.unit().startsWith("d") ? DateOrder.dmy : DateOrder.mdy;
      } else if (plan.dateOrder == null && kind.isCount() && months && column.varies()) {
        boolean dayFirst = !column.any(value -> !value.matches("0?1\\D.*"));
        boolean monthFirst = !column.any(value -> !value.matches("\\d+\\D0?1\\D.*"));
        plan.dateOrder = dayFirst ? DateOrder.dmy : monthFirst ? DateOrder.mdy : null;
      }
    }
  }

  /** A spreadsheet keeps "Jan 2026" as 1 January, so only many dates show how long a period is. */
  static void period(Draft draft) {
    Plan plan = draft.plan;
    Column column = draft.get("from|date|period|time|day");
    if (column == null
        || !plan.period.isEmpty()
        || plan.has("band")
        || (plan.has("from", "to") && !column.equals(draft.get("to")))) {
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
    long gapMinutes =
        starts.headSet(starts.last()).stream()
            .mapToLong(start -> Duration.between(start, starts.higher(start)).toMinutes())
            .min()
            .orElse(60);
    ZoneId zone = areMidnights(starts, records.cells.zone) ? records.cells.zone : ZoneOffset.UTC;
    Set<Integer> days =
        starts.stream().map(start -> start.atZone(zone).getDayOfMonth()).collect(toSet());
    boolean firstOrLast =
        days.equals(Set.of(1))
            || starts.stream()
                .allMatch(start -> start.atZone(zone).plusDays(1).getDayOfMonth() == 1);
    String title = Titles.key(column.title());
    String name;
    if (!areMidnights(starts, zone)) {
      long minutes = Math.max(1, Math.min(gapMinutes, DAY_MINUTES));
      plan.period = minutes == 60 ? "1h" : minutes + "min";
      name = minutes == 60 && starts.size() > 1 ? "" : minutes + " minutes from";
    } else if (firstOrLast && (starts.size() > 1 || isOfMonths(column))) {
      long months = title.contains("month") ? 1 : Math.round(gapMinutes / (30.4 * DAY_MINUTES));
      boolean quarters = months == 3 && starts.size() > 2;
      plan.period = months == 12 ? "1y" : quarters ? "3mo" : "1mo";
      name =
          title.contains("month")
              ? ""
              : months == 12 ? "year of" : quarters ? "quarter of" : "month of";
    } else {
      boolean weeks =
          title.contains("week")
              || (starts.size() > 2 && Math.abs(gapMinutes - 7 * DAY_MINUTES) <= 60);
      plan.period = weeks ? "1w" : "1d";
      name = weeks ? "week from" : "";
    }
    if (!name.isEmpty()) {
      draft.find("period", name, column.title());
    }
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

  private static boolean isOfMonths(Column column) {
    return Words.matches("*month*|*period*", Titles.key(column.title()));
  }

  private static boolean areMidnights(Collection<Instant> times, ZoneId zone) {
    return times.stream().allMatch(time -> Times.isMidnight(time, zone));
  }
}
