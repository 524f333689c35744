package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
      for (String kind : List.of("airport", "corridor", "drones")) {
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
              "", List.of(".card", "Recorded"),
              "alerts", List.of(".past-alerts", "BREACH"),
              "quality", List.of(".feeds", "Heard"),
              "sites/example-airport", List.of(".map .place", "school"),
              "sites/example-corridor",
                  List.of(".site:has(.levels):has(.hours) .vertical .worst", "SORTA"),
              "sites/example-drones", List.of(".heat", "rotorcraft"));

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

      broker.close();
      Instant lost = Instant.now();
      browser.see(".trouble", "KAFKA LOST");
      System.out.println("A lost broker was on the screen after " + since(lost));
    }
  }

  private static String since(Instant time) {
    return Duration.between(time, Instant.now()).toMillis() + " ms";
  }
}
