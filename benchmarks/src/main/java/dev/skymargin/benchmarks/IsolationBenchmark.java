package dev.skymargin.benchmarks;

import dev.skymargin.app.kafka.Authors;
import dev.skymargin.app.kafka.SiteCatalog;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** What each {@link HeavyInput} costs at two sizes, and what it costs the sites beside it. */
final class IsolationBenchmark {
  /** Enough that some share the heavy site's partition. */
  private static final int QUIET_SITES = 16;

  private IsolationBenchmark() {}

  /** Each by {@code assess}, in the heap of the shipped manifest. */
  static void alone(Rig rig) throws IOException, InterruptedException {
    for (HeavyInput input : HeavyInput.values()) {
      for (int size : new int[] {input.usualSize, 10 * input.usualSize}) {
        List<Path> files = input.write(rig.folder, "x", size);
        Path log = rig.folder.resolve("gc.log");
        Map<String, String> heap =
            Map.of("JAVA_OPTS", "-Xmx1g -Xlog:gc:file=" + log + "::filecount=0");
        double seconds = Rig.seconds(rig.skymargin(heap, "assess", files));
        Benchmarks.print(
            "%,d %s: assess takes %.1f s, and at most %d MB outlive a collection; the site keeps"
                + " %.1f MB",
            size, input.unit, seconds, mostLeftMb(log), keptBytes(files.get(0)) / 1e6);
      }
    }
  }

  /** Four grids, and then each other input, at the larger size. */
  static void besideOthers(Rig rig) throws IOException, InterruptedException {
    new SiteCatalog(rig.cluster)
        .applyAll(
            IntStream.range(0, QUIET_SITES)
                .mapToObj(i -> Simulated.site(Simulated.yaml("airport", "q" + i) + Probe.limits()))
                .toList(),
            Authors.user("a benchmark"));
    Process monitor = rig.monitor(Map.of("JAVA_OPTS", "-Xmx1g"), rig.address());
    quietMsFor(rig, Duration.ofSeconds(3));
    double[] ms = quietMsFor(rig, Duration.ofSeconds(5));
    Benchmarks.print("Quiet sites alone: median %.0f ms, p99 %.0f ms", ms[0], ms[1]);
    int sites = 0;
    for (HeavyInput input : HeavyInput.values()) {
      for (int copy = 0; copy < (input == HeavyInput.GRID ? 4 : 1); copy++) {
        List<Path> files = input.write(rig.folder, "h" + sites++, 10 * input.usualSize);
        long startNs = System.nanoTime();
        Process load = rig.skymargin(Map.of(), "ingest", files, rig.address());
        ms = quietMsWhile(rig, load::isAlive);
        Rig.seconds(load);
        Benchmarks.print(
            "Beside %,d %s, which load in %.0f s: median %.0f ms, p99 %.0f ms",
            10 * input.usualSize, input.unit, (System.nanoTime() - startNs) / 1e9, ms[0], ms[1]);
      }
    }
    Rig.stop(monitor);
  }

  private static double[] quietMsFor(Rig rig, Duration time) {
    long endNs = System.nanoTime() + time.toNanos();
    return quietMsWhile(rig, () -> System.nanoTime() - endNs < 0);
  }

  private static double[] quietMsWhile(Rig rig, BooleanSupplier goesOn) {
    return Probe.delaysMsWhile(rig, turn -> "q" + turn % QUIET_SITES, goesOn);
  }

  private static long mostLeftMb(Path gcLog) throws IOException {
    return Files.readAllLines(gcLog).stream()
        .filter(line -> line.contains("M->"))
        .mapToLong(line -> Long.parseLong(line.replaceAll(".*M->(\\d+)M.*", "$1")))
        .max()
        .orElse(0);
  }

  /**
   * What is freed when the site goes. The open pages of all maps share a fixed part of the heap.
   */
  private static long keptBytes(Path siteFile) {
    return liveBytesWith(siteFile) - liveBytes();
  }

  private static long liveBytesWith(Path siteFile) {
    Site site = Sites.parse(SiteSource.read(siteFile));
    try {
      return liveBytes();
    } finally {
      Reference.reachabilityFence(site);
    }
  }

  private static long liveBytes() {
    // The serial collector compacts the whole heap only every fourth time.
    IntStream.range(0, 4).forEach(time -> System.gc());
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
