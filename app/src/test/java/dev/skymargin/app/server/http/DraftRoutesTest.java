package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Api;
import dev.skymargin.app.Child;
import dev.skymargin.app.SiteForm;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** All that needs no broker. SetupIT loads and edits for real. */
class DraftRoutesTest {
  private static final String SITE =
      """
      id: home # ours
      kind: airport
      airport: HOME
      runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
      points: [{name: school, lat: 45.005, lon: 12.05}]
      """;
  private static final String LOG =
      """
      time,operation,runway,remark
      2026-03-01T06:00Z,landing,27,A320
      2026-03-01T07:00Z,takeoff,27,B738
      2026-03-01T08:00Z,landing,18,A320
      """;

  private static BareServer server;
  private static Api api;

  @BeforeAll
  static void start() {
    server = new BareServer(null, null);
    api = new Api(server.port);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void aReviewGivesTheEditedTextAndAMistakeItsKey() {
    assertThat(
            post("review", "edits", edit("'points', 0, 'use'", "'housing'"))
                .json()
                .path("text")
                .asText())
        .isEqualTo(SITE.replace("12.05}", "12.05, use: housing}"));

    Api.Reply wrong = post("review", "edits", edit("'points', 0, 'lat'", "'95'"));
    assertThat(wrong.status()).isEqualTo(422);
    assertThat(wrong.json().path("key").asText()).isEqualTo("points[0].lat");
    assertThat(wrong.json().path("problem").asText())
        .isEqualTo("95 is not between -90 and 90; are lat and lon swapped?");
    assertThat(List.of("{}", "null", "[{}]", "[1", edit("'name'", "3")))
        .allMatch(edits -> List.of(400, 422).contains(post("review", "edits", edits).status()));
  }

  @Test
  void anInspectionLaysThePlanOverTheRowsAndFollowsACorrection() {
    JsonNode trial = post("inspection", "traffic/../log.csv", LOG).json();

    assertThat(trial.at("/table/columns/2").toString())
        .isEqualTo("{\"title\":\"runway\",\"ours\":[\"runway\"]}");
    assertThat(trial.at("/table/rows/1/3").asText()).isEqualTo("B738");
    assertThat(trial.at("/count/amounts/landing").asInt()).isEqualTo(1);
    assertThat(trial.at("/count/amounts/take-off").asInt()).isEqualTo(1);
    assertThat(trial.at("/rejects/0").asText()).startsWith("log.csv:4: runway '18'");

    String plan =
        edit(
            "'files'", "[{'match': 'log.csv', 'ignore': 'runway', 'columns': {'type': 'remark'}}]");
    JsonNode corrected = post("inspection", "traffic/log.csv", LOG, "edits", plan).json();
    assertThat(corrected.at("/table/columns/3/ours/0").asText()).isEqualTo("type");
    assertThat(corrected.at("/count/amounts/landing").asInt()).isEqualTo(2);
  }

  @Test
  void aFileWhoseTitlesSayNothingShowsItsRowsAndAGuessThatReadsIt() {
    String log = "Date,Xa,Xb\n2026-03-01,100,110\n";
    JsonNode trial = post("inspection", "traffic/log.csv", log).json();

    assertThat(trial.path("refusal").asText()).contains("take-offs: 105, landings: 105");
    assertThat(trial.at("/table/columns/1/title").asText()).isEqualTo("Xa");
    String guess = edit("'files'", "[" + trial.path("guess") + "]");
    assertThat(
            post("inspection", "traffic/log.csv", log, "edits", guess)
                .json()
                .at("/count/amounts/landing")
                .asInt())
        .isEqualTo(105);
  }

  /**
   * This server has no Kafka, so a load that got as far as applying the site would fail otherwise.
   */
  @Test
  void oneBadFileStopsALoadBeforeAnythingChanges() {
    assertThat(
            post(
                    "load",
                    "reason",
                    "r",
                    "traffic/a.csv",
                    LOG,
                    "traffic/b.csv",
                    LOG.replace(",27,", ",36,"))
                .text()
                .lines())
        .last()
        .asString()
        .startsWith("{\"error\":\"b.csv: no usable row");
  }

  @Test
  void noDraftNamesAFileOfTheServer(@TempDir Path folder) throws IOException {
    Path people =
        Files.writeString(folder.resolve("people.csv"), "lat,lon,people\n45.01,12.01,5\n");
    for (String key :
        List.of("population: %s", "addresses: %s", "scenarios: {more: {set: {population: %s}}}")) {
      for (String route : List.of("review", "inspection", "load", "study")) {
        Map<String, String> parts =
            new HashMap<>(
                Map.of("site", SITE + key.formatted(people), "traffic/a.csv", LOG, "reason", "r"));
        assertThat(
                api.send(
                        "POST",
                        "/api/drafts/" + route,
                        SiteForm.of(parts),
                        SiteForm.headers("none"))
                    .text())
            .as("%s with %s", route, key)
            .contains("did not come with the site");
      }
    }
  }

  @Test
  void aPageOfAnotherOriginIsRefused() {
    assertThat(api.post("/api/drafts/load", "", "Origin", "http://elsewhere.example").status())
        .isEqualTo(403);
  }

  @Test
  void anUploadPastTheLimitIsRefusedAtOnceAndOneThatIsCutShortLeavesNothing() throws IOException {
    List<Path> before = uploads();
    try (Socket socket = begin(513L << 20)) {
      assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 413");
    }
    try (Socket socket = begin(8 << 20)) {
      socket.getOutputStream().write(new byte[1 << 20]);
      await().atMost(Child.PATIENCE).until(() -> !before.containsAll(uploads()));
    }
    post("study", "traffic/a.csv", LOG);

    await().atMost(Child.PATIENCE).until(() -> before.containsAll(uploads()));
  }

  @Test
  void whatAKilledMonitorLeftIsClearedButNotWhatALivingOneHolds() throws IOException {
    String prefix = "skymargin-upload-" + ProcessHandle.current().pid() + "-";
    Path living = Files.createTempDirectory(prefix);
    Path ofNoProcess = Files.createTempDirectory("skymargin-upload-999999999-");
    Path ofAnEarlierOne =
        Files.setLastModifiedTime(Files.createTempDirectory(prefix), FileTime.fromMillis(1000));

    new BareServer(null, null).close();

    assertThat(Stream.of(living, ofNoProcess, ofAnEarlierOne).filter(Files::exists))
        .containsExactly(living);
    Files.delete(living);
  }

  @Test
  void airfieldsAreFoundByNameAndInABoxAcrossTheAntimeridian() {
    assertThat(api.json("/api/airfields?q=gatw").at("/0/code").asText()).isEqualTo("EGKK");
    // Fiji and Samoa.
    assertThat(
            api.json("/api/airfields?south=-19&north=-13&west=176&east=190")
                .findValuesAsText("code"))
        .contains("NFFN", "NSFA")
        .doesNotContain("NVVV");
  }

  private static Socket begin(long bytes) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port);
    socket
        .getOutputStream()
        .write(
            ("POST /api/drafts/load HTTP/1.1\r\n"
                    + "Host: localhost\r\n"
                    + "Content-Type: %s\r\n"
                    + "Content-Length: %d\r\n\r\n"
                    + "%s")
                .formatted(
                    SiteForm.headers("none")[3],
                    bytes,
                    SiteForm.of(Map.of("traffic/a.csv", LOG)).split(LOG, 2)[0])
                .getBytes(UTF_8));
    return socket;
  }

  private static List<Path> uploads() throws IOException {
    try (Stream<Path> all = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
      return all.filter(
              path ->
                  path.toString()
                      .contains("skymargin-upload-" + ProcessHandle.current().pid() + "-"))
          .toList();
    }
  }

  private static String edit(String path, String value) {
    return ("[{'path': [" + path + "], 'value': " + value + "}]").replace('\'', '"');
  }

  private static Api.Reply post(String route, String... namesAndContents) {
    Map<String, String> parts = new HashMap<>(Map.of("site", SITE));
    for (int i = 0; i < namesAndContents.length; i += 2) {
      parts.put(namesAndContents[i], namesAndContents[i + 1]);
    }
    return api.send("POST", "/api/drafts/" + route, SiteForm.of(parts), SiteForm.headers("none"));
  }
}
