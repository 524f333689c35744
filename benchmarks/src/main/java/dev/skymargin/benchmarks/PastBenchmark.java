package dev.skymargin.benchmarks;

import dev.skymargin.app.kafka.embedded.Loopback;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Past moments of {@link LiveYear}'s airport, from a monitor that has imported it. A moment is what
 * the page asks for: the figures, and then their analysis and the map.
 */
final class PastBenchmark {
  private static final int MOMENTS = 12;

  private PastBenchmark() {}

  static void run(Rig rig, Path record) throws IOException, InterruptedException {
    int port = Loopback.freePort();
    Process monitor = rig.monitor(port, Map.of(), rig.address());
    double importS = Rig.seconds(rig.skymargin(Map.of(), "import", record, rig.address()));
    Instant middle = Simulated.START.plus(Duration.ofHours(12L * LiveYear.DAYS));
    // Hindsight needs every snapshot.
    Benchmarks.print(
        "Its import takes %.0f s. A past moment with hindsight, asked for at once: %.1f s",
        importS, momentS(port, "?hindsight=true&at=" + middle));
    Rig.stop(monitor);
    monitor = rig.monitor(port, Map.of(), rig.address());
    measure(port);
    Rig.stop(monitor);
    Benchmarks.print(
        "With no snapshots, replay --as-of its middle takes %.0f s",
        Rig.seconds(rig.skymargin(Map.of(), "replay", "--from", record, "--as-of", middle)));
  }

  /** Each moment is new to the monitor, and comes after the rest that it takes from the last. */
  static void measure(int port) throws IOException, InterruptedException {
    SplittableRandom random = new SplittableRandom(1);
    Benchmarks.print("The first moment after a restart: %.1f s", momentS(port, query("", random)));
    for (String reading : List.of("", "hindsight=true&")) {
      double[] seconds = new double[MOMENTS];
      for (int moment = 0; moment < MOMENTS; moment++) {
        Thread.sleep(1500);
        seconds[moment] = momentS(port, query(reading, random));
      }
      Arrays.sort(seconds);
      Benchmarks.print(
          "A past moment of that year, %s: %.2f s at the median of %d, and %.2f s at worst",
          reading.isEmpty() ? "as it was known" : "with hindsight",
          seconds[MOMENTS / 2],
          MOMENTS,
          seconds[MOMENTS - 1]);
    }
  }

  private static String query(String reading, SplittableRandom random) {
    return "?"
        + reading
        + "at="
        + Simulated.START.plusSeconds(random.nextLong(86_400L * LiveYear.DAYS));
  }

  private static double momentS(int port, String query) throws IOException {
    return seconds(port, query)
        + seconds(port, "/analysis" + query)
        + seconds(port, "/map" + query);
  }

  private static double seconds(int port, String rest) throws IOException {
    long startNs = System.nanoTime();
    try (InputStream reply =
        URI.create("http://127.0.0.1:" + port + "/api/sites/year" + rest)
            .toURL()
            .openConnection(Proxy.NO_PROXY)
            .getInputStream()) {
      reply.readAllBytes();
    }
    return (System.nanoTime() - startNs) / 1e9;
  }
}
