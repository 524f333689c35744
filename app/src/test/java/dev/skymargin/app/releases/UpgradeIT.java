package dev.skymargin.app.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.Addresses;
import dev.skymargin.app.Child;
import dev.skymargin.app.cli.Call;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The second promise: what a release stored opens whole, goes on, and verifies. It follows the
 * steps of "Upgrading" in docs/operations.md.
 */
class UpgradeIT {
  private static final String LIVE = "live";
  private static final Instant LANDED = Instant.now().minusSeconds(600);
  private static final String WITHOUT_STATE = "cp -R data stateless && rm -r stateless/state";
  private static final List<String> SITES =
      List.of("example-airport", "example-corridor", "example-drones", LIVE);

  /** A command line, of the release or ours. */
  private interface Commands {
    Call ok(Object... arguments) throws Exception;
  }

  @TempDir Path folder;
  private final Addresses addresses = new Addresses();
  private final List<String> cluster = addresses.asClient();
  private final int port = Addresses.freePort();
  private final HttpClient http =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();
  private Release release;
  private Child monitor;

  // What the release said before it stopped.
  private final Map<String, JsonNode> assessments = new HashMap<>();
  private final Map<String, String> hashes = new HashMap<>();
  private JsonNode pastAlerts;
  private JsonNode answer;
  private Surface outputs;

  @ParameterizedTest
  @MethodSource("dev.skymargin.app.releases.Release#commits")
  void aDataDirectoryOpensTakesMoreTrafficAndVerifies(String commit) throws Exception {
    release = Release.of(commit);
    // The newest was held to all before it, and a changelog has the same bytes as the state.
    boolean newest = commit.equals(Release.newestCommit());

    try (Child old = release.start(folder, run("data"))) {
      monitor = old.untilReady(port);
      storeEachKindOfSite();
      storeAnAnsweredAlert();
      outputs = newest ? outputsOf(release::ok, release.start(folder, watch())) : null;
      exportAll();
      old.stop();
    }
    if (newest) {
      aCopyWithNoStateGoesOn();
    }
    try (Child ours = Child.skymargin(folder, run("data"))) {
      monitor = ours.untilReady(port);
      everySiteMovesToTheNewestRulesWithoutTraffic();
      alertsKeepTheirAnswers();
      if (newest) {
        assertThat(outputsOf(Call::ok, Child.skymargin(folder, watch())).breaksOf(outputs))
            .isEmpty();
      }
      moreFilesAddToWhatWasStored();
      moreLiveTrafficAddsToWhatWasStored();
      for (String site : SITES) {
        bothRecordsVerify(site);
      }
      ours.stop();
      assertThat(ours.output()).doesNotContain("Exception", "ERROR");
    }
  }

  /** As a new container does, from the changelog that the release wrote. */
  private void aCopyWithNoStateGoesOn() throws Exception {
    try (Child copy = new Child(folder, Map.of(), List.of("sh", "-c", WITHOUT_STATE))) {
      assertThat(copy.exitCode()).as(copy::output).isZero();
    }
    try (Child ours = Child.skymargin(folder, run("stateless"))) {
      monitor = ours.untilReady(port);
      everySiteMovesToTheNewestRulesWithoutTraffic();
      moreLiveTrafficAddsToWhatWasStored();
      bothRecordsVerify(LIVE);
    }
  }

  private void storeEachKindOfSite() throws Exception {
    for (String kind : Release.KINDS) {
      release.ok("ingest", release.site(kind), half(kind, true), cluster);
    }
  }

  /** A live airport in breach, with an aircraft that is being tracked. */
  private void storeAnAnsweredAlert() throws Exception {
    Files.writeString(
        folder.resolve("live.yaml"),
        """
        id: live
        kind: airport
        airport: LIVE
        windows: [1d]
        warmUp: 0
        runways: [{ends: [{name: 09, lat: 50, lon: 12}, {name: 27, lat: 50, lon: 12.03}]}]
        limits: {movements: 2}
        """);
    release.ok("site", "apply", folder.resolve("live.yaml"), cluster);
    overfly(12.06);
    post("/api/records/movements", Stream.of("a", "b", "c").map(UpgradeIT::landing).toList());
    monitor.until(() -> openAlert().at("/latest/status").asText().equals("BREACH"));
    post(
        "/api/alerts/" + openAlert().at("/latest/id").asText() + "/acknowledge",
        Map.of("operator", "desk 1", "reason", "seen before the upgrade"));
    monitor.until(() -> openAlert().path("acknowledgement").isObject());
    answer = openAlert().path("acknowledgement");
  }

  private void exportAll() throws Exception {
    pastAlerts = get("/api/alerts");
    for (String site : SITES) {
      assessments.put(site, get("/api/sites/" + site));
      String said = release.ok("export", site, export(site), cluster).out();
      hashes.put(site, said.replaceFirst("(?s).*Last hash: (\\w+).*", "$1"));
    }
  }

  private void everySiteMovesToTheNewestRulesWithoutTraffic() throws IOException {
    for (String site : SITES) {
      monitor.until(
          () -> get("/api/sites/" + site).path("modelVersion").asInt() == Rules.NEWEST.number());
      assertThat(traffic(get("/api/sites/" + site)))
          .isNotEmpty()
          .isEqualTo(traffic(assessments.get(site)));
    }
  }

  private void alertsKeepTheirAnswers() throws IOException {
    assertKeeps(answer, openAlert().path("acknowledgement"));
    assertThat(openAlert().path("unacknowledged").isNull()).as("nobody is asked again").isTrue();
    JsonNode now = get("/api/alerts");
    assertThat(pastAlerts)
        .isNotEmpty()
        .allSatisfy(past -> assertThat(now).anySatisfy(alert -> assertKeeps(past, alert)));
  }

  private void moreFilesAddToWhatWasStored() throws Exception {
    for (String kind : Release.KINDS) {
      // Monitors are upgraded first, so a load may still come from the release.
      Commands loader = kind.equals("corridor") ? release::ok : Call::ok;
      // Not `status`: a tick after the load leaves the costly figures of a trend window out.
      JsonNode loaded =
          loader
              .ok("ingest", release.site(kind), half(kind, false), "--format=json", cluster)
              .json();

      JsonNode whole =
          Call.ok("assess", release.site(kind), release.traffic(kind), "--format=json").json();
      assertThat(values(loaded)).isNotEmpty().containsExactlyElementsOf(values(whole));
    }
  }

  private void moreLiveTrafficAddsToWhatWasStored() throws Exception {
    overfly(12.05);
    // The release has counted the first of these already.
    post("/api/records/movements", List.of(landing("a"), landing("d"), landing("e")));
    monitor.until(() -> values(get("/api/sites/" + LIVE)).contains("movements null 1d 5.0"));
  }

  private void bothRecordsVerify(String site) throws IOException {
    int released = assessments.get(site).path("modelVersion").asInt();
    List<?> verify = List.of("--verify", "--format=json", "--expect-hash", hashes.get(site));

    JsonNode exported = Call.ok("replay", "--from", export(site), verify).json();
    JsonNode continued = Call.ok("replay", site, verify, cluster).json();

    assertThat(versions(exported)).endsWith(released);
    assertThat(versions(continued))
        .containsExactlyElementsOf(
            Stream.concat(versions(exported).stream(), Stream.of(Rules.NEWEST.number()))
                .distinct()
                .toList());
    assertThat(continued.path("assessments").asLong())
        .isGreaterThan(exported.path("assessments").asLong());
  }

  /** The JSON keys of the commands that need a monitor, and the names of the metrics. */
  private Surface outputsOf(Commands commands, Child watch) throws Exception {
    Surface surface = new Surface();
    try (watch) {
      watch.until(() -> watch.output().contains("}\n"));
      String alert =
          watch.output().lines().filter(line -> line.startsWith("{")).findFirst().orElseThrow();
      surface.offerKeys("watch $", new ObjectMapper().readTree(alert));
    }
    Path looser = folder.resolve("looser.yaml");
    Files.writeString(
        looser,
        Files.readString(folder.resolve("live.yaml")).replace("movements: 2", "movements: 9"));
    Map<String, List<?>> calls =
        Map.of(
            "status", List.of("status"),
            "site list", List.of("site", "list"),
            "replay --verify", List.of("replay", LIVE, "--verify"),
            "replay --as-of", List.of("replay", LIVE, "--as-of", Instant.now()),
            "replay --with", List.of("replay", LIVE, "--with", looser));
    for (var call : calls.entrySet()) {
      surface.offerKeys(
          call.getKey() + " $", commands.ok(call.getValue(), "--format=json", cluster).json());
    }
    monitor.until(() -> Child.get(port, "/metrics").body().contains("skymargin_lag_records{"));
    Child.get(port, "/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith("# TYPE "))
        .forEach(line -> surface.offer("metric " + line.substring("# TYPE ".length())));
    return surface;
  }

  /** Every key and value of the older is in the newer, which may have more keys. */
  private static void assertKeeps(JsonNode older, JsonNode newer) {
    if (older.isObject()) {
      older.forEachEntry((key, value) -> assertKeeps(value, newer.path(key)));
    } else if (older.isArray()) {
      assertThat(newer).hasSameSizeAs(older);
      for (int i = 0; i < older.size(); i++) {
        assertKeeps(older.get(i), newer.get(i));
      }
    } else {
      assertThat(newer).isEqualTo(older);
    }
  }

  /**
   * By window, flow and aircraft. Newer rules may split these groups further, and move the figures.
   */
  private static Map<String, Double> traffic(JsonNode assessment) {
    Map<String, Double> counts = new TreeMap<>();
    for (JsonNode group : assessment.path("mix")) {
      counts.merge(
          group.path("window") + " " + group.path("flow") + " " + group.path("aircraft"),
          group.path("count").asDouble(),
          Double::sum);
    }
    return counts;
  }

  private static List<String> values(JsonNode assessment) {
    return assessment
        .path("figures")
        .valueStream()
        .map(
            figure ->
                String.join(
                    " ",
                    Stream.of("name", "subject", "window", "value")
                        .map(key -> figure.path(key).asText())
                        .toList()))
        .toList();
  }

  private static List<Integer> versions(JsonNode verification) {
    assertThat(verification.path("outcome").asText()).isEqualTo("VERIFIED");
    return verification.path("stretches").findValues("modelVersion").stream()
        .map(JsonNode::asInt)
        .toList();
  }

  private Path half(String kind, boolean first) throws IOException {
    List<String> rows = Files.readAllLines(release.traffic(kind), UTF_8);
    int middle = (rows.size() + 1) / 2;
    List<String> part = first ? rows.subList(1, middle) : rows.subList(middle, rows.size());
    return Files.writeString(
        folder.resolve(kind + (first ? "-1.csv" : "-2.csv")),
        rows.get(0) + "\n" + String.join("\n", part) + "\n");
  }

  private List<?> run(String dataDirectory) {
    return Stream.concat(
            Stream.of("run", "--data-dir=" + dataDirectory, "--port=" + port),
            addresses.asEmbedded().stream())
        .toList();
  }

  private List<?> watch() {
    return Stream.concat(
            Stream.of("watch", LIVE, "--from-start", "--format=json"), cluster.stream())
        .toList();
  }

  private Path export(String site) {
    return folder.resolve(site + ".avro");
  }

  private static Map<String, Object> landing(String id) {
    return Map.of(
        "id", id, "time", LANDED, "operation", "landing", "airport", "LIVE", "runway", "27");
  }

  private void overfly(double longitude) throws Exception {
    post(
        "/api/records/surveillance",
        Map.of(
            "time",
            Instant.now(),
            "icao24",
            "abc123",
            "latitude",
            50,
            "longitude",
            longitude,
            "altitude",
            2500));
  }

  private JsonNode openAlert() throws IOException {
    return get("/api/alerts/open?site=" + LIVE).path(0);
  }

  /** Not through {@code Api}, which would hold the release's replies against our OpenAPI file. */
  private JsonNode get(String path) throws IOException {
    return new ObjectMapper().readTree(Child.get(port, path).body());
  }

  private void post(String path, Object body) throws Exception {
    HttpResponse<String> reply =
        http.send(
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .header("Content-Type", "application/json")
                .timeout(Child.PATIENCE)
                .POST(HttpRequest.BodyPublishers.ofString(AvroJson.compact(body)))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    assertThat(reply.statusCode()).as(reply.body()).isBetween(200, 202);
  }
}
