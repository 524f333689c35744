package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.window.SlidingWindows;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An airport's traffic in a window, with the part of each count that lies inside it. */
record WindowSums(
    SlidingWindows windows, CountLog counts, Grouping grouping, @Nullable Overlaps overlaps) {
  /**
   * The totals hold a count whole while its start is inside. Those across either edge are put right
   * here.
   */
  GroupSums in(Timing.Window window, long asOfMs, List<CountLog.Count> unfinished) {
    long edgeMs = windows.edgeMs(window);
    if (edgeMs > asOfMs) {
      return new GroupSums(grouping);
    }
    GroupSums sums = new GroupSums(grouping, windows.totals(window));
    List<CountLog.Count> acrossEdge = counts.spanning(edgeMs);
    addShares(sums, acrossEdge, count -> count.shareFrom(edgeMs));
    addShares(sums, unfinished, count -> -count.shareFrom(asOfMs));
    if (overlaps != null && !(acrossEdge.isEmpty() && unfinished.isEmpty())) {
      overlaps.correct(
          sums, Stream.concat(acrossEdge.stream(), unfinished.stream()).toList(), edgeMs, asOfMs);
    }
    return sums;
  }

  private void addShares(
      GroupSums sums, List<CountLog.Count> some, ToDoubleFunction<CountLog.Count> share) {
    some.forEach(
        count ->
            grouping
                .of(count.flown(), null)
                .tally(sums.times(share.applyAsDouble(count) * (double) count.movements()), 0, 1));
  }
}
