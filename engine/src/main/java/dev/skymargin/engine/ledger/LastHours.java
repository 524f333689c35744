package dev.skymargin.engine.ledger;

import static dev.skymargin.engine.doubt.LocalDays.SLOT_MS;

import dev.skymargin.engine.doubt.DoubtKind;
import java.util.BitSet;
import java.util.List;

/**
 * Holds a reconciliation's yesterday and today against the same hours of trusted days. A slot that
 * has passed is read once, unless traffic comes late for it, so a tick reads only the last.
 */
final class LastHours {
  private final Ledger ledger;
  private final Reconciliation reconciliation;
  private final long yesterdayMs;
  private final int firstOfToday;
  private final double[] seen;
  private final double[] usual;

  /** Among the slots that have passed. */
  private Holes passed = new Holes();

  LastHours(Ledger ledger, Reconciliation reconciliation) {
    this.ledger = ledger;
    this.reconciliation = reconciliation;
    yesterdayMs = ledger.days.startMs(reconciliation.today - 1);
    firstOfToday = slotsBefore(ledger.days.startMs(reconciliation.today));
    seen = new double[slotsBefore(ledger.days.startMs(reconciliation.today + 1))];
    usual = new double[seen.length];
  }

  /** Adds the falls up to a time of today. Nothing before {@code changedFromMs} has changed. */
  void addFalls(long testedToMs, long changedFromMs, List<Gap> gaps) {
    int end = slotsBefore(testedToMs);
    int last = end - 1;
    if (passed.slots() > last || changedFromMs < startMs(passed.slots())) {
      passed = new Holes();
    }
    for (int slot = passed.slots(); slot < last; slot++) {
      read(slot);
      passed.add(seen[slot], usual[slot]);
    }
    read(last);
    usual[last] *= (double) (testedToMs - startMs(last)) / SLOT_MS;

    BitSet holes = passed.endingWith(seen[last], usual[last]);
    double usualToday = sum(usual, firstOfToday, end);
    if (usualToday >= DayTests.ENOUGH_TO_TELL
        && holes.length() <= firstOfToday
        && DayTests.fell(sum(seen, firstOfToday, end), usualToday)) {
      holes.set(firstOfToday, end);
    }
    for (int first = holes.nextSetBit(isYesterdayDoubted() ? firstOfToday : 0); first >= 0; ) {
      int after = Math.min(holes.nextClearBit(first), first < firstOfToday ? firstOfToday : end);
      gaps.add(
          reconciliation.shortfall(
              DoubtKind.FALL,
              startMs(first),
              Math.min(testedToMs, startMs(after)),
              sum(usual, first, after) - sum(seen, first, after)));
      first = holes.nextSetBit(after);
    }
  }

  private boolean isYesterdayDoubted() {
    int yesterday = (int) (reconciliation.today - 1 - reconciliation.firstDay);
    return yesterday >= 0 && reconciliation.tests.shortfall(yesterday) > 0;
  }

  /** One that a second source speaks of is left to that. */
  private void read(int slot) {
    seen[slot] = 0;
    usual[slot] = 0;
    if (reconciliation.counted.isEmpty()
        || SecondSource.share(reconciliation.counted, startMs(slot), startMs(slot + 1)) <= 0) {
      long day = slot < firstOfToday ? reconciliation.today - 1 : reconciliation.today;
      int ofDay = slot < firstOfToday ? slot : slot - firstOfToday;
      for (Timeline timeline : ledger.seen) {
        seen[slot] += timeline.inSlot(day, ofDay);
      }
      usual[slot] = reconciliation.usualSlots(day)[ofDay];
    }
  }

  /** With one that has only begun. */
  private int slotsBefore(long timeMs) {
    return (int) ((timeMs - yesterdayMs + SLOT_MS - 1) / SLOT_MS);
  }

  private long startMs(int slot) {
    return yesterdayMs + slot * SLOT_MS;
  }

  private static double sum(double[] slots, int first, int end) {
    double sum = 0;
    for (int slot = first; slot < end; slot++) {
      sum += slots[slot];
    }
    return sum;
  }
}
