package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When a row's record happened, from however many columns the file spreads that over. */
final class RowTimes {
  /** A short flight to the west lands at an earlier local time than it left. */
  private static final Duration MOST_EARLY = Duration.ofHours(4);

  private static final Pattern MIDNIGHT =
      Pattern.compile("0?0:00(:00(\\.0+)?)?|0{1,4}|12:00(:00)? ?AM");

  private static final Pattern FLOWN =
      Pattern.compile("(?i)landed|arrived|departed|airborne|operated|on.?time|delayed");

  /** The BTS's detailed statistics, which have these titles, write a true midnight as 24:00. */
  private static final Pattern BTS_TITLE =
      Pattern.compile("(?i)(actual (departure|arrival)|wheels-o(ff|n)) time");

  private final Cells cells;
  private final Header header;
  private final Times times;
  private final boolean hasClockColumn;
  private final boolean hasSidedTimes;

  /** A column of whole hours, if there is one. */
  private final @Nullable Column hours;

  private final Set<Column> clocksWithDecimals = new HashSet<>();
  private boolean turnRounds;
  private @Nullable Boolean writesMidnightAs24;

  RowTimes(Cells cells, boolean ofMovements) {
    this.cells = cells;
    header = cells.header();
    times = new Times(header.rules().dayFirst());
    hasSidedTimes = ofMovements && header.hasSided("time");
    Column time = header.get("time");
    hasClockColumn = time != null || hasSidedTimes;
    boolean inHours =
        time != null
            && Titles.key(Titles.withoutUnit(time.title())).equals("hour")
            && header.sample().values(time).stream()
                .noneMatch(
                    value -> Words.withoutDecimals(value).matches(".*(\\d{3}|\\d[:.hH]\\d).*"));
    hours = inHours ? time : null;
    // Beside 1350.00, 5.00 is five past midnight.
    header.columns().values().stream()
        .filter(
            column ->
                header.sample().values(column).stream()
                    .anyMatch(value -> value.matches("\\d{3,4}[.,]00+")))
        .forEach(clocksWithDecimals::add);
    int landsFirst = 0;
    for (Row row :
        header.has("time@takeoff", "time@landing") ? header.sample().rows() : List.<Row>of()) {
      Instant landing = orNull(row, cells.own(row, "time", Operation.landing), Operation.landing);
      Instant takeoff = orNull(row, cells.own(row, "time", Operation.takeoff), Operation.takeoff);
      boolean ofOurs =
          Stream.of("airport@takeoff", "airport@landing")
              .map(end -> cells.of(row, end))
              .anyMatch(end -> end != null && header.rules().isOurAirport(end.text()));
      landsFirst +=
          landing == null || takeoff == null ? 0 : !ofOurs && landing.isBefore(takeoff) ? 1 : -1;
    }
    turnRounds = landsFirst > 0;
  }

  /**
   * Whether a row has a landing and then the take-off after it, and not the two ends of one flight.
   */
  boolean areOfTurnRounds() {
    return turnRounds;
  }

  /** The cell that has the time of day. Null if it is empty. */
  @Nullable Cell clock(Row row, @Nullable Operation operation) {
    if (!hasSidedTimes) {
      return cells.of(row, "time");
    }
    Cell own = cells.own(row, "time", operation);
    own = own != null ? own : cells.own(row, "block", operation);
    // Beside the actual times, a column for both is a schedule, unless the row names its operation.
    return own != null || (header.get("operation") == null && header.has("time@" + operation))
        ? own
        : cells.of(row, "time");
  }

  /** Null if the row has none. */
  @Nullable Instant time(Row row, @Nullable Operation operation) throws BadCell {
    Cell clock = clock(row, operation);
    if (clock == null) {
      // Midnight may stand in where a file has dates alone, but not for a time that is missing.
      Cell date = hasClockColumn ? null : date(row, operation);
      return date == null ? null : instant(date);
    }
    Instant time = at(row, clock, operation);
    return hasSidedTimes
            && operation != null
            && isClockAlone(clock)
            && cells.own(row, "date", operation) == null
        ? onItsOwnDay(time, zone(clock), row, operation)
        : time;
  }

  /** The row's date, also from a year, a month and a day. With no day it is a month, or longer. */
  @Nullable Cell date(Row row, @Nullable Operation operation) {
    Cell date = cells.of(row, "date", operation);
    if (date != null || header.has("date")) {
      return date;
    }
    Cell year = cells.of(row, "year");
    if (year == null || (header.has("period") && !header.has("month", "day"))) {
      return cells.of(row, "period");
    }
    StringBuilder text = new StringBuilder(Words.withoutDecimals(year.text()));
    for (String part : header.has("month") ? List.of("month", "day") : List.of("quarter")) {
      Cell cell = cells.of(row, part);
      String value = cell == null ? "" : Words.withoutDecimals(cell.text());
      if (header.has(part)) {
        text.append('-')
            .append(
                part.equals("quarter")
                    ? "Q" + value.replaceFirst("(?i)^Q", "")
                    : part.equals("month") && Periods.month(value) > 0
                        ? String.valueOf(Periods.month(value))
                        : value);
      }
    }
    return new Cell(year.column(), text.toString());
  }

  /** Whether the rows of a log have no time of day. */
  boolean areDatesAlone() {
    Column column = header.get(hasClockColumn ? "time" : "date");
    if (hasSidedTimes || header.rules().values().containsKey("time")) {
      return false;
    }
    List<Instant> all =
        header.sample().rows().stream()
            .map(row -> orNull(row, hasClockColumn ? clock(row, null) : date(row, null), null))
            .filter(Objects::nonNull)
            .toList();
    boolean midnights =
        !all.isEmpty()
            && Stream.of(header.rules().zone(), ZoneOffset.UTC)
                .anyMatch(zone -> Periods.areMidnights(all, zone));
    // A few records at 00:00 may well be of that minute.
    return midnights
        && (!hasClockColumn
            || all.size() >= 20
            || (column != null
                && header
                    .sample()
                    .mostly(
                        column,
                        value ->
                            value.length() <= 11
                                && !value.contains(":")
                                && !Times.isTimeOfDay(value))));
  }

  /**
   * Some lists give a flight that never left the actual time 00:00. Other columns then betray it.
   */
  boolean isPlaceholder(Row row, Operation operation) {
    Cell clock = clock(row, operation);
    if (!isMidnight(clock) || header.has("cancelled")) {
      return false;
    }
    Cell status = cells.of(row, "status", operation);
    if (status != null && FLOWN.matcher(status.text()).lookingAt()) {
      return false;
    }
    Cell elapsed = cells.of(row, "elapsed");
    if (elapsed != null) {
      return Words.withoutDecimals(elapsed.text()).equals("0");
    }
    Cell block = cells.own(row, "block", operation);
    if (block != null && cells.own(row, "time", operation) != null) {
      return isMidnight(block);
    }
    Instant midnight = orNull(row, clock, operation);
    Instant planned = orNull(row, cells.of(row, "scheduled", operation), operation);
    if (midnight != null && planned != null) {
      long hour = Math.floorMod(Duration.between(midnight, planned).toHours(), 24);
      return hour >= 1 && hour < 21;
    }
    if (clock != null && BTS_TITLE.matcher(clock.column().title()).matches()) {
      return true;
    }
    if (writesMidnightAs24 == null) {
      writesMidnightAs24 =
          cells.anyRow(
              other -> {
                Cell its = clock(other, operation);
                return its != null && plainClock(its).matches("24:?00(:00)?");
              });
    }
    return writesMidnightAs24;
  }

  boolean isMidnight(@Nullable Cell clock) {
    return clock != null
        && !clock.column().equals(hours)
        && clock.text().length() <= 12
        && MIDNIGHT.matcher(plainClock(clock)).matches();
  }

  /** A date, with or without a time. */
  Instant instant(Cell cell) throws BadCell {
    return instant(cell, zone(cell));
  }

  /** A clock on the row's date, or a time that has its own. */
  Instant at(Row row, Cell clock, @Nullable Operation operation) throws BadCell {
    Cell date = date(row, operation);
    if (date == null || !isClockAlone(clock)) {
      return instant(clock);
    }
    ZoneId zone = clock.column().unit().isEmpty() ? zone(date) : zone(clock);
    Instant day = instant(date, zone);
    // Data frames keep a date as midnight UTC, which is the day before in the west.
    LocalDate onDate =
        LocalDate.ofInstant(
            day,
            Periods.areMidnights(List.of(day), ZoneOffset.UTC) && Times.isInUtc(date.text())
                ? ZoneOffset.UTC
                : zone);
    boolean inHours = clock.column().equals(hours);
    Cell minute = inHours ? cells.of(row, "minute") : null;
    String minutes = minute == null ? "00" : "0" + Words.withoutDecimals(minute.text());
    try {
      return Times.on(
          onDate,
          plainClock(clock)
              + (inHours ? ":" + minutes.substring(Math.max(0, minutes.length() - 2)) : ""),
          zone);
    } catch (BadCell e) {
      throw clock.bad(e);
    }
  }

  ZoneId zone(Cell cell) {
    boolean utc =
        List.of("utc", "gmt", "z").contains(cell.column().unit())
            || cell.column().title().equalsIgnoreCase("utc");
    return utc ? ZoneOffset.UTC : header.rules().zone();
  }

  boolean isClockAlone(Cell clock) {
    return clock.text().length() < 25 && Times.isTimeOfDay(plainClock(clock));
  }

  /** The row's date is that of its first planned event. A later one may be past midnight. */
  private Instant onItsOwnDay(Instant time, ZoneId zone, Row row, Operation operation) {
    Operation first = turnRounds ? Operation.landing : Operation.takeoff;
    // Where each row is one movement, its date is that movement's.
    Operation dated =
        header.get("operation") == null && header.has("time@" + first) ? first : operation;
    for (String field : turnRounds ? List.of("time") : List.of("scheduled", "block", "time")) {
      Cell earlier = cells.own(row, field, dated);
      Instant start = earlier != null && isClockAlone(earlier) ? orNull(row, earlier, dated) : null;
      if (start != null) {
        boolean nextDay = time.isBefore(turnRounds ? start : start.minus(MOST_EARLY));
        return nextDay ? time.atZone(zone).plusDays(1).toInstant() : time;
      }
    }
    return time;
  }

  private String plainClock(Cell clock) {
    String text = clock.text();
    boolean onTheHour =
        text.length() <= 5 && text.endsWith(".00") && !clocksWithDecimals.contains(clock.column());
    return onTheHour ? text : Words.withoutDecimals(text);
  }

  private Instant instant(Cell cell, ZoneId zone) throws BadCell {
    try {
      // A flight plan writes its date of flight as YYMMDD.
      boolean shortYear =
          cell.text().length() == 6 && cell.column().title().equalsIgnoreCase("dof");
      return times.instant(
          shortYear ? "20" + cell.text() : cell.text(),
          zone,
          cell.column().unit(),
          cells.evidence(cell));
    } catch (BadCell e) {
      throw cell.bad(e);
    }
  }

  private @Nullable Instant orNull(Row row, @Nullable Cell clock, @Nullable Operation operation) {
    try {
      return clock == null ? null : at(row, clock, operation);
    } catch (BadCell e) {
      return null;
    }
  }
}
