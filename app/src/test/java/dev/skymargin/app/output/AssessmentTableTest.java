package dev.skymargin.app.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Assessments;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Status;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class AssessmentTableTest {
  private final Assessment site = Assessments.of("a", Assessments.START, 50);
  private final StringWriter out = new StringWriter();

  @Test
  void aVerdictSaysWhatItCoversAndWhoseWordItRestsOn() {
    site.setCovers("1 point is judged; no population is given");
    site.setWarnings(List.of("masses were read as tonnes"));
    site.setConfirmations(
        List.of(
            new Confirmation("heading/09", "surveyed in May", false, null, null),
            new Confirmation("mass/A320", "our own\u001b fleet", false, "ana", false)));

    assertThat(table())
        .startsWith("OK  a\nCovers: 1 point is judged; no population is given\n")
        .contains("Note: masses were read as tonnes")
        .containsPattern("heading/09 +the site file +surveyed in May")
        .containsPattern("mass/A320 +ana \\[claimed name] +our own\\? fleet");
  }

  @Test
  void theOverviewHasWhatEachVerdictCoversUnderIt() {
    site.setCovers("1 point is judged");

    Format.TABLE.print(
        List.of(site, Assessments.of("b", Assessments.START, 50)), new PrintWriter(out));

    assertThat(out.toString())
        .containsPattern("OK +a .*\n +Covers: 1 point is judged\nOK +b [^\n]*\n$");
  }

  @Test
  void whatOlderRulesWarnedOfIsNotCalledHarmless() {
    site.setModelVersion(3);
    site.setWarnings(List.of("are 09 and 27 swapped?"));

    assertThat(table()).contains("Warning: are 09 and 27 swapped?").doesNotContain("Covers");
  }

  @Test
  void eachDoubtIsPrintedOnceWhateverItsKindAndHoweverOftenItIsQuoted() {
    site.setAlertOn(List.of("1h", "1d"));
    site.setDoubts(
        List.of(
            suspicion("1h", "b", "b is odd"),
            suspicion("1d", "a", "a is odd"),
            suspicion("1d", "b", "b is odd")));
    site.setStatus(Status.UNKNOWN);
    site.setWarnings(List.of("log.csv: a is odd"));
    site.setReason("has no bound: b is odd");
    site.getFigures().get(0).setReason("has no bound: a is odd. Also, b is odd");

    assertThat(table())
        .containsOnlyOnce("a is odd")
        .containsOnlyOnce("b is odd")
        .contains("Why: has no bound: see doubt 1", "has no bound: see doubt 2. Also, see doubt 1")
        .containsPattern("2 +of-a-later-release +1d +a is odd");
    assertThat(VerdictText.ofLoad(site)).containsExactly("Doubt: log.csv: a is odd");
  }

  private static Doubt suspicion(String window, String key, String reason) {
    return Doubt.newBuilder()
        .setKind("of-a-later-release")
        .setWindow(window)
        .setFrom(Assessments.START)
        .setTo(Assessments.START)
        .setReason(reason)
        .setKey(key)
        .setFigures(List.of())
        .build();
  }

  private String table() {
    Format.TABLE.print(site, false, new PrintWriter(out));
    return out.toString();
  }
}
