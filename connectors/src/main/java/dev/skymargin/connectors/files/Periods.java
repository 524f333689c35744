package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Times.number;
import static dev.skymargin.schemas.Operation.unknown;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.files.Cells.Cell;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAmount;
import java.util.Locale;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** The period of a count: from two columns, or the year, month, day or hours that one names. */
record Periods(Cells cells, RowTimes times) {
  record Span(Instant from, Instant to) {}

  /** Whether it names a week or longer. */
  static boolean isNamed(String text) {
    return BadCell.orNull(() -> named(text, ZoneOffset.UTC)) != null;
  }

  /** 2023 for 2023-24, and 0 for what is no financial year. */
  static int financialYear(String text) {
    Matcher years = Shapes.parts("two-years", text);
    return years != null && (number(years, 1) + 1) % 100 == number(years, 2) ? number(years, 1) : 0;
  }

  Span of(Row row) throws BadCell {
    boolean given = cells.has("from");
    Cell date = given ? cells.of(row, "from") : times.date(row, unknown);
    Cell clock =
        given ? null : cells.has("band") ? cells.of(row, "band") : times.clock(row, unknown);
    Cell first = date != null ? date : clock;
    if (first == null || (clock == null && !given && cells.has("time|hour|band"))) {
      throw new BadCell((given ? "from" : first == null ? "the date" : "time") + " is empty");
    }
    if (clock != null && cells.has("band")) {
      return band(row, clock);
    }
    boolean ownDate = clock != null && Times.hasDate(clock.text());
    Span named = ownDate ? null : named(row, first);
    Instant from =
        named != null ? named.from : times.at(row, requireNonNullElse(clock, first), unknown);
    if (!given || !cells.has("to")) {
      return named != null ? named : step(from, first);
    }
    Cell last = cells.of(row, "to");
    if (last == null) {
      throw new BadCell("to is empty");
    }
    Span end = named(row, last);
    if (end != null) {
      boolean exclusive = end.from.isAfter(from) && last.column().unit().equals("exclusive");
      return new Span(from, exclusive ? end.from : end.to);
    }
    Instant to = times.at(row, last, unknown);
    if (last.column().unit().equals("inclusive")) {
      return new Span(from, to.atZone(times.zone(last)).plusDays(1).toInstant());
    }
    boolean oneDate = to.equals(from) && (first.equals(last) || !Shapes.CLOCK.test(last.text()));
    return oneDate ? step(from, first) : new Span(from, to);
  }

  @Nullable Span orNull(Row row) {
    return BadCell.orNull(() -> of(row));
  }

  private Span band(Row row, Cell cell) throws BadCell {
    Matcher band = Shapes.parts("band", cell.text());
    if (band == null) {
      throw cell.bad("is not a band like 06:00-07:00");
    }
    String start = band.group(1) + band.group(2) + ":" + requireNonNullElse(band.group(3), "00");
    Instant from = times.at(row, new Cell(cell.column(), start), unknown);
    int minutes = 60 * (number(band, 4) - number(band, 2)) + number(band, 5) - number(band, 3);
    int length = Math.floorMod(minutes - 1, 24 * 60) + 1;
    // A band may be written up to its last minute.
    return new Span(from, from.plus(Duration.ofMinutes(length % 5 == 4 ? length + 1 : length)));
  }

  private Span step(Instant start, Cell cell) {
    ZonedDateTime from = start.atZone(RowTimes.zoneOfDay(cell, start, times.zone(cell)));
    String period = cells.plan.period.isEmpty() ? "1d" : cells.plan.period;
    // Such as 15min or 3mo, as ISO 8601 writes it.
    String iso = period.replaceFirst("min|mo", "m");
    TemporalAmount length =
        period.matches(".*(min|h)") ? Duration.parse("PT" + iso) : Period.parse("P" + iso);
    // Months may be named by their last day.
    if (period.matches(".*(mo|y)") && from.plusDays(1).getDayOfMonth() == 1) {
      from = from.plusDays(1).minus(length);
    }
    return span(from, length);
  }

  /** Null unless the cell names a week or longer. */
  private @Nullable Span named(Row row, Cell cell) throws BadCell {
    if (cells.has("from") && RowTimes.isClockAlone(cell) && !cells.text(row, "date").isEmpty()) {
      return null;
    }
    Integer month = cells.plan.yearStarts;
    int year = month == null || cells.has("month") ? 0 : financialYear(cell.text());
    return month != null && year > 0
        ? span(LocalDate.of(year, month, 1).atStartOfDay(times.zone(cell)), Period.ofYears(1))
        : cell.readOrNull(() -> named(cell.text(), times.zone(cell)));
  }

  private static @Nullable Span named(String text, ZoneId zone) throws BadCell {
    String upper = text.length() > 16 ? "" : Words.withoutDecimals(text).toUpperCase(Locale.ROOT);
    Matcher parts = Shapes.parts("period", upper);
    if (parts == null) {
      return null;
    }
    LocalDate year = LocalDate.of(Times.year(parts.group("year")), 1, 1);
    String part = parts.group("part");
    try {
      int number = part.matches("[WQT]\\d+") ? Integer.parseInt(part.substring(1)) : -1;
      if (number >= 0 && part.startsWith("W")) {
        LocalDate inWeek = year.plusDays(3).with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, number);
        return span(inWeek.with(DayOfWeek.MONDAY).atStartOfDay(zone), Period.ofWeeks(1));
      }
      int month = number >= 0 ? 3 * number - 2 : Words.month(part.replace("MM", "M"));
      LocalDate start = part.isEmpty() ? year : year.withMonth(month);
      return span(
          start.atStartOfDay(zone), Period.ofMonths(part.isEmpty() ? 12 : number >= 0 ? 3 : 1));
    } catch (DateTimeException e) {
      throw new BadCell("is not a period of the calendar");
    }
  }

  private static Span span(ZonedDateTime from, TemporalAmount length) {
    return new Span(from.toInstant(), from.plus(length).toInstant());
  }
}
