package dev.skymargin.connectors.files;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The forms on which deviations are reported to a monitoring agency. They have a fix and a level as
 * position reports do, and plain words such as Duration that mean other things in other files.
 */
final class DeviationForms {
  /** As much as a record's text may have. A longer story must not cost the report. */
  private static final int LONGEST_TEXT = 200;

  private static final Pattern CLOCK =
      Pattern.compile("(?:(\\d{1,2}):)?(\\d{1,3}):([0-5]\\d(?:\\.\\d{1,9})?)");
  private static final Pattern WITH_UNIT = Pattern.compile("(.{0,30}\\d) ?([A-Za-z]{1,7})\\.?");
  private static final Pattern UNIT_IN_TITLE =
      Pattern.compile("(?i).*[^a-z](s|secs?|seconds|mins?|minutes)\\W*");
  private static final Pattern NOT_KNOWN = Pattern.compile("(?i)n/?k|unk|unknown|not known|\\?");

  private DeviationForms() {}

  /** Whether a header is of height deviations. {@code has} says if it has one of our columns. */
  static boolean isOfHeights(
      Map<String, Column> columns, Predicate<String> has, ReadingRules rules) {
    if (has.test("levels_crossed")
        || rules.columns().containsKey("seconds")
        || rules.values().containsKey("seconds")) {
      return true;
    }
    Column seconds = columns.get("seconds");
    if (seconds != null && !Titles.key(seconds.title()).startsWith("sec")) {
      return true;
    }
    Column size = columns.get("deviation_nm");
    boolean lateral = size != null && !List.of("ft", "feet").contains(size.unit());
    if ((seconds == null && !has.test("duration"))
        || lateral
        || Stream.of("operation", "runway", "icao24", "time@landing", "time@takeoff")
            .anyMatch(has)) {
      return false;
    }
    boolean positions = (has.test("fix") && has.test("level")) || has.test("latitude");
    return !positions
        || seconds != null
        || size != null
        || has.test("category")
        || has.test("cause");
  }

  /** Lets the plain words stand for our columns, in a header that is known to be of deviations. */
  static void complete(Map<String, Column> columns, boolean ofHeights) {
    standIn(columns, "cause", "category");
    if (ofHeights) {
      standIn(columns, "duration", "seconds");
      standIn(columns, "place", "fix");
    }
  }

  /** What a reader must be told of a column of durations, if anything. */
  static @Nullable String warning(Map<String, Column> columns, boolean ofHeights) {
    Column column = columns.getOrDefault("seconds", columns.get("duration"));
    if (column == null) {
      return null;
    }
    if (!ofHeights) {
      return "the column '"
          + column.title()
          + "' is not read; if these are height deviations, say so in the site: files: [{columns:"
          + " {seconds: "
          + column.title()
          + "}}]";
    }
    return unit(column).isEmpty()
        ? "the column '"
            + column.title()
            + "' names no unit, so its plain numbers are read as seconds; if they are minutes, add"
            + " (min) to its title"
        : null;
  }

  /** Such as 90, 1.5 min or 0:01:30. Null if the form says that it is not known. */
  static @Nullable Double seconds(String text, Column column, Numeral numeral) throws BadCell {
    if (NOT_KNOWN.matcher(text).matches()) {
      return null;
    }
    Matcher clock = CLOCK.matcher(text);
    if (clock.matches()) {
      double lastTwo = 60 * Double.parseDouble(clock.group(2)) + Double.parseDouble(clock.group(3));
      if (clock.group(1) != null) {
        return 3600 * Double.parseDouble(clock.group(1)) + lastTwo;
      }
      if (!List.of("mmss", "hhmm").contains(column.unit())) {
        throw new BadCell("may be minutes or hours; add (mm:ss) or (hh:mm) to the column's title");
      }
      return column.unit().equals("mmss") ? lastTwo : 60 * lastTwo;
    }
    Matcher own = WITH_UNIT.matcher(text);
    double amount = numeral.read(own.matches() ? own.group(1) : text);
    return switch (own.matches() ? Titles.key(own.group(2)) : unit(column)) {
      case "", "s", "sec", "secs", "second", "seconds" -> amount;
      case "min", "mins", "minute", "minutes" -> 60 * amount;
      default -> {
        if (amount != 0) {
          throw new BadCell("is not in seconds or minutes");
        }
        yield amount;
      }
    };
  }

  /** Reads a number as its column writes them. */
  interface Numeral {
    double read(String text) throws BadCell;
  }

  /** Free text on one line. */
  static String words(String text) {
    String line = text.replaceAll("[\\s\\p{Cc}]+", " ").strip();
    // Capitals can be longer, as ß is SS.
    String upper = line.toUpperCase(Locale.ROOT);
    return upper.length() <= LONGEST_TEXT
        ? line
        : upper.substring(0, upper.offsetByCodePoints(LONGEST_TEXT, -2)) + "…";
  }

  private static String unit(Column column) {
    Matcher inTitle = UNIT_IN_TITLE.matcher(" " + column.title());
    return inTitle.matches() ? Titles.key(inTitle.group(1)) : column.unit();
  }

  private static void standIn(Map<String, Column> columns, String word, String ours) {
    if (columns.containsKey(word)) {
      columns.putIfAbsent(ours, columns.get(word));
    }
  }
}
