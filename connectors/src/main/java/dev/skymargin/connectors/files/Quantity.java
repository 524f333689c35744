package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Plan.Decimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The numeric columns, each with the values that it can have and its units. The values settle a
 * number whose separator could mean either thing.
 */
@SuppressWarnings("ImmutableEnumChecker") // Its map does not change.
enum Quantity {
  COUNT("count|expected|landings|levels_crossed", 0, 0, Map.of()),
  MASS_KG("mtow_kg", 100, 700_000, Map.of("kg|kgs", 1.0, "t|tonnes", 1000.0, "lb|lbs", 0.45359237)),
  LEVEL("level", 100, 70_000, Map.of("f|fl|100ft", 1.0, "ft|feet", 0.01, "m", 0.01 / 0.3048)),
  SPEED_KT(
      "speed|groundspeed",
      30,
      2000,
      Map.of(
          "n|kt|kts|kn|knots", 1.0, "kmh", 1 / 1.852, "ms", 3.6 / 1.852, "mph", 1.609344 / 1.852)),
  DISTANCE_NM("deviation_nm", -500, 500, Map.of("nm", 1.0, "km", 1 / 1.852, "m", 1 / 1852.0)),
  DEGREES("latitude|longitude|track", -360, 360, Map.of()),
  SECONDS(
      "seconds",
      0,
      86_400,
      Map.of("s|sec|secs|second|seconds|mmss|hhmm|hhmmss", 1.0, "min|mins|minute|minutes", 60.0)),
  ALTITUDE_FT(
      "altitude|geoaltitude",
      -70_000,
      70_000,
      Map.of("ft|feet", 1.0, "f|fl|100ft", 100.0, "m|metres|meters", 1 / 0.3048)),
  CLIMB_FPM("vertical_rate", -30_000, 30_000, Map.of("ftmin|fpm", 1.0, "ms", 60 / 0.3048));

  private static final Map<String, Quantity> BY_FIELD = new HashMap<>();
  private static final Pattern THOUSANDS =
      Pattern.compile(
          ".*(thousand|millier|milhares|migliaia|tausend).*|(en)?miles|tsd|(x|in)?1?000s?");
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
  private static final Pattern EITHER_WAY = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([.,])\\d{3}(\\1\\d{3})*((?!\\1)[.,]\\d*)?");
  private static final Pattern SPACE = Pattern.compile("(?<=\\d)[ '\u2019\u202f](?=\\d{3})");

  /** A unit may follow the number, or stand before it as in a flight plan's F350 and N0470. */
  private static final List<Pattern> WITH_UNIT =
      List.of(
          Pattern.compile("(?<number>.{0,30}\\d) ?(?<unit>[A-Za-z/]{1,7})\\.?"),
          Pattern.compile("(?i)(?<unit>FL?|N) ?(?<number>\\d.{0,30})"));

  static {
    for (Quantity quantity : values()) {
      List.of(quantity.fields.split("\\|")).forEach(field -> BY_FIELD.put(field, quantity));
    }
  }

  private final String fields;
  private final double least;
  private final double most;
  private final Map<String, Double> factors = new HashMap<>();

  Quantity(String fields, double least, double most, Map<String, Double> units) {
    this.fields = fields;
    this.least = least;
    this.most = most;
    units.forEach(
        (names, factor) -> List.of(names.split("\\|")).forEach(name -> factors.put(name, factor)));
  }

  /** Null for a field that is no number. */
  static @Nullable Quantity of(String field) {
    return BY_FIELD.get(field);
  }

  /** What turns a header's unit into ours, or null if it is none that we know. */
  @Nullable Double factor(String unit) {
    if (unit.isEmpty() || factors.isEmpty()) {
      return this == COUNT && THOUSANDS.matcher(unit).matches() ? 1000.0 : 1.0;
    }
    return factors.get(unit);
  }

  /** Reads a value, in our unit. {@code decimal} settles one that fits in both ways. */
  double read(String text, double factor, @Nullable Decimal decimal) throws BadCell {
    String plain = text;
    if (!isPlain(text)) {
      Matcher parts = Words.firstMatch(WITH_UNIT, text, Matcher::matches);
      Double own = parts == null ? null : factors.get(Titles.key(parts.group("unit")));
      if (parts != null && own != null) {
        return read(parts.group("number"), own, decimal);
      }
      plain = withPoint(text, factor, decimal);
    }
    double value = Double.parseDouble(plain) * factor;
    // No flight level has four digits, so those are feet.
    return this == LEVEL && factor == 1 && value >= 1000 ? value / 100 : value;
  }

  /** Null if the text does not show it. */
  @Nullable Decimal decimalShownBy(String text, double factor) {
    String digits = bare(text);
    Decimal own = digits.contains(",") ? Decimal.comma : Decimal.point;
    Matcher groups = GROUPS.matcher(digits);
    if (EITHER_WAY.matcher(digits).matches()) {
      double asDecimal = Double.parseDouble(digits.replace(',', '.')) * factor;
      if (fits(asDecimal) || !fits(1000 * asDecimal)) {
        return fits(asDecimal) == fits(1000 * asDecimal) ? null : own;
      }
    }
    if (groups.matches()) {
      return groups.group(1).equals(".") ? Decimal.comma : Decimal.point;
    }
    return digits.matches("[-+]?\\d+[.,]\\d+") ? own : null;
  }

  /** A count is whole, also once its thousands have been multiplied. */
  boolean fits(double value) {
    return this == COUNT
        ? Math.abs(value - Math.rint(value)) < 1e-6
        : value >= least && value <= most;
  }

  private String withPoint(String text, double factor, @Nullable Decimal decimal) throws BadCell {
    String digits = bare(text);
    Decimal shown = decimalShownBy(text, factor);
    if (shown == null && EITHER_WAY.matcher(digits).matches()) {
      shown = decimal;
      if (shown == null) {
        throw new BadCell(
            "may have decimals or thousands; say which in the site, as in files: [{decimal:"
                + " comma}]");
      }
    }
    // Where nothing shows thousands, a comma can only stand for the point.
    String ungrouped =
        shown == null ? digits : digits.replace(shown == Decimal.comma ? "." : ",", "");
    String plain = ungrouped.replace(',', '.');
    if (!PLAIN.matcher(plain).matches()) {
      throw new BadCell(this == SECONDS ? "is not in seconds or minutes" : "is not a number");
    }
    return plain;
  }

  /** Digits, with no separator or one point that cannot stand for thousands. Most cells are. */
  private static boolean isPlain(String text) {
    int point = text.indexOf('.');
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return false;
      }
    }
    return Character.isDigit(text.charAt(text.length() - 1))
        && (point < 0 || text.length() - point != 4);
  }

  private static String bare(String text) {
    return SPACE.matcher(text).replaceAll("").replace('\u2212', '-');
  }
}
