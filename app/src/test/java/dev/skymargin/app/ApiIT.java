package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skymargin.app.cli.Call;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.RegisterCount;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes of a real monitor. {@link Api} holds each reply against the OpenAPI file. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ApiIT {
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
  void anAlertIsStreamedAnsweredJournaledAndReplayed() throws Exception {
    room.addAirport("answered", "Answered", "school");
    Queue<Map.Entry<String, JsonNode>> events = new ConcurrentLinkedQueue<>();
    try (AutoCloseable stream = api.events(events)) {
      room.monitor().until(() -> !events.isEmpty());
      room.breach("answered");
      room.monitor()
          .until(
              () ->
                  events.stream()
                      .filter(event -> event.getValue().path("status").asText().equals("BREACH"))
                      .map(Map.Entry::getKey)
                      .toList()
                      .containsAll(List.of("alert", "site")));
    }
    String alert = "/api/alerts/" + open("answered").at("/0/latest/id").asText();
    Map<String, String> answer = Map.of("operator", "desk 1", "reason", Room.HOSTILE);

    assertThat(
            api.post(
                    alert + "/acknowledge", Map.of("operator", " ", "reason", "r"), Room.AUTHORISED)
                .status())
        .isEqualTo(422);
    assertThat(
            api.post(
                    alert + "/shelve",
                    Map.of("operator", "o", "reason", "r", "for", "8d"),
                    Room.AUTHORISED)
                .status())
        .isEqualTo(422);
    api.post(
        alert + "/shelve",
        Map.of("operator", "desk 1", "reason", "known", "for", "2h"),
        Room.AUTHORISED);
    room.monitor().until(() -> open("answered").at("/0/shelving").isObject());
    api.post(alert + "/unshelve", answer, Room.AUTHORISED);
    api.post(alert + "/acknowledge", answer, Room.AUTHORISED);
    room.monitor().until(() -> open("answered").at("/0/acknowledgement").isObject());

    assertThat(api.json("/api/alerts?site=answered&limit=1").findValuesAsText("kind"))
        .containsExactly("SHELVE", "UNSHELVE", "ACKNOWLEDGE");
    assertThat(
            Call.ok(
                    "replay",
                    "answered",
                    "--as-of",
                    Instant.now(),
                    "--format=json",
                    room.addresses.asClient())
                .json()
                .path("openAlerts"))
        .containsExactly(((ObjectNode) open("answered").get(0)).<JsonNode>without("present"));
    Path report = folder.resolve("report.html");
    Call.ok("report", "answered", "-o", report, room.addresses.asClient());
    assertThat(report).content(UTF_8).contains("VERIFIED", "acknowledged by desk 1 (=1+1 &lt;img");

    room.clear("answered");
    room.monitor().until(() -> open("answered").isEmpty());
    assertThat(api.post(alert + "/acknowledge", answer, Room.AUTHORISED).status()).isEqualTo(409);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"runway\":\"27\"|\"runway\":\"18\"|runway '18' is not known",
        "\"runway\"|\"runwya\"|runway",
        "\"27\"|27|must be text",
        "landing|unknown|takeoff or landing",
        "00Z|00|not a time with an offset",
        "\"2026-03-01T06:00:00Z\"|1772344800|not a time with an offset",
        "2026|2999|in the future",
        "\"operation\":\"landing\",||operation is missing"
      })
  void oneBadRecordIsNamedAndNoneOfItsRequestIsTaken(String right, String wrong, String reason) {
    String good =
        "{\"time\":\"2026-03-01T06:00:00Z\",\"operation\":\"landing\",\"airport\":\"hostile\",\"runway\":\"27\"}";

    Api.Reply reply =
        api.post(
            "/api/records/movements",
            "[" + good + "," + good.replace(right, requireNonNullElse(wrong, "")) + "]",
            Room.AUTHORISED);

    assertThat(reply.status()).isEqualTo(422);
    assertThat(reply.json().path("problems"))
        .singleElement()
        .asString()
        .contains("\"index\":1", reason);
  }

  @Test
  void everyKindOfRecordCanBePostedAndThoseOfNoSiteAreCounted() {
    Instant time = Instant.EPOCH;
    Map.of(
            "movement-counts",
            new MovementCount(
                time,
                time.plusSeconds(1),
                Operation.takeoff,
                3L,
                "NONE",
                null,
                "light",
                null,
                900.0),
            "position-reports",
            new PositionReport(time, "A", "NONE", 350, null, null, 450.0, null),
            "deviations",
            new Deviation(time, "A", "NONE", 16.0, null),
            "height-deviations",
            new HeightDeviation(time, "A", "NONE", 30.0, 1, "E", "ABCDE"),
            "registrations",
            Map.of(
                "time",
                time,
                "registration",
                "A",
                "category",
                "uas",
                "region",
                "NONE",
                "expires",
                time),
            "register-counts",
            new RegisterCount(time, "uas", 5L, "NONE"))
        .forEach(
            (kind, record) ->
                assertThat(
                        api.post("/api/records/" + kind, List.of(record), Room.AUTHORISED).text())
                    .isEqualTo("{\"accepted\":1,\"unclaimed\":1}"));

    room.monitor().until(() -> api.json("/api/status").path("passedOver").asInt() == 6);
    assertThat(api.post("/api/records/movements", "[{", Room.AUTHORISED).status()).isEqualTo(400);
  }

  @Test
  void aRejectIsListedWithItsReasonAndItsLine() throws IOException {
    room.addAirport("rejecting", "Rejecting", "school");
    Path file =
        Files.writeString(
            folder.resolve("bad.csv"),
            "time,operation,runway\n"
                + Instant.now()
                + ",landing,27\n"
                + Instant.now()
                + ",landing,36\n");

    Call.of("ingest", folder.resolve("rejecting.yaml"), file, room.addresses.asClient());

    room.monitor().until(() -> !api.json("/api/rejects?site=rejecting").isEmpty());
    assertThat(api.json("/api/rejects/causes?site=rejecting").at("/causes/0/count").asInt())
        .isEqualTo(1);
    assertThat(api.json("/api/rejects?site=rejecting"))
        .singleElement()
        .asString()
        .contains("runway '36' is not known", "bad.csv\",\"line\":3");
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
  void anAirspaceListsItsEncountersAndAReviewerSetsOneAside() throws IOException {
    String site = "/api/sites/example-airspace";
    String losses = site + "/encounters?kind=loss";
    Call.ok("ingest", Project.example("airspace"), room.addresses.asClient());
    room.monitor()
        .until(
            () ->
                api.json(losses).path("total").asInt() == 6
                    && statusOfWorstLosses(site).equals("BREACH"));

    JsonNode listed = api.json(losses).path("encounters");
    assertThat(listed.findValuesAsText("severity"))
        .containsExactly("0-25", "25-50", "25-50", "50-75", "50-75", "75-100");
    assertThat(api.get(losses + "&format=csv").text().lines())
        .hasSize(7)
        .first()
        .asString()
        .startsWith("id,kind,standing,time");
    assertThat(api.json(losses + "&format=geojson").path("features")).hasSize(6);
    assertThat(api.json(site + "/encounter-map").findValuesAsText("role"))
        .contains("boundary", "square", "encounter");
    String worst = site + "/encounters/" + listed.at("/0/id").asText();
    assertThat(api.json(worst + "?format=geojson").findValuesAsText("role"))
        .containsExactly("encounter", "track", "track");
    assertThat(api.get(site + "/report").text())
        .contains("Losses of separation, over 30d", "Passings within 1 NM");
    assertThat(api.get("/api/sites/hostile/encounters").status()).isEqualTo(404);

    Map<String, String> answer = Map.of("operator", "Desk 1", "reason", "=a formation");
    assertThat(api.post(worst + "/restore", answer, Room.AUTHORISED).status()).isEqualTo(409);
    assertThat(api.post(worst + "/set-aside", answer, Room.AUTHORISED).status()).isEqualTo(202);
    room.monitor()
        .until(
            () ->
                api.json(losses).path("total").asInt() == 5
                    && statusOfWorstLosses(site).equals("OK"));
    assertThat(api.get(losses + "&standing=left-aside&format=csv").text())
        .contains("SET_ASIDE", "Desk 1,'=a formation");

    assertThat(api.post(worst + "/restore", answer, Room.AUTHORISED).status()).isEqualTo(202);
    room.monitor().until(() -> statusOfWorstLosses(site).equals("BREACH"));
    assertThat(Call.ok("replay", "example-airspace", "--verify", room.addresses.asClient()).out())
        .startsWith("VERIFIED");
  }

  private static String statusOfWorstLosses(String site) {
    return api.json(site)
        .path("figures")
        .valueStream()
        .filter(figure -> figure.path("subject").asText().equals("0-25"))
        .map(figure -> figure.path("status").asText())
        .findFirst()
        .orElse("");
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

  private static JsonNode open(String site) {
    return api.json("/api/alerts/open?site=" + site);
  }
}
