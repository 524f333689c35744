package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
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

  private static Map<String, Object> confirmation(Instant to) {
    return Map.of("operator", "desk 2", "reason", "a strike", "from", ThinnedFeed.FALL, "to", to);
  }

  private static long offset(Room room) {
    return room.api.json("/api/sites/thin").path("journalOffset").asLong();
  }
}
