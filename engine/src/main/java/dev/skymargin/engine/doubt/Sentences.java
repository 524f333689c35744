package dev.skymargin.engine.doubt;

import java.math.BigDecimal;
import java.math.MathContext;

/** The words that doubts share. */
public final class Sentences {
  private Sentences() {}

  /** "1 movement", "40 movements" or "about 3,900 movements". */
  public static String about(double amount, String noun) {
    long whole = Math.max(1, StrictMath.round(amount));
    long rough = new BigDecimal(whole).round(new MathContext(2)).longValue();
    return (rough == whole ? "" : "about ")
        + Long.toString(rough).replaceAll("(?<=\\d)(?=(\\d{3})+$)", ",")
        + " "
        + noun
        + (whole == 1 ? "" : "s");
  }
}
