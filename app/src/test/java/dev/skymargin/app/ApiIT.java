package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.cli.Call;
import dev.skymargin.engine.site.FigureValues;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes of a real monitor. {@link Api} holds each reply against the OpenAPI file. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ApiIT implements RecordRoutes, AlertRoutes, EncounterRoutes {
  @TempDir static Path folder;
  private static Room room;
  private static Api api;

  @BeforeAll
  static void start() throws IOException {
    Addresses addresses = new Addresses();
    room = new Room(folder, addresses, addresses.asEmbedded());
    api = room.api;
    room.addAirport("hostile", Room.HOSTILE, Room.HOSTILE);
  }

  @AfterAll
  static void stop() {
    room.close();
  }

  @Override
  public Room room() {
    return room;
  }

  @Override
  public Path folder() {
    return folder;
  }

  @Test
  void measuredMissionsHaveTheirProfilesTheirMapAndTheirQuietHoursAndVerify() throws IOException {
    String site = "/api/sites/example-missions";
    JsonNode loaded =
        Call.ok("ingest", Project.example("missions"), "--format=json", room.addresses.asClient())
            .json();

    room.monitor().until(() -> api.json(site).path("figures").equals(loaded.path("figures")));

    assertThat(api.json(site).at("/missions/0/profile/hours")).hasSize(24);
    assertThat(api.json(site + "/advice").at("/quietHours/0/summary").asText())
        .startsWith("Fly power-line from 18:00 to 07:00 UTC");
    assertThat(api.json(site + "/map").findValuesAsText("role"))
        .contains("contour", "airfield", "mission");
    assertThat(api.get(site + "/verification").text()).contains("\"verified\":true");
  }

  @Test
  void aSitesScenariosAreProjectedAndOneThatCannotBeSaysWhy(@TempDir Path files)
      throws IOException {
    Path site =
        Files.writeString(
            files.resolve("site.yaml"),
            """
            id: futures
            kind: airport
            clock: events
            airport: XFUT
            windows: [10d]
            zones: []
            runways: [{ends: [{name: "09", lat: 45, lon: 12}, {name: "27", lat: 45, lon: 12.03}]}]
            points: [{name: school, lat: 45, lon: 12.05}]
            scenarios:
              forecast: {growth: 10%, years: 2}
              resurfacing: {close: "27", years: 1}
            """);
    Path counts =
        Files.writeString(
            files.resolve("counts.csv"),
            """
            from,to,operation,type,runway,count
            2026-03-01,2026-03-11,landing,A320,27,500
            2026-03-01,2026-03-11,takeoff,A320,27,500
            """);
    JsonNode loaded =
        Call.ok("ingest", site, counts, "--format=json", room.addresses.asClient()).json();
    room.monitor()
        .until(() -> api.json("/api/sites/futures").path("figures").equals(loaded.path("figures")));

    JsonNode scenarios = api.json("/api/sites/futures/scenarios");

    JsonNode years = scenarios.at("/0/courses/0/years");
    assertThat(
            years.at("/2/figures/0/value").asDouble() / years.at("/0/figures/0/value").asDouble())
        .isCloseTo(1.21, withinPercentage(1e-6));
    assertThat(scenarios.at("/1/problem").asText()).contains("runway");
    assertThat(api.get("/api/sites/futures/projection?close=27").status()).isBetween(400, 422);
  }

  @Test
  void aRunningSiteHasTheCausesThatItsFilesGive() throws IOException {
    Call.ok("ingest", Project.example("airport"), room.addresses.asClient());
    List<String> times = List.of("--from=2026-03-09", "--to=2026-03-13", "--format=json");

    JsonNode running =
        Call.ok("causes", "example-airport", times, room.addresses.asClient()).json().get(0);
    JsonNode files = Call.ok("causes", Project.example("airport"), times).json().get(0);

    assertThat(running.path("causes").findValuesAsText("factor"))
        .isNotEmpty()
        .isEqualTo(files.path("causes").findValuesAsText("factor"));
    assertThat(running.at("/causes/0/amount").asDouble())
        .isCloseTo(files.at("/causes/0/amount").asDouble(), withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"airport", "corridor", "drones"})
  void aLoadedSiteHasItsHistoryItsAnalysisAndItsMap(String kind) throws IOException {
    String site = "/api/sites/example-" + kind;
    JsonNode loaded =
        Call.ok("ingest", Project.example(kind), "--format=json", room.addresses.asClient()).json();

    room.monitor()
        .until(
            () ->
                api.json(site).path("figures").equals(loaded.path("figures"))
                    && api.json(site + "/history?steps=50&span=400d")
                        .path("times")
                        .toString()
                        .contains(loaded.path("asOf").asText()));

    JsonNode analysis = api.json(site + "/analysis");
    assertThat(
            analysis.at("/figure/value").asDouble()
                * (1 + analysis.at("/margin/growth").asDouble()))
        .isCloseTo(analysis.at("/figure/limit").asDouble(), withinPercentage(1e-9));
    assertThat(api.json(site + "/map").findValuesAsText("role").stream().distinct())
        .containsExactlyInAnyOrderElementsOf(
            Map.of(
                    "airport",
                    List.of("contour", "zone", "runway", "point"),
                    "corridor",
                    List.of("route", "fix", "gate"),
                    "drones",
                    List.of("contour", "footprint", "contingency", "mission"))
                .get(kind));

    assertThat(api.json(site + "/advice"))
        .isEqualTo(
            Call.ok("advise", "example-" + kind, "--format=json", room.addresses.asClient())
                .json());
    assertThat(api.json(site + "/controls").path("aircraft")).isNotEmpty();
    room.monitor().until(() -> api.json(site + "/history").path("complete").asBoolean());
    JsonNode why = api.json(site + "/causes").path("explanation");
    assertThat(
            why.path("before").asDouble()
                + why.findValues("amount").stream().mapToDouble(JsonNode::asDouble).sum())
        .isCloseTo(analysis.at("/figure/value").asDouble(), withinPercentage(1e-4));
    assertThat(
            api.json(
                    site
                        + "/analysis?at="
                        + why.path("from").asText()
                        + "&figure="
                        + FigureValues.key(
                            why.path("name").asText(), why.path("subject").textValue()))
                .at("/figure/value"))
        .isEqualTo(why.path(why.path("from").equals(why.path("to")) ? "after" : "before"));
    assertThat(api.get(site + "?at=1990-01-01").status()).isEqualTo(404);
    assertThat(api.get(site + "?at=yesterday").status()).isEqualTo(400);
    String alert = api.json("/api/alerts?site=example-" + kind).at("/0/id").asText();
    assertThat(api.json("/api/alerts/" + alert + "/causes").at("/alert/id").asText())
        .isEqualTo(alert);
    assertThat(api.json("/api/guide").path("steps")).isEmpty();
    assertThat(api.json(site + "/people").isEmpty()).isEqualTo(!kind.equals("airport"));
    if (kind.equals("corridor")) {
      assertThat(api.get(site + "/verification").text())
          .containsSubsequence("\"done\"", "\"verified\":true");
      assertThat(api.get(site + "/report").text()).contains("Why the figures changed");
      assertThat(api.get(site + "/report?until=1990-01-01").text())
          .contains("nothing was published");
      assertThat(api.get(site + "/export").text()).startsWith("Obj");
    }

    JsonNode course = api.json(site + "/projection?growth=10%25&years=2").get(0);
    assertThat(course.at("/years/0/figures/0/value").asDouble())
        .isCloseTo(analysis.at("/figure/value").asDouble(), withinPercentage(1e-6));
    // A change in how records count reads the journal again, and gives what the files give.
    String edit =
        Map.of(
                "airport",
                "aircraft.A320.mtowKg=200000",
                "corridor",
                "levels.to=340",
                "drones",
                "ceilingM=100")
            .get(kind);
    assertThat(
            Call.ok(
                    "project",
                    "example-" + kind,
                    "--growth=4%",
                    "--set",
                    edit,
                    room.addresses.asClient())
                .out())
        .isEqualTo(Call.ok("project", Project.example(kind), "--growth=4%", "--set", edit).out());
    assertThat(api.get(site + "/projection?set=" + edit).status())
        .isEqualTo(kind.equals("drones") ? 200 : 422);
    if (kind.equals("airport")) {
      assertThat(api.json(site + "/risk?lat=45.0012&lon=12.045").path("value").asDouble())
          .isCloseTo(
              api.json(site + "/analysis?figure=individual-risk/school")
                  .at("/figure/value")
                  .asDouble(),
              withinPercentage(0.1));
    }
  }

  @Test
  void theMetricsPassPromtoolAndUsersTextStaysText() throws Exception {
    Path promtool = Project.program("promtool");
    room.monitor()
        .until(
            () ->
                api.get("/metrics")
                    .text()
                    .contains("skymargin_lag_records{topic=\"skymargin.journal\"}"));
    String metrics = api.get("/metrics").text();

    Process check =
        new ProcessBuilder(promtool.toString(), "check", "metrics")
            .redirectErrorStream(true)
            .start();
    try (OutputStream in = check.getOutputStream()) {
      in.write(metrics.getBytes(UTF_8));
    }

    assertThat(check.getInputStream()).asString(UTF_8).isEmpty();
    assertThat(check.waitFor()).isZero();
    assertThat(metrics)
        .contains(
            "skymargin_figure{figure=\"movements\",site=\"hostile\",subject=\"\",window=\"1d\"}"
                + " 1.0",
            "skymargin_figure_limit{figure=\"movements\",site=\"hostile\",subject=\"\",window=\"1d\"}"
                + " 2.2",
            "subject=\"=1+1 <img src=x onerror=alert(1)> \\\"q\\\" \\\\n {é}\"",
            "skymargin_data_age_seconds{site=\"hostile\"}",
            "skymargin_rejected_records_total{site=\"hostile\"} 0.0");
    assertThat(api.get("/api/sites/hostile?format=csv").text()).contains(",\"'=1+1 <img");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void everyOperationHasAnsweredAsItIsDescribed() {
    Stream.of(
            "/",
            "/assets/main.js",
            "/assets/airport/panels.js",
            "/health/live",
            "/health/ready",
            "/metrics",
            "/api/openapi.yaml",
            "/api/signing-key",
            "/api/airfields?q=gatwick",
            "/api/kinds/airspace/template",
            "/api/sites/hostile/file",
            "/api/sites")
        .forEach(api::get);

    // Those that need accounts are in the tests of accounts and in SetupIT, and a confirmation is
    // in DoubtIT.
    assertThat(api.succeeded())
        .containsExactlyInAnyOrderElementsOf(
            Api.operations().stream()
                .filter(
                    operation ->
                        !operation.contains(" /auth/")
                            && !operation.endsWith("/confirmations")
                            && !operation.contains("/oddities/")
                            && !Api.role(operation).equals("admin"))
                .toList());
  }
}
