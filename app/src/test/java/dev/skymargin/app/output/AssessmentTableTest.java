package dev.skymargin.app.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Assessments;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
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

  @Test
  void zonesAndTrendWindowsArePrintedOnlyWhenAllIsAskedFor() {
    List<Figure> figures = new ArrayList<>(site.getFigures());
    figures.add(Assessments.term("zone-length", 765).setSubject("09@1e-5").build());
    figures.add(Assessments.term("crash-rate", 4321).setWindow("90m").build());
    site.setFigures(figures);

    assertThat(table())
        .doesNotContain("zone-length", "4,321")
        .endsWith("--all shows 1 more term, and the trend over 90m.\n");

    out.getBuffer().setLength(0);
    Format.TABLE.print(site, true, new PrintWriter(out));
    assertThat(out.toString()).contains("zone-length/09@1e-5", "4,321").doesNotContain("--all");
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
