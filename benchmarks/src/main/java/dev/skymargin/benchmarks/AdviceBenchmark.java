package dev.skymargin.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.advice.Adviser;
import dev.skymargin.engine.advice.Certainty;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.schemas.Assessment;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Advice for an airport of Changi's shape and traffic, with ten points, beside the assessment that
 * it starts from.
 */
final class AdviceBenchmark {
  private static final int MOVEMENTS = 30_000;
  private static final int RUNS = 9;

  private AdviceBenchmark() {}

  static void run() {
    String points =
        IntStream.range(0, 10)
            .mapToObj(
                i ->
                    "{name: p"
                        + i
                        + ", lat: "
                        + (i < 5 ? 1.39 + 0.004 * i : 1.34 - 0.004 * i)
                        + ", lon: "
                        + (i < 5 ? 103.997 : 103.979)
                        + "}")
            .collect(Collectors.joining(", ", "points: [", "]"));
    String yaml =
        Simulated.yaml("airport", "x").replaceFirst("points: .*", points) + "clock: events\n";
    double worst =
        assess(Simulated.site(yaml)).getFigures().stream()
            .filter(
                figure ->
                    figure.getName().equals("individual-risk") && figure.getWindow().equals("365d"))
            .mapToDouble(figure -> requireNonNull(figure.getValue()))
            .max()
            .orElseThrow();
    for (double share : new double[] {1.2, 0.7}) {
      Site site = Simulated.site(yaml + "limits: {individual-risk: " + worst / share + "}\n");
      Assessment present = assess(site);
      double[] certaintyMs =
          IntStream.range(0, RUNS)
              .mapToDouble(run -> ms(() -> Certainty.of(site, present)))
              .toArray();
      double firstCertaintyMs = certaintyMs[0];
      Arrays.sort(certaintyMs);
      Benchmarks.print(
          "Certainty of ten points at %.0f%% of a limit: first %.0f ms, median %.0f ms; target"
              + " 2,000 ms",
          100 * share, firstCertaintyMs, certaintyMs[RUNS / 2]);
      double[] ms =
          IntStream.range(0, RUNS)
              .mapToDouble(run -> ms(() -> Adviser.advise(site, present)))
              .toArray();
      double firstMs = ms[0];
      Arrays.sort(ms);
      Benchmarks.print(
          "Advice at %.0f%% of a limit, with %d remedies: first %.0f ms, median %.0f ms; to assess"
              + " its month %.0f ms",
          100 * share,
          Adviser.advise(site, present).remedies().size(),
          firstMs,
          ms[RUNS / 2],
          ms(() -> assess(site)));
    }
  }

  private static Assessment assess(Site site) {
    OfflineRun run = new OfflineRun(site, null);
    IntStream.range(0, MOVEMENTS)
        .forEach(i -> run.add(Simulated.movement("X", i, Simulated.START.plusSeconds(88L * i))));
    return requireNonNull(run.finish(0).getAssessment());
  }

  /** Of the thread's own processor time, so that a busy machine does not count. */
  static double ms(Runnable work) {
    long startNs = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    work.run();
    return (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - startNs) / 1e6;
  }
}
