package dev.skymargin.benchmarks;

import static dev.skymargin.benchmarks.Benchmarks.print;
import static java.util.Objects.requireNonNull;

import com.sun.management.ThreadMXBean;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.engine.tracker.Lookouts;
import dev.skymargin.engine.tracker.Stage;
import dev.skymargin.engine.tracker.Tracker;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Tracked;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What ten times the aircraft cost an airspace. The small sky runs ten times in a row, so that both
 * skies meet the collector and the machine's other work for equally long.
 */
final class SkyGrowth {
  private static final int SURVEYED_S = 180;
  private static final int ROUNDS = 3;

  /** Takes all positions, and gives the rest of the work. */
  @FunctionalInterface
  private interface Job {
    Runnable take();
  }

  /** What is allocated counts the work, whatever the processor's cache holds. */
  private record Cost(double threadS, double collectorS, double allocatedMb) {
    static Cost of(Job job, int times) {
      System.gc();
      Cost start = soFar();
      IntStream.range(0, times).forEach(time -> job.take().run());
      Cost end = soFar();
      return new Cost(
          (end.threadS - start.threadS) / times,
          (end.collectorS - start.collectorS) / times,
          (end.allocatedMb - start.allocatedMb) / times);
    }

    private static Cost soFar() {
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      return new Cost(
          (double) threads.getCurrentThreadCpuTime() / 1e9,
          (double)
                  ManagementFactory.getGarbageCollectorMXBeans().stream()
                      .mapToLong(GarbageCollectorMXBean::getCollectionTime)
                      .sum()
              / 1000,
          (double) threads.getCurrentThreadAllocatedBytes() / 1e6);
    }

    double totalS() {
      return threadS + collectorS;
    }
  }

  private SkyGrowth() {}

  static void compare(BusySky usual, BusySky tenfold) {
    compare("The stage alone", usual, tenfold, SkyGrowth::stage);
    compare("From positions to figures", usual, tenfold, sky -> assess(sky, to -> byTime(sky, to)));
    // The same work, with each aircraft's state still in the cache at its next position.
    compare(
        "The same, flight by flight", usual, tenfold, sky -> assess(sky, to -> byFlight(sky, to)));
  }

  private static void compare(
      String what, BusySky usual, BusySky tenfold, Function<BusySky, Job> jobs) {
    Job small = jobs.apply(usual);
    Job large = jobs.apply(tenfold);
    double smallMb = heldMb(small);
    double largeMb = heldMb(large);
    List<Cost> ones = new ArrayList<>();
    List<Cost> tens = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      ones.add(Cost.of(small, 10));
      tens.add(Cost.of(large, 1));
    }
    Cost one = median(ones);
    Cost ten = median(tens);
    print(
        "%s: %.3f s, %.3f s with the collector, %.1f MB held and %.0f MB allocated; for ten times"
            + " the aircraft %.1f, %.1f, %.1f and %.1f times as much",
        what,
        one.threadS,
        one.totalS(),
        smallMb,
        one.allocatedMb,
        ten.threadS / one.threadS,
        ten.totalS() / one.totalS(),
        largeMb / smallMb,
        ten.allocatedMb / one.allocatedMb);
  }

  private static Cost median(List<Cost> rounds) {
    return rounds.stream()
        .sorted(Comparator.comparingDouble(Cost::threadS))
        .toList()
        .get(ROUNDS / 2);
  }

  /** From what the tracker has relayed. */
  private static Job stage(BusySky sky) {
    Site site = Simulated.site(sky.yaml());
    List<byte[]> pieces = new ArrayList<>();
    Tracker tracker =
        new Tracker(
            new Tracker.Output() {
              @Override
              public void found(String id, Origin origin, Tracked tracked) {}

              @Override
              public void relay(String id, Origin origin, byte[] piece) {
                pieces.add(piece);
              }
            },
            Tracker.Memory.NONE);
    tracker.watchFor(new Lookouts(List.of(site.listing()), Sites::lookout));
    byTime(sky, position -> tracker.add(position, Origin.NONE));
    Stage.Source source = new Stage.Source("a load", 0);
    return () -> {
      Stage stage =
          requireNonNull(site.scope().lookout())
              .stage(Table.in(WriteBehind.inMemory(), "sky"), (load, found) -> {});
      pieces.forEach(piece -> stage.take(source, piece));
      return () -> {
        stage.end(source);
        stage.finishWork();
      };
    };
  }

  private static Job assess(BusySky sky, Consumer<Consumer<SurveillancePosition>> positions) {
    Site site = Simulated.site(sky.yaml());
    return () -> {
      OfflineRun run = new OfflineRun(site, null);
      positions.accept(run::add);
      return () -> run.finish(0);
    };
  }

  private static void byTime(BusySky sky, Consumer<SurveillancePosition> visitor) {
    for (int second = 0; second < SURVEYED_S; second++) {
      sky.forEachAt(Simulated.START, second, visitor);
    }
  }

  private static void byFlight(BusySky sky, Consumer<SurveillancePosition> visitor) {
    for (int flight = 0; flight < sky.aircraft; flight++) {
      for (int second = flight % BusySky.EVERY_S; second < SURVEYED_S; second += BusySky.EVERY_S) {
        visitor.accept(sky.position(flight, Simulated.START, second));
      }
    }
  }

  /** When all positions have come. */
  private static double heldMb(Job job) {
    long before = heapBytes();
    Runnable rest = job.take();
    try {
      return (double) (heapBytes() - before) / 1e6;
    } finally {
      Reference.reachabilityFence(rest);
    }
  }

  private static long heapBytes() {
    // The serial collector compacts the whole heap only every fourth time.
    IntStream.range(0, 4).forEach(time -> System.gc());
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
