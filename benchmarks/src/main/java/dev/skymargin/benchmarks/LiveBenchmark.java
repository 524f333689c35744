package dev.skymargin.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.kafka.Authors;
import dev.skymargin.app.kafka.SiteCatalog;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.StreamsSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Throughput and latency of a running monitor with 100 simulated sites of each kind, beside {@link
 * PassThrough} on the same broker.
 */
final class LiveBenchmark {
  private static final List<InputTopic> KINDS =
      InputTopic.all().subList(0, InputTopic.all().indexOf(InputTopic.SURVEILLANCE) + 1);

  private static final int SITES = 100;
  private static final int RECORDS = 100_000;
  private static final int POSITIONS = 600_000;
  private static final int LATENCY_SECONDS = 20;

  private record Costs(
      long cpuMicros,
      long inputBytes,
      long journalBytes,
      long changelogBytes,
      long assessmentBytes,
      long assessments) {
    void printSince(Costs before, double records) {
      Benchmarks.print(
          "  A record takes %.0f µs of CPU, %.0f bytes of input, %.0f of journal and %.0f of"
              + " changelog. There were %,d assessments, of %,d bytes each",
          (double) (cpuMicros - before.cpuMicros) / records,
          (double) (inputBytes - before.inputBytes) / records,
          (double) (journalBytes - before.journalBytes) / records,
          (double) (changelogBytes - before.changelogBytes) / records,
          assessments - before.assessments,
          (assessmentBytes - before.assessmentBytes)
              / Math.max(1, assessments - before.assessments));
    }
  }

  private final Rig rig;
  private long sent;

  private LiveBenchmark(Rig rig) {
    this.rig = rig;
  }

  static void run(Rig rig) throws IOException, InterruptedException {
    LiveBenchmark live = new LiveBenchmark(rig);
    Map<InputTopic, Double> baseline = new HashMap<>();
    Process bare =
        rig.java("run", PassThrough.class, rig.address().get(1), rig.folder.resolve("baseline"));
    for (InputTopic kind : KINDS) {
      live.perSecond(kind, true);
      baseline.put(kind, live.perSecond(kind, true));
    }
    Duration bareBefore = bare.info().totalCpuDuration().orElseThrow();
    double[] bareMs = live.latencyMs(true);
    Duration bareCpu = bare.info().totalCpuDuration().orElseThrow().minus(bareBefore);
    Rig.stop(bare);

    new SiteCatalog(rig.cluster)
        .applyAll(
            Stream.of("airport", "corridor", "drone-region")
                .flatMap(
                    kind ->
                        IntStream.range(0, SITES).mapToObj(i -> Simulated.site(live.yaml(kind, i))))
                .toList(),
            Authors.user("a benchmark"));
    Process monitor = rig.monitor(rig.address());
    for (InputTopic kind : KINDS) {
      live.perSecond(kind, false);
      Costs before = live.costs(monitor, kind);
      double perSecond = live.perSecond(kind, false);
      Benchmarks.print(
          "%s: %,.0f a second, baseline %,.0f, ratio %.2f",
          kind.topic(),
          perSecond,
          requireNonNull(baseline.get(kind)),
          perSecond / requireNonNull(baseline.get(kind)));
      live.costs(monitor, kind).printSince(before, count(kind));
    }
    Costs before = live.costs(monitor, InputTopic.MOVEMENTS);
    double[] ownMs = live.latencyMs(false);
    Benchmarks.print(
        "Record to alert at 1,000 a second: median %.0f ms, p99 %.0f ms; baseline %.0f and %.0f ms;"
            + " ratio %.2f",
        ownMs[0], ownMs[1], bareMs[0], bareMs[1], ownMs[1] / bareMs[1]);
    live.costs(monitor, InputTopic.MOVEMENTS).printSince(before, 1000.0 * LATENCY_SECONDS);
    Benchmarks.print("  The baseline takes %.0f µs", (double) bareCpu.toMillis() / LATENCY_SECONDS);
    live.duringALoad();
    Rig.stop(monitor);
  }

  /** The time to an alert in release 0.2 and now, each on a new broker with the same settings. */
  static void besideTheRelease() throws IOException, InterruptedException {
    double[] thenMs = latencyMsOf(Rig.release("0.2"));
    double[] nowMs = latencyMsOf(Rig.ROOT);
    Benchmarks.print(
        "Record to alert at 1,000 a second: median %.0f ms, p99 %.0f ms; in release 0.2, %.0f and"
            + " %.0f ms",
        nowMs[0], nowMs[1], thenMs[0], thenMs[1]);
  }

  private static double[] latencyMsOf(Path checkout) throws IOException, InterruptedException {
    try (Rig rig = new Rig()) {
      rig.use(checkout);
      LiveBenchmark live = new LiveBenchmark(rig);
      List<Path> sites = new ArrayList<>();
      for (int i = 0; i < SITES; i++) {
        sites.add(Files.writeString(rig.folder.resolve(i + ".yaml"), live.yaml("airport", i)));
      }
      Rig.seconds(rig.skymargin(Map.of(), "site", "apply", sites, rig.address()));
      rig.monitor(rig.address());
      live.perSecond(InputTopic.MOVEMENTS, false);
      return live.latencyMs(false);
    }
  }

  private void duringALoad() throws IOException, InterruptedException {
    Path site =
        Files.writeString(
            rig.folder.resolve("year.yaml"), Simulated.yaml("airport", "year") + "clock: events\n");
    Path year = Simulated.writeLog(rig.folder.resolve("year.csv"), 360_000, 87.6);
    long startNs = System.nanoTime();
    Process load = rig.skymargin(Map.of(), "ingest", site, year, rig.address());
    double[] ms = delaysMsWhile(load::isAlive);
    double loadS = (System.nanoTime() - startNs) / 1e9;
    Rig.seconds(load);
    Benchmarks.print(
        "Quiet sites while another loads a year of 360,000 movements: median %.0f ms, p99 %.0f ms",
        ms[0], ms[1]);
    Benchmarks.print(
        "That load takes %.1f s, and replay --verify of it %.1f s",
        loadS, Rig.seconds(rig.skymargin(Map.of(), "replay", "year", "--verify", rig.address())));
    double[] calmMs = delaysMsFor(Duration.ofSeconds(10));
    Process removal = rig.skymargin(Map.of(), "site", "remove", "year", rig.address());
    ms = delaysMsFor(Duration.ofSeconds(10));
    Rig.seconds(removal);
    Benchmarks.print(
        "Quiet sites while it is removed: median %.0f ms, longest %.0f ms; just before, %.0f and"
            + " %.0f ms",
        ms[0], ms[2], calmMs[0], calmMs[2]);
  }

  private double[] delaysMsFor(Duration time) {
    long endNs = System.nanoTime() + time.toNanos();
    return delaysMsWhile(() -> System.nanoTime() - endNs < 0);
  }

  private double[] delaysMsWhile(BooleanSupplier goesOn) {
    return Probe.delaysMsWhile(rig, turn -> id("airport", turn % SITES), goesOn);
  }

  /** The probes go to the same sites as the rest. */
  private double[] latencyMs(boolean baseline) {
    try (Probe probe = new Probe(rig, baseline)) {
      long startNs = System.nanoTime();
      for (int i = 0; i < 1000 * LATENCY_SECONDS; i++) {
        while (System.nanoTime() - startNs < 1_000_000L * i) {
          probe.listen(Duration.ofMillis(5));
        }
        if (i % 40 == 0) {
          probe.flip(id("airport", i / 40 % SITES));
        } else {
          send(next(InputTopic.MOVEMENTS, Instant.now(), baseline));
        }
      }
      return probe.finish();
    }
  }

  private double perSecond(InputTopic kind, boolean baseline) throws InterruptedException {
    // As a live feed would date them: a site has a record every ten seconds, and an aircraft a
    // position every four.
    Instant now = Instant.now();
    double stepMs = kind == InputTopic.SURVEILLANCE ? 0.2 : 100;
    long count = count(kind);
    List<ProducerRecord<String, byte[]>> records =
        LongStream.range(0, count)
            .mapToObj(
                i ->
                    next(
                        kind, now.minusMillis(Math.round((double) (count - i) * stepMs)), baseline))
            .toList();
    long startNs = System.nanoTime();
    records.forEach(this::send);
    rig.producer.flush();
    if (baseline) {
      rig.drain(PassThrough.GROUP, PassThrough.TOPICS.get(0), PassThrough.TOPICS.get(1));
    } else {
      rig.drain(StreamsSettings.APPLICATION_ID, kind.topic(), Topics.JOURNAL);
    }
    return (double) count / ((double) (System.nanoTime() - startNs) / 1e9);
  }

  private ProducerRecord<String, byte[]> next(InputTopic kind, Instant time, boolean baseline) {
    long number = sent++;
    int site = (int) (number % SITES);
    long turn = number / SITES;
    SpecificRecord record =
        switch (kind.topic()) {
          case Topics.MOVEMENTS ->
              Simulated.movement(id("airport", site).toUpperCase(Locale.ROOT), turn, time);
          case Topics.MOVEMENT_COUNTS ->
              new MovementCount(
                  time.minusSeconds(10),
                  time,
                  turn % 2 == 0 ? Operation.landing : Operation.takeoff,
                  2L,
                  id("airport", site),
                  "02L",
                  null,
                  "A320",
                  null);
          case Topics.POSITION_REPORTS ->
              Simulated.report(
                  id("corridor", site),
                  number,
                  time.minusSeconds(110L * Math.floorMod(-turn, 1000)));

          case Topics.DEVIATIONS ->
              new Deviation(time, "F" + number, id("corridor", site) + "A", 1.0, null);
          case Topics.REGISTRATIONS ->
              new Registration(
                  time,
                  "R" + number,
                  "uas",
                  id("drone-region", site),
                  RegisterAction.register,
                  null);
          case Topics.REGISTER_COUNTS ->
              new RegisterCount(time, "glider", 100 + turn % 7, id("drone-region", site));
          case Topics.SURVEILLANCE -> position(number, time);
          default -> throw new IllegalArgumentException("a few of these come in a day");
        };
    return new ProducerRecord<>(
        baseline ? PassThrough.TOPICS.get(0) : kind.topic(),
        kind.keyOf(record),
        rig.cluster.codec().write(kind.topic(), record));
  }

  /** Of 20,000 aircraft, a tenth cruise over a site. */
  private static SurveillancePosition position(long number, Instant time) {
    int aircraft = (int) (number % 20_000);
    double lon =
        (aircraft % 10 == 0 ? 103.8 - aircraft / 10 % SITES : 110 + aircraft % 60)
            + 0.008 * (double) (number / 20_000 % 30);
    return new SurveillancePosition(
        time,
        Integer.toHexString(0x100000 + aircraft),
        1.35,
        lon,
        35_000.0,
        null,
        450.0,
        90.0,
        0.0,
        false,
        "F" + aircraft,
        "A320",
        null);
  }

  private String yaml(String kind, int number) {
    String yaml = Simulated.yaml(kind, id(kind, number));
    // Each a degree west of the last.
    return kind.equals("airport")
        ? yaml.replace("lon: 103.", "lon: " + (103 - number) + ".")
            + "elevationFt: 0\n"
            + Probe.limits()
        : yaml;
  }

  private Costs costs(Process monitor, InputTopic kind) throws IOException {
    return new Costs(
        monitor.info().totalCpuDuration().orElseThrow().toNanos() / 1000,
        rig.bytesOf(kind.topic()),
        rig.bytesOf(Topics.JOURNAL),
        rig.bytesOf("[^/]*changelog"),
        rig.bytesOf(Topics.ASSESSMENTS),
        rig.recordsOf(Topics.ASSESSMENTS));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The broker is in this process.
  private void send(ProducerRecord<String, byte[]> record) {
    rig.producer.send(record);
  }

  private static int count(InputTopic kind) {
    return kind == InputTopic.SURVEILLANCE ? POSITIONS : RECORDS;
  }

  private static String id(String kind, int number) {
    // A short code such as A77 would be a real airfield, somewhere else.
    return "sim" + kind.charAt(0) + number;
  }
}
