package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.cli.Call;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The part of {@link ApiIT} that lists and reviews an airspace's encounters. */
interface EncounterRoutes extends AtAMonitor {

  @Test
  default void anAirspaceListsItsEncountersAndAReviewerSetsOneAside() throws IOException {
    String site = "/api/sites/example-airspace";
    String losses = site + "/encounters?kind=loss";
    Call.ok("ingest", Project.example("airspace"), room().addresses.asClient());
    room()
        .monitor()
        .until(
            () ->
                api().json(losses).path("total").asInt() == 6
                    && statusOfWorstLosses(site).equals("BREACH"));

    JsonNode listed = api().json(losses).path("encounters");
    assertThat(listed.findValuesAsText("severity"))
        .containsExactly("0-25", "25-50", "25-50", "50-75", "50-75", "75-100");
    assertThat(api().get(losses + "&format=csv").text().lines())
        .hasSize(7)
        .first()
        .asString()
        .startsWith("id,kind,standing,time");
    assertThat(api().json(losses + "&format=geojson").path("features")).hasSize(6);
    assertThat(api().json(site + "/encounter-map").findValuesAsText("role"))
        .contains("boundary", "square", "encounter");
    String worst = site + "/encounters/" + listed.at("/0/id").asText();
    assertThat(api().json(worst + "?format=geojson").findValuesAsText("role"))
        .containsExactly("encounter", "track", "track");
    assertThat(api().get(site + "/report").text())
        .contains("Losses of separation, over 30d", "Passings within 1 NM");
    assertThat(api().get("/api/sites/hostile/encounters").status()).isEqualTo(404);

    Map<String, String> answer = Map.of("operator", "Desk 1", "reason", "=a formation");
    assertThat(api().post(worst + "/restore", answer, Room.AUTHORISED).status()).isEqualTo(409);
    assertThat(api().post(worst + "/set-aside", answer, Room.AUTHORISED).status()).isEqualTo(202);
    room()
        .monitor()
        .until(
            () ->
                api().json(losses).path("total").asInt() == 5
                    && statusOfWorstLosses(site).equals("OK"));
    assertThat(api().get(losses + "&standing=left-aside&format=csv").text())
        .contains("SET_ASIDE", "Desk 1,'=a formation");

    assertThat(api().post(worst + "/restore", answer, Room.AUTHORISED).status()).isEqualTo(202);
    room().monitor().until(() -> statusOfWorstLosses(site).equals("BREACH"));
    assertThat(Call.ok("replay", "example-airspace", "--verify", room().addresses.asClient()).out())
        .startsWith("VERIFIED");
  }

  private String statusOfWorstLosses(String site) {
    return api()
        .json(site)
        .path("figures")
        .valueStream()
        .filter(figure -> figure.path("subject").asText().equals("0-25"))
        .map(figure -> figure.path("status").asText())
        .findFirst()
        .orElse("");
  }
}
