package dev.skymargin.connectors.files;

import static dev.skymargin.schemas.Operation.landing;
import static dev.skymargin.schemas.Operation.takeoff;
import static dev.skymargin.schemas.Operation.unknown;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** When a row's record happened, from however many columns the plan spreads that over. */
final class RowTimes {
  /** A short flight to the west lands at an earlier local time than it left. */
  private static final Duration MOST_EARLY = Duration.ofHours(4);

  private final Cells cells;
  private final boolean sided;

  RowTimes(Cells cells) {
    this.cells = cells;
    sided = cells.has("time@*");
  }

  /** The cell that has the time of day. Null if it is empty. */
  @Nullable Cell clock(Row row, Operation operation) {
    Cell own = cells.own(row, "time", operation);
    own = own != null || !sided ? own : cells.own(row, "block", operation);
    // Beside the actual times, a column for both is a schedule, unless the row names its operation.
    if (own != null || (sided && !cells.reads("operation") && cells.has("time@" + operation))) {
      return own;
    }
    Cell hour = cells.of(row, "hour");
    if (hour == null) {
      return cells.of(row, "time");
    }
    String minutes = "00" + plain(row, "minute");
    return new Cell(
        hour.column(), plain(row, "hour") + ":" + minutes.substring(minutes.length() - 2));
  }

  /** Null if the row has none. */
  @Nullable Instant time(Row row, Operation operation) throws BadCell {
    Cell clock = clock(row, operation);
    if (clock == null) {
      // Midnight may stand in where a file has dates alone, but not for a time that is missing.
      Cell date = sided || cells.reads("time") || cells.has("hour") ? null : date(row, operation);
      return date == null ? null : instant(date, zone(date));
    }
    Instant time = at(row, clock, operation);
    boolean sharesDate = sided && operation != unknown && cells.own(row, "date", operation) == null;
    return sharesDate && isClockAlone(clock)
        ? onItsOwnDay(time, zone(clock), row, operation)
        : time;
  }

  /** The row's date, also from a year, a month and a day. With no day it is a week, or longer. */
  @Nullable Cell date(Row row, Operation operation) {
    Cell date = cells.of(row, "date", operation);
    Cell year = cells.of(row, "year");
    if (date != null || year == null) {
      return date != null ? date : cells.of(row, "period");
    }
    String text = plain(row, "year");
    if (cells.has("month")) {
      int month = Words.month(plain(row, "month"));
      int starting = Periods.financialYear(text);
      Integer first = cells.plan.yearStarts;
      text =
          starting > 0 && first != null ? String.valueOf(starting + (month < first ? 1 : 0)) : text;
      text +=
          "-"
              + (month > 0 ? month : plain(row, "month"))
              + (cells.has("day") ? "-" + plain(row, "day") : "");
    } else if (cells.has("week|quarter")) {
      String part = cells.has("week") ? "-W" + plain(row, "week") : "-Q" + plain(row, "quarter");
      text += part.replaceFirst("(?i)(?<=^-[WQ])\\D+(?=\\d)", "");
    }
    return new Cell(year.column(), text);
  }

  /** A clock on the row's date, or a time that has its own. */
  Instant at(Row row, Cell clock, Operation operation) throws BadCell {
    Cell date = cells.has("date*|year|period") ? date(row, operation) : null;
    if (date == null || !isClockAlone(clock)) {
      return instant(clock, zone(clock));
    }
    ZoneId zone = List.of("", "hhmm").contains(clock.column().unit()) ? zone(date) : zone(clock);
    Instant start = instant(date, zone);
    LocalDate day = LocalDate.ofInstant(start, zoneOfDay(date, start, zone));
    return clock.read(() -> Times.on(day, plainClock(clock), zone));
  }

  @Nullable Instant orNull(Row row, @Nullable Cell clock, Operation operation) {
    return clock == null ? null : BadCell.orNull(() -> at(row, clock, operation));
  }

  /** The time in a column that is one operation's alone, or null. */
  @Nullable Instant own(Row row, String field, Operation operation) {
    return orNull(row, cells.own(row, field, operation), operation);
  }

  /** Data frames keep a date as midnight UTC, which is the day before in the west. */
  static ZoneId zoneOfDay(Cell date, Instant day, ZoneId zone) {
    boolean inUtc = day.getEpochSecond() % 86_400 == 0 && Shapes.is("in-utc", date.text());
    return inUtc ? ZoneOffset.UTC : zone;
  }

  ZoneId zone(Cell cell) {
    String unit = cell.column().unit();
    boolean inUtc = unit.equals("utc") || unit.equals("gmt") || unit.equals("z");
    return inUtc || cell.column().title().equalsIgnoreCase("utc") ? ZoneOffset.UTC : cells.zone;
  }

  static boolean isClockAlone(Cell clock) {
    return Times.isTimeOfDay(plainClock(clock));
  }

  static boolean isMidnight(@Nullable Cell clock) {
    return clock != null && clock.text().length() <= 12 && Shapes.is("midnight", plainClock(clock));
  }

  /** The row's date is that of its first planned event. A later one may be past midnight. */
  private Instant onItsOwnDay(Instant time, ZoneId zone, Row row, Operation operation) {
    boolean turnRounds = Boolean.TRUE.equals(cells.plan.turnRounds);
    Operation first = turnRounds ? landing : takeoff;
    // Where each row is one movement, its date is that movement's.
    Operation dated = !cells.reads("operation") && cells.has("time@" + first) ? first : operation;
    for (String field : turnRounds ? List.of("time") : List.of("scheduled", "block", "time")) {
      Cell earlier = cells.own(row, field, dated);
      Instant start = earlier != null && isClockAlone(earlier) ? own(row, field, dated) : null;
      if (start != null) {
        boolean nextDay = time.isBefore(turnRounds ? start : start.minus(MOST_EARLY));
        return nextDay ? time.atZone(zone).plusDays(1).toInstant() : time;
      }
    }
    return time;
  }

  private String plain(Row row, String ours) {
    return Words.withoutDecimals(cells.text(row, ours));
  }

  /** 5.00 is five o'clock, but five past midnight in a column of {@code hhmm}. */
  private static String plainClock(Cell clock) {
    String text = clock.text();
    boolean hours =
        text.length() <= 5 && text.endsWith(".00") && !clock.column().unit().equals("hhmm");
    return hours ? text : Words.withoutDecimals(text);
  }

  private Instant instant(Cell cell, ZoneId zone) throws BadCell {
    // A flight plan writes its date of flight as YYMMDD.
    boolean shortYear = cell.text().length() == 6 && cell.column().title().equalsIgnoreCase("dof");
    String text = shortYear ? "20" + cell.text() : cell.text();
    String read = cell.column().unit().equals("end") ? text.replaceFirst(".23:59:59.*", "") : text;
    return cell.read(() -> Times.instant(read, zone, cells.plan.dateOrder));
  }
}
