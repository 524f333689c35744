package dev.skymargin.engine.site;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as text. Not by {@code Double.toString}, whose output changed in Java 19. */
public final class Decimals {
  private static final MathContext DIGITS = new MathContext(12);

  private Decimals() {}

  /** "1 row" or "1,200 rows". */
  public static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** 1200, 0.8 or 1e-5. */
  public static String shortest(double value) {
    double size = StrictMath.abs(value);
    return size == 0 || (size >= 0.001 && size < 1e7)
        ? rounded(value).toPlainString()
        : scientific(value);
  }

  /** The same to three digits. */
  public static String rough(double value) {
    return shortest(new BigDecimal(value, new MathContext(3)).doubleValue());
  }

  /** For people: four significant digits, or a whole number from 1,000 on. */
  public static String readable(double value) {
    return StrictMath.abs(value) >= 1000 && StrictMath.abs(value) < 1e12
        ? String.format(Locale.ROOT, "%,d", StrictMath.round(value))
        : shortest(new BigDecimal(value, new MathContext(4)).doubleValue());
  }

  /** 1e-5 or 2.5e-3: how a level is spelt in a subject. */
  public static String scientific(double value) {
    BigDecimal number = rounded(value);
    int exponent = number.precision() - number.scale() - 1;
    return number.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** A length of time in its largest fitting unit, rounded down to a tenth: 12h, 1.9d. */
  public static String duration(long ms) {
    long[] unitMs = {86_400_000, 3_600_000, 60_000, 1000};
    int unit = 0;
    while (unit < unitMs.length - 1 && ms < unitMs[unit]) {
      unit++;
    }
    return BigDecimal.valueOf(ms * 10 / unitMs[unit], 1).stripTrailingZeros().toPlainString()
        + "dhms".charAt(unit);
  }

  private static BigDecimal rounded(double value) {
    return new BigDecimal(value, DIGITS).stripTrailingZeros();
  }
}
