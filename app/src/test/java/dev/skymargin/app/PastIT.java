package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.KafkaLoad;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One past: the routes, the page and the report of a real monitor, against the commands. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PastIT {
  private static final Instant TODAY = Instant.now().truncatedTo(ChronoUnit.HOURS);
  private static final String RECORDED = "clock: events\n";

  /**
   * Whether a third of some row of the chart has the colour of text, which only a limit's line has.
   */
  private static final String HAS_A_LINE_IN_INK =
      """
      const canvas = document.querySelector(".chart canvas");
      const ink = getComputedStyle(document.body).color.match(/\\d+/g).map(Number);
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const rows = new Array(canvas.height).fill(0);
      for (let at = 0; at < data.length; at += 4)
        if (data[at + 3] > 128 && ink.every((part, i) => Math.abs(part - data[at + i]) < 40))
          rows[Math.floor(at / 4 / canvas.width)]++;
      return Math.max(...rows) > canvas.width / 3;
      """;

  @TempDir static Path folder;
  private static Room room;
  private static Api api;
  private static Path arrivals;
  private static Path departures;

  /** When the site "edited" was in breach for the last time. */
  private static Instant beforeTheEdit;

  @BeforeAll
  static void start() throws IOException {
    Addresses addresses = new Addresses();
    room = new Room(folder, addresses, addresses.asEmbedded());
    api = room.api;
    arrivals = log("arrivals", List.of("landing"), 40, day -> 50 + Math.floorMod(day, 3));
    departures = log("departures", List.of("takeoff"), 40, day -> 50 + Math.floorMod(day, 4));
  }

  @AfterAll
  static void stop() {
    room.close();
  }

  @Test
  @Order(1)
  void theCausesAndTheHistoryOfTwoFilesRestOnBothInOneLoadOrInTwo() throws IOException {
    String settings = RECORDED + "limits: {movements: 100000, individual-risk: 2e-7}\n";
    Path merged = site("merged", settings);
    Path apart = site("apart", settings);
    ingest(merged, arrivals, departures);
    ingest(apart, arrivals);
    settled("apart");
    room.monitor().until(() -> !trend("apart").isEmpty());
    ingest(apart, departures);
    Instant from = day(-20).plusSeconds(4321);
    double before =
        risk(
            Call.ok("assess", merged, arrivals, departures, "--as-of", from, "--format=json")
                .json());

    for (String id : List.of("merged", "apart")) {
      JsonNode last = settled(id);
      JsonNode why = api.json("/api/sites/" + id + "/causes?from=" + from).path("explanation");
      JsonNode history = api.json("/api/sites/" + id + "/history?figure=individual-risk/school");
      JsonNode year = history.path("series").get(history.path("series").size() - 1);

      assertThat(why.path("before").asDouble()).isCloseTo(before, withinPercentage(1e-9));
      assertThat(why.path("notes").toString().contains("known now")).isEqualTo(id.equals("apart"));
      assertThat(history.path("hindsight").isNull()).isEqualTo(id.equals("merged"));
      assertThat(year.path("values").get(history.path("times").size() / 2).asDouble())
          .isCloseTo(risk(last), withinPercentage(2));
      assertThat(Call.ok("report", id, "--since", from, "-o", "-", client()).out())
          .contains(why.path("sentence").asText());
    }
    JsonNode then = api.json("/api/sites/merged?at=" + from);
    assertThat(Instant.parse(then.path("asOf").asText())).isEqualTo(from);
    assertThat(risk(then)).isCloseTo(before, withinPercentage(1e-9));
    assertThat(risk(api.json("/api/sites/apart?at=" + from))).isLessThan(0.9 * before);
  }

  @Test
  @Order(2)
  void soDoTheOverviewsChartAndTheForecast() {
    for (String id : List.of("merged", "apart")) {
      JsonNode tightest = api.json("/api/sites/" + id + "/analysis").path("figure");
      double share = tightest.path("value").asDouble() / tightest.path("limit").asDouble();
      assertThat(tightest.path("name").asText()).isEqualTo("individual-risk");
      room.monitor().until(() -> Math.abs(trend(id).at("/30/share").asDouble() / share - 1) < 0.02);

      String analysis = "/api/sites/" + id + "/analysis?figure=movements";
      room.monitor().until(() -> !api.json(analysis).at("/margin/forecastPending").asBoolean());
      // 51 landings and 51.5 take-offs a day.
      assertThat(api.json(analysis).at("/margin/forecast/perDay").asDouble())
          .as(id)
          .isCloseTo(102.5, withinPercentage(2));
    }
  }

  @Test
  @Order(2)
  void countsAndMovementsOfAlternateDaysAreOneHistory() throws IOException {
    StringBuilder counts = new StringBuilder("from,to,operation,runway,type,count\n");
    for (int day = -19; day < 0; day += 2) {
      counts.append(
          "%s,%s,landing,27,A320,25\n%1$s,%2$s,takeoff,27,A320,25\n"
              .formatted(day(day), day(day + 1)));
    }
    ingest(
        site("mixed", RECORDED + "overlap: separate\n"),
        log("even-days", List.of("landing", "takeoff"), 20, day -> day % 2 == 0 ? 50 : 0),
        Files.writeString(folder.resolve("odd-days.csv"), counts));

    assertThat(settled("mixed").path("figures").findParents("name"))
        .filteredOn(
            figure ->
                figure.path("name").asText().equals("movements") && figure.path("subject").isNull())
        .last()
        .matches(figure -> figure.path("value").asInt() == 1000);
    assertThat(api.json("/api/sites/mixed/history").path("hindsight").isNull()).isTrue();
  }

  @Test
  @Order(2)
  void justBeforeALimitWasRaisedTheSiteAndItsReportAreInBreach() throws IOException {
    room.addAirport("edited", "Edited", "school");
    room.breach("edited");
    beforeTheEdit = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    Path file = folder.resolve("edited.yaml");
    Call.ok(
        "site",
        "apply",
        Files.writeString(file, Files.readString(file).replace("2.2", "22")),
        client());
    room.awaitStatus("edited", Status.OK);

    assertThat(api.json("/api/sites/edited?at=" + beforeTheEdit).path("status").asText())
        .isEqualTo("BREACH");
    assertThat(Call.ok("report", "edited", "--until", beforeTheEdit, "-o", "-", client()).out())
        .containsPattern("class=\"verdict\"><[^>]*BREACH");
    String alert = api.json("/api/alerts?site=edited").at("/0/id").asText();
    JsonNode why = api.json("/api/alerts/" + alert + "/causes");
    assertThat(api.json("/api/sites/edited?at=" + why.path("at").asText()).path("status").asText())
        .isEqualTo("OK");
  }

  @Test
  @Order(3)
  void historyLoadedIntoALiveSiteRaisesNoFalseAlertAndItsFallHasItsOwnDate() throws IOException {
    List<String> both = List.of("landing", "takeoff");
    Path thinning = log("thinning", both, 50, day -> day < -18 ? 200 : 40);
    double full =
        risk(
            Call.ok("assess", site("x", ""), thinning, "--as-of", day(-19), "--format=json")
                .json());

    Path site = site("thinning", "limits: {individual-risk: " + full / 1.05 + "}\n");
    Call.ok(
        "site",
        "apply",
        Files.writeString(
            folder.resolve("twin.yaml"),
            Files.readString(site).replace("id: thinning", "id: twin")),
        client());
    ingest(site, thinning);

    assertThat(settled("thinning").path("status").asText()).isEqualTo("UNKNOWN");
    assertThat(api.json("/api/alerts?site=thinning")).isEmpty();
    room.monitor()
        .until(() -> api.json("/api/sites/twin").path("doubts").toString().contains("fall"));
    assertThat(api.json("/api/alerts?site=twin")).isEmpty();
    JsonNode why = api.json("/api/sites/thinning/causes").path("explanation");
    assertThat(why.path("sentence").asText()).startsWith("Down ");
    assertThat(Duration.between(day(-18), Instant.parse(why.path("from").asText())).abs())
        .isLessThanOrEqualTo(Duration.ofDays(1));
  }

  @Test
  @Order(3)
  void aBreachDoesNotWaitForALoadThatIsUnderWay() throws IOException {
    room.addAirport("busy", "Busy", "school");
    Site site =
        Sites.parse(SiteSource.of("busy.yaml", Files.readString(folder.resolve("busy.yaml"))));
    try (Cluster cluster = room.addresses.connect();
        KafkaLoad load =
            new KafkaLoad(cluster, site, new ProgressLine(new PrintWriter(Writer.nullWriter())))
                .begin()) {
      for (int days = -10; days < -1; days++) {
        load.accept(
            new MovementCount(
                day(days - 1), day(days), Operation.landing, 1L, "busy", "27", null, "A320", null),
            "old.csv",
            1);
      }
      room.monitor().until(() -> api.json("/api/sites/busy").path("waitingRecords").asInt() == 9);

      room.breach("busy");

      assertThat(api.json("/api/alerts?site=busy").findValuesAsText("status")).contains("BREACH");
      assertThat(Call.of("status", client()).out()).contains("9 records not yet judged");
      assertThat(load.finish().getAssessment().getWaitingRecords()).isNull();
    }
  }

  @Test
  @Order(4)
  void aSiteWithNoTrafficHasNothingToExplain() throws IOException {
    for (String id : List.of("empty", "idle")) {
      // A count has a value even then, which a rate has not.
      Call.ok(
          "site",
          "apply",
          site(id, (id.equals("empty") ? RECORDED : "") + "limits: {movements: 100}\n"),
          client());
      settled(id);

      for (String query : List.of("", "?figure=movements", "?figure=individual-risk/school")) {
        assertThat(api.json("/api/sites/" + id + "/causes" + query).path("reason").asText())
            .as(id + query)
            .contains("nothing to explain");
      }
    }
  }

  @Test
  @Order(5)
  void thePageSaysWhyATimeCannotBeShownAndHasAFieldToCorrectIt() throws IOException {
    Path count =
        Files.writeString(
            folder.resolve("count.csv"),
            "from,to,operation,runway,type,count\n%s,%s,landing,27,A320,900\n%1$s,%2$s,takeoff,27,A320,900\n"
                .formatted(day(-30), day(-1)));
    ingest(site("once", RECORDED), count);
    String sites = "http://127.0.0.1:" + room.port + "/#/sites/";
    try (Browser browser = new Browser()) {
      browser.open(sites + "merged/at/2999-01-01");
      browser.see(".no-moment", "in the future");
      browser.open(sites + "merged/at/1999-01-01");
      browser.see(".no-moment", "before the record of merged, which begins at");
      browser.open(sites + "merged/at/last-tuesday");
      browser.see(".no-moment", "cannot be read");
      browser.photograph("no-moment");
      browser.script(
          "document.querySelector('.no-moment input').value = '%s'"
              .formatted(day(-9).toString().substring(0, 16)));
      browser.see(".no-moment button", "Show").click();
      browser.see(".site-head", "was OK");

      browser.screen(1366, 768, 1);
      browser.open(sites + "thinning/at/" + day(-25));
      browser.see(".no-moment a", "hindsight").click();
      browser.see(".site-head", "was BREACH");
      browser.see(".history", "rests on all that is known now");
      browser.see(".because", "since");
      assertThat(browser.outside(".history", ".u-legend td")).isEmpty();
      assertThat(browser.overlapping(".u-legend, .history .note")).isEmpty();
      browser.photograph("hindsight");
      browser.open(sites + "apart/at/" + day(-9));
      browser.see(".site-head", "They are left out here");
      browser.open(sites + "edited/at/" + beforeTheEdit);
      browser.see(".site-head", "was BREACH");

      browser.watchLabels();
      browser.open(sites + "once");
      browser.see(".because", "no earlier value");
      browser.see(".u-legend", "limit");
      await().alias("the limit's line").until(() -> (Boolean) browser.script(HAS_A_LINE_IN_INK));
      assertThat(browser.cutLabels()).isEmpty();
      browser.photograph("first-value");
    }
  }

  @Test
  @Order(6)
  void aReportThatNobodyWaitsForEndsAndAKillLeavesNoCopyOfTheRecord() throws Exception {
    ProcessHandle monitor = room.monitor().handle();
    List<ProcessHandle> replayers = new ArrayList<>();
    try (Socket caller = askForAReport()) {
      room.monitor().until(() -> replayers.addAll(monitor.children().toList()));
      caller.shutdownOutput();

      assertThat(new String(caller.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
          .doesNotStartWith("HTTP/1.1 200");
    }
    assertThat(replayers).noneMatch(ProcessHandle::isAlive);

    try (Socket caller = askForAReport()) {
      room.monitor().until(() -> caller.isConnected() && monitor.children().count() > 0);
      room.close();
    }
    // A kill can fall between the making of an empty file and the removal of its name.
    assertThat(folder)
        .isDirectoryNotContaining(
            file ->
                file.getFileName().toString().startsWith("skymargin-")
                    && file.toFile().length() > 0);
    room.start();
  }

  /** After the kill above, with the seed's moments in each site's traffic and in its journal. */
  @Test
  @Order(7)
  void theServedPastIsTheReplaysAtAnyMoment() {
    Random random = new Random(24);
    for (String id : List.of("merged", "apart", "edited", "thinning", "busy")) {
      Path record = folder.resolve(id + ".avro");
      settled(id);
      Call.ok("export", id, record, client());
      for (int i = 0; i < 6; i++) {
        boolean hindsight = i % 2 == 1;
        Instant time =
            i < 2 || id.equals("edited")
                ? beforeTheEdit.plusMillis(random.nextInt(3000) - 1000)
                : day(-45).plusSeconds(random.nextInt(45 * 86_400));
        Api.Reply served = api.get("/api/sites/" + id + "?at=" + time + "&hindsight=" + hindsight);
        Call replay =
            Call.of(
                "replay",
                "--from",
                record,
                "--as-of",
                time,
                "--format=json",
                hindsight ? List.of("--hindsight") : List.of());

        assertThat(served.status() == 200).as(served.text()).isEqualTo(replay.err().isEmpty());
        if (served.status() == 200) {
          // With hindsight they cite the journal's end, and the export ends a little sooner.
          List<String> apart = List.of("openAlerts", "journalOffset", "journalHash");
          assertThat(((ObjectNode) served.json()).remove(apart))
              .as("%s at %s", id, time)
              .isEqualTo(((ObjectNode) replay.json()).remove(apart));
        }
      }
    }
  }

  private static Socket askForAReport() throws IOException {
    Socket caller = new Socket(InetAddress.getLoopbackAddress(), room.port);
    caller
        .getOutputStream()
        .write(
            "GET /api/sites/apart/report HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n"
                .getBytes(StandardCharsets.UTF_8));
    return caller;
  }

  /** Its figures, once this copy has them and their history. */
  private static JsonNode settled(String id) {
    long offset =
        Call.of("status", id, "--format=json", client()).json().path("journalOffset").asLong();
    room.monitor()
        .until(
            () ->
                api.get("/api/sites/" + id).json().path("journalOffset").asLong(-1) >= offset
                    && api.json("/api/sites/" + id + "/history").path("complete").asBoolean());
    return api.json("/api/sites/" + id);
  }

  private static JsonNode trend(String id) {
    return api.json("/api/sites").findParents("trend").stream()
        .filter(site -> site.path("site").asText().equals(id))
        .findFirst()
        .orElseThrow()
        .path("trend");
  }

  private static double risk(JsonNode assessment) {
    for (JsonNode figure : assessment.path("figures")) {
      if (figure.path("name").asText().equals("individual-risk")
          && figure.path("window").asText().equals("365d")) {
        return figure.path("value").asDouble();
      }
    }
    throw new AssertionError("no risk in " + assessment);
  }

  private static void ingest(Path site, Path... files) {
    Call.ok("ingest", site, List.of(files), client());
  }

  private static List<?> client() {
    return room.addresses.asClient();
  }

  private static Instant day(int days) {
    return TODAY.plus(Duration.ofDays(days));
  }

  private static Path site(String id, String more) throws IOException {
    return Files.writeString(
        folder.resolve(id + ".yaml"),
        """
        id: %s
        kind: airport
        airport: %1$s
        runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
        points: [{name: school, lat: 45.005, lon: 11.95}]
        zones: []
        """
                .formatted(id)
            + more);
  }

  /** Evenly spread, with the operations in turn. */
  private static Path log(String name, List<String> operations, int days, IntUnaryOperator aDay)
      throws IOException {
    StringBuilder text = new StringBuilder("time,operation,runway,type,callsign\n");
    for (int day = -days; day < 0; day++) {
      int count = aDay.applyAsInt(day);
      for (int i = 0; i < count; i++) {
        text.append(
            "%s,%s,27,A320,SIM%d\n"
                .formatted(
                    day(day).plusSeconds(86_400L * i / count),
                    operations.get(i % operations.size()),
                    i));
      }
    }
    return Files.writeString(folder.resolve(name + ".csv"), text);
  }
}
