package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The trade's ways of writing a type, a callsign, a helipad, a position, a duration and a cause.
 */
final class Spellings {
  /** Latitude first, except in well-known text. */
  static final Pattern POSITION =
      Pattern.compile("(?i)(POINT ?)?[(\\[]?(-?\\d+\\.\\d+)[,; ] ?(-?\\d+\\.\\d+)[)\\]]?");

  /** As much as a record's text may have. A longer story must not cost the report. */
  private static final int LONGEST_TEXT = 200;

  /** A flight plan puts a number or a wake letter before the type, and equipment after it. */
  private static final Pattern IN_FLIGHT_PLAN =
      Pattern.compile("(?:\\d?[A-Z]?/)?([A-Z][A-Z\\d]{1,3})(?:/[A-Z](?:-.*)?)?");

  private static final Pattern CLOCK =
      Pattern.compile("(?:(\\d{1,2}):)?(\\d{1,3}):([0-5]\\d(?:\\.\\d{1,9})?)");
  private static final Map<String, String> IATA_TYPES = new HashMap<>();

  static {
    for (List<String> codes : Words.table("iata-types.csv", "[, ]", -1)) {
      codes.stream().skip(1).forEach(iata -> IATA_TYPES.put(iata, codes.get(0)));
    }
  }

  private Spellings() {}

  /** The ICAO designator, or else the text. */
  static String type(String text) {
    Matcher inPlan =
        text.contains("/") ? IN_FLIGHT_PLAN.matcher(text.toUpperCase(Locale.ROOT)) : null;
    if (inPlan != null && inPlan.matches()) {
      return inPlan.group(1);
    }
    return text.length() == 4
        ? text
        : IATA_TYPES.getOrDefault(Words.withoutDecimals(text).toUpperCase(Locale.ROOT), text);
  }

  static boolean isHelipad(String runway) {
    return !runway.isEmpty()
        && !Character.isDigit(runway.charAt(0))
        && Shapes.of("helipad").test(runway);
  }

  static boolean isNotKnown(String text) {
    return !Character.isDigit(text.charAt(text.length() - 1))
        && !Character.isDigit(text.charAt(text.length() / 2))
        && Shapes.of("not-known").test(text);
  }

  static @Nullable Double coordinate(@Nullable Cell cell, String field) throws BadCell {
    if (cell == null) {
      return null;
    }
    Matcher position = POSITION.matcher(cell.text());
    if (!position.matches()) {
      throw cell.bad("is not a position like 45.1,12.3");
    }
    return Double.valueOf(
        position.group(field.equals("latitude") == (position.group(1) == null) ? 2 : 3));
  }

  /** Of a duration such as 0:01:30. */
  static double seconds(Cell cell) throws BadCell {
    Matcher clock = CLOCK.matcher(cell.text());
    String unit = cell.column().unit();
    if (!clock.matches()) {
      throw new BadCell("is not in seconds or minutes");
    } else if (clock.group(1) == null && !unit.matches("mmss|hhmm")) {
      throw new BadCell("may be minutes or hours; add (mm:ss) or (hh:mm) to the column's title");
    }
    double seconds =
        3600 * Times.number(clock, 1)
            + 60 * Times.number(clock, 2)
            + Double.parseDouble(clock.group(3));
    return clock.group(1) == null && unit.equals("hhmm") ? 60 * seconds : seconds;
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
