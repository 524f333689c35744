package dev.skymargin.app.cases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Child;
import dev.skymargin.app.Waves;
import dev.skymargin.app.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The judge of the worked cases sees each kind of wrong answer. */
class WorkedCaseTest {
  private static final String ASSESSMENT =
      """
      {"rejected": 2, "warnings": ["The Altitude looks odd"], "figures": [
        {"name": "risk", "subject": null, "window": "1d", "value": 1e-9, "status": "OK", "bound": 2e-9},
        {"name": "risk", "subject": "school", "window": "1d", "value": null, "status": "UNKNOWN", "bound": null},
        {"name": "count", "subject": null, "window": "1d", "value": "NaN", "status": null}]}
      """;
  private static final Call ANSWER = new Call(0, ASSESSMENT, "a note on metres");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          risk,,1d,1.05e-9,0.05,OK,,1e-9,2e-9 ; 0
          risk,,1d,1.06e-9,0.05,,,,           ; 1
          risk,,1d,0.95e-9,0.05,,,,           ; 1
          risk,,1d,0,0.05,,,,                 ; 1
          risk,,7d,,,,,,                      ; 1
          risk,church,1d,,,,,,                ; 1
          other,,1d,,,,,,                     ; 1
          risk,,1d,,,WARNING|OK,,,            ; 0
          risk,,1d,,,WARNING|BREACH,,,        ; 1
          risk,,1d,,,,,2e-9,                  ; 0
          risk,,1d,,,,,3e-9,                  ; 1
          risk,,1d,,,,,,1e-9                  ; 1
          risk,school,1d,,,UNKNOWN,,,         ; 0
          risk,school,1d,0,0,,,,              ; 1
          risk,school,1d,,,,,,1               ; 1
          count,,1d,0,0,,,,                   ; 1
          count,,1d,,,OK,,,                   ; 1
          """)
  void aFigureMustBeThereWithItsValueStatusAndBound(String row, int faults) throws IOException {
    WorkedCase worked = expecting(row);

    assertThat(worked.faultsIn(ANSWER)).hasSize(faults);
    assertThat(worked.faultsIn(new Child.Reply(200, ASSESSMENT))).hasSize(faults);
  }

  @Test
  void onlyALoadIsHeldToItsCountOfRejects() throws IOException {
    assertThat(expecting("rejected,,,2,0,,,,").faultsIn(ANSWER)).isEmpty();

    WorkedCase wrong = expecting("rejected,,,0,0,,,,");
    assertThat(wrong.faultsIn(ANSWER)).hasSize(1);
    assertThat(wrong.faultsIn(new Child.Reply(200, ASSESSMENT))).isEmpty();
  }

  @Test
  void noAnswerIsAFault() throws IOException {
    WorkedCase worked = expecting("rejected,,,,,,,,");

    assertThat(worked.faultsIn(new Call(1, ASSESSMENT, "no"))).containsExactly("exit 1: no");
    assertThat(worked.faultsIn(new Call(0, "", ""))).hasSize(1);
    assertThat(worked.faultsIn(new Child.Reply(404, ASSESSMENT))).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "or-says, altitude, true, true",
    "or-refuses, altitude, false, true",
    "or-says, metres, false, false",
    "or-refuses, feet, false, false"
  })
  void aWarningOrAnErrorWithTheRightWordStandsForTheFigures(
      String name, String word, boolean warningPasses, boolean errorPasses) throws IOException {
    WorkedCase worked = expecting("risk,,1d,5,0,,,,", name + "," + word + ",,,,,,,");
    Call error = new Call(1, "", "skymargin: in-feet: no ALTITUDE in " + worked.folder());

    assertThat(worked.faultsIn(ANSWER).isEmpty()).isEqualTo(warningPasses);
    assertThat(worked.faultsIn(error).isEmpty()).isEqualTo(errorPasses);
  }

  @Test
  void aWrongExpectationFailsOnTheRealCommand() throws IOException {
    WorkedCase worked = expecting("movements,,1d,2,0,,,,", "movements,,1d,3,0.1,,,,");
    Files.writeString(worked.folder().resolve("site.yaml"), Waves.yaml("test"));
    Files.writeString(
        Files.createDirectory(worked.folder().resolve("inputs")).resolve("log.csv"),
        "time,operation,runway\n2026-03-01T06:00Z,landing,27\n2026-03-01T07:00Z,takeoff,27\n");

    assertThat(worked.faultsOf("assess", List.of()))
        .singleElement()
        .asString()
        .contains("expected movements,,1d,3,0.1", "\"value\":2");
  }

  private WorkedCase expecting(String... rows) throws IOException {
    Path home = Files.createDirectories(folder.resolve("in-feet"));
    Files.writeString(
        home.resolve("expected.csv"),
        "name,subject,window,value,tolerance,status,source,bound_from,bound_to\n"
            + String.join("\n", rows));
    return new WorkedCase(home);
  }
}
