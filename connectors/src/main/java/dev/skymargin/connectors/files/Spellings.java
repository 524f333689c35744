package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Times.number;

import dev.skymargin.connectors.files.Cells.Cell;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** The trade's ways of writing a type, a callsign, a helipad, a position and a duration. */
final class Spellings {

  /** As much as a record's text may have. A longer story must not cost the report. */
  private static final int LONGEST_TEXT = 200;

  private static final Map<String, String> IATA_TYPES = new HashMap<>();

  static {
    for (List<String> codes : DataFile.table("iata-types.csv", "[, ]")) {
      codes.stream().skip(1).forEach(iata -> IATA_TYPES.put(iata, codes.get(0)));
    }
  }

  private Spellings() {}

  /** The ICAO designator, or else the text. */
  static String type(String text) {
    String upper = Words.withoutDecimals(text).toUpperCase(Locale.ROOT);
    Matcher inPlan = text.contains("/") ? Shapes.parts("type-in-plan", upper) : null;
    return inPlan != null ? inPlan.group(1) : IATA_TYPES.getOrDefault(upper, text);
  }

  static boolean isHelipad(String runway) {
    return !runway.isEmpty()
        && !Character.isDigit(runway.charAt(0))
        && Shapes.is("helipad", runway);
  }

  static boolean isNotKnown(String text) {
    return !Character.isDigit(text.charAt(text.length() - 1))
        && !Character.isDigit(text.charAt(text.length() / 2))
        && Shapes.is("not-known", text);
  }

  static @Nullable Double coordinate(@Nullable Cell cell, String field) throws BadCell {
    Matcher position = Shapes.parts("position", Cells.text(cell));
    if (cell != null && position == null) {
      throw cell.bad("is not a position like 45.1,12.3");
    }
    return position == null ? null : Double.valueOf(position.group(field));
  }

  /** Of a duration such as 0:01:30. */
  static double seconds(Cell cell) throws BadCell {
    Matcher clock = Shapes.parts("duration", cell.text());
    String unit = cell.column().unit();
    if (clock == null) {
      throw new BadCell("is not in seconds or minutes");
    } else if (clock.group(1) == null && !unit.matches("mmss|hhmm")) {
      throw new BadCell("may be minutes or hours; add (mm:ss) or (hh:mm) to the column's title");
    }
    double seconds =
        3600 * number(clock, 1) + 60 * number(clock, 2) + Double.parseDouble(clock.group(3));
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
