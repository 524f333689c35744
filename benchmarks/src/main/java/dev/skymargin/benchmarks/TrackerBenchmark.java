package dev.skymargin.benchmarks;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.tracker.Lookouts;
import dev.skymargin.engine.tracker.Tracker;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Positions a second through screening and the tracker, with 20,000 simulated aircraft and 100
 * sites across Europe. A tenth are on a final approach. Each sends a position every 4 s.
 */
@State(org.openjdk.jmh.annotations.Scope.Thread)
public class TrackerBenchmark {
  private static final int AIRCRAFT = 20_000;
  private static final int STEPS = 50;
  private static final Instant NOW = Instant.parse("2100-01-01T00:00:00Z");

  /**
   * With {@code far}, the sites are on another continent. With {@code stored}, each track is packed
   * for Kafka.
   */
  @Param({"near", "stored", "far"})
  public String sites = "near";

  private final String[] names =
      IntStream.range(0, AIRCRAFT).mapToObj("%06x"::formatted).toArray(String[]::new);
  private final double[] lats = new SplittableRandom(1).doubles(AIRCRAFT, 40, 60).toArray();
  private final double[] lons = new SplittableRandom(2).doubles(AIRCRAFT, 0, 20).toArray();
  private final Map<String, SurveillancePosition> latest = new HashMap<>();
  private long work;
  private long sent;
  private final Tracker tracker =
      new Tracker(
          (site, origin, tracked) -> work++,
          (key, track) -> work += track != null && sites.equals("stored") ? track.get().length : 0);

  @Setup
  public void watch() {
    tracker.watchFor(
        new Lookouts(IntStream.range(0, 100).mapToObj(this::site).toList(), Sites::lookout));
  }

  @Benchmark
  public long track() {
    SurveillancePosition position = next();
    if (Inputs.screen(position, NOW) == null) {
      tracker.add(position, Origin.NONE);
    }
    return work;
  }

  /** The same positions, only kept by aircraft. */
  @Benchmark
  public int baseline() {
    SurveillancePosition position = next();
    latest.put(position.getIcao24(), position);
    return latest.size();
  }

  private SurveillancePosition next() {
    int aircraft = (int) (sent % AIRCRAFT);
    long round = sent++ / AIRCRAFT;
    long flown = round + aircraft / 10;
    double done = (double) (flown % STEPS) / STEPS;
    // Each flight ends in a silence, after which its aircraft starts the next.
    Instant time = Instant.ofEpochSecond(1_700_000_000 + 4 * round + 3600 * (flown / STEPS));
    int airport = aircraft / 10 % 80;
    boolean lands = aircraft % 10 == 0;
    return new SurveillancePosition(
        time,
        names[aircraft],
        lands ? lat(airport) : lats[aircraft],
        lands ? lon(airport) - 0.19 * (1 - done) : lons[aircraft] + 0.6 * done,
        lands ? 2400 * (1 - done) : 35_000,
        null,
        null,
        null,
        null,
        null,
        names[aircraft],
        "A320",
        null);
  }

  private SiteListing site(int number) {
    double lat = lat(number);
    double lon = lon(number) + (sites.equals("far") ? 100 : 0);
    String fixes =
        "{name: %1$s, gate: %1$sG, fixes: [{name: %1$sG, lat: %2$s, lon: %3$s}, {name: %1$sE, lat:"
            + " %2$s, lon: %4$s}]}";
    String yaml =
        number < 80
            ? "kind: airport\nairport: X\nelevationFt: 0\nrunways: [{ends: [{name: 09, lat: %1$s, lon: %2$s}, {name: 27, lat: %1$s, lon: %3$s}]}]"
                .formatted(lat, lon, lon + 0.04)
            : "kind: corridor\nrnp: 1\nroutes: ["
                + fixes.formatted("A", lat, lon, lon + 1)
                + ", "
                + fixes.formatted("B", lat + 0.4, lon, lon + 1)
                + "]";
    return Sites.parse(SiteSource.of("site", "id: s" + number + "\n" + yaml)).listing();
  }

  private static double lat(int site) {
    return 41 + 2 * Math.floorDiv(site, 10);
  }

  private static double lon(int site) {
    return 1 + 2 * (site % 10);
  }
}
