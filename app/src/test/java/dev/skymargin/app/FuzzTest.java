package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.maps.AreaReader;
import dev.skymargin.engine.maps.PopulationReader;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Jazzer on the parsers that we wrote. Whatever the bytes, each must give a result or its own clear
 * error. {@code -Dfuzz.runs} and {@code -Dfuzz.seed} make a longer or another search.
 */
class FuzzTest {
  private static final String SITE =
      """
      id: a
      kind: airport
      airport: XMPL
      windows: [30d]
      runways: [{ends: [{name: "09", lat: 45, lon: 12}, {name: "27", lat: 45, lon: 12.028}]}]
      files: [{match: "*.csv", columns: {time: T}, rename: {runway: {a: b}}, timeZone: UTC}]
      """;

  /** Tables in every container, and the decoders of recordings. */
  public static final class Traffic {
    private static final List<SiteRules> SITES =
        Stream.of(
                "{'timeZone': 'America/Chicago', 'defaults': {'airport': 'XMPL'}, 'known':"
                    + " {'airport': ['XMPL']}, 'kinds': ['MOVEMENTS', 'MOVEMENT_COUNTS']}",
                "{'defaults': {'region': 'X'}, 'files': {'values': {'date': '2026-03-01'}, 'radar':"
                    + " {'lat': 45, 'lon': 12}}}")
            .map(json -> SiteRules.parse(json.replace('\'', '"')))
            .toList();

    public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
      Path path = Files.write(Path.of("input"), bytes);
      for (SiteRules rules : SITES) {
        try (TrafficFile file = TrafficFile.open(path, "input", rules.forFile("input"))) {
          file.read(
              new TrafficFile.Sink() {
                @Override
                public void record(SpecificRecord record, Row row, boolean standsForRow) {
                  if (Inputs.screen(record, Instant.parse("2027-01-01T00:00:00Z")) == null) {
                    AvroBytes.encode(record);
                  }
                }

                @Override
                public void reject(String reason, Row row, Map<String, Object> readable) {}
              },
              new CountSums());
          file.understanding();
        } catch (FileException clear) {
          // The one way to fail.
        }
      }
    }
  }

  /** Site files, and the maps that they name. */
  public static final class Maps {
    public static void fuzzerTestOneInput(byte[] bytes) {
      Map<String, byte[]> files =
          Map.of(SiteSource.SITE_FILE, "file: map".getBytes(UTF_8), "map", bytes);
      SiteSource people = SiteSource.of("site", files);
      SiteSource area = SiteSource.of("site", files);
      Box around = Box.around(List.of(new GeoPoint(45, 12)), 1000);
      for (Runnable reading :
          List.<Runnable>of(
              () ->
                  PopulationReader.read(
                      people.root().get("file"),
                      people,
                      around,
                      new Oddities(people.root(), people)),
              () -> AreaReader.read(area.root().get("file"), area, new Oddities(area.root(), area)),
              () -> Sites.parse(SiteSource.of("site", Map.of(SiteSource.SITE_FILE, bytes))))) {
        try {
          reading.run();
        } catch (SiteException clear) {
          // The one way to fail.
        }
      }
    }
  }

  @TempDir Path folder;

  @Test
  void filesOfTraffic() throws Exception {
    String shapes =
        Files.readString(
            Project.ROOT.resolve("app/src/test/resources/dev/skymargin/app/cli/shapes.txt"));
    for (String shape : shapes.split("(?m)^(==|files:).*\n", -1)) {
      seed(shape);
    }
    seed(
        "time,callsign,route,Duration (min),fix,level,speed\n"
            + "2026-03-01T06:00Z,A1,R1,1.5,ABC,F350,N0470\n");
    seed("time;icao24;lat;lon;FL;GS (km/h)\n1773556200;4b18b8;41,373;2,484;360,5;926\n");
    seed("{'time': {'0': 1773556200000}, 'category': {'0': 'glider'}, 'count': {'0': 1.5e1}}");
    seed(
        "{'rows': [{'time': '15-Mar-26 0730', 'registration': 'X-A', 'category': 'UAV', 'status':"
            + " 'Revoked'}]}");
    seed(
        "{'icao': '4b18b8', 'timestamp': 1773556200, 'trace': [[1.25, 45, 12, 2000, 150, 90, 0,"
            + " 900, {'flight': 'A1'}]]}");
    seed(
        "{'now': 1773556200, 'messages': 1, 'aircraft': [{'hex': '4b18b8', 'lat': 45, 'lon': 12,"
            + " 'seen_pos': 1, 'alt_baro': 9}]}");
    seed(
        "{'time': 1773556200, 'states': [['4b18b8', 'A1', 'X', 1773556200, 1, 12, 45, 90, false, 9,"
            + " 9, 1, null, 9, '1', false, 0, 3]]}");
    seed(
        "MSG,3,1,1,4B18B8,1,2026/03/15,06:30:00.000,2026/03/15,06:30:00.000,A1,2000,1,2,45.0,11.9,3,,0,0,0,0\n");
    // One record each of CAT048, CAT021 and CAT062.
    String plot = "300014f5800102200e10a010004000019034420a";
    for (String block :
        List.of(
            plot, "1500138d100102200e1020000008888834420a", "3e0011980102200e100080000000222222")) {
      seed(HexFormat.of().parseHex(block));
    }
    // A pcap of that plot, in UDP over IPv4 over Ethernet.
    seed(
        HexFormat.of()
            .parseHex(
                "a1b2c3d40002000400000000000000000000ffff00000001"
                    + "69b65200000000000000003e0000003e"
                    + "0000000000000000000000000800"
                    + "4500003000000000401100007f0000017f000001"
                    + "00010001001c0000"
                    + plot));
    seedFrom("connectors/src/test/resources/dev/skymargin/connectors/files");

    assertNoFinding(Traffic.class, 1000, 3000);
  }

  @Test
  void sitesAndTheirMaps() throws Exception {
    seed(SITE);
    seed("ncols 2\nnrows 1\nxllcorner 12\nyllcorner 45\ncellsize 0.001\nNODATA_value -1\n5 -1\n");
    seed("lat;lon;people;cell_m;kind\n45,1;12,1;1.200,5;50;worker\n");
    seed(
        "{'type': 'Feature', 'properties': {'people': 5}, 'geometry': {'type': 'Polygon',"
            + " 'coordinates': [[[12, 45], [12.01, 45], [12, 45.01]]]}}");
    seed(
        "<kml><Polygon><outerBoundaryIs><coordinates>12,45,0 12.1,45"
            + " 12,45.1</coordinates></outerBoundaryIs></Polygon></kml>");
    seed("X,Y,Z\n12,45,1\n12.1,45,2\n12,45.1,-99999\n12.1,45.1,4\n");
    seed("ncols 2\nnrows 1\nmesh 8\n45 12 45 12.1 44.9 12.1 44.9 12.2\n5 nan\n");
    seedFrom("engine/src/test/resources/dev/skymargin/engine/maps");

    assertNoFinding(Maps.class, 8000, 15_000);
  }

  private void assertNoFinding(Class<?> target, int longest, int usualRuns) throws Exception {

    int runs = Integer.getInteger("fuzz.runs", usualRuns);
    Path log = folder.resolve("log");
    Process jazzer =
        new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-Xmx1g",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + target.getName(),
                "--instrumentation_includes=dev.skymargin.connectors.**:dev.skymargin.engine.site.**:dev.skymargin.engine.maps.**",
                "--custom_hook_includes=dev.skymargin.**",
                // It would watch every step of every pattern, and make each input many times
                // slower.
                "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.RegexRoadblocks",
                "--keep_going=10",
                "-seed=" + Integer.getInteger("fuzz.seed", 1),
                "-runs=" + runs,
                "-max_len=" + longest,
                "-timeout=120",
                "-verbosity=0",
                "-print_final_stats=1",
                "seeds")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      int code = jazzer.waitFor();
      String said =
          Files.readString(log, StandardCharsets.ISO_8859_1).replaceAll("(?m)^INFO: .*\n", "");

      assertThat(said)
          .doesNotContain("== Java Exception")
          .contains("number_of_executed_units: " + runs);

      assertThat(code).as(said).isZero();
    } finally {
      jazzer.destroyForcibly();
    }
  }

  private void seedFrom(String samples) throws IOException {
    try (Stream<Path> files = Files.list(Project.ROOT.resolve(samples))) {
      for (Path file : files.toList()) {
        seed(Files.readAllBytes(file));
      }
    }
  }

  private void seed(String text) throws IOException {
    seed(text.replace('\'', '"').getBytes(UTF_8));
  }

  private void seed(byte[] bytes) throws IOException {
    Files.write(
        Files.createDirectories(folder.resolve("seeds")).resolve("s" + Arrays.hashCode(bytes)),
        bytes);
  }
}
