package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdviseCommandTest {
  @ParameterizedTest
  @ValueSource(strings = {"airport", "corridor", "drones"})
  void everyKindOfSiteHasHeadroomInEveryFormat(String example) throws IOException {
    assertThat(Call.ok("advise", Project.example(example), "--format=json").json().path("headroom"))
        .isNotEmpty();
    assertThat(Call.ok("advise", Project.example(example)).out())
        .contains("wind, noise or capacity");
    assertThat(Call.ok("advise", Project.example(example), "--format=csv").out())
        .contains("\nheadroom,");
  }

  @Test
  void aProjectionOfEachRemedyGivesWhatTheAdviceSaid(@TempDir Path folder) throws IOException {
    List<Path> files = new ArrayList<>(Project.example("airport"));
    files.set(
        0,
        Files.writeString(
            folder.resolve("site.yaml"),
            Files.readString(files.get(0))
                .replace("school: 1e-6", "school: 3.3e-7")
                .replaceAll("population:.*", "")));
    JsonNode advice = Call.ok("advise", files, "--format=json").json();

    assertThat(advice.path("remedies").findValuesAsText("kind")).contains("move", "cut");
    for (JsonNode remedy : advice.path("remedies")) {
      List<String> changes =
          remedy
              .path("changes")
              .valueStream()
              .map(
                  change ->
                      "--change="
                          + change.path("flow").asText()
                          + (change.has("aircraft") ? ":" + change.path("aircraft").asText() : "")
                          + ":"
                          + change.path("perYear"))
              .toList();
      JsonNode school =
          Call.ok("project", files, changes, "--years=0", "--format=json")
              .json()
              .at("/0/figures")
              .valueStream()
              .filter(
                  figure ->
                      figure.path("limit").asDouble() == 3.3e-7
                          && figure.path("window").asText().equals("365d"))
              .findFirst()
              .orElseThrow();
      assertThat(school.path("value").asDouble() / 3.3e-7)
          .isBetween(0.9, 0.95)
          .isCloseTo(remedy.path("shareOfLimit").asDouble(), withinPercentage(1e-6));
    }
  }

  @Test
  void aSiteFileNeedsItsTraffic() {
    Call.of("advise", "site.yaml").assertError(2, "give the traffic's FILE");
  }
}
