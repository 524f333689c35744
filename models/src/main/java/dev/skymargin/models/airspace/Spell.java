package dev.skymargin.models.airspace;

/**
 * A pair's passing or loss of separation, or a part of one.
 *
 * @param closeMs how long it held, between its ends
 * @param overlapMs how long the two were within their mean diameter of each other
 * @param closest for a passing where h is least, and for a loss where the least was kept
 */
public record Spell(
    double fromMs,
    double toMs,
    double closeMs,
    double overlapMs,
    double leastNm,
    double leastFt,
    Closest closest) {
  /**
   * Both aircraft at one time.
   *
   * @param kept the share of the minima, for a loss. It is 0 for a passing, so that h alone decides
   */
  public record Closest(
      Position first, Position second, double kept, double apartNm, double angleDeg) {
    boolean isBefore(double otherKept, double otherNm) {
      return kept < otherKept || (kept == otherKept && apartNm <= otherNm);
    }
  }

  /** With a later one of the same pair, as one event. */
  public Spell and(Spell later) {
    return new Spell(
        fromMs,
        later.toMs,
        closeMs + later.closeMs,
        overlapMs + later.overlapMs,
        Math.min(leastNm, later.leastNm),
        Math.min(leastFt, later.leastFt),
        closest.isBefore(later.closest.kept, later.closest.apartNm) ? closest : later.closest);
  }
}
