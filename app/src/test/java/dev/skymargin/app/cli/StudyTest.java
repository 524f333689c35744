package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StudyTest {
  private static final String FUTURES =
      """
      scenarios:
        "<b>busy": {growth: 100%, years: 1}
        works: {close: 18, years: 0, set: {crashRates.jet-2-4: 0.5}}
        wrong: {close: 05}
      """;

  @TempDir Path folder;

  @Test
  void anAirspacesStudyGivesItsMinimaAndSaysWhatItDoesNotKnow() throws IOException {
    Path output = folder.resolve("study.html");
    Call.ok("report", Project.example("airspace"), "-o", output);

    assertThat(Files.readString(output))
        .containsSubsequence(
            "separation-losses/0-25",
            "not varied",
            "does not make it certain",
            "under 5 NM and 1,000 ft less 200 ft",
            "Map: Boundary",
            "Operational and total",
            "not known",
            "not scaled up",
            "Traffic in 4.1 hours",
            "Flight hours",
            "1.25");
  }

  @Test
  void aStudyHasItsPartsInOrderAndItsCommandMakesItAgain() throws Exception {
    Path traffic = AlternativesTest.counts(folder, AlternativesTest.TRAFFIC);
    double school =
        AlternativesTest.risk(
            Call.ok("assess", site(""), traffic, "--format=json").json(), "school");
    Path site = site("limits: {individual-risk/school: " + school / 0.6 + "}\n" + FUTURES);
    Path output = folder.resolve("my study.html");
    Call.ok("report", site, traffic, "-o", output);
    String html = Files.readString(output);

    assertThat(html)
        .doesNotContain("<b>busy", "<script")
        .containsSubsequence(
            "Verdict",
            "individual-risk/school",
            "60%",
            "How sure this is",
            "No population is given",
            "Maps",
            "Traffic",
            "27/landing",
            "3,000",
            "The terms that matter",
            "crashRates.jet-2-4",
            "Scenarios",
            "&lt;b&gt;busy",
            "traffic grows by 100% a year for 1 year",
            "It cannot be projected",
            "120%",
            "over from 2027",
            "Assumptions",
            "<td>the study</td>",
            "<td>we</td>",
            "<td>the site</td>",
            HexFormat.of()
                .formatHex(
                    MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(traffic))),
            "skymargin report " + site + " " + traffic + " -o &apos;" + output);
    Call.ok("report", site, traffic, "-o", output);
    assertThat(output).hasContent(html);
    assertThat(Call.of("report", site, traffic, "-o", traffic).err())
        .contains("is one of the study's inputs");
  }

  @Test
  void madeUpRunwaySharesAndOpenDoubtsStandOnTheFirstPage() throws IOException {
    Path traffic =
        Files.writeString(
            folder.resolve("landings.csv"),
            "from,to,operation,type,count\n2025-01-01,2026-01-01,landing,AT76,9000\n");
    String html = Call.ok("report", site("runwayShares: {09: 1}"), traffic, "-o", "-").out();

    assertThat(html.substring(0, html.indexOf("<h2>Maps")))
        .containsSubsequence(
            "It rests on runwayShares",
            "leave out the open doubts",
            "Open doubts",
            "take-offs are missing");
    // Cardin prints another rate for this class, and has no person in his model.
    assertThat(html)
        .contains(
            "<td>we</td><td>The crash rate of turboprop-t1 is 0.288",
            "<td>we</td><td>A person stays",
            "<td>the study</td><td>A crash destroys",
            "<td>the site</td><td>runwayShares: {09: 1}")
        .doesNotContain("Iervolino");
  }

  @ParameterizedTest
  @ValueSource(strings = {"corridor", "drones"})
  void otherKindsHaveAStudyToo(String example) throws IOException {
    assertThat(Call.ok("report", Project.example(example), "-o", "-").out())
        .contains("The terms that matter", "SHA-256");
  }

  @Test
  void aScenarioIsItsOptions() throws IOException {
    List<Path> files =
        List.of(site(FUTURES), AlternativesTest.counts(folder, AlternativesTest.TRAFFIC));
    assertThat(Call.ok("project", files, "--scenario=works").out())
        .isEqualTo(
            Call.ok("project", files, "--close=18", "--years=0", "--set=crashRates.jet-2-4=0.5")
                .out());
    Call.of("project", files, "--scenario=work").assertError(2, "did you mean works?");
    Call.of("site", "check", site("scenarios: {busy: {growth: 4}}"))
        .assertError(1, "scenarios.busy: write a change like 4%");
  }

  @Test
  void twiceTheTrafficIsTheOneCause() throws IOException {
    Path traffic =
        Files.writeString(
            folder.resolve("years.csv"),
            """
            from,to,operation,runway,type,count
            2021-01-01T00:00Z,2022-01-01T00:00Z,landing,27,A320,1000
            2021-01-01T00:00Z,2022-01-01T00:00Z,takeoff,27,A320,1000
            2022-01-01T00:00Z,2023-01-01T00:00Z,landing,27,A320,2000
            2022-01-01T00:00Z,2023-01-01T00:00Z,takeoff,27,A320,2000
            """);
    JsonNode why =
        Call.ok(
                "causes",
                site(""),
                traffic,
                "--from=2022-01-01",
                "--to=2023-01-01",
                "--format=json")
            .json()
            .get(0);

    assertThat(why.path("causes").findValuesAsText("factor")).containsExactly("traffic");
    assertThat(why.at("/causes/0/amount").asDouble())
        .isCloseTo(why.path("before").asDouble(), withinPercentage(1e-4));
    assertThat(Call.ok("causes", site(""), traffic, "--from=2022-01-01").out()).contains("Up 100%");
    assertThat(Call.of("causes", site(""), traffic, "--from=2024-01-01").err())
        .contains("--from must be before");
  }

  private Path site(String more) throws IOException {
    return Files.writeString(folder.resolve("site.yaml"), AlternativesTest.SITE + more);
  }
}
