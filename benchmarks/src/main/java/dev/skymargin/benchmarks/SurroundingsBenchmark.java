package dev.skymargin.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.figures.Crashes;
import dev.skymargin.engine.airport.site.AirportReader;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * An airport of Changi's shape and size, with a simulated month of traffic and 69,169 cells of
 * people.
 */
@State(org.openjdk.jmh.annotations.Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class SurroundingsBenchmark {
  private static final String PLAIN = Simulated.yaml("airport", "x") + "clock: events\n";
  private static final String FULL =
      PLAIN + "population: people.asc\nexcursions: {}\nconsequences: {}\n";

  private final Site plain = Simulated.site(PLAIN);
  private final Site full = Simulated.siteWithPeople(FULL);
  private final Snapshot month = Snapshot.of(load(plain), "365d");

  /** In a new JVM, which has compiled only what a load needs. */
  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  public Object contoursFirst() {
    return contours();
  }

  @Benchmark
  public Object contoursAfterTrafficChanges() {
    return contours();
  }

  @Benchmark
  public Object loadWithEverything() {
    return load(full);
  }

  @Benchmark
  public Object loadBaseline() {
    return load(plain);
  }

  private List<Contour> contours() {
    RiskField field =
        requireNonNull(
                Crashes.of(
                    AirportReader.read(plain.source().root(), plain.source(), plain.oddities()),
                    month))
            .field();
    return field.contours(List.of(1e-4, 1e-5, 1e-6));
  }

  private static Assessment load(Site site) {
    OfflineRun run = new OfflineRun(site, null);
    for (int i = 0; i < 30_000; i++) {
      run.add(Simulated.movement("X", i, Simulated.START.plusSeconds(88L * i)));
    }
    return requireNonNull(run.finish(0).getAssessment());
  }
}
