package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Oddity;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAmount;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The period of a count: from two columns, or the year, month, day or hour that one names. */
final class Periods {
  record Span(Instant from, Instant to) {}

  private record Named(LocalDate start, Period length) {}

  /** What each of a column's dates stands for. A month may be named by its last day. */
  private record Step(TemporalAmount length, ZoneId zone, boolean endsMonth) {}

  private static final String YEAR = "(?<year>(?:19|20)\\d\\d)";
  private static final List<Pattern> SPELLINGS =
      Stream.of(
              YEAR + "(?<part>\\d\\d|)",
              YEAR + "[-/. _]*(?<part>[MQW]\\d\\d?|[A-Z]{3,9})",
              YEAR + "[-/. ](?<part>\\d\\d?)",
              "(?<part>\\d\\d?|Q\\d|[A-Z]{3,9})[-/., ]+" + YEAR,
              "(?<part>[A-Z]{3,9})[-/']?(?<year>(?:19|20)?\\d\\d)")
          .map(Pattern::compile)
          .toList();
  private static final int MOST_DATES_SEEN = 5000;

  private final Cells cells;
  private final RowTimes times;
  private final Consumer<Oddity> warn;
  private @Nullable Step step;
  private @Nullable Boolean endsAreStarts;

  Periods(Cells cells, RowTimes times, Consumer<Oddity> warn) {
    this.cells = cells;
    this.times = times;
    this.warn = warn;
  }

  /** 1 to 12 for a month's number or English name, else 0. */
  static int month(String text) {
    String upper = Words.withoutDecimals(text).toUpperCase(Locale.ROOT);
    for (Month month : Month.values()) {
      if (upper.length() >= 3
          ? month.name().startsWith(upper)
          : upper.matches("0?" + month.getValue())) {
        return month.getValue();
      }
    }
    return 0;
  }

  static boolean areMidnights(Collection<Instant> times, ZoneId zone) {
    return times.stream()
        .allMatch(
            time -> LocalDate.ofInstant(time, zone).atStartOfDay(zone).toInstant().equals(time));
  }

  Span of(Row row) throws BadCell {
    Cell first = first(row);
    if (first == null) {
      throw new BadCell((cells.header().has("from") ? "from" : "the date") + " is empty");
    }
    Span span = span(row, first);
    if (!cells.header().has("from", "to")) {
      return span != null ? span : stepFrom(start(row, first), first);
    }
    Cell last = cells.of(row, "to");
    if (last == null) {
      throw new BadCell("to is empty");
    }
    Instant from = span != null ? span.from : times.at(row, first, null);
    Span end = span(row, last);
    if (end != null) {
      return new Span(from, end.from.isAfter(from) && endsAreStarts() ? end.from : end.to);
    }
    Instant to = times.at(row, last, null);
    boolean oneDate =
        to.equals(from)
            && (first.column().equals(last.column())
                || areMidnights(List.of(to), times.zone(last)));
    return oneDate ? stepFrom(from, first) : new Span(from, to);
  }

  /** For what is counted at a time, and not over one. Null if the row has none. */
  @Nullable Instant startOf(Row row) throws BadCell {
    Cell first = first(row);
    Span span = first == null ? null : span(row, first);
    return first == null ? null : span != null ? span.from : start(row, first);
  }

  private @Nullable Cell first(Row row) {
    if (cells.header().has("from")) {
      return cells.of(row, "from");
    }
    Cell date = times.date(row, null);
    Cell time = cells.of(row, "time");
    return date != null
            && (time == null || times.isClockAlone(time) || !Times.looksLikeOne(time.text()))
        ? date
        : time;
  }

  private Instant start(Row row, Cell first) throws BadCell {
    Cell time = cells.header().has("from") ? null : cells.of(row, "time");
    if (cells.header().has("from") || cells.header().get("time") == null) {
      return times.at(row, time != null && times.isClockAlone(time) ? time : first, null);
    }
    if (time == null) {
      throw new BadCell("time is empty");
    }
    return times.at(row, time, null);
  }

  /** Null unless the cell names a week or longer. */
  private @Nullable Span span(Row row, Cell cell) throws BadCell {
    if (cells.header().has("date")
        && cells.header().has("from")
        && times.isClockAlone(cell)
        && times.date(row, null) != null) {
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
    for (Pattern spelling : SPELLINGS) {
      Matcher parts = spelling.matcher(upper);
      if (parts.matches()) {
        int written = Integer.parseInt(parts.group("year"));
        LocalDate year =
            LocalDate.of(written < 100 ? written + (written < 70 ? 2000 : 1900) : written, 1, 1);
        String part = parts.group("part");
        if (part.matches("W\\d+")) {
          return new Named(
              year.plusDays(3)
                  .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, Long.parseLong(part.substring(1)))
                  .with(DayOfWeek.MONDAY),
              Period.ofWeeks(1));
        }
        if (part.matches("Q\\d+")) {
          return new Named(
              year.withMonth(3 * Integer.parseInt(part.substring(1)) - 2), Period.ofMonths(3));
        }
        return part.isEmpty()
            ? new Named(year, Period.ofYears(1))
            : new Named(
                year.withMonth(month(part.replaceFirst("^M(?=\\d)", ""))), Period.ofMonths(1));
      }
    }
    return null;
  }

  /** From January to March includes March, unless another period starts with March. */
  private boolean endsAreStarts() {
    if (endsAreStarts == null) {
      Set<String> starts = new HashSet<>();
      Set<String> ends = new HashSet<>();
      for (Row row : cells.header().sample().rows()) {
        Cell from = cells.of(row, "from");
        Cell to = cells.of(row, "to");
        if (from != null && to != null && !from.text().equals(to.text())) {
          starts.add(from.text());
          ends.add(to.text());
        }
      }
      endsAreStarts = !Collections.disjoint(starts, ends);
    }
    return endsAreStarts;
  }

  private Span stepFrom(Instant start, Cell cell) {
    if (step == null) {
      step = survey(cell);
    }
    ZonedDateTime from = start.atZone(step.zone);
    from = step.endsMonth ? from.withDayOfMonth(1) : from;
    return new Span(from.toInstant(), from.plus(step.length).toInstant());
  }

  /**
   * A spreadsheet keeps "Jan 2026" as 1 January, so only all the dates show how long a period is.
   */
  private Step survey(Cell cell) {
    NavigableSet<Instant> starts = new TreeSet<>();
    cells.scan(
        row -> {
          try {
            Cell first = first(row);
            if (first != null && span(row, first) == null) {
              starts.add(start(row, first));
            }
            return starts.size() < MOST_DATES_SEEN;
          } catch (BadCell e) {
            return true;
          }
        });
    Duration gap = Duration.ofDays(400);
    for (Instant start : starts) {
      Instant next = starts.higher(start);
      gap = next == null ? gap : Collections.min(List.of(gap, Duration.between(start, next)));
    }
    ZoneId zone =
        areMidnights(starts, times.zone(cell)) || !areMidnights(starts, ZoneOffset.UTC)
            ? times.zone(cell)
            : ZoneOffset.UTC;
    String taken = "each count is taken to be for ";
    String otherwise =
        " its '" + cell.column().title() + "'; if it is not, give the file columns from and to";
    if (!areMidnights(starts, zone)) {
      Duration length =
          starts.size() == 1
              ? Duration.ofHours(1)
              : Collections.min(List.of(gap, Duration.ofDays(1)));
      if (!length.equals(Duration.ofHours(1)) || starts.size() == 1) {
        warn.accept(
            new Oddity.Note(
                Oddity.Harmless.READ_SO,
                taken + "the " + length.toMinutes() + " minutes from" + otherwise));
      }
      return new Step(length, zone, false);
    }
    List<LocalDate> days = starts.stream().map(start -> LocalDate.ofInstant(start, zone)).toList();
    String title = Titles.key(cell.column().title());
    boolean saysMonth = title.contains("month");
    boolean firsts = days.stream().allMatch(day -> day.getDayOfMonth() == 1);
    boolean lasts = days.stream().allMatch(day -> day.getDayOfMonth() == day.lengthOfMonth());
    if ((firsts || lasts) && (days.size() > 1 || saysMonth || title.contains("period"))) {
      int months =
          saysMonth || lasts || days.size() == 1
              ? 1
              : days.stream().allMatch(day -> day.getMonthValue() == 1)
                  ? 12
                  : days.size() > 2 && days.stream().allMatch(day -> day.getMonthValue() % 3 == 1)
                      ? 3
                      : 1;
      if (!saysMonth) {
        warn.accept(
            new Oddity.Note(
                Oddity.Harmless.READ_SO,
                taken
                    + "the "
                    + (months == 1 ? "month" : months == 3 ? "quarter" : "year")
                    + " of"
                    + otherwise));
      }
      return new Step(Period.ofMonths(months), zone, lasts);
    }
    if (title.contains("week") || (days.size() > 2 && Math.abs(gap.toHours() - 7 * 24) <= 1)) {
      warn.accept(new Oddity.Note(Oddity.Harmless.READ_SO, taken + "the week from" + otherwise));
      return new Step(Period.ofWeeks(1), zone, false);
    }
    return new Step(Period.ofDays(1), zone, false);
  }
}
