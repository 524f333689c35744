package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.TimedTable;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The counts that an airport holds. They are filed by the power of two above their length, so that
 * those which span a given time are found without a scan of the rest.
 */
final class CountLog {
  /** Movements spread evenly over {@code [fromMs, toMs]}. */
  record Count(long fromMs, long toMs, Flown flown, long movements) {
    Packer key() {
      return flown.packInto(Packer.of(fromMs).whole(toMs));
    }

    /** The share of the period that is at or after a time inside it. */
    double shareFrom(long timeMs) {
      return (double) (toMs - timeMs) / (toMs - fromMs);
    }
  }

  private final Table table;
  private final Table index;
  private final SortedMap<Long, TimedTable> byLengthBoundMs = new TreeMap<>();

  CountLog(Table table) {
    this.table = table;
    index = table.part("lengths");
    index.forEach((key, value) -> shelf(key.whole()));
  }

  /** Stores a count, and gives the movements of the one that it replaces. */
  @Nullable Long put(Count count) {
    long boundMs = 2 * Long.highestOneBit(count.toMs - count.fromMs);
    if (!byLengthBoundMs.containsKey(boundMs)) {
      index.put(Packer.of(boundMs), new Packer());
    }
    Packer key = count.key();
    Unpacker replaced = shelf(boundMs).get(key);
    shelf(boundMs).put(key, Packer.of(count.movements));
    return replaced == null ? null : replaced.whole();
  }

  /** Visits the counts that start in {@code [fromMs, toMs)}. */
  void forEachStarting(long fromMs, long toMs, Consumer<Count> visitor) {
    byLengthBoundMs.values().forEach(shelf -> visit(shelf, fromMs, toMs, visitor));
  }

  /** The counts that start before a time and end after it. */
  List<Count> spanning(long timeMs) {
    List<Count> found = new ArrayList<>();
    byLengthBoundMs.forEach((boundMs, shelf) -> visit(shelf, timeMs - boundMs, timeMs, found::add));
    found.removeIf(count -> count.toMs <= timeMs);
    return found;
  }

  /** Those whose period has a time in it, which may be its start. */
  List<Count> holding(long timeMs) {
    List<Count> found = new ArrayList<>();
    byLengthBoundMs.forEach(
        (boundMs, shelf) -> visit(shelf, timeMs - boundMs, timeMs + 1, found::add));
    found.removeIf(count -> count.toMs <= timeMs);
    return found;
  }

  List<Count> ofPeriod(long fromMs, long toMs) {
    List<Count> found = new ArrayList<>();
    TimedTable shelf = byLengthBoundMs.get(2 * Long.highestOneBit(toMs - fromMs));
    if (shelf != null) {
      visit(shelf, fromMs, fromMs + 1, found::add);
    }
    found.removeIf(count -> count.toMs != toMs);
    return found;
  }

  /**
   * Forgets counts that are sure to have ended before {@code toMs}, and tells of each. The last
   * call ended at {@code fromMs}.
   */
  void forget(long fromMs, long toMs, Consumer<Count> gone) {
    byLengthBoundMs.forEach(
        (boundMs, shelf) -> {
          long startMs = StrictMath.max(fromMs, Long.MIN_VALUE + boundMs) - boundMs;
          visit(shelf, startMs, toMs - boundMs, gone);
          shelf.forget(startMs, toMs - boundMs);
        });
  }

  private TimedTable shelf(long boundMs) {
    return byLengthBoundMs.computeIfAbsent(
        boundMs, bound -> new TimedTable(table.part(Long.toString(bound)), bound));
  }

  private static void visit(TimedTable shelf, long fromMs, long toMs, Consumer<Count> visitor) {
    shelf.forEach(
        fromMs,
        toMs,
        (key, value) ->
            visitor.accept(new Count(key.whole(), key.whole(), Flown.unpack(key), value.whole())));
  }
}
