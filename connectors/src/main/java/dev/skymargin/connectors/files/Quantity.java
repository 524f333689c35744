package dev.skymargin.connectors.files;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The numeric columns: their units, and how to read a number whose separators could mean either
 * thing.
 */
enum Quantity {
  COUNT(Map.of()),
  MTOW_KG(Map.of("kgs?", 1.0, "t|tonnes", 1000.0, "lbs?", 0.45359237)),
  LEVEL(Map.of("fl|100ft", 1.0, "ft|feet", 0.01, "m", 0.01 / 0.3048)),
  SPEED(Map.of("kts?|kn|knots", 1.0, "kmh", 1 / 1.852, "ms", 3.6 / 1.852, "mph", 1.609344 / 1.852)),
  DEVIATION_NM(Map.of("nm", 1.0, "km", 1 / 1.852, "m", 1 / 1852.0)),
  DEGREES(Map.of()),
  SECONDS(Map.of("s|secs?|seconds?|mmss|hhmm|hhmmss", 1.0, "mins?|minutes?", 60.0)),
  ALTITUDE_FT(Map.of("ft|feet", 1.0, "fl|100ft", 100.0, "m|metres|meters", 1 / 0.3048)),
  CLIMB_FPM(Map.of("ftmin|fpm", 1.0, "ms", 60 / 0.3048));

  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
  private static final Pattern UNIT_IN_CELL = Pattern.compile("(.{0,30}\\d) ?([A-Za-z/]{1,7})\\.?");
  private static final Pattern EITHER_WAY = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
  private static final Pattern DOT_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
  private static final Pattern SPACE_IN_NUMBER =
      Pattern.compile("(?<=\\d)[ '\u2019\u202f](?=\\d{3})");

  /** By a pattern of the unit's spellings. */
  @SuppressWarnings("ImmutableEnumChecker") // Map.of
  private final Map<String, Double> factors;

  Quantity(Map<String, Double> factors) {
    this.factors = factors;
  }

  /** Null for a field that is no number. */
  static @Nullable Quantity of(String field) {
    return switch (field) {
      case "count", "expected", "landings", "levels_crossed" -> COUNT;
      case "seconds" -> SECONDS;
      case "mtow_kg" -> MTOW_KG;
      case "level" -> LEVEL;
      case "speed", "groundspeed" -> SPEED;
      case "deviation_nm" -> DEVIATION_NM;
      case "latitude", "longitude", "track" -> DEGREES;
      case "altitude", "geoaltitude" -> ALTITUDE_FT;
      case "vertical_rate" -> CLIMB_FPM;
      default -> null;
    };
  }

  /** What turns a header's unit into ours, or null if it is none that we know. */
  @Nullable Double factor(String unit) {
    if (this == COUNT
        && unit.matches(
            ".*(thousand|millier|milhares|migliaia|tausend).*|(en)?miles|tsd|(x|in)?1?000s?")) {
      return 1000.0;
    }
    return unit.isEmpty() || factors.isEmpty() ? Double.valueOf(1) : named(unit);
  }

  private @Nullable Double named(String unit) {
    return factors.keySet().stream().filter(unit::matches).findAny().map(factors::get).orElse(null);
  }

  /** Reads a value, in our unit. {@code decimal} settles one that fits in both ways. */
  double read(String text, double factor, Plan.@Nullable Decimal decimal) throws BadCell {
    if (this != LEVEL && isPlain(text)) {
      return Double.parseDouble(text) * factor;
    }
    if (this == ALTITUDE_FT && text.matches("(?i)FL? ?\\d{1,3}")) {
      return 100 * Double.parseDouble(text.replaceAll("\\D", ""));
    }
    Matcher withUnit = UNIT_IN_CELL.matcher(text);
    Double ownFactor = withUnit.matches() ? named(Titles.key(withUnit.group(2))) : null;
    if (ownFactor != null) {
      return read(withUnit.group(1), ownFactor, decimal);
    }
    String digits = bare(text);
    boolean decimalComma =
        DOT_GROUPS.matcher(digits).matches()
            || (digits.contains(",") && !COMMA_GROUPS.matcher(digits).matches());
    if (EITHER_WAY.matcher(digits).matches()) {
      Boolean settled = showsDecimalComma(text, factor);
      if (settled == null && decimal == null) {
        throw new BadCell(
            "may have decimals or thousands; say which in the site, as in files: [{decimal:"
                + " comma}]");
      }
      decimalComma = settled != null ? settled : decimal == Plan.Decimal.comma;
    }
    String plain =
        decimalComma ? digits.replace(".", "").replace(',', '.') : digits.replace(",", "");
    boolean wellGrouped =
        !(digits.contains(",") && digits.contains("."))
            || COMMA_GROUPS.matcher(digits).matches()
            || DOT_GROUPS.matcher(digits).matches();
    if (!wellGrouped || !PLAIN.matcher(plain).matches()) {
      throw new BadCell(this == SECONDS ? "is not in seconds or minutes" : "is not a number");
    }
    double value = Double.parseDouble(plain) * factor;
    // No flight level has four digits, so those are feet.
    return this == LEVEL && factor == 1 && value >= 1000 ? value / 100 : value;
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

  /** Without what a flight plan puts around it: F350, N0470. */
  private String bare(String text) {
    String digits = SPACE_IN_NUMBER.matcher(text).replaceAll("").replace('\u2212', '-');
    if (digits.isEmpty() || Character.isDigit(digits.charAt(0))) {
      return digits;
    }
    return this == LEVEL
        ? digits.replaceFirst("(?i)^FL? ?", "")
        : this == SPEED ? digits.replaceFirst("(?i)^N", "") : digits;
  }

  /** Null if the text does not show it. */
  @Nullable Boolean showsDecimalComma(String text, double factor) {
    String digits = bare(text);
    boolean hasComma = digits.contains(",");
    if (EITHER_WAY.matcher(digits).matches()) {
      double asDecimal = Double.parseDouble(digits.replace(',', '.')) * factor;
      boolean decimalFits = fits(asDecimal);
      return decimalFits == fits(1000 * asDecimal) ? null : decimalFits == hasComma;
    }
    if (COMMA_GROUPS.matcher(digits).matches() || DOT_GROUPS.matcher(digits).matches()) {
      return DOT_GROUPS.matcher(digits).matches();
    }
    return digits.matches("[-+]?\\d+[.,]\\d+") ? hasComma : null;
  }

  private boolean fits(double value) {
    return switch (this) {
      case COUNT -> Math.abs(value - Math.rint(value)) < 1e-6;
      case MTOW_KG -> value >= 100 && value <= 700_000;
      case LEVEL -> value >= 100 && value <= 70_000;
      case SPEED -> value >= 30 && value <= 2000;
      case DEVIATION_NM -> Math.abs(value) <= 500;
      case DEGREES -> Math.abs(value) <= 360;
      case SECONDS -> value <= 86_400;
      case ALTITUDE_FT -> Math.abs(value) <= 70_000;
      case CLIMB_FPM -> Math.abs(value) <= 30_000;
    };
  }
}
