package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.InputTopic;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds how a table writes its times, what a count's date stands for, and the order of rows. */
final class TimeGuess {
  private static final String DATED = "(time|date|block|scheduled).*|from|to|period|band|expires";
  private static final int ROWS_THAT_SHOW_ORDER = 3000;
  private static final int MOST_DATES_SEEN = 5000;

  /** Fewer steps back may be corrections, whose order counts. */
  private static final int FEWEST_STEPS_BACK = 10;

  private TimeGuess() {}

  static void spellings(Draft draft, InputTopic kind) {
    Plan plan = draft.plan;
    Sample sample = draft.sample;
    for (String ours : List.copyOf(plan.columns.keySet())) {
      Column column = ours.matches("(time|block|scheduled).*") ? draft.get(ours) : null;
      // Beside 1350.00, 5.00 is five past midnight.
      if (column != null
          && column.unit().isEmpty()
          && sample.any(column, value -> value.matches("\\d{3,4}[.,]00+"))) {
        draft.put(ours, column.in("hhmm"));
      }
    }
    // The end of a band moves with its start, and an offset from UTC does not.
    if (CountSums.isCount(kind)
        && draft.is(
            "time",
            column ->
                sample.mostly(column, Periods.BAND.asMatchPredicate())
                    && !sample.mostly(column, Periods::isNamed)
                    && sample.values(column).stream()
                            .map(value -> value.replaceFirst(".*[-\u2013o]", ""))
                            .distinct()
                            .count()
                        >= Math.min(3, Set.copyOf(sample.values(column)).size()))) {
      draft.move("time", "band");
    }
    dateOrder(draft, kind);
    Column time = draft.get("time");
    if (time != null
        && !plan.has("date")
        && !plan.has("year")
        && kind != InputTopic.SURVEILLANCE
        && areDatesAlone(draft, time)) {
      draft.move("time", "date");
    }
    if (kind == InputTopic.MOVEMENTS
        && plan.midnightCancels == null
        && draft.is(
            "time.*", column -> sample.any(column, value -> value.matches("24:?00(:00)?")))) {
      plan.midnightCancels = true;
    }
    // From January to March includes March, unless another period starts with March.
    Column from = draft.get("from");
    Column to = draft.get("to");
    if (from != null && to != null && to.unit().isEmpty() && sample.any(to, Periods::isNamed)) {
      Sample longer =
          new Sample(
              sample.rows().stream()
                  .filter(row -> !row.cell(from.index()).equals(row.cell(to.index())))
                  .toList());
      draft.put(
          "to",
          Collections.disjoint(longer.values(from), longer.values(to)) ? to : to.in("exclusive"));
    }
  }

  /** A few records at 00:00 may well be of that minute. */
  private static boolean areDatesAlone(Draft draft, Column time) {
    Cells cells = draft.cells();
    RowTimes times = new RowTimes(cells);
    List<Instant> all =
        draft.sample.rows().stream()
            .map(row -> times.orNull(row, cells.of(row, "time"), null))
            .filter(Objects::nonNull)
            .toList();
    return !all.isEmpty()
        && (areMidnights(all, cells.zone) || areMidnights(all, ZoneOffset.UTC))
        && (all.size() >= 20
            || draft.sample.mostly(
                time,
                value ->
                    value.length() <= 11 && !value.contains(":") && !Times.isTimeOfDay(value)));
  }

  /** The dates themselves settle it, however far down; else a title, or else the site. */
  private static void dateOrder(Draft draft, InputTopic kind) {
    for (Column column : draft.all(DATED)) {
      if (!draft.sample.any(column, Times::hasYearLast)) {
        continue;
      }
      Row telling =
          draft.section.firstRow(row -> Times.orderShownBy(row.cell(column.index())) != null);
      if (telling != null) {
        draft.plan.dateOrder = Times.orderShownBy(telling.cell(column.index()));
        return;
      }
      if (column.unit().matches("(dd?mm?|mm?dd?)y.*")) {
        draft.plan.dateOrder =
            column.unit().startsWith("d") ? Plan.DateOrder.dmy : Plan.DateOrder.mdy;
      }
      // Months are dated by their first days.
      boolean months =
          Titles.key(column.title()).matches(".*(month|period).*")
              || draft.sample.values(column).stream()
                      .map(value -> value.replaceFirst("^\\d+\\D\\d+\\D(\\d+).*", "$1"))
                      .distinct()
                      .count()
                  > 1;
      if (draft.plan.dateOrder == null
          && CountSums.isCount(kind)
          && months
          && draft.sample.varies(column)) {
        draft.plan.dateOrder =
            !draft.sample.any(column, value -> !value.matches("0?1\\D.*"))
                ? Plan.DateOrder.dmy
                : !draft.sample.any(column, value -> !value.matches("\\d+\\D0?1\\D.*"))
                    ? Plan.DateOrder.mdy
                    : null;
      }
    }
  }

  /** A spreadsheet keeps "Jan 2026" as 1 January, so only many dates show how long a period is. */
  static void period(Draft draft) {
    Plan plan = draft.plan;
    Column column = draft.all("from|date|period|time|day").stream().findFirst().orElse(null);
    if (column == null
        || !plan.period.isEmpty()
        || plan.has("band")
        || (plan.has("from", "to") && !column.equals(draft.get("to")))) {
      return;
    }
    Cells cells = draft.cells();
    Periods periods = new Periods(cells, new RowTimes(cells));
    NavigableSet<Instant> starts = new TreeSet<>();
    cells.scan(
        row -> {
          Periods.Span span =
              Periods.isNamed(row.cell(column.index())) ? null : periods.orNull(row);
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
    ZoneId zone = areMidnights(starts, cells.zone) ? cells.zone : ZoneOffset.UTC;
    List<LocalDate> days = starts.stream().map(start -> LocalDate.ofInstant(start, zone)).toList();
    String title = Titles.key(column.title());
    String name;
    if (!areMidnights(starts, zone)) {
      long minutes = Math.max(1, Math.min(gapMinutes, 24 * 60));
      plan.period = minutes == 60 ? "1h" : minutes + "min";
      name = minutes == 60 && starts.size() > 1 ? "" : minutes + " minutes from";
    } else if ((days.size() > 1 || title.matches(".*(month|period).*"))
        && Stream.of(0, 1)
            .anyMatch(
                after -> days.stream().allMatch(day -> day.plusDays(after).getDayOfMonth() == 1))) {
      long months = title.contains("month") ? 1 : Math.round(gapMinutes / (30.4 * 24 * 60));
      plan.period = months == 12 ? "1y" : months == 3 && days.size() > 2 ? "3mo" : "1mo";
      name =
          title.contains("month")
              ? ""
              : months == 12 ? "year of" : plan.period.equals("3mo") ? "quarter of" : "month of";
    } else {
      boolean weeks =
          title.contains("week") || (days.size() > 2 && Math.abs(gapMinutes - 7 * 24 * 60) <= 60);
      plan.period = weeks ? "1w" : "1d";
      name = weeks ? "week from" : "";
    }
    if (!name.isEmpty()) {
      draft.note(
          "each count is taken to be for the "
              + name
              + " its '"
              + column.title()
              + "'; if it is not, say so in the site, as in files: [{period: 1d}]");
    }
  }

  static void order(Draft draft, InputTopic kind) {
    if (draft.plan.order != null) {
      return;
    }
    boolean positions = kind == InputTopic.SURVEILLANCE;
    Cells cells = draft.cells();
    Records records = new Records(cells, kind, odd -> {});
    Map<String, Instant> latest = new HashMap<>();
    int[] backSameForward = new int[3];
    cells.scan(
        row -> {
          Instant time = records.timeOf(row);
          Cell aircraft = cells.of(row, "icao24");
          Instant before =
              time == null ? null : latest.put(aircraft == null ? "" : aircraft.text(), time);
          backSameForward[
              time == null || before == null ? 1 : 1 + Integer.signum(time.compareTo(before))]++;
          return IntStream.of(backSameForward).sum() < ROWS_THAT_SHOW_ORDER;
        });
    int back = backSameForward[0];
    draft.plan.order =
        back > 4 * backSameForward[2] && (positions || back >= FEWEST_STEPS_BACK)
            ? Plan.Order.newestFirst
            : positions && 4 * back > backSameForward[2] ? Plan.Order.shuffled : null;
  }

  private static boolean areMidnights(Collection<Instant> times, ZoneId zone) {
    return times.stream()
        .allMatch(
            time -> LocalDate.ofInstant(time, zone).atStartOfDay(zone).toInstant().equals(time));
  }
}
