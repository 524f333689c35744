package dev.skymargin.benchmarks;

import dev.skymargin.app.cluster.Cluster;
import dev.skymargin.app.cluster.MonitorGroup;
import dev.skymargin.app.embedded.Loopback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The benchmarks of whole programs. benchmarks/run starts them. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Takes any of assess, advice, start and live. */
  public static void main(String[] parts) throws IOException, InterruptedException {
    for (String part : parts) {
      try (Rig rig = new Rig()) {
        switch (part) {
          case "assess" -> assess(rig);
          case "advice" -> AdviceBenchmark.run();
          case "start" -> start(rig);
          case "live" -> LiveBenchmark.run(rig);
          default -> throw new IllegalArgumentException("there is no benchmark " + part);
        }
      }
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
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
                rig.folder.resolve("s" + i + ".yaml"), Simulated.yaml("airport", "s" + i)));
      }
      String kafka = String.valueOf(Loopback.freePort());
      String registry = String.valueOf(Loopback.freePort());
      long startNs = System.nanoTime();
      Process monitor =
          rig.monitor(
              Stream.concat(
                      sites.stream(), Stream.of("--kafka-port", kafka, "--registry-port", registry))
                  .toList());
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
                                  + ",A,s"
                                  + i % count
                                  + ",02L,F"
                                  + i
                                  + ",A320"))
              .toList());
      startNs = System.nanoTime();
      Rig.seconds(
          rig.skymargin(
              Map.of(),
              "ingest",
              sites.get(0),
              log,
              "--bootstrap-servers",
              "127.0.0.1:" + kafka,
              "--schema-registry",
              "http://127.0.0.1:" + registry));
      try (Cluster own =
          new Cluster(
              Map.of(
                  "bootstrap.servers",
                  "127.0.0.1:" + kafka,
                  "schema.registry.url",
                  "http://127.0.0.1:" + registry))) {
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
