package dev.skymargin.benchmarks;

import dev.skymargin.app.kafka.Authors;
import dev.skymargin.app.kafka.SiteCatalog;
import dev.skymargin.app.kafka.Submissions;
import dev.skymargin.schemas.InputTopic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** What it costs that the embedded broker forces each write to disk, beside one that does not. */
final class DiskBenchmark {
  private static final int SITES = 20;
  private static final int POSTS = 100;

  private DiskBenchmark() {}

  static void run(Rig forcing) throws IOException, InterruptedException {
    measure("Forced to disk", forcing);
    try (Rig lazy =
        new Rig(Map.of("log.flush.interval.messages", String.valueOf(Long.MAX_VALUE)))) {
      measure("Left to the system", lazy);
    }
  }

  private static void measure(String name, Rig rig) throws IOException, InterruptedException {
    new SiteCatalog(rig.cluster)
        .applyAll(
            IntStream.range(0, SITES)
                .mapToObj(
                    i -> Simulated.site(Simulated.yaml("airport", "sim" + i) + Probe.limits()))
                .toList(),
            Authors.user("a benchmark"));
    Process monitor = rig.monitor(rig.address());
    Path site =
        Files.writeString(
            rig.folder.resolve("site.yaml"), Simulated.yaml("airport", "x") + "clock: events\n");
    Path log = Simulated.writeLog(rig.folder.resolve("log.csv"), 100_000, 105);
    double loadS = Rig.seconds(rig.skymargin(Map.of(), "ingest", site, log, rig.address()));
    double[] alertMs = alertMs(rig);
    Benchmarks.print(
        "%s: ingest of 100,000 movements %.1f s; a record is acknowledged in %.0f ms; record to"
            + " alert: median %.0f ms, longest %.0f ms",
        name, loadS, medianAcknowledgementMs(rig), alertMs[0], alertMs[2]);
    Rig.stop(monitor);
  }

  private static double[] alertMs(Rig rig) throws InterruptedException {
    // A site's first record covers no time yet, so it has no rate to judge until a later tick.
    try (Submissions submissions = new Submissions(rig.cluster)) {
      Instant earlier = Instant.now().minusSeconds(600);
      submissions.send(
          InputTopic.MOVEMENTS,
          IntStream.range(0, SITES)
              .<SpecificRecord>mapToObj(i -> Simulated.movement("SIM" + i, i, earlier))
              .toList());
    }
    Thread.sleep(3000);
    AtomicInteger posts = new AtomicInteger();
    return Probe.delaysMsWhile(
        rig, turn -> "sim" + turn % SITES, () -> posts.getAndIncrement() < POSTS);
  }

  /** What a reply 202 waits for. */
  private static double medianAcknowledgementMs(Rig rig) {
    double[] ms = new double[POSTS];
    try (Submissions submissions = new Submissions(rig.cluster)) {
      for (int i = 0; i < POSTS; i++) {
        long startNs = System.nanoTime();
        submissions.send(InputTopic.MOVEMENTS, List.of(Simulated.movement("A0", i, Instant.now())));
        ms[i] = (double) (System.nanoTime() - startNs) / 1e6;
      }
    }
    Arrays.sort(ms);
    return ms[POSTS / 2];
  }
}
