package dev.skymargin.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A real month at Singapore Changi, from ../shared, beside release 0.2. */
final class ChangiBenchmark {
  private static final Path SHARED = Rig.ROOT.toAbsolutePath().resolve("../shared");
  private static final int RUNS = 3;

  /** Drawn by us, roughly around the runways and terminals. */
  private static final String AIRFIELD =
      """
      {"type": "Polygon", "coordinates": [[[103.969, 1.342], [103.979, 1.315], [103.994, 1.310],
        [104.020, 1.370], [104.005, 1.388], [103.989, 1.393], [103.969, 1.342]]]}
      """;

  private ChangiBenchmark() {}

  static void run(Rig rig) throws IOException, InterruptedException {
    Path site = SHARED.resolve("cases/real/airport-changi/site.yaml");
    if (!Files.exists(site)) {
      Benchmarks.print("Changi is skipped, as there is no ../shared");
      return;
    }
    Files.copy(
        SHARED.resolve("data/population/singapore_worldpop_2015_100m.asc.gz"),
        rig.folder.resolve("people.asc.gz"));
    Files.writeString(rig.folder.resolve("airfield.geojson"), AIRFIELD);
    String yaml = Files.readString(site);
    measure(rig, "its points", yaml);
    measure(rig, "its people", yaml + "population: people.asc.gz\n");
    measure(
        rig,
        "its people outside the airfield",
        yaml + "population: {file: people.asc.gz, exclude: airfield.geojson}\n");
  }

  private static void measure(Rig rig, String what, String yaml)
      throws IOException, InterruptedException {
    Path site = Files.writeString(rig.folder.resolve("changi.yaml"), yaml);
    List<Path> logs =
        List.of(
            SHARED.resolve("data/movements/SIN-Arrivals_JunJul24.csv.gz"),
            SHARED.resolve("data/movements/SIN-Departures_JunJul24.csv.gz"));
    double[] now = new double[RUNS];
    double[] then = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      rig.use(Rig.ROOT);
      now[run] = Rig.seconds(rig.skymargin(Map.of(), "assess", site, logs));
      rig.use(Rig.release("0.2"));
      then[run] = Rig.seconds(rig.skymargin(Map.of(), "assess", site, logs));
    }
    Arrays.sort(now);
    Arrays.sort(then);
    Benchmarks.print(
        "assess of Changi with %s: %.2f s; release 0.2 %.2f s; ratio %.2f",
        what, now[RUNS / 2], then[RUNS / 2], now[RUNS / 2] / then[RUNS / 2]);
  }
}
