package dev.skymargin.engine.corridor.traffic;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.schemas.GatePassing;
import dev.skymargin.schemas.ProximatePair;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts the pairs among a corridor's passings, and lists only the latest few. A pair counts at the
 * time of its earlier passing, and so is in a window when both are. Nothing here is stored: it all
 * follows from the passings.
 */
final class Pairs {
  private static final int SHOWN = 10;
  private static final long BLOCK_MS = FlightLog.BLOCK_HOURS * Timing.HOUR_MS;
  private static final int MOST_BLOCKS = 128;

  /** One route at one level. */
  private record Lane(int route, int level) {}

  private final Corridor corridor;
  private final long withinMs;
  private final FactLog<Passing> passings;

  /** For the blocks of time that are in use, the speeds in each lane by direction. */
  private final Map<Long, Map<Lane, Speeds[]>> blocks =
      new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Long, Map<Lane, Speeds[]>> eldest) {
          return size() > MOST_BLOCKS;
        }
      };

  /** Null once a proximate pair has come or gone. */
  private @Nullable List<ProximatePair> latest;

  Pairs(Corridor corridor, FactLog<Passing> passings) {
    this.corridor = corridor;
    this.passings = passings;
    withinMs = corridor.proximity().withinMs();
  }

  /** Keeps a passing, and tallies all its pairs. */
  void add(Held<Passing> held, SlidingWindows windows, Tally tally) {
    tallyAll(held, windows, tally);
    speedsOf(held, block(Math.floorDiv(held.timeMs(), BLOCK_MS)))
        .add(held.timeMs(), held.fact().speedMilliKt());
    passings.add(held);
  }

  void remove(Held<Passing> held, SlidingWindows windows, Tally tally) {
    tallyAll(held, windows, tally.reversed());
    speedsOf(held, block(Math.floorDiv(held.timeMs(), BLOCK_MS)))
        .remove(held.timeMs(), held.fact().speedMilliKt());
    passings.remove(held);
  }

  /** For a sweep through time: the pairs of which this passing is the earlier. */
  void tallyLater(Held<Passing> held, Tally tally) {
    tally(held, held.timeMs(), Long.MAX_VALUE, true, tally);
  }

  /** What is left of a block that is partly forgotten is older than every window. */
  void forgetBefore(long timeMs) {
    blocks.keySet().removeIf(number -> number < Math.floorDiv(timeMs, BLOCK_MS));
  }

  /** The last few proximate pairs that lie wholly at or after an edge, which never goes back. */
  List<ProximatePair> latest(long edgeMs, long asOfMs) {
    if (latest == null) {
      latest = new ArrayList<>();
      long[] lastMs = {asOfMs};
      passings.forEach(asOfMs, Long.MAX_VALUE, held -> lastMs[0] = held.timeMs());
      // The first is looked for only if the last days have too few.
      long firstMs = StrictMath.max(edgeMs, lastMs[0] - 7 * Timing.DAY_MS);
      listBackwards(firstMs, lastMs[0] + 1, latest);
      if (latest.size() < SHOWN) {
        listBackwards(passings.firstTimeMs(edgeMs, firstMs), firstMs, latest);
      }
    }
    return latest.stream()
        .filter(pair -> pair.getFirst().getTime().toEpochMilli() >= edgeMs)
        .toList();
  }

  private void listBackwards(long fromMs, long toMs, List<ProximatePair> pairs) {
    for (long endMs = toMs; endMs > fromMs && pairs.size() < SHOWN; endMs -= Timing.HOUR_MS) {
      List<Held<Passing>> hour = new ArrayList<>();
      passings.forEach(StrictMath.max(fromMs, endMs - Timing.HOUR_MS), endMs, hour::add);
      hour.sort(Comparator.comparingLong(held -> -held.timeMs()));
      for (int i = 0; i < hour.size() && pairs.size() < SHOWN; i++) {
        Held<Passing> held = hour.get(i);
        if (tally(held, held.timeMs(), Long.MAX_VALUE, true, (timeMs, group, amounts) -> {})) {
          listLater(held, pairs);
        }
      }
    }
  }

  private void listLater(Held<Passing> one, List<ProximatePair> pairs) {
    List<Held<Passing>> others = new ArrayList<>();
    passings.forEach(
        one.timeMs(),
        one.timeMs() + withinMs + 1,
        other -> {
          int across = other.fact().route() - one.fact().route();
          if (other.fact().level() == one.fact().level()
              && (across == 1 || (across == -1 && other.timeMs() > one.timeMs()))) {
            others.add(other);
          }
        });
    others.sort(Comparator.comparingLong(Held::sequence));
    for (Held<Passing> other : others.subList(0, Math.min(others.size(), SHOWN - pairs.size()))) {
      pairs.add(
          new ProximatePair(
              shown(one),
              shown(other),
              one.fact().level(),
              one.fact().fliesWith(other.fact().direction())));
    }
  }

  private GatePassing shown(Held<Passing> held) {
    return new GatePassing(
        Instant.ofEpochMilli(held.timeMs()),
        held.fact().callsign(),
        corridor.routes().get(held.fact().route()).name());
  }

  /** Whether a pair of a passing at this time may be among the latest. */
  private boolean mayBeShown(long timeMs) {
    return latest == null
        || latest.size() < SHOWN
        || timeMs >= latest.get(SHOWN - 1).getFirst().getTime().toEpochMilli();
  }

  /** The partners between two edges of windows are in the same windows, and count as one sum. */
  private void tallyAll(Held<Passing> held, SlidingWindows windows, Tally tally) {
    long fromMs = held.timeMs() - StrictMath.max(Timing.HOUR_MS, withinMs);
    while (fromMs <= held.timeMs()) {
      long edgeMs = windows.edgeAfter(fromMs);
      if (tally(held, fromMs, edgeMs <= held.timeMs() ? edgeMs : Long.MAX_VALUE, false, tally)
          && mayBeShown(held.timeMs())) {
        latest = null;
      }
      fromMs = edgeMs;
    }
  }

  /**
   * Tallies at {@code fromMs} the partners in {@code [fromMs, toMs)}: on the next routes at the
   * same level, and at the next levels of the same route. It says whether any of the former is
   * proximate.
   *
   * @param once whether of two passings at {@code fromMs}, only the lower speaks for their pair
   */
  private boolean tally(Held<Passing> held, long fromMs, long toMs, boolean once, Tally tally) {
    Passing passing = held.fact();
    boolean proximate = false;
    for (int side = -1; side <= 1; side += 2) {
      long startMs = once && side < 0 ? fromMs + 1 : fromMs;
      int route = passing.route() + side;
      if (route >= 0 && route < corridor.routes().size()) {
        Lane lane = new Lane(route, passing.level());
        Ways near = partners(held, lane, withinMs, startMs, toMs);
        add(tally, fromMs, CorridorTotals.SAME, near.same);
        add(tally, fromMs, CorridorTotals.OPPOSITE, near.opposite);
        if (near.same.count + near.opposite.count > 0) {
          proximate = true;
          tally.add(
              fromMs, CorridorTotals.levelGroup(passing), 0, near.same.count, near.opposite.count);
        }
        Ways inTheHour = partners(held, lane, Timing.HOUR_MS, startMs, toMs);
        add(tally, fromMs, CorridorTotals.SAME_WITHIN_HOUR, inTheHour.same);
      }
      int level = passing.level() + 10 * side;
      if (corridor.levels().hold(level)) {
        Ways near = partners(held, new Lane(passing.route(), level), withinMs, startMs, toMs);
        if (near.same.count > 0) {
          tally.add(fromMs, CorridorTotals.VERTICAL + CorridorTotals.SAME, near.same.count);
        }
        if (near.opposite.count > 0) {
          tally.add(fromMs, CorridorTotals.VERTICAL + CorridorTotals.OPPOSITE, near.opposite.count);
        }
      }
    }
    return proximate;
  }

  private static void add(Tally tally, long timeMs, String group, Speeds.Sum sum) {
    if (sum.count > 0) {
      tally.add(timeMs, group, sum.count, sum.differencesMilliKt);
    }
  }

  private record Ways(Speeds.Sum same, Speeds.Sum opposite) {}

  private Ways partners(Held<Passing> held, Lane lane, long reachMs, long fromMs, long toMs) {
    Ways ways = new Ways(new Speeds.Sum(), new Speeds.Sum());
    long startMs = StrictMath.max(fromMs, held.timeMs() - reachMs);
    long endMs = StrictMath.min(toMs, held.timeMs() + reachMs + 1);
    for (long number = Math.floorDiv(startMs, BLOCK_MS);
        startMs < endMs && number * BLOCK_MS < endMs;
        number++) {
      Speeds[] speeds = block(number).get(lane);
      for (int direction = -1; speeds != null && direction <= 1; direction++) {
        speeds[direction + 1].sum(
            startMs,
            endMs,
            held.fact().speedMilliKt(),
            held.fact().fliesWith(direction) ? ways.same : ways.opposite);
      }
    }
    return ways;
  }

  private Map<Lane, Speeds[]> block(long number) {
    Map<Lane, Speeds[]> known = blocks.get(number);
    if (known != null) {
      return known;
    }
    Map<Lane, Speeds[]> lanes = new HashMap<>();
    passings.forEach(
        number * BLOCK_MS,
        (number + 1) * BLOCK_MS,
        held -> speedsOf(held, lanes).add(held.timeMs(), held.fact().speedMilliKt()));
    blocks.put(number, lanes);
    return lanes;
  }

  private static Speeds speedsOf(Held<Passing> held, Map<Lane, Speeds[]> lanes) {
    return lanes
        .computeIfAbsent(
            new Lane(held.fact().route(), held.fact().level()),
            absent -> new Speeds[] {new Speeds(), new Speeds(), new Speeds()})[
        held.fact().direction() + 1];
  }
}
