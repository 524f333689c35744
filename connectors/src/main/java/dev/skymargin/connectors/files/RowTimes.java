package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When a row's record happened, from however many columns the plan spreads that over. */
final class RowTimes {
  /** A short flight to the west lands at an earlier local time than it left. */
  private static final Duration MOST_EARLY = Duration.ofHours(4);

  private static final Pattern MIDNIGHT =
      Pattern.compile("0?0:00(:00(\\.0+)?)?|0{1,4}|12:00(:00)? ?AM");

  private final Cells cells;
  private final Plan plan;
  private final boolean sided;
  private final boolean hasClocks;
  private final boolean hasDates;

  RowTimes(Cells cells) {
    this.cells = cells;
    plan = cells.plan;
    sided = plan.hasSided("time");
    hasDates = Stream.of("date", "year", "period").anyMatch(plan::hasAny);
    hasClocks = sided || plan.columns.containsKey("time") || plan.has("hour");
  }

  /** The cell that has the time of day. Null if it is empty. */
  @Nullable Cell clock(Row row, @Nullable Operation operation) {
    Cell own = cells.own(row, "time", operation);
    own = own != null || !sided ? own : cells.own(row, "block", operation);
    // Beside the actual times, a column for both is a schedule, unless the row names its operation.
    if (own != null
        || (sided && !plan.columns.containsKey("operation") && plan.has("time@" + operation))) {
      return own;
    }
    Cell hour = cells.of(row, "hour");
    if (hour == null) {
      return cells.of(row, "time");
    }
    Cell minute = cells.of(row, "minute");
    String minutes = minute == null ? "00" : "0" + Words.withoutDecimals(minute.text());
    return new Cell(
        hour.column(),
        Words.withoutDecimals(hour.text())
            + ":"
            + minutes.substring(Math.max(0, minutes.length() - 2)));
  }

  /** Null if the row has none. */
  @Nullable Instant time(Row row, @Nullable Operation operation) throws BadCell {
    Cell clock = clock(row, operation);
    if (clock == null) {
      // Midnight may stand in where a file has dates alone, but not for a time that is missing.
      Cell date = hasClocks ? null : date(row, operation);
      return date == null ? null : instant(date, zone(date));
    }
    Instant time = at(row, clock, operation);
    return sided
            && operation != null
            && isClockAlone(clock)
            && cells.own(row, "date", operation) == null
        ? onItsOwnDay(time, zone(clock), row, operation)
        : time;
  }

  /** The row's date, also from a year, a month and a day. With no day it is a month, or longer. */
  @Nullable Cell date(Row row, @Nullable Operation operation) {
    Cell date = cells.of(row, "date", operation);
    Cell year = cells.of(row, "year");
    if (date != null || year == null) {
      return date != null ? date : cells.of(row, "period");
    }
    StringBuilder text = new StringBuilder(Words.withoutDecimals(year.text()));
    for (String part : plan.has("month") ? List.of("month", "day") : List.of("quarter")) {
      Cell cell = cells.of(row, part);
      String value = cell == null ? "" : Words.withoutDecimals(cell.text());
      if (plan.has(part)) {
        text.append(
            part.equals("quarter")
                ? "-Q" + value.replaceFirst("(?i)^Q", "")
                : "-"
                    + (part.equals("month") && Words.month(value) > 0
                        ? Words.month(value)
                        : value));
      }
    }
    return new Cell(year.column(), text.toString());
  }

  /** A clock on the row's date, or a time that has its own. */
  Instant at(Row row, Cell clock, @Nullable Operation operation) throws BadCell {
    Cell date = hasDates ? date(row, operation) : null;
    if (date == null || !isClockAlone(clock)) {
      return instant(clock, zone(clock));
    }
    ZoneId zone = List.of("", "hhmm").contains(clock.column().unit()) ? zone(date) : zone(clock);
    Instant day = instant(date, zone);
    try {
      return Times.on(
          LocalDate.ofInstant(day, zoneOfDay(date, day, zone)), plainClock(clock), zone);
    } catch (BadCell e) {
      throw clock.bad(e);
    }
  }

  @Nullable Instant orNull(Row row, @Nullable Cell clock, @Nullable Operation operation) {
    try {
      return clock == null ? null : at(row, clock, operation);
    } catch (BadCell e) {
      return null;
    }
  }

  /** Data frames keep a date as midnight UTC, which is the day before in the west. */
  static ZoneId zoneOfDay(Cell date, Instant day, ZoneId zone) {
    return day.getEpochSecond() % 86_400 == 0 && Times.isInUtc(date.text()) ? ZoneOffset.UTC : zone;
  }

  ZoneId zone(Cell cell) {
    Column column = cell.column();
    return List.of("utc", "gmt", "z").contains(column.unit())
            || column.title().equalsIgnoreCase("utc")
        ? ZoneOffset.UTC
        : cells.zone;
  }

  static boolean isClockAlone(Cell clock) {
    return Times.isTimeOfDay(plainClock(clock));
  }

  static boolean isMidnight(@Nullable Cell clock) {
    return clock != null
        && clock.text().length() <= 12
        && MIDNIGHT.matcher(plainClock(clock)).matches();
  }

  /** The row's date is that of its first planned event. A later one may be past midnight. */
  private Instant onItsOwnDay(Instant time, ZoneId zone, Row row, Operation operation) {
    boolean turnRounds = Boolean.TRUE.equals(plan.turnRounds);
    Operation first = turnRounds ? Operation.landing : Operation.takeoff;
    // Where each row is one movement, its date is that movement's.
    Operation dated =
        !plan.columns.containsKey("operation") && plan.has("time@" + first) ? first : operation;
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

  /** 5.00 is five o'clock, but five past midnight in a column of {@code hhmm}. */
  private static String plainClock(Cell clock) {
    String text = clock.text();
    return text.length() <= 5 && text.endsWith(".00") && !clock.column().unit().equals("hhmm")
        ? text
        : Words.withoutDecimals(text);
  }

  private Instant instant(Cell cell, ZoneId zone) throws BadCell {
    try {
      // A flight plan writes its date of flight as YYMMDD.
      boolean shortYear =
          cell.text().length() == 6 && cell.column().title().equalsIgnoreCase("dof");
      return Times.instant(shortYear ? "20" + cell.text() : cell.text(), zone, plan.dateOrder);
    } catch (BadCell e) {
      throw cell.bad(e);
    }
  }
}
