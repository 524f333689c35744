package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.Project;
import dev.skymargin.app.Waves;
import dev.skymargin.app.server.feeds.Feed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
  @TempDir Path folder;

  @Test
  void theTableGivesTheStatusFirstThenEachFigureAgainstItsLimitWithItsUnit() throws IOException {
    Call call = Call.ok("assess", Project.example("drones"));

    assertThat(call.out())
        .startsWith("OK  Italy, 2019")
        .containsPattern(
            "OK +mid-air-rate/matrice-600-pro +now +4.103e-7 +1e-6 +1/flight hour +41%");
    assertThat(call.err()).contains("6 rows: 6 used");
  }

  @ParameterizedTest
  @CsvSource({"50, warning, 0", "90, warning, 3", "90, breach, 0", "101, breach, 3"})
  void failOnTripsAtItsStatusOrAWorseOne(int count, String failOn, int exitCode)
      throws IOException {
    assertThat(Call.of("assess", site(""), counts(count), "--fail-on", failOn).exitCode())
        .isEqualTo(exitCode);
  }

  @Test
  void aTimeLongAfterTheTrafficIsNotSafe() throws IOException {
    Call call =
        Call.of(
            "assess", site(""), counts(50), "--as-of", "2026-03-02T20:00", "--fail-on", "warning");

    assertThat(call.out()).startsWith("UNKNOWN").contains("the feed is stale");
    assertThat(call.exitCode()).isEqualTo(3);
  }

  @Test
  void aNameStaysTextInASpreadsheetAndAValueOnATerminal() throws IOException {
    Path site = write("site.yaml", Waves.yaml("test").replace("school", "'=SUM(1,2)'"));

    Call call =
        Call.ok(
            "assess",
            site,
            write("log.csv", "time,operation\n2026-03-01,A\n2026-03-01,\u001b[2J\n"),
            "--format",
            "csv");

    assertThat(call.out()).contains(",individual-risk,\"'=SUM(1,2)\",1d,");
    assertThat(call.err()).contains("log.csv:3: operation '?[2J'", "1 of 2 rows could not be used");
  }

  @Test
  void oneLostDeviationAmongManyRowsIsStillAWarning() throws IOException {
    Path example = Project.ROOT.resolve("examples/corridor");
    Path deviations =
        write(
            "deviations.csv",
            "time,flight,route,deviation_nm\n2026-03-02,SIM0,UL302,2\n2026-03-02,SIM1,UL780,far\n");

    Call call =
        Call.ok(
            "assess",
            example.resolve("site.yaml"),
            example.resolve("simulated-reports.csv"),
            deviations,
            "--format",
            "json");

    assertThat(call.out()).contains("deviations.csv: 1 deviation could not be used");
  }

  @Test
  void aWrongCallExitsWith2() throws IOException {
    Call.of("asess").assertError(2, "Did you mean");
    Call.of("assess", site("")).assertError(2, "FILE");
    Call.of("assess", site(""), counts(1), "--as-of", "yesterday")
        .assertError(2, "'yesterday' is not a time");
    Call.of("run", "--bootstrap-servers", "127.0.0.1:1").assertError(2, "give both");
    Call.of("replay").assertError(2, "--from");
  }

  @Test
  void aServerIsNotStartedWithSettingsThatAreUnsafeOrCannotWork() {
    Call.of("run", "--data-dir", folder, "--host", "192.0.2.1").assertError(2, "needs a token");
    Call.of("run", "--data-dir", folder, "--webhook", "pager").assertError(2, "--webhook");
    Call.of("run", "--data-dir", folder, "--webhook-secret", "s")
        .assertError(2, "needs a --webhook");
    Call.of("run", "--data-dir", folder, "--tiles", "http://127.0.0.1/").assertError(2, "{z}");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aWrongFileExitsWith1AndSaysWhy() throws IOException {
    Call.of("site", "check", site("warnat: 0.5"))
        .assertError(1, "site.yaml:11: warnat: unknown key; did you mean warnAt?");
    Call.of("assess", site(""), folder.resolve("absent.csv"))
        .assertError(1, "absent.csv: no such file");
    Call.of("assess", site(""), write("empty.csv", "time,operation\n"))
        .assertError(1, "no usable row");
    Call.of("assess", site(""), write("other.csv", "time,operation,airport\n2026-03-01,A,EGLL\n"))
        .assertError(1, "airport EGLL is not in the site");
    Call.of("assess", site(""), Project.example("drones").get(1))
        .assertError(1, "which a site of kind airport does not take");
  }

  @Test
  void noBrokerAtTheAddressIsATwoLineError() {
    Addresses nobody = new Addresses();

    Call.of("status", nobody.asClient())
        .assertError(1, "no Kafka broker answers at " + nobody.broker());
  }

  @Test
  void everyExampleSiteIsValid() throws IOException {
    try (Stream<Path> files = Files.walk(Project.ROOT.resolve("examples"))) {
      Call call =
          Call.ok(
              "site",
              "check",
              files
                  .filter(file -> file.toString().endsWith(".yaml") && !file.endsWith("feeds.yaml"))
                  .toList());

      assertThat(call.out().lines().filter(line -> line.contains("is valid"))).hasSize(10);
      assertThat(Feed.readAll(Project.ROOT.resolve("examples/feeds.yaml"))).hasSize(3);
      assertThat(call.err()).isEmpty();
    }
  }

  private Path site(String more) throws IOException {
    return write("site.yaml", Waves.yaml("test") + more);
  }

  private Path counts(int count) throws IOException {
    return write(
        "counts.csv",
        "from,to,operation,count\n2026-03-01,2026-03-02,landing,%d\n2026-03-01,2026-03-02,takeoff,%d"
            .formatted(count / 2, count - count / 2));
  }

  private Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }
}
