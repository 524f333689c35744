package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a load loses, and what an edit would strand, from the command line. */
class LossesIT {
  private static final String SITE =
      """
      id: losses
      kind: airport
      clock: events
      airport: XTST
      windows: [30d]
      runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
      limits: {movements: 260}
      """;

  @TempDir Path folder;

  @Test
  void aFileThatIsLoadedAgainReplacesItsOwnLosses() throws IOException {
    Path site = Files.writeString(folder.resolve("site.yaml"), SITE);
    Addresses addresses = new Addresses();
    Files.createDirectory(folder.resolve("drop"));
    Files.writeString(
        folder.resolve("feeds.yaml"),
        "feeds: [{name: logs, type: folder, folder: drop, site: site.yaml, quietSeconds: 1}]");
    try (Room room =
        new Room(
            folder,
            addresses,
            Stream.concat(addresses.asEmbedded().stream(), Stream.of("--feeds", "feeds.yaml"))
                .toList())) {
      List<?> ingest = List.of("ingest", "--format", "json", site, folder.resolve("log.csv"));
      write("XTST", "26");
      Call.ok(ingest, addresses.asClient());
      assertThat(lost(Call.ok(ingest, addresses.asClient()))).isEqualTo(100);
      room.awaitStatus("losses", Status.UNKNOWN);

      write("XTST", "27");
      assertThat(lost(Call.ok(ingest, addresses.asClient()))).isZero();
      room.awaitStatus("losses", Status.BREACH);

      Files.writeString(site, SITE.replace("name: 27", "name: 26"));
      assertThat(Call.ok("site", "apply", "--dry-run", site, addresses.asClient()).err())
          .contains("no runway for 50 movements of 27/landing, 50 movements of 27/takeoff");
      assertThat(room.api.json("/api/sites/losses").path("doubts")).isEmpty();
      Call.ok("replay", "losses", "--verify", addresses.asClient());

      aDroppedFilesRejectsAreTheirOwnSitesUntilItIsMended(room);
    }
  }

  /** The folder's own site is another than the rows'. */
  private void aDroppedFilesRejectsAreTheirOwnSitesUntilItIsMended(Room room) throws IOException {
    Call.ok(
        "site",
        "apply",
        Files.writeString(
            folder.resolve("other.yaml"), SITE.replace("losses", "other").replace("XTST", "YOWN")),
        room.addresses.asClient());
    String rows =
        "time,operation,airport,runway\n"
            + "%s-03-10T08:00Z,A,YOWN,27\n"
            + "2026-03-10T09:00Z,D,YOWN,27\n"
            + "%s,A,YOWN,27\n"
            + "2026-03-10T11:00Z,D,YOWN,%s\n";
    Path log =
        Files.writeString(folder.resolve("drop/moves.csv"), rows.formatted("2206", "soon", "18"));
    room.monitor()
        .until(() -> room.api.json("/api/rejects/causes?site=other").path("causes").size() == 3);
    room.monitor().until(() -> doubted(room) == 3);
    assertThat(room.api.json("/api/sites/other").path("rejected").asInt()).isEqualTo(3);
    assertThat(room.api.get("/api/rejects?site=other").text())
        .contains("soon,A,YOWN,27", "\"line\":4");
    assertThat(room.api.get("/api/rejects?site=losses").text()).doesNotContain("moves.csv");

    Files.writeString(log, rows.formatted("2026", "2026-03-10T10:00Z", "27"));

    room.monitor().until(() -> doubted(room) == 0);
  }

  private static double doubted(Room room) {
    return room.api
        .json("/api/sites/other")
        .path("doubts")
        .valueStream()
        .filter(doubt -> doubt.path("kind").asText().equals("rejects"))
        .mapToDouble(doubt -> doubt.path("amount").asDouble())
        .sum();
  }

  @ParameterizedTest
  @CsvSource({"XTSR, 100", "XTTS, 100", "X-TST, 100", "LFPG, 0"})
  void rowsThatNearlyNameTheAirportMayBeItsOwn(String airport, double lost) throws IOException {
    Path site = Files.writeString(folder.resolve("site.yaml"), SITE);

    assertThat(lost(Call.ok("assess", "--format", "json", site, write(airport, "27"))))
        .isEqualTo(lost);
  }

  /** Ten days of simulated counts: 20 movements a day on runway 09, and 10 at the given place. */
  private Path write(String airport, String runway) throws IOException {
    StringBuilder rows = new StringBuilder("from,to,operation,type,airport,runway,count\n");
    for (int day = 10; day < 20; day++) {
      for (String operation : List.of("landing", "takeoff")) {
        String start = "2026-03-%d,2026-03-%d,%s,A320,".formatted(day, day + 1, operation);
        rows.append(start)
            .append("XTST,09,10\n")
            .append(start)
            .append(airport)
            .append(',')
            .append(runway)
            .append(",5\n");
      }
    }
    return Files.writeString(folder.resolve("log.csv"), rows);
  }

  private static double lost(Call load) {
    return load.json()
        .path("doubts")
        .valueStream()
        .mapToDouble(doubt -> doubt.path("amount").asDouble())
        .sum();
  }
}
