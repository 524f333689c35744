package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.TimedTable;
import dev.skymargin.engine.state.Unpacker;
import org.jspecify.annotations.Nullable;

/** The size of one category over time: its latest count, and the dated changes after that. */
final class CategorySize {
  private static final Packer STATE = Packer.of("state");

  private final Table table;
  private final TimedTable changes;
  private final Saver saver;
  private @Nullable Long count;
  private long countMs = Long.MIN_VALUE;

  /** The two sums hold the changes in {@code (countMs, summedToMs]}. */
  private long summedToMs = Long.MIN_VALUE;

  private long seenSum;

  /**
   * Withdrawals of aircraft never seen to register: they leave a count, but not a register that
   * began empty.
   */
  private long presumedSum;

  CategorySize(Table table) {
    this.table = table;
    changes = new TimedTable(table.part("changes"));
    saver = table.saver(this::write);
    Unpacker state = table.get(STATE);
    if (state != null) {
      count = state.optionalWhole();
      countMs = state.whole();
      summedToMs = state.whole();
      seenSum = state.whole();
      presumedSum = state.whole();
    }
  }

  Traffic.Outcome setCount(long timeMs, long aircraft) {
    if (timeMs < countMs) {
      return Traffic.Outcome.IGNORED;
    }
    Traffic.Outcome outcome = timeMs == countMs ? Traffic.Outcome.REPLACED : Traffic.Outcome.ADDED;
    sumTo(StrictMath.max(summedToMs, timeMs));
    changes.forEach(
        countMs + 1, timeMs + 1, (key, change) -> addToSums(-change.whole(), -change.whole()));
    changes.forget(countMs + 1, timeMs + 1);
    count = aircraft;
    countMs = timeMs;
    saver.changed();
    return outcome;
  }

  void change(long timeMs, long seen, long presumed) {
    if (timeMs <= countMs) {
      return;
    }
    Unpacker stored = changes.get(Packer.of(timeMs));
    long allSeen = seen + (stored == null ? 0 : stored.whole());
    long allPresumed = presumed + (stored == null ? 0 : stored.whole());
    if (allSeen == 0 && allPresumed == 0) {
      changes.delete(Packer.of(timeMs));
    } else {
      changes.put(Packer.of(timeMs), Packer.of(allSeen).whole(allPresumed));
    }
    if (timeMs <= summedToMs) {
      addToSums(seen, presumed);
      saver.changed();
    }
  }

  long countMs() {
    return countMs;
  }

  /** The size at a time that is not before the count. */
  long at(long timeMs) {
    if (timeMs != summedToMs) {
      sumTo(timeMs);
      saver.changed();
    }
    return StrictMath.max(0, count == null ? seenSum : count + seenSum + presumedSum);
  }

  private void sumTo(long timeMs) {
    long sign = timeMs > summedToMs ? 1 : -1;
    changes.forEach(
        StrictMath.min(timeMs, summedToMs) + 1,
        StrictMath.max(timeMs, summedToMs) + 1,
        (key, change) -> addToSums(sign * change.whole(), sign * change.whole()));
    summedToMs = timeMs;
  }

  private void addToSums(long seen, long presumed) {
    seenSum += seen;
    presumedSum += presumed;
  }

  private void write() {
    table.put(
        STATE,
        new Packer()
            .optionalWhole(count)
            .whole(countMs)
            .whole(summedToMs)
            .whole(seenSum)
            .whole(presumedSum));
  }
}
