package dev.skymargin.benchmarks;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.MonitorGroup;
import dev.skymargin.app.kafka.embedded.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The benchmarks of whole programs. benchmarks/run starts them. */
public final class Benchmarks {

  private static final Duration IDLE = Duration.ofMinutes(1);

  /** Those of a monitor's own broker and registry. */
  private record Ports(int kafka, int registry) {
    Ports() {
      this(Loopback.freePort(), Loopback.freePort());
    }

    List<String> toServe() {
      return List.of(
          "--kafka-port", String.valueOf(kafka), "--registry-port", String.valueOf(registry));
    }

    List<String> toReach() {
      return List.of(
          "--bootstrap-servers",
          "127.0.0.1:" + kafka,
          "--schema-registry",
          "http://127.0.0.1:" + registry);
    }
  }

  private Benchmarks() {}

  /** Takes the parts that benchmarks/run names. */
  public static void main(String[] parts) throws IOException, InterruptedException {
    for (String part : parts) {
      try (Rig rig = new Rig()) {
        switch (part) {
          case "assess" -> assess(rig);
          case "changi" -> ChangiBenchmark.run(rig);
          case "advice" -> AdviceBenchmark.run();
          case "missions" -> MissionsBenchmark.run();
          case "start" -> start(rig);
          case "live" -> LiveBenchmark.run(rig);
          case "disk" -> DiskBenchmark.run(rig);
          case "pairs" -> EncounterBenchmark.search();
          case "sky" -> EncounterBenchmark.live(rig);
          case "alps" -> EncounterBenchmark.realDay(rig);
          case "idle" -> idle(rig);
          case "alerts" -> LiveBenchmark.besideTheRelease();
          case "release" -> besideTheRelease(rig);
          case "year" -> year(rig);
          case "heavy" -> IsolationBenchmark.alone(rig);
          case "isolation" -> IsolationBenchmark.besideOthers(rig);
          default -> throw new IllegalArgumentException("there is no benchmark " + part);
        }
      }
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  static void print(String format, Object... values) {
    System.out.println(format(format, values));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  private static void year(Rig rig) throws IOException, InterruptedException {
    Path record = rig.folder.resolve("year.avro");
    Path result = rig.folder.resolve("year.txt");
    Rig.seconds(rig.java("assess", LiveYear.class, record, result));
    print("%s", Files.readString(result));
    Path site = Files.writeString(rig.folder.resolve("site.yaml"), Simulated.yaml("airport", "x"));
    Path log = Simulated.writeLog(rig.folder.resolve("log.csv"), 3_000_000, 10.5);
    double verifyS = Rig.seconds(rig.skymargin(Map.of(), "replay", "--from", record, "--verify"));
    double assessS = Rig.seconds(rig.skymargin(Map.of(), "assess", site, log));
    print(
        "replay --verify of it: %.1f s; assess of three million movements %.1f s; ratio %.2f",
        verifyS, assessS, verifyS / assessS);
    PastBenchmark.run(rig, record);
  }

  /** Each with its own embedded broker, from an empty folder. */
  private static void besideTheRelease(Rig rig) throws IOException, InterruptedException {
    Path site =
        Files.writeString(
            rig.folder.resolve("site.yaml"), Simulated.yaml("airport", "x") + "clock: events\n");
    Path log = Simulated.writeLog(rig.folder.resolve("log.csv"), 300_000, 105);
    double[] then = loadAndVerifyS(rig, Rig.release("0.1"), site, log);
    double[] now = loadAndVerifyS(rig, Rig.ROOT, site, log);
    print(
        "300,000 movements load in %.1f s and verify in %.1f s; in release 0.1, %.1f and %.1f s; so"
            + " %.1f and %.1f times as fast",
        now[0], now[1], then[0], then[1], then[0] / now[0], then[1] / now[1]);
  }

  private static double[] loadAndVerifyS(Rig rig, Path checkout, Path site, Path log)
      throws IOException, InterruptedException {
    rig.use(checkout);
    Ports ports = new Ports();
    Process monitor = rig.monitor(ports.toServe());
    double[] seconds = {
      Rig.seconds(rig.skymargin(Map.of(), "ingest", site, log, ports.toReach())),
      Rig.seconds(rig.skymargin(Map.of(), "replay", "x", "--verify", ports.toReach()))
    };
    Rig.stop(monitor);
    return seconds;
  }

  /** With one live airport that has had a little traffic. Both processes hold their own broker. */
  private static void idle(Rig rig) throws IOException, InterruptedException {
    Path site = Files.writeString(rig.folder.resolve("site.yaml"), Simulated.yaml("airport", "x"));
    Ports ports = new Ports();
    Process monitor =
        rig.monitor(Stream.concat(Stream.of(site), ports.toServe().stream()).toList());
    Path log = Simulated.writeLog(rig.folder.resolve("log.csv"), 100, 60);
    Rig.seconds(rig.skymargin(Map.of(), "ingest", site, log, ports.toReach()));
    double own = idleCores(monitor);
    double bare =
        idleCores(rig.java("run", PassThrough.class, "embedded", rig.folder.resolve("baseline")));
    print("An idle run takes %.3f of a core; baseline %.3f", own, bare);
  }

  private static double idleCores(Process process) throws InterruptedException {
    Thread.sleep(IDLE.toMillis());
    Duration before = process.info().totalCpuDuration().orElseThrow();
    Thread.sleep(IDLE.toMillis());
    Duration used = process.info().totalCpuDuration().orElseThrow().minus(before);
    Rig.stop(process);
    return (double) used.toMillis() / (double) IDLE.toMillis();
  }

  /**
   * A million movements are a year at the busiest of airports, so the longest window holds them
   * all.
   */
  private static void assess(Rig rig) throws IOException, InterruptedException {
    Path site = Files.writeString(rig.folder.resolve("site.yaml"), Simulated.yaml("airport", "x"));
    Path million = Simulated.writeLog(rig.folder.resolve("million.csv"), 1_000_000, 31.5);
    Path tenth = Simulated.writeLog(rig.folder.resolve("tenth.csv"), 100_000, 31.5);
    Map<String, String> heap = Map.of("JAVA_OPTS", "-Xmx512m");
    double parseS = Rig.seconds(rig.java("assess", ParseOnly.class, million));
    double millionS = Rig.seconds(rig.skymargin(heap, "assess", site, million));
    double tenthS = Rig.seconds(rig.skymargin(heap, "assess", site, tenth));
    print(
        "assess of a million movements in a 512 MB heap: %.1f s; only to parse them %.1f s; ratio"
            + " %.1f",
        millionS, parseS, millionS / parseS);
    print(
        "A tenth of them: %.1f s, so ten times the records take %.1f times as long",
        tenthS, millionS / tenthS);
    rig.use(Rig.release("0.2"));
    double thenS = Rig.seconds(rig.skymargin(heap, "assess", site, million));
    rig.use(Rig.ROOT);
    print("The million in release 0.2: %.1f s; ratio %.2f", thenS, millionS / thenS);
    Files.writeString(site, "windows: [7d]\n", StandardOpenOption.APPEND);
    print(
        "The million with a window of 7 days, in a 64 MB heap: %.1f s",
        Rig.seconds(rig.skymargin(Map.of("JAVA_OPTS", "-Xmx64m"), "assess", site, million)));
  }

  /** With its own broker, from an empty folder. Each site then takes 500 movements. */
  private static void start(Rig rig) throws IOException, InterruptedException {
    for (int count : new int[] {10, 100}) {
      List<Path> sites = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        sites.add(
            Files.writeString(
                rig.folder.resolve("s" + i + ".yaml"), Simulated.yaml("airport", "sim" + i)));
      }
      Ports ports = new Ports();
      long startNs = System.nanoTime();
      Process monitor =
          rig.monitor(Stream.concat(sites.stream(), ports.toServe().stream()).toList());
      double readyS = (double) (System.nanoTime() - startNs) / 1e9;
      Path log = rig.folder.resolve("all.csv");
      Instant now = Instant.now();
      Files.write(
          log,
          Stream.concat(
                  Stream.of("time,operation,airport,runway,callsign,type"),
                  IntStream.range(0, 500 * count)
                      .mapToObj(
                          i ->
                              now.minusSeconds(500L * count - i)
                                  + ",A,sim"
                                  + i % count
                                  + ",02L,F"
                                  + i
                                  + ",A320"))
              .toList());
      startNs = System.nanoTime();
      Rig.seconds(rig.skymargin(Map.of(), "ingest", sites.get(0), log, ports.toReach()));
      try (Cluster own =
          new Cluster(
              Map.of(
                  "bootstrap.servers",
                  ports.toReach().get(1),
                  "schema.registry.url",
                  ports.toReach().get(3)))) {
        while (new MonitorGroup(own).backlog().orElse(Long.MAX_VALUE) > 20) {
          Thread.sleep(50);
        }
      }
      double loadS = (double) (System.nanoTime() - startNs) / 1e9;
      String peak =
          Files.readAllLines(Path.of("/proc/" + monitor.pid() + "/status")).stream()
              .filter(line -> line.startsWith("VmHWM"))
              .findFirst()
              .orElseThrow();
      print(
          "run with %d sites: ready in %.1f s; 500 movements each take %.1f s; at most %,d MB"
              + " resident",
          count, readyS, loadS, Long.parseLong(peak.replaceAll("\\D", "")) / 1024);
      Rig.stop(monitor);
    }
  }
}
