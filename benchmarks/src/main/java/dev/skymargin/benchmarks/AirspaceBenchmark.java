package dev.skymargin.benchmarks;

import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.models.drones.Fall;
import dev.skymargin.models.drones.GroundExposure;
import dev.skymargin.models.drones.WorstPlace;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Raster;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlement;
import dev.skymargin.schemas.Tick;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.State;

/**
 * One assessment of a corridor in breach, over three windows, and a drone's map of 69,169 cells.
 * All is simulated.
 */
@State(org.openjdk.jmh.annotations.Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class AirspaceBenchmark {
  private final SiteMonitor corridor = monitor(3000);
  private final SiteMonitor emptyCorridor = monitor(0);
  private final Population people =
      new Population(
          IntStream.range(0, 263 * 263)
              .mapToObj(
                  i ->
                      new Settlement(
                          new GeoPoint(
                              1.25 + Math.floorDiv(i, 263) / 1200.0, 103.8 + (i % 263) / 1200.0),
                          92.8,
                          92.1,
                          200 * Math.pow(Math.sin(i / 7.3) * Math.sin(i / 2900.0), 4),
                          1,
                          null))
              .toList(),
          new Graticule(new GeoPoint(1.35, 103.9)));

  @Benchmark
  public long corridorAssessment() {
    return tick(corridor);
  }

  /** The same with no flight, so that no model runs. */
  @Benchmark
  public long corridorBaseline() {
    return tick(emptyCorridor);
  }

  /** The fall, the worst place, the lattice and three contours. */
  @Benchmark
  public Object groundRiskMap() {
    GroundExposure exposure = new GroundExposure(people, Fall.of(15.5, 0.61, 18.1, 60), 7, 3);
    Raster raster = exposure.raster();
    double worst = new WorstPlace(people).deaths(exposure);
    return DoubleStream.of(2, 20, 200)
        .mapToObj(below -> raster.contour(worst / below).polygons())
        .toList();
  }

  /** Only to visit every cell by its place. */
  @Benchmark
  public double groundRiskBaseline() {
    double[] sum = {0};
    people.forEachByPlace(
        cell ->
            people.forEachIn(
                cell.centre().eastM(),
                cell.centre().eastM(),
                cell.centre().northM(),
                cell.centre().northM(),
                found -> sum[0] += found.presentPerM2()));
    return sum[0];
  }

  private static SiteMonitor monitor(int flights) {
    Site site =
        Simulated.site(
            Simulated.yaml("corridor", "x")
                + "clock: events\npriorFlights: 5\npriorDeviations: 2\n");
    SiteMonitor monitor =
        new SiteMonitor("x", new MemoryStore(), source -> site, new SiteMonitor.Output() {});
    Stream.concat(
            site.firstJournalBodies().stream(),
            IntStream.range(0, flights)
                .mapToObj(i -> Simulated.report("X", i, Simulated.START.plusSeconds(300L * i))))
        .forEach(body -> monitor.apply(monitor.offset() + 1, Entries.of("x", Instant.EPOCH, body)));
    return monitor;
  }

  private static long tick(SiteMonitor monitor) {
    monitor.apply(monitor.offset() + 1, Entries.of("x", Instant.EPOCH, new Tick()));
    return monitor.offset();
  }
}
