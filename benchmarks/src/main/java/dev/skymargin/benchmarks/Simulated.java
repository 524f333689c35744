package dev.skymargin.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.PositionReport;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** Sites and traffic of real size, made up from a seed. */
final class Simulated {
  static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

  /** Two parallel runways where Changi's are, from OurAirports. */
  static final String AIRPORT =
      """
      kind: airport
      runways:
        - ends: [{name: 02L, lat: 1.34920, lon: 103.97765}, {name: 20R, lat: 1.38241, lon: 103.99182, displacedM: 740}]
        - ends: [{name: 02C, lat: 1.32881, lon: 103.98500}, {name: 20C, lat: 1.36204, lon: 103.99921}]
      points: [{name: north, lat: 1.39, lon: 103.995}, {name: south, lat: 1.32, lon: 103.981}]
      """;

  private static final List<String> TYPES = List.of("A320", "B738", "A359", "B77W", "B789", "A333");
  private static final List<String> ENDS = List.of("02L", "20R", "02C", "20C");

  private Simulated() {}

  static Site site(String yaml) {
    return Sites.parse(SiteSource.of("site", yaml));
  }

  /** The site may name the file people.asc, which has 263 by 263 cells of 93 m. */
  static Site siteWithPeople(String yaml) {
    String cells =
        new SplittableRandom(1)
            .ints(263 * 263, 1, 200)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(" "));
    String grid =
        "ncols 263\nnrows 263\nxllcorner 103.82\nyllcorner 1.25\ncellsize 0.0008333\n" + cells;
    return Sites.parse(
        SiteSource.of(
            "site",
            Map.of(
                SiteSource.SITE_FILE, yaml.getBytes(UTF_8), "people.asc", grid.getBytes(UTF_8))));
  }

  /** With a region's or an airport's code, and a corridor's fixes, made of the id. */
  static String yaml(String kind, String id) {
    String route =
        "{name: %1$s%2$s, gate: %1$s%2$sG, fixes: [{name: %1$s%2$sG, lat: %3$s, lon: 0}, {name:"
            + " %1$s%2$sE, lat: %3$s, lon: 3}]}";
    return "id: "
        + id
        + "\n"
        + switch (kind) {
          case "airport" -> AIRPORT + "airport: " + id + "\n";
          case "corridor" ->
              "kind: corridor\nrnp: 4\nroutes: ["
                  + route.formatted(id, "A", 0)
                  + ", "
                  + route.formatted(id, "B", 0.5)
                  + "]\n";
          default -> "kind: drone-region\nareaKm2: 300000\nregion: " + id + "\n";
        };
  }

  static Movement movement(String airport, long number, Instant time) {
    SplittableRandom random = new SplittableRandom(number);
    return new Movement(
        time,
        number % 2 == 0 ? Operation.landing : Operation.takeoff,
        airport,
        ENDS.get(random.nextInt(4)),
        "F" + number,
        null,
        TYPES.get(random.nextInt(6)),
        null,
        null,
        false,
        null,
        false);
  }

  /** Movements of the site's own airport, a fixed number of seconds apart. */
  static Path writeLog(Path file, int movements, double apartS) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time,operation,runway,callsign,type\n");
      for (int i = 0; i < movements; i++) {
        Movement each = movement("", i, START.plusSeconds(Math.round(i * apartS)));
        // A callsign comes round again about once a day.
        out.write(
            each.getTime()
                + ","
                + each.getOperation()
                + ","
                + each.getRunway()
                + ",F"
                + i % 2000
                + ","
                + each.getType()
                + "\n");
      }
    }
    return file;
  }

  static PositionReport report(String corridor, long number, Instant time) {
    SplittableRandom random = new SplittableRandom(number);
    String route = corridor + (random.nextBoolean() ? "A" : "B");
    return new PositionReport(
        time,
        "F" + number,
        route + "G",
        290 + 10 * random.nextInt(13),
        TYPES.get(random.nextInt(6)),
        null,
        440.0 + random.nextInt(50),
        route + "E");
  }
}
