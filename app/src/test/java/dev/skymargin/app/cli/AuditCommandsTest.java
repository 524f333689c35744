package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Addresses;
import dev.skymargin.app.Project;
import dev.skymargin.engine.signing.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuditCommandsTest {
  private static final Path AIRPORT = Project.RECORDS.resolve("airport.avro");

  @TempDir Path folder;

  @Test
  void verifySaysHowManyMatched() {
    assertThat(Call.ok("replay", "example-airport", "--from", AIRPORT, "--verify").out())
        .containsPattern("VERIFIED: \\d+ assessments and \\d+ alerts")
        .containsPattern("Last hash: \\p{XDigit}{64}");
  }

  @Test
  void aRecordThatIsNotIntactGivesNoFigureAndNoReport() {
    List<String> wrongHash = List.of("--from", AIRPORT.toString(), "--expect-hash", "0".repeat(64));

    assertThat(Call.of("replay", wrongHash, "--verify"))
        .satisfies(call -> assertThat(call.out()).startsWith("FAILED"))
        .extracting(Call::exitCode)
        .isEqualTo(1);
    Call.of("replay", wrongHash, "--as-of", "2026-03-05").assertError(1, "is not intact");
    Call.of("report", wrongHash, "-o", folder.resolve("report.html"))
        .assertError(1, "is not intact");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aRecordOfTheFirstReleaseHasNoKeyToVouchForIt() throws IOException {
    SigningKey key = SigningKey.generate();
    Path trusted = Files.writeString(folder.resolve("key.pem"), key.publicKey().pem());
    Path secret = Files.writeString(folder.resolve("secret.pem"), key.pem());

    Call replay = Call.of("replay", "--from", AIRPORT, "--trust", trusted);
    assertThat(replay.out())
        .startsWith("FAILED")
        .contains("has no checkpoints", "Unsigned by a trusted key: the whole record");
    assertThat(replay.exitCode()).isEqualTo(1);
    Call report = Call.of("report", "--from", AIRPORT, "--trust", trusted, "-o", "-");
    assertThat(report.out()).contains("class=\"banner\">FAILED");
    assertThat(report.exitCode()).isEqualTo(1);
    Call.of("checkpoint", "--from", AIRPORT).assertError(1, "has no checkpoint");
    Call.of("replay", "--from", AIRPORT, "--verify", "--trust", secret)
        .assertError(1, "holds a private key");
  }

  @Test
  void aRecordThatDoesNotVerifyIsNotImported() {
    Call.of("import", AIRPORT, "--expect-hash", "0".repeat(64), new Addresses().asClient())
        .assertError(1, "Nothing was imported");
  }

  @Test
  void aWrongFileOrIdIsAClearError() throws IOException {
    Call.of("replay", "--from", Project.example("airport").get(1))
        .assertError(1, "cannot be read as an Avro file");
    Call.of("replay", "other", "--from", AIRPORT)
        .assertError(1, "is the record of example-airport, not of other");
    Call otherSite =
        Call.of("replay", "--from", AIRPORT, "--with", Project.example("drones").get(0));
    assertThat(otherSite.exitCode()).isEqualTo(1);
    assertThat(otherSite.err()).contains("takes none of this record's traffic");
  }

  @Test
  void aLookBackSaysWhatItRestsOn() {
    Call known = Call.ok("replay", "--from", AIRPORT, "--as-of", "2026-03-05");
    Call hindsight =
        Call.ok(
            "replay", "--from", AIRPORT, "--as-of", "2026-03-05", "--hindsight", "--format=json");

    // The example has 40 rows a day, and its late file two before that time.
    assertThat(known.out())
        .contains(
            "Site version: ",
            "Records: 160 (160 from simulated-movements.csv)",
            "Came later: 2 records");
    assertThat(hindsight.json().at("/basis/records").asInt()).isEqualTo(162);
  }

  @Test
  void anotherSiteFileThatClaimsTrafficWhichTheJournalNeverGotIsRefused() throws IOException {
    Path wider =
        Files.writeString(
            folder.resolve("wider.yaml"),
            Files.readString(Project.example("airport").get(0))
                .replace("population:", "#")
                .replace("XMPL", "[XMPL, XMP]"));

    Call call = Call.of("replay", "--from", AIRPORT, "--with", wider);

    assertThat(call.err()).contains("also takes the records of airport XMP,");
    assertThat(List.of(call.exitCode(), call.out())).containsExactly(1, "");
  }

  @Test
  void anotherSiteFileShowsWhatWouldHaveChanged() throws IOException {
    Path strict =
        Files.writeString(
            folder.resolve("strict.yaml"),
            Files.readString(Project.example("airport").get(0))
                .replace("population:", "#")
                .replace("individual-risk: 1e-5", "individual-risk: 1e-7"));

    Call call = Call.of("replay", "--from", AIRPORT, "--with", strict, "--fail-on=breach");

    assertThat(call.out())
        .containsPattern("individual-risk/village .* 1e-5 -> 1e-7 +OK -> BREACH")
        .containsPattern("BREACH .* individual-risk/village over 365d");
    assertThat(call.exitCode()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"airport", "corridor", "drone-region"})
  void aReportIsOneFileThatGivesEveryTermASource(String kind) throws IOException {
    Path record = Project.RECORDS.resolve(kind + "-model-2.avro");
    JsonNode last = Call.ok("replay", "--from", record, "--format=json").json();

    Call.ok("report", "--from", record, "-o", folder.resolve("report.html"));

    String html = Files.readString(folder.resolve("report.html"));
    assertThat(html)
        .containsSubsequence(
            "Verdict",
            "History",
            "<svg",
            "class=\"mark",
            "Alerts",
            "Every term",
            "Data quality",
            "Assumptions",
            "VERIFIED",
            last.path("journalHash").asText());
    assertThat(html).doesNotContain("<script", "src=", "href=", "NaN");
    assertThat(Pattern.compile("<cite>").matcher(html).results().count())
        .isEqualTo(
            StreamSupport.stream(last.path("figures").spliterator(), false)
                .map(figure -> figure.path("name"))
                .distinct()
                .count());
  }

  @Test
  void aReportKeepsToItsPeriodAndASitesTextStaysText() {
    String whole = Call.ok("report", "--from", AIRPORT, "-o", "-").out();
    String part =
        Call.ok(
                "report",
                "--from",
                AIRPORT,
                "--since",
                "2026-03-10",
                "--until",
                "2026-03-12",
                "-o",
                "-")
            .out();

    assertThat(whole).contains("&lt;simulated&gt;", "UNKNOWN →").doesNotContain("<simulated>");
    assertThat(part)
        .contains("from 2026-03-10 00:00:00Z to 2026-03-12 00:00:00Z")
        .doesNotContain("UNKNOWN →", "as of 2026-03-14");
    Call.of("report", "--from", AIRPORT, "--until", "2020-01-01", "-o", "-")
        .assertError(1, "nothing was published");
  }
}
