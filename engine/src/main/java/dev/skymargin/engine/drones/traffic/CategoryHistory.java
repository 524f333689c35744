package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** When a category was last updated, and whether it has fallen by more than a register does. */
final class CategoryHistory {
  private static final double FALLEN_SHARE = 0.75;
  private static final long FALL_WITHIN_MS = 90 * Timing.DAY_MS;

  /** A yearly count that loses a digit falls below this, however long after the last. */
  private static final double LOST_DIGIT_SHARE = 0.2;

  private static final Packer STATE = new Packer();

  /** The category's size at a time. */
  record Size(long timeMs, long aircraft) {}

  private final Table table;
  private final Saver saver;
  private final boolean seesLostDigits;

  /**
   * The sizes of the last 90 days that no later one has reached, in time order. At most one a day,
   * but for the last.
   */
  private final List<Size> peaks = new ArrayList<>();

  private long updatedMs = Long.MIN_VALUE;

  /** When the first peak was seen to have fallen, until a later count confirms that. */
  private @Nullable Long fellMs;

  /** Sizes up to this time are from before a fall that was confirmed. */
  private long confirmedMs = Long.MIN_VALUE;

  CategoryHistory(Table table, boolean seesLostDigits) {
    this.seesLostDigits = seesLostDigits;
    this.table = table;
    saver = table.saver(this::write);
    Unpacker state = table.get(STATE);
    if (state != null) {
      updatedMs = state.whole();
      confirmedMs = state.whole();
      fellMs = state.optionalWhole();
      while (state.hasMore()) {
        peaks.add(new Size(state.whole(), state.whole()));
      }
    }
  }

  boolean isNew() {
    return updatedMs == Long.MIN_VALUE;
  }

  long updatedMs() {
    return updatedMs;
  }

  /** The size before a fall that is not confirmed. */
  @Nullable Size beforeFall() {
    return fellMs == null ? null : peaks.get(0);
  }

  /** Notes an event, which makes the sizes that were taken since its time wrong. */
  void change(long timeMs) {
    updatedMs = Math.max(updatedMs, timeMs);
    forget(size -> size.timeMs >= timeMs);
    saver.changed();
  }

  /** Notes a count, which may be a late one. */
  void count(long timeMs, long aircraft) {
    updatedMs = Math.max(updatedMs, timeMs);
    if (fellMs != null && timeMs > fellMs) {
      confirmedMs = fellMs;
      forget(size -> true);
    }
    // What was taken for the size since then rested on the count before.
    forget(size -> size.timeMs >= timeMs && timeMs == updatedMs);
    take(new Size(timeMs, aircraft));
  }

  void take(Size size) {
    forget(other -> other.timeMs == size.timeMs);
    if (size.timeMs > confirmedMs) {
      peaks.add(size);
      peaks.sort(Comparator.comparingLong(Size::timeMs));
    }
    if (!peaks.isEmpty()) {
      keepPeaks();
    }
    saver.changed();
  }

  private void keepPeaks() {
    Size last = peaks.get(peaks.size() - 1);
    Size held = beforeFall();
    long largest = -1;
    int lastButOne = peaks.size() - 2;
    for (int i = peaks.size() - 1; i >= 0; i--) {
      Size each = peaks.get(i);
      boolean sameDay =
          i > 0
              && i < peaks.size() - 1
              && each.timeMs - peaks.get(i - 1).timeMs < Timing.DAY_MS
              && peaks.get(i - 1).aircraft > each.aircraft;
      boolean lostDigit =
          seesLostDigits
              && i == lastButOne
              && (double) last.aircraft < LOST_DIGIT_SHARE * (double) each.aircraft;
      if (each.aircraft <= largest
          || sameDay
          || (last.timeMs - each.timeMs > FALL_WITHIN_MS && !each.equals(held) && !lostDigit)) {
        peaks.remove(i);
      } else {
        largest = each.aircraft;
      }
    }
    boolean fallen = (double) last.aircraft < FALLEN_SHARE * (double) peaks.get(0).aircraft;
    fellMs = !fallen ? null : fellMs == null ? Long.valueOf(last.timeMs) : fellMs;
  }

  private void forget(Predicate<Size> test) {
    fellMs = !peaks.isEmpty() && test.test(peaks.get(0)) ? null : fellMs;
    peaks.removeIf(test);
  }

  private void write() {
    Packer state = Packer.of(updatedMs).whole(confirmedMs).optionalWhole(fellMs);
    peaks.forEach(size -> state.whole(size.timeMs).whole(size.aircraft));
    table.put(STATE, state);
  }
}
