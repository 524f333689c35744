package dev.skymargin.engine.window;

import java.util.Arrays;

/** Takes what one fact adds to a group's totals. Whole numbers, so that expiry leaves no drift. */
@FunctionalInterface
public interface Tally {
  /** Every call for one group has the same number of amounts. */
  void add(long timeMs, String group, long... amounts);

  /** Takes the same facts out again. */
  default Tally reversed() {
    return (timeMs, group, amounts) -> {
      long[] negative = new long[amounts.length];
      Arrays.setAll(negative, i -> -amounts[i]);
      add(timeMs, group, negative);
    };
  }
}
