package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.airport.figures.DoubtedMix;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.TimedTable;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the movements that a count and the log of single movements both have. For each period of a
 * count it keeps the single movements inside, and takes them off the counts that could hold them.
 * What is left of a count, with the single movements, is the larger of the two.
 */
final class Overlaps {
  /** Takes the part of a count that single movements have too. A negative part takes it back. */
  @FunctionalInterface
  interface Taker {
    /** The single movements lie between the two times. */
    void take(CountLog.Count count, long movements, long fromMs, long toMs);
  }

  private record Period(long fromMs, long toMs) {
    Packer key() {
      return Packer.of(fromMs).whole(toMs);
    }
  }

  /** The single movements of one period by their group, and the hours of it that they lie in. */
  private static final class Singles {
    final SortedMap<String, Long> byGroup = new TreeMap<>();
    long fromMs = Long.MAX_VALUE;
    long toMs = Long.MIN_VALUE;

    void add(Period period, String group, long timeMs, long movements) {
      byGroup.merge(group, movements, (before, more) -> before + more == 0 ? null : before + more);
      long hourMs = timeMs - (timeMs - period.fromMs) % Timing.HOUR_MS;
      fromMs = Math.min(fromMs, hourMs);
      toMs = Math.max(toMs, Math.min(period.toMs, hourMs + Timing.HOUR_MS));
    }
  }

  private final TimedTable table;
  private final CountLog counts;
  private final Grouping grouping;
  private final Taker taker;

  Overlaps(Table table, CountLog counts, Grouping grouping, Taker taker) {
    this.table = new TimedTable(table, Timing.DAY_MS);
    this.counts = counts;
    this.grouping = grouping;
    this.taker = taker;
  }

  /** Notes a single movement, or with −1 that it has gone. */
  void addSingle(Flown flown, long timeMs, long movements) {
    List<CountLog.Count> holding = counts.holding(timeMs);
    if (holding.isEmpty() || !isModelled(flown)) {
      return;
    }
    for (Period period : holding.stream().map(Overlaps::periodOf).distinct().toList()) {
      Singles singles = read(period);
      match(period, singles, -1, taker);
      singles.add(period, grouping.of(flown, null).key(), timeMs, movements);
      match(period, singles, 1, taker);
      write(period, singles);
    }
  }

  /** Stores a count in the log of counts, and gives the movements of the one that it replaces. */
  @Nullable Long put(CountLog.Count count, Log log) {
    Period period = periodOf(count);
    Singles singles = read(period);
    if (singles.byGroup.isEmpty()) {
      singles = gather(period, log);
      if (!singles.byGroup.isEmpty()) {
        write(period, singles);
      }
    } else {
      match(period, singles, -1, taker);
    }
    Long replaced = counts.put(count);
    match(period, singles, 1, taker);
    return replaced;
  }

  /** Gives the single movements in {@code [fromMs, toMs)}, each with its time. */
  @FunctionalInterface
  interface Log {
    void forEach(long fromMs, long toMs, ObjLongConsumer<Flown> visitor);
  }

  /** Gives all that is matched in the periods that start in {@code [fromMs, toMs)}. */
  void forEach(long fromMs, long toMs, Taker visitor) {
    Map<Period, Singles> found = new LinkedHashMap<>();
    table.forEach(
        fromMs,
        toMs,
        (key, value) -> found.put(new Period(key.whole(), key.whole()), unpack(value)));
    found.forEach((period, singles) -> match(period, singles, 1, visitor));
  }

  /**
   * Puts right a window's totals for counts that it holds only in part. What is matched lies where
   * the single movements do, and is at most the part of the count that is inside.
   */
  void correct(GroupSums sums, List<CountLog.Count> cut, long edgeMs, long asOfMs) {
    Taker inside =
        (count, twice, fromMs, toMs) -> {
          double matched =
              Math.min(
                  twice * shareAfter(edgeMs, fromMs, toMs),
                  count.movements()
                      * (shareAfter(edgeMs, count.fromMs(), count.toMs())
                          - shareAfter(asOfMs, count.fromMs(), count.toMs())));
          grouping
              .of(count.flown(), null)
              .tallyTwice(sums.times(matched - (count.fromMs() >= edgeMs ? twice : 0)), 0, 1);
        };
    cut.stream()
        .map(Overlaps::periodOf)
        .distinct()
        .forEach(period -> match(period, read(period), 1, inside));
  }

  private static double shareAfter(long timeMs, long fromMs, long toMs) {
    return (double) (toMs - Math.max(fromMs, Math.min(toMs, timeMs))) / (double) (toMs - fromMs);
  }

  /** Gathers every period's single movements again, as after an edit of the site. */
  void rederive(Log log) {
    table.clear();
    Set<Period> periods = new LinkedHashSet<>();
    counts.forEachStarting(Long.MIN_VALUE, Long.MAX_VALUE, count -> periods.add(periodOf(count)));
    periods.forEach(period -> write(period, gather(period, log)));
  }

  /** Forgets the period of a count that is forgotten. */
  void forget(CountLog.Count count) {
    if (table.get(periodOf(count).key()) != null) {
      table.delete(periodOf(count).key());
    }
  }

  private void match(Period period, Singles singles, int sign, Taker to) {
    if (singles.byGroup.isEmpty()) {
      return;
    }
    // The lightest first, so that what is left errs high.
    List<CountLog.Count> all =
        counts.ofPeriod(period.fromMs, period.toMs).stream()
            .filter(count -> isModelled(count.flown()))
            .sorted(Comparator.comparingDouble(count -> DoubtedMix.areaM2(one(count))))
            .toList();
    List<TrafficGroup> kinds =
        singles.byGroup.keySet().stream().map(key -> grouping.traffic(key, 1, 0)).toList();
    List<String> keys = List.copyOf(singles.byGroup.keySet());
    long[] left = singles.byGroup.values().stream().mapToLong(Long::longValue).toArray();
    long[] matched = new long[all.size()];
    // The closest matches come first, so that a type is not taken off another's count.
    for (int pass = 0; pass < 3; pass++) {
      for (int i = 0; i < all.size(); i++) {
        Grouping.Group counted = grouping.of(all.get(i).flown(), null);
        for (int j = 0; j < left.length; j++) {
          if (pass == 0
              ? counted.key().equals(keys.get(j))
              : mayHold(counted.one(), kinds.get(j), pass == 2)) {
            long same = Math.max(0, Math.min(left[j], all.get(i).movements() - matched[i]));
            matched[i] += same;
            left[j] -= same;
          }
        }
      }
    }
    for (int i = 0; i < all.size(); i++) {
      if (matched[i] > 0) {
        to.take(all.get(i), sign * matched[i], singles.fromMs, singles.toMs);
      }
    }
  }

  /**
   * A count has no cargo mark. {@code loosely}, a runway or a class that one of them lacks may be
   * any.
   */
  private static boolean mayHold(TrafficGroup counted, TrafficGroup single, boolean loosely) {
    AircraftClass one = counted.aircraftClass();
    AircraftClass other = single.aircraftClass();
    boolean sameClass =
        one == other
            || (loosely && (one == null || other == null || one.asCargo() == other.asCargo()));
    boolean sameEnd =
        Objects.equals(counted.end(), single.end())
            || (loosely && (counted.end() == null || single.end() == null));
    return counted.phase() == single.phase() && sameEnd && sameClass;
  }

  private TrafficGroup one(CountLog.Count count) {
    return grouping.of(count.flown(), null).one();
  }

  private boolean isModelled(Flown flown) {
    return AirportFigures.isModelled(grouping.of(flown, null).one());
  }

  private Singles gather(Period period, Log log) {
    Singles singles = new Singles();
    log.forEach(
        period.fromMs,
        period.toMs,
        (flown, timeMs) -> {
          if (isModelled(flown)) {
            singles.add(period, grouping.of(flown, null).key(), timeMs, 1);
          }
        });
    return singles;
  }

  private static Period periodOf(CountLog.Count count) {
    return new Period(count.fromMs(), count.toMs());
  }

  private Singles read(Period period) {
    Unpacker stored = table.get(period.key());
    return stored == null ? new Singles() : unpack(stored);
  }

  private static Singles unpack(Unpacker in) {
    Singles singles = new Singles();
    singles.fromMs = in.whole();
    singles.toMs = in.whole();
    while (in.hasMore()) {
      singles.byGroup.put(in.text(), in.whole());
    }
    return singles;
  }

  private void write(Period period, Singles singles) {
    if (singles.byGroup.isEmpty()) {
      table.delete(period.key());
    } else {
      Packer out = Packer.of(singles.fromMs).whole(singles.toMs);
      singles.byGroup.forEach((group, movements) -> out.text(group).whole(movements));
      table.put(period.key(), out);
    }
  }
}
