package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import dev.skymargin.schemas.Status;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * From a thinned feed to an operator's confirmation and its record, in real Chromium on a real
 * monitor.
 */
class DoubtIT {
  private static final String CONFIRM = "/api/sites/thin/confirmations";

  @TempDir Path folder;
  private final Addresses addresses = new Addresses();

  @Test
  void aThinnedFeedIsUnknownUntilAnOperatorVouchesForTheFall() throws Exception {
    try (Browser browser = new Browser();
        Room room = new Room(folder, addresses, addresses.asEmbedded())) {
      Call.ok("site", "apply", ThinnedFeed.site(folder, "roomy", 14_000), addresses.asClient());
      Call.ok(
          "ingest",
          ThinnedFeed.site(folder, "thin", 10_500),
          ThinnedFeed.counts(folder),
          addresses.asClient());
      String origin = "http://127.0.0.1:" + room.port + "/#/";
      browser.open(origin);
      browser.see(".card.UNKNOWN .bound.over", "May be 107%");
      browser.see(".card.OK .doubt-notice", "1 doubt");
      assertThat(room.api.get("/metrics").text())
          .containsPattern("figure_bound\\{figure=\"movements\",site=\"thin\".*} 11200")
          .containsPattern("doubted_amount\\{kind=\"fall\",site=\"thin\".*} 1680");

      for (int theme = 0; theme < 2; theme++) {
        browser.open(origin);
        browser.see(".card .bound", "May be");
        assertThat((List<?>) browser.barriers()).isEmpty();
        browser.open(origin + "sites/thin");
        browser.see(".u-legend", "bound");
        browser.see(".doubts li", "About 1,700 movements are missing");
        assertThat(browser.all(".days .doubted-time")).hasSize(7);
        assertThat((List<?>) browser.barriers()).isEmpty();
        browser.see("#theme", "").click();
      }

      assertThat(room.api.post(CONFIRM, confirmation(ThinnedFeed.END)).status()).isEqualTo(401);
      assertThat(
              room.api
                  .post(CONFIRM, confirmation(ThinnedFeed.END.minusSeconds(3600)), Room.AUTHORISED)
                  .status())
          .isEqualTo(409);
      browser.see(".doubts button", "Confirm a real fall").click();
      browser.see("dialog", "You vouch that the 1,120 movements at thin");
      assertThat((List<?>) browser.barriers()).isEmpty();
      browser.type("desk 1", Keys.TAB, "<b>strike</b>", Keys.TAB, Room.TOKEN, Keys.ENTER);
      browser.see(".site-head.OK", "OK");
      browser.see(".doubts", "nothing in doubt");
      assertThat(browser.see(".confirmations tr", "A real fall").getText())
          .contains("1,120 movements", "desk 1 [claimed name]", "<b>strike</b>");
      browser.photographWhole("confirmed-fall");
      assertThat(browser.errors()).isEmpty();
      assertThat(room.api.post(CONFIRM, confirmation(ThinnedFeed.END), Room.AUTHORISED).status())
          .isEqualTo(409);

      // The other site of this airport has had no confirmation.
      assertThat(
              room.api
                  .post(
                      "/api/sites/roomy/confirmations",
                      confirmation(ThinnedFeed.END),
                      Room.AUTHORISED)
                  .json()
                  .toString())
          .contains("\"expected\":1120", "\"airport\":\"THIN\"", "desk 2 [claimed name]");
      long offset = offset(room);
      room.api.post(
          "/api/records/expected-counts",
          Map.of(
              "from",
              ThinnedFeed.START,
              "to",
              ThinnedFeed.FALL,
              "expected",
              16_800,
              "airport",
              "THIN",
              "source",
              "the chief"),
          Room.AUTHORISED);
      room.monitor().until(() -> offset(room) > offset);

      assertThat(Call.ok("replay", "thin", "--verify", addresses.asClient()).out())
          .contains("VERIFIED");

      assertThat(Call.ok("report", "thin", "-o", "-", addresses.asClient()).out())
          .containsSubsequence(
              "Traffic by day",
              "Falls that operators confirmed",
              "desk 1 [claimed name]",
              "1,120 movements",
              "&lt;b&gt;strike",
              "sent 1 expected count")
          .doesNotContain("the chief", "desk 2");
    }
  }

  @Test
  void anOddityIsUnknownUntilAnOperatorVouchesForItAndAgainOnceThatIsTakenBack() throws Exception {
    List<Path> example = Project.example("drones");
    Files.copy(
        example.get(0).resolveSibling("simulated-people.asc"),
        folder.resolve("simulated-people.asc"));
    Path site =
        Files.writeString(
            folder.resolve("drones.yaml"),
            Files.readString(example.get(0)).replace("topSpeedMs: 18.1, ", "")
                + "limits: {ground-risk-class: 9}\n");
    String routes = "/api/sites/example-drones/oddities/";
    Map<String, String> answer =
        Map.of("operator", "desk 2", "reason", "as agreed", "key", "top-speed/hospital-run");
    try (Browser browser = new Browser();
        Room room = new Room(folder, addresses, addresses.asEmbedded())) {
      Call.ok("ingest", site, example.get(1), addresses.asClient());
      browser.open("http://127.0.0.1:" + room.port + "/#/");
      browser.see(".card.UNKNOWN .covers", "Covers: ").click();
      browser.see(".site-head .covers", "Covers: ");
      assertThat(room.api.post(routes + "withdraw", answer, Room.AUTHORISED).status())
          .isEqualTo(409);

      browser.see(".doubts button", "Confirm that it is true").click();
      browser.see("dialog", "top-speed/hospital-run");
      assertThat((List<?>) browser.barriers()).isEmpty();
      browser.photograph("confirm-oddity");
      browser.type("desk 1", Keys.TAB, "<b>governed</b>", Keys.TAB, Room.TOKEN, Keys.ENTER);
      browser.see(".site-head.OK", "OK");
      browser.see(".confirmations", "desk 1 [claimed name] <b>governed</b>");
      assertThat((List<?>) browser.barriers()).isEmpty();
      browser.photograph("confirmed-oddity");
      assertThat(room.api.post(routes + "confirm", answer, Room.AUTHORISED).status())
          .isEqualTo(409);
      assertThat(Call.ok("status", "example-drones", addresses.asClient()).out())
          .containsPattern("top-speed/hospital-run +desk 1");

      browser.see(".confirmations button", "Take back").click();
      browser.see("dialog", "desk 1 confirmed");
      browser.type("a new motor", Keys.ENTER);
      browser.see(".site-head.UNKNOWN", "no bound");
      assertThat(browser.errors()).isEmpty();

      assertThat(room.api.post(routes + "confirm", answer, Room.AUTHORISED).status())
          .isEqualTo(202);
      room.awaitStatus("example-drones", Status.OK);
      assertThat(Call.ok("report", "example-drones", "-o", "-", addresses.asClient()).out())
          .containsSubsequence(
              "Covers: ",
              "this verdict rests on",
              "desk 2",
              "Oddities that operators confirmed",
              "desk 1",
              "&lt;b&gt;governed",
              "took back",
              "a new motor",
              "desk 2",
              "as agreed",
              "VERIFIED");
    }
  }

  private static Map<String, Object> confirmation(Instant to) {
    return Map.of("operator", "desk 2", "reason", "a strike", "from", ThinnedFeed.FALL, "to", to);
  }

  private static long offset(Room room) {
    return room.api.json("/api/sites/thin").path("journalOffset").asLong();
  }
}
