package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each what-if is held against an assessment of traffic that was changed by hand. */
class AlternativesTest {
  static final String SITE =
      """
      id: test
      kind: airport
      windows: [365d]
      airport: XTST
      runways:
        - {ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}
        - {ends: [{name: 18, lat: 45.03, lon: 12.01}, {name: 36, lat: 45.005, lon: 12.01}]}
      points:
        - {name: school, lat: 45.001, lon: 12.045}
        - {name: farm, lat: 44.999, lon: 11.98}
        - {name: town, lat: 45.045, lon: 12.011}
      zones: []
      """;
  static final String TRAFFIC =
      "landing,09,A320,1000 landing,27,A320,3000 takeoff,09,A320,4000 landing,18,B744,800"
          + " takeoff,36,B744,800";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"18", "rwy36", "18/36"})
  void aClosedRunwaysAircraftGoToTheOtherFlowsOfTheirOperation(String runway) throws IOException {
    Path site = Files.writeString(folder.resolve("site.yaml"), SITE);
    JsonNode closed =
        Call.ok(
                "project",
                site,
                counts(folder, TRAFFIC),
                "--close",
                runway,
                "--years=0",
                "--format=json")
            .json()
            .get(0);
    JsonNode byHand =
        Call.ok(
                "assess",
                site,
                counts(
                    folder,
                    "landing,09,A320,1000 landing,27,A320,3000 takeoff,09,A320,4000"
                        + " landing,09,B744,200 landing,27,B744,600 takeoff,09,B744,800"),
                "--format=json")
            .json();
    for (String point : List.of("school", "farm", "town")) {
      assertThat(risk(closed, point)).isCloseTo(risk(byHand, point), withinPercentage(1e-4));
    }
  }

  @Test
  void aClosureThatCannotBeIsRefused() throws IOException {
    List<Path> files =
        List.of(Files.writeString(folder.resolve("site.yaml"), SITE), counts(folder, TRAFFIC));
    assertThat(Call.of("project", files, "--close=09,18").err()).contains("closes every runway");
    assertThat(Call.of("project", files, "--close=09/18").err()).contains("no runway '09/18'");
    assertThat(Call.of("project", Project.example("corridor"), "--close=09").err())
        .contains("no runway to close");
  }

  @Test
  void sitesWithOneIdAreRankedByStatusAndThenByTheirTightestFigure() throws IOException {
    Path traffic = counts(folder, TRAFFIC);
    List<Path> sites =
        List.of(
            Files.writeString(folder.resolve("empty.yaml"), SITE.replaceAll("(?s)points:.*", "")),
            Files.writeString(
                folder.resolve("strict.yaml"), SITE + "limits: {individual-risk: 1e-9}"),
            Files.writeString(folder.resolve("usual.yml"), SITE),
            Files.writeString(
                folder.resolve("lax.yaml"), SITE + "limits: {individual-risk: 1e-4}"));
    Call call = Call.of("assess", sites, traffic, "--format=json", "--fail-on=breach");
    assertThat(call.exitCode()).isEqualTo(3);
    assertThat(call.json().findValuesAsText("file"))
        .map(file -> Path.of(file).getFileName().toString())
        .containsExactly("lax.yaml", "usual.yml", "strict.yaml", "empty.yaml");
    assertThat(Call.ok("assess", sites, traffic).out())
        .containsPattern("3  BREACH .*strict.yaml")
        .contains("no point is given");
    Call.of("assess", sites).assertError(2, "give the traffic's FILE");
    Call.of("assess", sites, "-").assertError(2, "cannot come from a pipe");
  }

  /** A year's counts, from rows of operation, runway, type and count. */
  static Path counts(Path folder, String rows) throws IOException {
    return Files.writeString(
        folder.resolve("counts.csv"),
        Stream.of(rows.split(" "))
            .map(row -> "2025-01-01T00:00Z,2026-01-01T00:00Z," + row + "\n")
            .collect(Collectors.joining("", "from,to,operation,runway,type,count\n", "")));
  }

  static double risk(JsonNode assessment, String point) {
    return assessment
        .path("figures")
        .valueStream()
        .filter(
            figure ->
                figure.path("name").asText().equals("individual-risk")
                    && figure.path("subject").asText().equals(point))
        .findFirst()
        .orElseThrow()
        .path("value")
        .asDouble();
  }
}
