package dev.skymargin.engine.ledger;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.schemas.Operation;
import org.jspecify.annotations.Nullable;

/** A shortfall in words: what is missing, since when, and what settles it. */
final class MissingTraffic {
  private MissingTraffic() {}

  static String of(
      DoubtKind kind,
      double amount,
      @Nullable Operation operation,
      @Nullable String route,
      String routeNoun,
      String period) {
    String noun =
        route != null
            ? routeNoun
            : operation == null
                ? "movement"
                : operation == Operation.landing ? "landing" : "take-off";
    String what = Sentences.about(amount, noun) + (route == null ? "" : " on " + route);
    boolean one = StrictMath.round(amount) <= 1;
    String missing = what + (one ? " is" : " are") + " missing " + period;
    String total =
        route == null
            ? "the tower's total"
            : routeNoun.equals("flight") ? "the route's total" : "the total";
    return switch (kind.label()) {
      case "fall" -> missing + ". Load them, or send " + total + " for that time";
      case "outage" ->
          missing + ", when next to nothing came. Load them, or send " + total + " for those days";
      case "second-source" -> missing + ", by a second source. Load them, or correct its count";
      case "balance" ->
          missing
              + ", to match the "
              + (operation == Operation.landing ? "take-offs" : "landings")
              + ". Load them, or send "
              + total
              + " of "
              + noun
              + "s";
      case "rejects" ->
          what
              + " could not be used "
              + period
              + ". Mend the file or the site and load it again under its name, or send "
              + total;
      case "correction" ->
          what
              + " "
              + period
              + " gave way to another with the same id, over 6 hours apart. Load them again with"
              + " ids of their own, or send "
              + total;
      case "missed-gate" ->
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
