package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The dashboard in real Chromium, on a real monitor. */
class DashboardIT {
  @TempDir Path folder;
  private final Addresses addresses = new Addresses();

  @Test
  void aBreachAppearsIsAcknowledgedByKeyboardAndALostServerIsShown() throws Exception {
    try (Browser browser = new Browser();
        Room room = new Room(folder, addresses, addresses.asEmbedded())) {
      String origin = "http://127.0.0.1:" + room.port + "/";
      room.addAirport("calm", "Calm field", "school");
      room.addAirport("hostile", Room.HOSTILE, Room.HOSTILE);
      browser.open(origin);
      browser.see(".card.OK", Room.HOSTILE);
      browser.script("window.notReloaded = true");

      room.land("hostile", 2, false);
      browser.see(".card.WARNING", "91%");
      Instant sent = Instant.now();
      room.land("hostile", 3, false);
      browser.see("li:first-child > .card.BREACH", "136%");
      System.out.println(
          "A breach was on the screen " + since(sent) + " after its record was posted");

      browser.see(".open-alert.pressing", "BREACH");
      for (int tabs = 0; !browser.focusedText().equals("Acknowledge"); tabs++) {
        assertThat(tabs).isLessThan(20);
        browser.type(Keys.TAB);
      }
      browser.type(Keys.ENTER);
      browser.see("dialog", "Your name");
      browser.type("desk 1", Keys.TAB, "<b>seen</b>", Keys.TAB, Room.TOKEN, Keys.ENTER);
      browser.see(".open-alert.quiet .answer", "<b>seen</b>");
      assertThat(room.api.json("/api/alerts/open").at("/0/acknowledgement/operator").asText())
          .isEqualTo("desk 1");

      browser.see(".card.BREACH", "").click();
      browser.see(".map .place", Room.HOSTILE);
      browser.see(".insight", "to meet the limit");
      browser.see(".map", "").click();
      browser.see(".asked-answer", "27/landing 100%");
      assertThat(browser.all("main img, main b")).isEmpty();
      room.clear("hostile");
      browser.see(".site-head", "OK");
      browser.see("nav a", "Overview").click();
      browser.see(".open-alerts", "None");

      twoOperatorsAnswerTheSameAlerts(browser, room);

      // A frozen server is the hard case: its connections stay open.
      room.monitor().signal("STOP");
      Instant frozen = Instant.now();
      browser.see(".trouble", "CONNECTION LOST");
      System.out.println("A frozen server was on the screen after " + since(frozen));
      assertThat(browser.all(".badge.OK")).isEmpty();
      room.monitor().signal("CONT");
      browser.see(".card .badge.OK", "OK");
      assertThat(browser.errors()).isEmpty();

      room.close();
      browser.see(".trouble", "CONNECTION LOST");
      assertThat(browser.script("return window.notReloaded")).isEqualTo(true);
      // The browser itself reports each connection that fails.
      assertThat(browser.errors()).allMatch(error -> error.contains("net::ERR_"));
      assertThat(browser.requests())
          // Such as the icon that Chromium draws in a date field.
          .filteredOn(url -> !url.startsWith("data:"))
          .isNotEmpty()
          .allMatch(url -> url.startsWith(origin));
    }
  }

  @Test
  void everyViewWorksInBothThemesAndALostBrokerIsShown() throws Exception {
    EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), addresses.kafkaPort());
    try (AutoCloseable stopped = broker;
        EmbeddedRegistry registry =
            new EmbeddedRegistry(folder.resolve("registry.json"), addresses.registryPort());
        Browser browser = new Browser();
        Room room = new Room(folder, addresses, addresses.asClient())) {
      for (String kind : List.of("airport", "corridor", "drones", "missions")) {
        Call.ok("ingest", Project.example(kind), addresses.asClient());
      }
      Call.ok(
          "ingest",
          Project.example("corridor").get(0),
          Project.ROOT.resolve("examples/simulated-height-deviations.csv"),
          addresses.asClient());
      room.addAirport("live", "Live", "school");
      room.breach("live");
      Map<String, List<String>> views =
          Map.of(
              "",
              List.of(".card", "Recorded"),
              "alerts",
              List.of(".past-alerts", "BREACH"),
              "quality",
              List.of(".feeds", "Heard"),
              "sites/example-airport",
              List.of(".map .place", "school"),
              "sites/example-corridor",
              List.of(".site:has(.levels):has(.hours) .vertical .worst", "SORTA"),
              "sites/example-drones",
              List.of(".heat", "rotorcraft"),
              "sites/example-missions",
              List.of(".site:has(.map .contour):has(.rates .over) .remedy", "Fly power-line"));

      for (int theme = 0; theme < 2; theme++) {
        for (Map.Entry<String, List<String>> view : views.entrySet()) {
          browser.open("http://127.0.0.1:" + room.port + "/#/" + view.getKey());
          browser.see(view.getValue().get(0), view.getValue().get(1));
          if (view.getKey().startsWith("sites")) {
            browser.see(".u-legend", "limit");
            browser.see(".what-if button", "Project").click();
            browser.see(".what-if table", "At 4% a year");
            browser.see(".insight", "limit");
          }
          assertThat((List<?>) browser.barriers()).as(view.getKey()).isEmpty();
          assertThat(browser.script("return document.documentElement.scrollWidth <= innerWidth"))
              .as(view.getKey())
              .isEqualTo(true);
        }
        browser.see("#theme", "").click();
      }
      assertThat(browser.errors()).isEmpty();
      Call.ok(
          "site",
          "apply",
          Files.writeString(
              folder.resolve("crowded.yaml"),
              Files.readString(folder.resolve("live.yaml"))
                  .replace("id: live", "id: crowded")
                  .replace(
                      "points: [",
                      "points: [{name: church, lat: 45.0051, lon: 12.05}, {name: "
                          + "W".repeat(60)
                          + ", lat: 45.0052, lon: 12.05}, ")),
          addresses.asClient());
      room.land("live", 4, false);
      room.awaitStatus("crowded", Status.OK);
      String origin = "http://127.0.0.1:" + room.port + "/#/";
      eachSiteFitsAPhone(browser, origin);
      aWhatIfNamesItsFieldAndTakesARemedyForLevelBusts(browser, origin);
      aPageSaysHowSureItIsAndWhatItsScenariosBring(browser, origin);

      broker.close();
      Instant lost = Instant.now();
      browser.see(".trouble", "KAFKA LOST");
      System.out.println("A lost broker was on the screen after " + since(lost));
    }
  }

  private static void twoOperatorsAnswerTheSameAlerts(Browser browser, Room room) {
    room.breach("calm");
    room.land("hostile", 2, false);
    room.awaitStatus("hostile", Status.WARNING);
    browser.see("nav a", "Alerts").click();
    browser.see(".open-alert", "BREACH");
    browser.see(".open-alerts button", "Acknowledge these 2").click();
    browser.see("dialog", "2 alerts, of which 1 is a breach");
    assertThat(browser.all("dialog li"))
        .singleElement()
        .matches(line -> line.getText().contains("Calm field"));

    String breach = room.api.json("/api/alerts/open?site=calm").at("/0/latest/id").asText();
    room.api.post(
        "/api/alerts/" + breach + "/acknowledge",
        Map.of("operator", "desk 2", "reason", "on it"),
        Room.AUTHORISED);
    browser.see("dialog li", "Acknowledged by desk 2");
    browser.script(
        """
        window.steps = new Set();
        new MutationObserver(() => steps.add(document.querySelector("dialog progress")?.value))
          .observe(document.querySelector("dialog"), {subtree: true, childList: true, attributes: true});
        """);
    browser.see("dialog input[name=reason]", "").sendKeys("both", Keys.ENTER);
    assertThat(browser.see("dialog", "Someone answered before you").getText())
        .contains("desk 2", "on it")
        .doesNotContain("both");
    assertThat(browser.script("return steps.has(0) && steps.has(1)")).isEqualTo(true);
    browser.type(Keys.ENTER);
    browser.see(".open-alert .answer", "both");
    browser.see("nav a", "Overview").click();
    room.land("hostile", 2, true);
    browser.see(".card.OK", Room.HOSTILE);
  }

  /** On a dense screen, so that the chart's labels are measured where they were cut. */
  private static void eachSiteFitsAPhone(Browser browser, String origin) throws IOException {
    browser.screen(360, 740, 2);
    browser.watchLabels();
    for (String site :
        List.of("example-airport", "example-corridor", "example-drones", "crowded")) {
      browser.open(origin + "sites/" + site);
      browser.see(".u-legend", "limit");
      browser.see(".advice", "capacity");
      browser.photographWhole("phone-" + site);
      assertThat(browser.overflow()).as(site).isZero();
      assertThat(browser.overlapping(".map .label, .routes text")).as(site).isEmpty();
    }
    assertThat(browser.cutLabels()).isEmpty();
    browser.screen(1366, 768, 2);
    browser.see(".map .label", "school");
    browser.photographWhole("crowded");
    assertThat(browser.overlapping(".map .label")).isEmpty();
  }

  private static void aWhatIfNamesItsFieldAndTakesARemedyForLevelBusts(
      Browser browser, String origin) throws IOException {
    browser.open(origin + "sites/example-drones");
    browser
        .see(".what-if label", "Collisions not avoided, uas")
        .findElement(By.tagName("input"))
        .sendKeys("80", Keys.ENTER);
    assertThat(browser.see(".what-if .failure", "").getText())
        .isEqualTo("\"Collisions not avoided\" is a share from 0 to 1. For 80%, type 0.8.");
    assertThat(browser.errors()).singleElement().asString().contains("422");

    browser.open(origin + "sites/example-corridor");
    browser
        .see(".remedy", "at a wrong level at SORTA")
        .findElement(By.tagName("button"))
        .sendKeys(Keys.ENTER);
    browser.see(".what-if tbody tr", "Total vertical risk Not in these years");
    browser.photographWhole("hot-spot");
  }

  /** Each runway has half of the landings, and the school lies under the approach to 27 alone. */
  private void aPageSaysHowSureItIsAndWhatItsScenariosBring(Browser browser, String origin)
      throws IOException {
    Path site =
        Files.writeString(
            folder.resolve("futures.yaml"),
            """
            id: futures
            kind: airport
            clock: events
            airport: XFUT
            windows: [10d]
            zones: []
            runways:
              - ends: [{name: "09", lat: 45, lon: 12}, {name: "27", lat: 45, lon: 12.03}]
              - ends: [{name: "18", lat: 45, lon: 11.9}, {name: "36", lat: 44.98, lon: 11.9}]
            points: [{name: school, lat: 45, lon: 12.05}]
            consequences: {}
            uncertainty: {destroyedArea: 1}
            scenarios:
              <b>works: {close: "36", years: 1}
              wrong: {close: "05"}
            """);
    Path counts =
        Files.writeString(
            folder.resolve("counts.csv"),
            """
            from,to,operation,type,runway,count
            2026-03-01,2026-03-11,landing,A320,27,500
            2026-03-01,2026-03-11,landing,A320,36,500
            2026-03-01,2026-03-11,takeoff,A320,36,1000
            """);
    double risk =
        Call.ok("assess", site, counts, "--format=json").json().findParents("subject").stream()
            .filter(figure -> figure.path("name").asText().equals("individual-risk"))
            .findFirst()
            .orElseThrow()
            .path("value")
            .asDouble();
    Files.writeString(
        site,
        Files.readString(site) + "limits: {individual-risk: " + 2 * risk + ", local-risk: 0.1}");
    Call.ok("ingest", site, counts, addresses.asClient());

    browser.open(origin + "sites/futures");
    // With a factor of 2, twice the value is the 95% point.
    browser.see(".certainty", "over its limit of");
    assertThat(browser.see(".certainty p", "individual-risk/school").getText()).endsWith("is 5%.");
    browser.see(".certainty tbody tr:has(.swing .at-limit)", "crashRates.jet-2-4 × 2");
    browser.see(".scenarios h3", "<b>works");
    browser.see(".scenarios .warning", "this site has no runway '05'");
    String scenario = browser.see(".scenarios tbody tr", "school").getText();
    assertThat(scenario).contains("Already");

    browser.see(".what-if label", "18/36").findElement(By.tagName("input")).sendKeys(Keys.SPACE);
    browser.see(".what-if button", "Project").click();
    assertThat(browser.see(".what-if tbody tr", "school").getText().split("%", 2)[0])
        .isEqualTo(scenario.split("%", 2)[0]);
    assertThat((List<?>) browser.barriers()).isEmpty();
    browser.photographWhole("futures");
    browser.see(".limit-tile", "Local risk").click();
    browser.see(".certainty", "It has no interval, and that does not make it certain");
  }

  private static String since(Instant time) {
    return Duration.between(time, Instant.now()).toMillis() + " ms";
  }
}
