package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.connectors.files.Plan.DateOrder;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.TextStyle;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Reads dates and times as files spell them. */
public final class Times {

  private static final LocalDate SPREADSHEET_EPOCH = LocalDate.of(1899, 12, 30);

  private Times() {}

  /** A date and a time, in {@code zone} unless it names its own. */
  public static Optional<Instant> parse(String text, ZoneId zone) {
    return Optional.ofNullable(BadCell.orNull(() -> instant(text, zone, null)));
  }

  public static boolean isMidnight(Instant time, ZoneId zone) {
    return LocalDate.ofInstant(time, zone).atStartOfDay(zone).toInstant().equals(time);
  }

  /** Whether a value is a time of day with no date. */
  static boolean isTimeOfDay(String text) {
    return text.length() < 25
        && !isPlainIso(text)
        && (Shapes.is("bare-clock", text) || Shapes.is("clock-parts", upper(text)));
  }

  /** Whether a value starts as a date does. */
  static boolean hasDate(String text) {
    Matcher date = text.length() > 50 ? null : dateAtStart(upper(text));
    return date != null && !hasUnknownMonth(date);
  }

  /** Whether it does that, or is a time of day with a colon. */
  static boolean looksLikeOne(String text) {
    return hasDate(text) || (text.contains(":") && isTimeOfDay(text));
  }

  static boolean hasYearLast(String text) {
    return Shapes.start("year-last", upper(text)) != null;
  }

  /** Null unless only one of a date's first two numbers can be a month. */
  static @Nullable DateOrder orderShownBy(String text) {
    Matcher parts = Shapes.start("year-last", upper(text));
    if (parts == null || (number(parts, 1) > 12) == (number(parts, 3) > 12)) {
      return null;
    }
    return number(parts, 1) > 12 ? DateOrder.dmy : DateOrder.mdy;
  }

  /** A date, with or without a time. */
  static Instant instant(String text, ZoneId zone, @Nullable DateOrder order) throws BadCell {
    try {
      if (isPlainIso(text)) {
        LocalDate day =
            LocalDate.of(100 * pair(text, 0) + pair(text, 2), pair(text, 5), pair(text, 8));
        LocalDateTime local =
            day.atTime(pair(text, 11), pair(text, 14), text.length() < 19 ? 0 : pair(text, 17));
        return text.endsWith("Z")
            ? local.toInstant(ZoneOffset.UTC)
            : local.atZone(zone).toInstant();
      }
      String plain = upper(Words.withoutDecimals(text));
      Matcher date = dateAtStart(plain);
      if (date != null) {
        return at(day(date, order), plain.substring(date.end()), zone);
      }
      if (Shapes.is("since-an-epoch", plain)) {
        return fromNumber(new BigDecimal(plain.replace(',', '.')), zone);
      }
    } catch (DateTimeException e) {
      throw new BadCell("is not a day or a time of the calendar");
    }
    throw new BadCell(
        isTimeOfDay(text)
            ? "has no date; add a date column"
            : "is not a time like 2026-03-01T06:30:00Z");
  }

  static Instant on(LocalDate date, String timeOfDay, ZoneId zone) throws BadCell {
    if (timeOfDay.matches("0[.,]\\d{3,}")) {
      return after(date, Double.parseDouble(timeOfDay.replace(',', '.')), zone);
    }
    // A spreadsheet drops the leading zeros of 0412.
    boolean cut = timeOfDay.matches("\\d{1,3}");
    return at(date, cut ? "0".repeat(4 - timeOfDay.length()) + timeOfDay : upper(timeOfDay), zone);
  }

  /** From four digits, or from two. */
  static int year(String digits) {
    int written = Integer.parseInt(digits);
    return digits.length() == 4 ? written : written + (written < 70 ? 2000 : 1900);
  }

  static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  /** Most times are, and are spared the patterns. */
  private static boolean isPlainIso(String text) {
    int length = text.length() - (text.endsWith("Z") ? 1 : 0);
    boolean fits = (length == 16 || length == 19) && !text.startsWith("24", 11);
    for (int i = 0; fits && i < length; i++) {
      char form = "0000-00-00T00:00:00".charAt(i);
      char own = text.charAt(i);
      fits = form == '0' ? own >= '0' && own <= '9' : own == form || (form == 'T' && own == ' ');
    }
    return fits;
  }

  private static int pair(String digits, int at) {
    return 10 * (digits.charAt(at) - '0') + digits.charAt(at + 1) - '0';
  }

  private static @Nullable Matcher dateAtStart(String upper) {
    Matcher date = Shapes.start("calendar-day", upper);
    return date != null ? date : Shapes.start("year-last", upper);
  }

  private static LocalDate day(Matcher date, @Nullable DateOrder order) throws BadCell {
    if (hasUnknownMonth(date)) {
      throw new BadCell("has no month's name that is known");
    }
    int day = Integer.parseInt(date.group("day"));
    int month = month(date);
    String text = date.group();
    DateOrder known =
        !hasYearLast(text) ? DateOrder.dmy : order != null ? order : orderShownBy(text);
    // Nobody writes the month first with dots.
    if (known == null && day != month && !date.group("between").equals(".")) {
      throw BadCell.open("may have the day or the month first", "dateOrder: dmy");
    }
    int year = year(date.group("year"));
    return known == DateOrder.mdy ? LocalDate.of(year, day, month) : LocalDate.of(year, month, day);
  }

  private static Instant at(LocalDate date, String clock, ZoneId zone) throws BadCell {
    if (clock.isEmpty() || clock.equals("Z")) {
      return date.atStartOfDay(clock.isEmpty() ? zone : ZoneOffset.UTC).toInstant();
    }
    Matcher parts = Shapes.parts("clock-parts", clock);
    if (parts == null) {
      throw new BadCell("has no time of day like 06:30:00");
    }
    int from = parts.group(1) != null ? 1 : 5;
    int hour = number(parts, from);
    if (parts.group(8) != null && hour <= 12) {
      hour = hour % 12 + (parts.group(8).equals("P") ? 12 : 0);
    }
    int millis = Integer.parseInt((requireNonNullElse(parts.group(4), "") + "000").substring(0, 3));
    try {
      LocalTime time =
          LocalTime.of(hour, number(parts, from + 1), number(parts, from + 2), millis * 1_000_000);
      return date.atTime(time).atZone(zoneIn(parts, zone)).toInstant();
    } catch (DateTimeException e) {
      if (hour == 24 && number(parts, from + 1) + number(parts, from + 2) == 0) {
        return at(date.plusDays(1), clock.replaceFirst("24", "00"), zone);
      }
      throw new BadCell("is not a time of day");
    }
  }

  /** CST or IST, which several zones use, is first of all the site's own. */
  private static ZoneId zoneIn(Matcher clock, ZoneId site) {
    String name = requireNonNullElse(clock.group(9), "L");
    if (clock.group(10) != null) {
      return ZoneOffset.of(clock.group(10));
    } else if (List.of("Z", "UTC", "GMT", "L", "LT").contains(name)) {
      return name.startsWith("L") ? site : ZoneOffset.UTC;
    }
    DateTimeFormatterBuilder names =
        new DateTimeFormatterBuilder().appendZoneText(TextStyle.SHORT, Set.of(site));
    TimeZone zone =
        TimeZone.getTimeZone(names.toFormatter(Locale.US).parse(name, TemporalQueries.zone()));
    boolean summer = !zone.getDisplayName(false, TimeZone.SHORT, Locale.US).equals(name);
    return ZoneOffset.ofTotalSeconds(
        (zone.getRawOffset() + (summer ? zone.getDSTSavings() : 0)) / 1000);
  }

  /** Days in a spreadsheet, or seconds to nanoseconds since 1970. Their sizes do not overlap. */
  private static Instant fromNumber(BigDecimal number, ZoneId zone) throws BadCell {
    int digits = number.precision() - number.scale();
    if (digits == 5) {
      return after(SPREADSHEET_EPOCH, number.doubleValue(), zone);
    }
    if (digits < 9 || digits % 3 == 2) {
      throw new BadCell("is not a date, nor seconds or milliseconds since 1970");
    }
    return Instant.ofEpochMilli(number.movePointLeft(digits / 3 * 3 - 12).longValue());
  }

  private static Instant after(LocalDate date, double days, ZoneId zone) {
    return date.atStartOfDay().plusSeconds(Math.round(days * 86_400)).atZone(zone).toInstant();
  }

  private static boolean hasUnknownMonth(Matcher date) {
    return Character.isLetter(date.group("month").charAt(0)) && month(date) == 0;
  }

  private static int month(Matcher date) {
    String month = date.group("month");
    return Character.isDigit(month.charAt(0)) ? Integer.parseInt(month) : Words.month(month);
  }

  /** In capitals, and without a day of the week. */
  private static String upper(String text) {
    String upper = text.toUpperCase(Locale.ROOT);
    Matcher weekday = Shapes.start("weekday", upper);
    return weekday == null ? upper : upper.substring(weekday.end());
  }
}
