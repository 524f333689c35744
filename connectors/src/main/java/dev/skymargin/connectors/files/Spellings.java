package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The trade's ways of writing a type, a callsign, a helipad, a duration and a report's cause. */
final class Spellings {
  /** As much as a record's text may have. A longer story must not cost the report. */
  private static final int LONGEST_TEXT = 200;

  /** A flight plan puts a number or a wake letter before the type, and equipment after it. */
  private static final Pattern IN_FLIGHT_PLAN =
      Pattern.compile("(?:\\d?[A-Z]?/)?([A-Z][A-Z\\d]{1,3})(?:/[A-Z](?:-.*)?)?");

  private static final Pattern HELIPAD =
      Pattern.compile("(?i)(H|HP|HEL|HELI|HELO|HELIPAD|FATO|PAD)[- ]?\\d?\\d?");
  private static final Pattern NOT_KNOWN =
      Pattern.compile(
          "(?i)n/?k|unkn?|unknown|not known|\\?+|z{4,}|x{4,}|tb[ad]|no ?call ?sign|blocked");
  private static final Pattern CLOCK =
      Pattern.compile("(?:(\\d{1,2}):)?(\\d{1,3}):([0-5]\\d(?:\\.\\d{1,9})?)");
  private static final Pattern UNIT_IN_TITLE =
      Pattern.compile("(?i).*[^a-z](s|secs?|seconds|mins?|minutes)\\W*");
  private static final Map<String, String> IATA_TYPES = new HashMap<>();

  static {
    for (String line : Words.lines("iata-types.csv")) {
      List<String> codes = List.of(line.split("[, ]", -1));
      codes.stream().skip(1).forEach(iata -> IATA_TYPES.put(iata, codes.get(0)));
    }
  }

  private Spellings() {}

  /** The ICAO designator, or else the text. */
  static String type(String text) {
    Matcher inPlan =
        text.contains("/") ? IN_FLIGHT_PLAN.matcher(text.toUpperCase(Locale.ROOT)) : null;
    return inPlan != null && inPlan.matches()
        ? inPlan.group(1)
        : text.length() == 4
            ? text
            : IATA_TYPES.getOrDefault(Words.withoutDecimals(text).toUpperCase(Locale.ROOT), text);
  }

  static boolean isHelipad(String runway) {
    return !runway.isEmpty()
        && !Character.isDigit(runway.charAt(0))
        && HELIPAD.matcher(runway).matches();
  }

  static boolean isNotKnown(String text) {
    return !Character.isDigit(text.charAt(text.length() - 1))
        && !Character.isDigit(text.charAt(text.length() / 2))
        && NOT_KNOWN.matcher(text).matches();
  }

  /** The seconds in 0:01:30, or null for a duration that is not written as a clock. */
  static @Nullable Double clockSeconds(Cell cell) throws BadCell {
    Matcher clock = CLOCK.matcher(cell.text());
    if (!clock.matches()) {
      return null;
    }
    double lastTwo = 60 * Double.parseDouble(clock.group(2)) + Double.parseDouble(clock.group(3));
    if (clock.group(1) != null) {
      return 3600 * Double.parseDouble(clock.group(1)) + lastTwo;
    }
    return switch (cell.column().unit()) {
      case "mmss" -> lastTwo;
      case "hhmm" -> 60 * lastTwo;
      default ->
          throw new BadCell(
              "may be minutes or hours; add (mm:ss) or (hh:mm) to the column's title");
    };
  }

  static Column withUnitOfTime(Column column) {
    Matcher inTitle = UNIT_IN_TITLE.matcher(" " + column.title());
    return inTitle.matches() ? column.in(Titles.key(inTitle.group(1))) : column;
  }

  /** Free text on one line. */
  static String prose(String text) {
    String line = text.replaceAll("[\\s\\p{Cc}]+", " ").strip();
    // Capitals can be longer, as ß is SS.
    String upper = line.toUpperCase(Locale.ROOT);
    return upper.length() <= LONGEST_TEXT
        ? line
        : upper.substring(0, upper.offsetByCodePoints(LONGEST_TEXT, -2)) + "…";
  }
}
