package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.files.Cells.Cell;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The period of a count: from two columns, or the year, month, day or hours that one names. */
final class Periods {
  record Span(Instant from, Instant to) {}

  private record Named(LocalDate start, Period length) {}

  /** Such as 06:00-07:00, 0600-0659 or 6-7, with any date before it. */
  static final Pattern BAND =
      Pattern.compile(
          "(.{6,12}[ T]|)(\\d\\d?)(?:[:.h]?(\\d\\d))?h? ?(?:-|\u2013|to)"
              + " ?(\\d\\d?)(?:[:.h]?(\\d\\d))?h?");

  private static final String YEAR = "(?<year>(?:19|20)\\d\\d)";
  private static final List<Pattern> SPELLINGS =
      Stream.of(
              YEAR + "(?<part>\\d\\d|)",
              YEAR + "[-/. _]*(?<part>(?:MM|[MQWT])\\d\\d?|\\p{L}{3,10})",
              YEAR + "[-/. ](?<part>\\d\\d?)",
              "(?<part>\\d\\d?|Q\\d|\\p{L}{3,10})[-/., ]+" + YEAR,
              "(?<part>\\p{L}{3,10})\\.?[-/' ]?(?<year>(?:19|20)?\\d\\d)")
          .map(Pattern::compile)
          .toList();

  private final Cells cells;
  private final RowTimes times;
  private final Plan plan;

  Periods(Cells cells, RowTimes times) {
    this.cells = cells;
    this.times = times;
    plan = cells.plan;
  }

  /** Whether it names a week or longer. */
  static boolean isNamed(String text) {
    try {
      return named(text) != null;
    } catch (DateTimeException e) {
      return false;
    }
  }

  Span of(Row row) throws BadCell {
    Cell date = plan.has("from") ? cells.of(row, "from") : times.date(row, null);
    Cell clock =
        plan.has("from") ? null : plan.has("band") ? cells.of(row, "band") : times.clock(row, null);
    Cell first = date != null ? date : clock;
    if (first == null
        || (clock == null
            && !plan.has("from")
            && (plan.has("time") || plan.has("hour") || plan.has("band")))) {
      throw new BadCell(
          (plan.has("from") ? "from" : first == null ? "the date" : "time") + " is empty");
    }
    if (clock != null && plan.has("band")) {
      return band(row, clock);
    }
    Span named =
        clock != null && Times.looksLikeOne(clock.text()) && !RowTimes.isClockAlone(clock)
            ? null
            : span(row, first);
    Instant from = named != null ? named.from : times.at(row, clock != null ? clock : first, null);
    if (!plan.has("from", "to")) {
      return named != null ? named : step(from, first);
    }
    Cell last = cells.of(row, "to");
    if (last == null) {
      throw new BadCell("to is empty");
    }
    Span end = span(row, last);
    if (end != null) {
      return new Span(
          from,
          end.from.isAfter(from) && last.column().unit().equals("exclusive") ? end.from : end.to);
    }
    Instant to = times.at(row, last, null);
    boolean oneDate =
        to.equals(from) && (first.column().equals(last.column()) || !Sample.hasClock(last.text()));
    return oneDate ? step(from, first) : new Span(from, to);
  }

  @Nullable Span orNull(Row row) {
    try {
      return of(row);
    } catch (BadCell e) {
      return null;
    }
  }

  private Span band(Row row, Cell cell) throws BadCell {
    Matcher band = BAND.matcher(cell.text());
    if (!band.matches()) {
      throw cell.bad(new BadCell("is not a band like 06:00-07:00"));
    }
    String start = band.group(1) + band.group(2) + ":" + requireNonNullElse(band.group(3), "00");
    Instant from = times.at(row, new Cell(cell.column(), start), null);
    // A band may be written up to its last minute.
    int length = Math.floorMod(minutes(band, 4) - minutes(band, 2) - 1, 24 * 60) + 1;
    return new Span(from, from.plus(Duration.ofMinutes(length % 5 == 4 ? length + 1 : length)));
  }

  private static int minutes(Matcher band, int group) {
    return 60 * Integer.parseInt(band.group(group))
        + Integer.parseInt(requireNonNullElse(band.group(group + 1), "0"));
  }

  /** Months may be named by their last day. */
  private Span step(Instant start, Cell cell) {
    ZonedDateTime from = start.atZone(RowTimes.zoneOfDay(cell, start, times.zone(cell)));
    String period = plan.period.isEmpty() ? "1d" : plan.period;
    int amount = Integer.parseInt(period.replaceAll("\\D", ""));
    TemporalAmount length =
        switch (period.replaceAll("\\d", "")) {
          case "min" -> Duration.ofMinutes(amount);
          case "h" -> Duration.ofHours(amount);
          case "d" -> Period.ofDays(amount);
          case "w" -> Period.ofWeeks(amount);
          case "mo" -> Period.ofMonths(amount);
          default -> Period.ofYears(amount);
        };
    if (length instanceof Period months
        && months.toTotalMonths() > 0
        && from.plusDays(1).getDayOfMonth() == 1) {
      from = from.plusDays(1).minus(months);
    }
    return new Span(from.toInstant(), from.plus(length).toInstant());
  }

  /** Null unless the cell names a week or longer. */
  private @Nullable Span span(Row row, Cell cell) throws BadCell {
    if (plan.has("from", "date") && RowTimes.isClockAlone(cell) && times.date(row, null) != null) {
      return null;
    }
    try {
      Named named = named(cell.text());
      ZoneId zone = times.zone(cell);
      return named == null
          ? null
          : new Span(
              named.start.atStartOfDay(zone).toInstant(),
              named.start.plus(named.length).atStartOfDay(zone).toInstant());
    } catch (DateTimeException e) {
      throw cell.bad(new BadCell("is not a period of the calendar"));
    }
  }

  private static @Nullable Named named(String text) {
    String upper = text.length() > 16 ? "" : Words.withoutDecimals(text).toUpperCase(Locale.ROOT);
    Matcher parts =
        SPELLINGS.stream()
            .map(form -> form.matcher(upper))
            .filter(Matcher::matches)
            .findFirst()
            .orElse(null);
    if (parts == null) {
      return null;
    }
    LocalDate year = LocalDate.of(Times.year(parts.group("year")), 1, 1);
    String part = parts.group("part");
    if (part.matches("W\\d+")) {
      LocalDate inWeek =
          year.plusDays(3)
              .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, Long.parseLong(part.substring(1)));
      return new Named(inWeek.with(DayOfWeek.MONDAY), Period.ofWeeks(1));
    }
    if (part.matches("[QT]\\d+")) {
      return new Named(
          year.withMonth(3 * Integer.parseInt(part.substring(1)) - 2), Period.ofMonths(3));
    }
    return part.isEmpty()
        ? new Named(year, Period.ofYears(1))
        : new Named(year.withMonth(Words.month(part.replace("MM", "M"))), Period.ofMonths(1));
  }
}
