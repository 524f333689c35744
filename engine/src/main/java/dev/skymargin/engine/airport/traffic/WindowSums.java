package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.airport.figures.Census;
import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.window.SlidingWindows;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An airport's traffic in a window, with the part of each count that lies inside it. */
final class WindowSums {
  /** A window's totals, and the same as traffic. */
  record InWindow(GroupSums sums, Census census) {}

  private record Kept(long revision, InWindow traffic) {}

  private final Airport airport;
  private final SlidingWindows windows;
  private final CountLog counts;
  private final Grouping grouping;
  private final @Nullable Overlaps overlaps;

  /** By the window's label. At most ticks no movement has entered or left. */
  private final Map<String, Kept> kept = new HashMap<>();

  WindowSums(
      Airport airport,
      SlidingWindows windows,
      CountLog counts,
      Grouping grouping,
      @Nullable Overlaps overlaps) {
    this.airport = airport;
    this.windows = windows;
    this.counts = counts;
    this.grouping = grouping;
    this.overlaps = overlaps;
  }

  SlidingWindows windows() {
    return windows;
  }

  /** The counts that have begun and not yet ended. */
  List<CountLog.Count> unfinished(long asOfMs) {
    return counts.spanning(asOfMs);
  }

  InWindow in(Timing.Window window, long asOfMs, List<CountLog.Count> unfinished) {
    long edgeMs = windows.edgeMs(window);
    if (edgeMs > asOfMs) {
      return counted(new GroupSums(grouping));
    }
    List<CountLog.Count> acrossEdge = counts.spanning(edgeMs);
    if (acrossEdge.isEmpty() && unfinished.isEmpty()) {
      return whole(window);
    }
    // The totals hold a count whole while its start is inside.
    GroupSums sums = new GroupSums(grouping, windows.totals(window));
    addShares(sums, acrossEdge, count -> count.shareFrom(edgeMs));
    addShares(sums, unfinished, count -> -count.shareFrom(asOfMs));
    if (overlaps != null) {
      overlaps.correct(
          sums, Stream.concat(acrossEdge.stream(), unfinished.stream()).toList(), edgeMs, asOfMs);
    }
    return counted(sums);
  }

  private InWindow whole(Timing.Window window) {
    Kept last = kept.get(window.label());
    if (last == null || last.revision != windows.revision(window)) {
      last =
          new Kept(
              windows.revision(window), counted(new GroupSums(grouping, windows.totals(window))));
      kept.put(window.label(), last);
    }
    return last.traffic;
  }

  private InWindow counted(GroupSums sums) {
    return new InWindow(sums, new Census(airport, sums.traffic()));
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
