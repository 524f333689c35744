package dev.skymargin.engine.ledger;

import java.util.BitSet;

/**
 * Finds where a feed thinned out within hours, by Page's cumulative sum (1954): the log of how much
 * likelier the counts are at a share of the usual rate than at that rate, for a Poisson stream.
 */
final class Holes {
  /** Odds of about 250 to 1. */
  private static final double ALARM = 5.5;

  /** A runway pauses now and then, so an alarm takes three slots at least. */
  private static final double MOST_OF_A_SLOT = 0.45 * ALARM;

  /** The sum for one share, which has been at most so high since the slot where it starts. */
  private record Sum(double share, double perMovement, double evidence, double most, int start) {
    Sum(double share) {
      this(share, StrictMath.log(share), 0, 0, 0);
    }

    Sum after(int slot, double seen, double usual, BitSet holes) {
      double now = evidence + Math.min(MOST_OF_A_SLOT, seen * perMovement + (1 - share) * usual);
      if (now > most) {
        holes.set(start, now > ALARM ? slot + 1 : start);
        return new Sum(share, perMovement, now, now, start);
      }
      // As sure that it has ended as that it began.
      return now <= 0 || now < most - ALARM
          ? new Sum(share, perMovement, 0, 0, slot + 1)
          : new Sum(share, perMovement, now, most, start);
    }
  }

  /** A halved feed, and one that is all but dead. */
  private final Sum[] sums = {new Sum(0.5), new Sum(0.05)};

  private final BitSet found = new BitSet();
  private int slots;

  /** How many it has taken. */
  int slots() {
    return slots;
  }

  /** Takes the next slot. */
  void add(double seen, double usual) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] = sums[i].after(slots, seen, usual, found);
    }
    slots++;
  }

  /** The slots that are in a hole, if one more ends them. That one is not taken. */
  BitSet endingWith(double seen, double usual) {
    BitSet holes = new BitSet();
    holes.or(found);
    for (Sum before : sums) {
      Sum sum = before.after(slots, seen, usual, holes);
      // One that has not plainly ended goes on.
      holes.set(sum.start, sum.most > ALARM ? slots + 1 : sum.start);
    }
    return holes;
  }
}
