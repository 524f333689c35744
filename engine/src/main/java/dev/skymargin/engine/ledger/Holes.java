package dev.skymargin.engine.ledger;

import java.util.BitSet;

/**
 * Finds where a feed thinned out within hours, by Page's cumulative sum (1954): the log of how much
 * likelier the counts are at a share of the usual rate than at that rate, for a Poisson stream.
 */
final class Holes {
  /** A halved feed, and one that is all but dead. */
  private static final double[] SHARES = {0.5, 0.05};

  /** Odds of about 250 to 1. */
  private static final double ALARM = 5.5;

  /** A runway pauses now and then, so an alarm takes three slots at least. */
  private static final double MOST_OF_A_SLOT = 0.45 * ALARM;

  private Holes() {}

  /** The slots that are in a hole. */
  static BitSet among(double[] seen, double[] usual) {
    BitSet holes = new BitSet();
    for (double share : SHARES) {
      double perMovement = StrictMath.log(share);
      double evidence = 0;
      double most = 0;
      int start = 0;
      for (int slot = 0; slot < seen.length; slot++) {
        evidence += Math.min(MOST_OF_A_SLOT, seen[slot] * perMovement + (1 - share) * usual[slot]);
        if (evidence > most) {
          most = evidence;
          if (most > ALARM) {
            holes.set(start, slot + 1);
          }
        } else if (evidence <= 0 || evidence < most - ALARM) {
          // As sure that it has ended as that it began.
          evidence = 0;
          most = 0;
          start = slot + 1;
        }
      }
      // One that has not plainly ended goes on.
      holes.set(start, most > ALARM ? seen.length : start);
    }
    return holes;
  }
}
