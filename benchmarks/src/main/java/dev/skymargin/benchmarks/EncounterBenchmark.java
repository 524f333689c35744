package dev.skymargin.benchmarks;

import static dev.skymargin.benchmarks.Benchmarks.print;
import static java.util.Objects.requireNonNull;

import dev.skymargin.app.kafka.MonitorGroup;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.models.airspace.Approach;
import dev.skymargin.models.airspace.FlightPath;
import dev.skymargin.models.airspace.Leg;
import dev.skymargin.models.airspace.Minima;
import dev.skymargin.models.airspace.PairSearch;
import dev.skymargin.models.airspace.Position;
import dev.skymargin.models.airspace.Span;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Topics;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** An airspace: its search for pairs, a busy sky live, and a real day. */
final class EncounterBenchmark {
  private static final int AIRCRAFT = 4000;
  private static final int WARM_UP_S = Integer.getInteger("skymargin.warmUpS", 150);
  private static final int LIVE_S = Integer.getInteger("skymargin.liveS", 120);
  private static final Minima MINIMA = new Minima(5, 1000, 200);

  private EncounterBenchmark() {}

  /** In this process, by processor time. */
  static void search() {
    BusySky sky = new BusySky(AIRCRAFT);
    List<FlightPath> paths =
        IntStream.range(0, AIRCRAFT).mapToObj(flight -> minuteOf(sky, flight)).toList();
    double searchS = Double.MAX_VALUE;
    List<PairSearch.Pair> found = List.of();
    for (int round = 0; round < 20; round++) {
      double startS = processorS();
      found = PairSearch.among(paths, MINIMA).pairs();
      searchS = Math.min(searchS, processorS() - startS);
    }
    double startS = processorS();
    List<PairSearch.Pair> all = new ArrayList<>();
    for (int first = 0; first < AIRCRAFT; first++) {
      for (int second = first + 1; second < AIRCRAFT; second++) {
        Approach approach = Approach.of(paths.get(first), paths.get(second), MINIMA);
        if (approach != null) {
          all.add(new PairSearch.Pair(first, second, approach));
        }
      }
    }
    double allS = processorS() - startS;
    if (!found.equals(all)) {
      throw new IllegalStateException("the search differs from that of all pairs");
    }
    print(
        "A minute of %,d aircraft has %d encounters: %.1f ms; the same from all pairs %.0f ms; so"
            + " %.0f times as fast",
        AIRCRAFT, found.size(), 1000 * searchS, 1000 * allS, allS / searchS);
    SkyGrowth.compare(sky, new BusySky(10 * AIRCRAFT));
  }

  /** The baseline is the same monitor and the same positions, with a corridor for its only site. */
  @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows as a missing encounter.
  static void live(Rig rig) throws IOException, InterruptedException {
    BusySky sky = new BusySky(AIRCRAFT);
    Process monitor =
        rig.monitor(
            Stream.concat(
                    Stream.of(
                        Files.writeString(
                            rig.folder.resolve("corridor.yaml"), Simulated.yaml("corridor", "x"))),
                    rig.address().stream())
                .toList());
    for (boolean baseline : new boolean[] {true, false}) {
      if (!baseline) {
        Rig.seconds(
            rig.skymargin(
                Map.of(),
                "site",
                "apply",
                Files.writeString(rig.folder.resolve("sky.yaml"), sky.yaml()),
                rig.address()));
      }
      // The stage is at its full work once it holds three minutes.
      int warmUpS = baseline ? WARM_UP_S / 5 : WARM_UP_S;
      int measuredS = baseline ? LIVE_S / 4 : LIVE_S;
      Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);
      Duration usedBefore = Duration.ZERO;
      long bytesBefore = 0;
      List<Long> backlogs = new ArrayList<>();
      List<Long> delaysMs = new ArrayList<>();
      try (TopicReader losses = new TopicReader(rig.cluster, Topics.SEPARATION_LOSSES)) {
        for (int second = 0; second < warmUpS + measuredS; second++) {
          boolean measured = second >= warmUpS;
          while (Instant.now().isBefore(start.plusSeconds(second))) {
            losses.poll(
                record -> {
                  Encounter loss =
                      rig.cluster.codec().read(record.topic(), record.value(), Encounter.class);
                  if (measured) {
                    delaysMs.add(Duration.between(loss.getTo(), Instant.now()).toMillis());
                  }
                });
          }
          if (second == warmUpS) {
            usedBefore = monitor.info().totalCpuDuration().orElseThrow();
            bytesBefore = rig.bytesOf(Topics.JOURNAL);
          }
          if (measured && second % 10 == 0) {
            backlogs.add(new MonitorGroup(rig.cluster).backlog().orElseThrow());
          }
          sky.forEachAt(
              start,
              second,
              position ->
                  rig.producer.send(
                      new ProducerRecord<>(
                          Topics.SURVEILLANCE,
                          position.getIcao24(),
                          rig.cluster.codec().write(Topics.SURVEILLANCE, position))));
        }
      }
      double cores =
          (double) monitor.info().totalCpuDuration().orElseThrow().minus(usedBefore).toMillis()
              / 1000
              / measuredS;
      print(
          "%s: %.2f of a core; records waiting, every 10 s: %s",
          baseline ? "Baseline, no airspace" : Benchmarks.format("%,d aircraft live", AIRCRAFT),
          cores,
          backlogs);
      if (!baseline) {
        Collections.sort(delaysMs);
        print(
            "%d losses were told, half within %.1f s of their end and all within %.1f s; the"
                + " journal grows by %.0f MB a day",
            delaysMs.size(),
            (double) delaysMs.get(delaysMs.size() / 2) / 1000,
            (double) delaysMs.get(delaysMs.size() - 1) / 1000,
            (double) (rig.bytesOf(Topics.JOURNAL) - bytesBefore) / 1e6 * 86_400 / measuredS);
      }
    }
  }

  /** The quickest of three runs of each. */
  static void realDay(Rig rig) throws IOException, InterruptedException {
    Path shared = Rig.ROOT.toAbsolutePath().normalize().resolveSibling("shared");
    if (!Files.isDirectory(shared)) {
      print("The day over the Alps is not measured, as it is in ../shared");
      return;
    }
    List<String> sites = List.of("encounters/airspace-alps", "surveillance/corridor-alps-adsb");
    double[] seconds = {Double.MAX_VALUE, Double.MAX_VALUE};
    for (int run = 0; run < 6; run++) {
      seconds[run % 2] =
          Math.min(
              seconds[run % 2],
              Rig.seconds(
                  rig.skymargin(
                      Map.of(),
                      "assess",
                      shared.resolve("cases/" + sites.get(run % 2) + "/site.yaml"),
                      shared.resolve("data/trajectories/switzerland.json.gz"))));
    }
    print(
        "assess of the day over the Alps: an airspace %.2f s; a corridor %.2f s; ratio %.2f",
        seconds[0], seconds[1], seconds[0] / seconds[1]);
  }

  private static FlightPath minuteOf(BusySky sky, int flight) {
    List<Leg> legs = new ArrayList<>();
    for (int second = 0; second < 60; second += BusySky.EVERY_S) {
      SurveillancePosition from = sky.position(flight, Instant.EPOCH, second);
      SurveillancePosition to = sky.position(flight, Instant.EPOCH, second + BusySky.EVERY_S);
      if (from.getIcao24().equals(to.getIcao24())) {
        legs.add(new Leg(position(from), position(to)));
      }
    }
    return new FlightPath("n" + flight, legs, List.of(new Span(0, 60_000)), 40, false);
  }

  private static Position position(SurveillancePosition heard) {
    return Position.of(
        (double) heard.getTime().toEpochMilli(),
        new GeoPoint(heard.getLatitude(), heard.getLongitude()),
        requireNonNull(heard.getAltitude()));
  }

  private static double processorS() {
    return (double) ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }
}
