package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skymargin.app.cli.Call;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

/** The part of {@link ApiIT} that follows an alert through its life. */
interface AlertRoutes extends AtAMonitor {

  @Test
  default void anAlertIsStreamedAnsweredJournaledAndReplayed() throws Exception {
    room().addAirport("answered", "Answered", "school");
    Queue<Map.Entry<String, JsonNode>> events = new ConcurrentLinkedQueue<>();
    try (AutoCloseable stream = api().events(events)) {
      room().monitor().until(() -> !events.isEmpty());
      room().breach("answered");
      room()
          .monitor()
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
            api()
                .post(
                    alert + "/acknowledge", Map.of("operator", " ", "reason", "r"), Room.AUTHORISED)
                .status())
        .isEqualTo(422);
    assertThat(
            api()
                .post(
                    alert + "/shelve",
                    Map.of("operator", "o", "reason", "r", "for", "8d"),
                    Room.AUTHORISED)
                .status())
        .isEqualTo(422);
    api()
        .post(
            alert + "/shelve",
            Map.of("operator", "desk 1", "reason", "known", "for", "2h"),
            Room.AUTHORISED);
    room().monitor().until(() -> open("answered").at("/0/shelving").isObject());
    api().post(alert + "/unshelve", answer, Room.AUTHORISED);
    api().post(alert + "/acknowledge", answer, Room.AUTHORISED);
    room().monitor().until(() -> open("answered").at("/0/acknowledgement").isObject());

    assertThat(api().json("/api/alerts?site=answered&limit=1").findValuesAsText("kind"))
        .containsExactly("SHELVE", "UNSHELVE", "ACKNOWLEDGE");
    assertThat(
            Call.ok(
                    "replay",
                    "answered",
                    "--as-of",
                    Instant.now(),
                    "--format=json",
                    room().addresses.asClient())
                .json()
                .path("openAlerts"))
        .containsExactly(((ObjectNode) open("answered").get(0)).<JsonNode>without("present"));
    Path report = folder().resolve("report.html");
    Call.ok("report", "answered", "-o", report, room().addresses.asClient());
    assertThat(report).content(UTF_8).contains("VERIFIED", "acknowledged by desk 1 (=1+1 &lt;img");

    room().clear("answered");
    room().monitor().until(() -> open("answered").isEmpty());
    assertThat(api().post(alert + "/acknowledge", answer, Room.AUTHORISED).status()).isEqualTo(409);
  }

  private JsonNode open(String site) {
    return api().json("/api/alerts/open?site=" + site);
  }
}
