package dev.skymargin.connectors.files;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.TextStyle;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times as files spell them. */
final class Times {
  private static final String DAY = "(?<day>\\d\\d?)";
  private static final String MONTH_NAME = "(?<month>\\p{L}{3,10})";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)(?!\\d)";

  /** Its day and its month may be the other way round. */
  private static final Pattern YEAR_LAST =
      Pattern.compile(DAY + "(?<between>[-/.])(?<month>\\d\\d?)[-/.]" + YEAR);

  private static final List<Pattern> DATES =
      List.of(
          Pattern.compile("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.]" + DAY + "(?!\\d)"),
          Pattern.compile(
              "(?<year>(?:19|20)\\d\\d)(?<month>\\d\\d)(?<day>\\d\\d)(?=$|[T"
                  + " _]|\\d{4}(\\d\\d)?Z?$)"),
          YEAR_LAST,
          Pattern.compile(DAY + "[-/. ]*" + MONTH_NAME + "[-/., ]*" + YEAR),
          Pattern.compile(MONTH_NAME + "[. ]+" + DAY + ",? +(?<year>\\d{4})(?!\\d)"));
  private static final Pattern WEEKDAY =
      Pattern.compile("^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? +");
  private static final Pattern CLOCK =
      Pattern.compile(
          "[T _,]*(?:(\\d\\d?)[:.H](\\d\\d)(?:[:.](\\d\\d)(?:[.,:](\\d{1,9}))?)?|(\\d\\d)(\\d\\d)(\\d\\d)?)"
              + " ?(?:([AP])\\.? ?M\\.?)? ?(Z|L|LT|UTC|[A-Z]{2,4}T)?"
              + " ?([-+]\\d\\d(?::?\\d\\d)?)?(?:\\[.*])?");
  private static final Pattern BARE_CLOCK = Pattern.compile("\\d{1,4}|0[.,]\\d+");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,19}([.,]\\d{1,20})?");
  private static final LocalDateTime SPREADSHEET_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);

  private Times() {}

  /** Whether a value is a time of day with no date. */
  static boolean isTimeOfDay(String text) {
    return text.length() < 25
        && (BARE_CLOCK.matcher(text).matches()
            || CLOCK.matcher(text.toUpperCase(Locale.ROOT)).matches());
  }

  /** Whether a value starts as a date does, or is a time of day with a colon. */
  static boolean looksLikeOne(String text) {
    String upper = text.length() > 50 ? "" : withoutWeekday(text.toUpperCase(Locale.ROOT));
    Matcher date = dateAtStart(upper);
    return (date != null && !hasUnknownMonth(date)) || (upper.contains(":") && isTimeOfDay(upper));
  }

  /** Whether a date says so itself, or is a count of seconds. */
  static boolean isInUtc(String text) {
    return text.endsWith("Z")
        || text.endsWith("+00:00")
        || text.endsWith("UTC")
        || text.matches("\\d{9,}");
  }

  /** A date, with or without a time. */
  static Instant instant(String text, ZoneId zone, Plan.@Nullable DateOrder order) throws BadCell {
    if (isPlainIso(text)) {
      try {
        return LocalDateTime.of(
                digits(text, 0, 4),
                digits(text, 5, 7),
                digits(text, 8, 10),
                digits(text, 11, 13),
                digits(text, 14, 16),
                text.length() < 19 ? 0 : digits(text, 17, 19))
            .atZone(text.endsWith("Z") ? ZoneOffset.UTC : zone)
            .toInstant();
      } catch (DateTimeException e) {
        throw new BadCell("is not a time of the calendar");
      }
    }
    String upper = Words.withoutDecimals(text).toUpperCase(Locale.ROOT);
    String dated = withoutWeekday(upper);
    Matcher date = dateAtStart(dated);
    if (date != null) {
      return at(day(date, order), dated.substring(date.end()), zone);
    }
    if (NUMBER.matcher(upper).matches()) {
      return fromNumber(new BigDecimal(upper.replace(',', '.')), zone);
    }
    throw new BadCell(
        isTimeOfDay(text)
            ? "has no date; add a date column"
            : "is not a time like 2026-03-01T06:30:00Z");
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

  private static int digits(String text, int from, int to) {
    return Integer.parseInt(text, from, to, 10);
  }

  static Instant on(LocalDate date, String timeOfDay, ZoneId zone) throws BadCell {
    if (timeOfDay.matches("0[.,]\\d{3,}")) {
      return date.atStartOfDay()
          .plusSeconds(Math.round(Double.parseDouble(timeOfDay.replace(',', '.')) * 86_400))
          .atZone(zone)
          .toInstant();
    }
    // A spreadsheet drops the leading zeros of 0412.
    return at(
        date,
        timeOfDay.matches("\\d{1,3}")
            ? "0".repeat(4 - timeOfDay.length()) + timeOfDay
            : timeOfDay.toUpperCase(Locale.ROOT),
        zone);
  }

  private static @Nullable Matcher dateAtStart(String text) {
    Matcher date = YEAR_LAST.matcher(text);
    for (Pattern form : DATES) {
      if (date.usePattern(form).lookingAt()) {
        return date;
      }
    }
    return null;
  }

  private static LocalDate day(Matcher date, Plan.@Nullable DateOrder order) throws BadCell {
    int day = Integer.parseInt(date.group("day"));
    int month = month(date);
    if (hasUnknownMonth(date)) {
      throw new BadCell("has no month's name that is known");
    }
    boolean swapped = false;
    if (date.pattern().equals(YEAR_LAST)) {
      Plan.DateOrder known = order != null ? order : orderShownBy(date.group());
      // Nobody writes the month first with dots.
      if (known == null && day != month && !date.group("between").equals(".")) {
        throw new BadCell(
            "may have the day or the month first; say which in the site, as in files: [{dateOrder:"
                + " dmy}]");
      }
      swapped = known == Plan.DateOrder.mdy;
    }
    try {
      return LocalDate.of(year(date.group("year")), swapped ? day : month, swapped ? month : day);
    } catch (DateTimeException e) {
      throw new BadCell("is not a day of the calendar");
    }
  }

  /** From four digits, or from two. */
  static int year(String digits) {
    int written = Integer.parseInt(digits);
    return digits.length() == 4 ? written : written + (written < 70 ? 2000 : 1900);
  }

  private static String withoutWeekday(String text) {
    return text.isEmpty() || Character.isDigit(text.charAt(0))
        ? text
        : WEEKDAY.matcher(text).replaceFirst("");
  }

  static boolean hasYearLast(String text) {
    return YEAR_LAST.matcher(withoutWeekday(text.toUpperCase(Locale.ROOT))).lookingAt();
  }

  /** Null unless only one of a date's first two numbers can be a month. */
  static Plan.@Nullable DateOrder orderShownBy(String text) {
    Matcher parts = YEAR_LAST.matcher(withoutWeekday(text.toUpperCase(Locale.ROOT)));
    if (!parts.lookingAt() || (number(parts, 1) > 12) == (number(parts, 3) > 12)) {
      return null;
    }
    return number(parts, 1) > 12 ? Plan.DateOrder.dmy : Plan.DateOrder.mdy;
  }

  private static Instant at(LocalDate date, String clock, ZoneId zone) throws BadCell {
    if (clock.isEmpty() || clock.equals("Z")) {
      return date.atStartOfDay(clock.isEmpty() ? zone : ZoneOffset.UTC).toInstant();
    }
    Matcher parts = CLOCK.matcher(clock);
    if (!parts.matches()) {
      throw new BadCell("has no time of day like 06:30:00");
    }
    int from = parts.group(1) != null ? 1 : 5;
    int hour = number(parts, from);
    if (parts.group(8) != null && hour <= 12) {
      hour = hour % 12 + (parts.group(8).equals("P") ? 12 : 0);
    }
    int minute = number(parts, from + 1);
    int second = number(parts, from + 2);
    int millis =
        parts.group(4) == null ? 0 : Integer.parseInt((parts.group(4) + "00").substring(0, 3));
    try {
      LocalDateTime local =
          hour == 24 && minute == 0 && second == 0
              ? date.plusDays(1).atStartOfDay()
              : date.atTime(hour, minute, second, millis * 1_000_000);
      return local
          .atZone(
              parts.group(10) != null
                  ? ZoneOffset.of(parts.group(10))
                  : parts.group(9) != null ? abbreviated(parts.group(9), zone) : zone)
          .toInstant();
    } catch (DateTimeException e) {
      throw new BadCell("is not a time of day");
    }
  }

  /** CST or IST, which several zones use, is first of all the site's own. */
  private static ZoneId abbreviated(String name, ZoneId site) {
    if (List.of("Z", "UTC", "GMT", "L", "LT").contains(name)) {
      return name.startsWith("L") ? site : ZoneOffset.UTC;
    }
    TimeZone zone =
        TimeZone.getTimeZone(
            new DateTimeFormatterBuilder()
                .appendZoneText(TextStyle.SHORT, Set.of(site))
                .toFormatter(Locale.US)
                .parse(name, TemporalQueries.zone()));
    boolean summer = !zone.getDisplayName(false, TimeZone.SHORT, Locale.US).equals(name);
    return ZoneOffset.ofTotalSeconds(
        (zone.getRawOffset() + (summer ? zone.getDSTSavings() : 0)) / 1000);
  }

  /**
   * Days in a spreadsheet, or seconds to nanoseconds since 1970: their sizes do not overlap in any
   * year that matters.
   */
  private static Instant fromNumber(BigDecimal number, ZoneId zone) throws BadCell {
    int digits = number.precision() - number.scale();
    if (digits == 5) {
      return SPREADSHEET_EPOCH
          .plusSeconds(Math.round(number.doubleValue() * 86_400))
          .atZone(zone)
          .toInstant();
    }
    if (digits < 9 || digits % 3 == 2) {
      throw new BadCell("is not a date, nor seconds or milliseconds since 1970");
    }
    return Instant.ofEpochMilli(number.movePointLeft(digits / 3 * 3 - 12).longValue());
  }

  private static boolean hasUnknownMonth(Matcher date) {
    return Character.isLetter(date.group("month").charAt(0)) && month(date) == 0;
  }

  private static int month(Matcher date) {
    String month = date.group("month");
    return Character.isDigit(month.charAt(0)) ? Integer.parseInt(month) : Words.month(month);
  }

  private static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
