package dev.skymargin.engine.doubt;

import dev.skymargin.schemas.Operation;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** A doubt in words: what is missing, since when, and what settles it. */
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

  static String missing(
      DoubtKind kind,
      double amount,
      @Nullable Operation operation,
      @Nullable String route,
      String period) {
    String noun =
        route != null
            ? "flight"
            : operation == null
                ? "movement"
                : operation == Operation.landing ? "landing" : "take-off";
    String what = about(amount, noun) + (route == null ? "" : " on " + route);
    boolean one = StrictMath.round(amount) <= 1;
    String missing = what + (one ? " is" : " are") + " missing " + period;
    String total = route == null ? "the tower's total" : "the route's total";
    return switch (kind) {
      case FALL -> missing + ". Load them, or send " + total + " for that time";
      case OUTAGE ->
          missing + ", when next to nothing came. Load them, or send " + total + " for those days";
      case SECOND_SOURCE -> missing + ", by a second source. Load them, or correct its count";
      case BALANCE ->
          missing
              + ", to match the "
              + (operation == Operation.landing ? "take-offs" : "landings")
              + ". Load them, or send "
              + total
              + " of "
              + noun
              + "s";
      case REJECTS ->
          what
              + " could not be used "
              + period
              + ". Mend the file or the site and load it again under its name, or send "
              + total;
      case CORRECTION ->
          what
              + " "
              + period
              + " gave way to another with the same id, over 6 hours apart. Load them again with"
              + " ids of their own, or send "
              + total;
      case MISSED_GATE ->
          what
              + " "
              + period
              + " reported on both sides of the gate, and not at it. Load the gate's reports, or"
              + " send "
              + total;
      default -> throw new IllegalArgumentException(kind.label() + " is not missing traffic");
    };
  }
}
