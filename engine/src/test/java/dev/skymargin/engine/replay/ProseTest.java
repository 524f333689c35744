package dev.skymargin.engine.replay;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.replay.Verification.Outcome.MISMATCH;
import static dev.skymargin.engine.replay.Verification.Outcome.VERIFIED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A replay compares all but the sentences. {@link SignedRecordTest} has what guards those. */
class ProseTest {
  private static final String SITE = AIRPORT + EVENTS + "windows: [1d]\nwarmUp: 1h\n";

  @TempDir Path folder;

  @Test
  void aRecordWithEverySentenceRewordedVerifies() throws IOException {
    Driver driver = doubted();
    for (Assessment each : driver.kept) {
      each.setReason(other(each.getReason()));
      each.setCovers("in other words");
      each.setWarnings(List.of("one more", "and another"));
      each.getFigures().forEach(figure -> figure.setReason(other(figure.getReason())));
      each.getDoubts().forEach(doubt -> doubt.setReason("in other words"));
    }
    driver.alerts.forEach(alert -> alert.setReason(other(alert.getReason())));

    Verification result = verify(driver);

    assertThat(result.outcome()).isEqualTo(VERIFIED);
    assertThat(result.assessments()).isEqualTo(driver.kept.size());
    assertThat(result.alerts()).isPositive().isEqualTo(driver.alerts.size());
  }

  @Test
  void allElseIsStillCompared() throws IOException {
    Map<String, Consumer<Assessment>> edits =
        Map.of(
            "(1d) value:", each -> risk(each).setValue(Math.nextUp(risk(each).getValue())),
            "(1d) bound:", each -> risk(each).setBound(0.0),
            "(1d) status:", each -> risk(each).setStatus(Status.WARNING),
            ": status:", each -> each.setStatus(Status.WARNING),
            "doubts[0] amount:", each -> each.getDoubts().get(0).setAmount(0.5),
            "doubts[0] key:", each -> each.getDoubts().get(0).setKey("another"),
            "doubts[0]: published nothing", each -> each.setDoubts(List.of()));

    for (var edit : edits.entrySet()) {
      Driver driver = doubted();
      Assessment last = driver.kept.get(driver.kept.size() - 1);
      last.setReason("in other words");
      edit.getValue().accept(last);

      Verification result = verify(driver);

      assertThat(result.outcome()).as(edit.getKey()).isEqualTo(MISMATCH);
      assertThat(result.differences().get(0)).contains(edit.getKey());
    }
  }

  @Test
  void todaysRulesKeepNoAssessmentForItsWarnings() throws IOException {
    Driver driver = Driver.warnedAtMinutes(Rules.NEWEST, 3, 6);

    assertThat(keptAt(driver)).containsExactly(minute(0), minute(50));
    assertThat(verify(driver).outcome()).isEqualTo(VERIFIED);
  }

  @Test
  void whatOlderRulesKeptForAWarningVerifiesAndIsMissedIfDropped() throws IOException {
    Driver driver = Driver.warnedAtMinutes(Rules.V3, 3, 6);

    assertThat(keptAt(driver)).containsExactly(minute(0), minute(3), minute(6), minute(56));
    assertThat(verify(driver).outcome()).isEqualTo(VERIFIED);
    for (int dropped : List.of(2, 3)) {
      Assessment gone = driver.kept.remove(dropped);
      assertThat(verify(driver).outcome()).isEqualTo(MISMATCH);
      driver.kept.add(dropped, gone);
    }
  }

  @Test
  void aLookBackShowsTheWarningsOfItsTimeAlsoWhereNothingWasKept() throws IOException {
    RecordFile record = Records.of(Driver.warnedAtMinutes(Rules.V3, 3, 6), folder.resolve("old"));

    assertThat(
            IntStream.rangeClosed(2, 7)
                .mapToObj(
                    at ->
                        Published.inItsWords(record, new Past(record).asKnown(minute(at)))
                            .assessment()
                            .getWarnings()
                            .size()))
        .containsExactly(0, 1, 1, 1, 0, 0);
  }

  @Test
  void olderRulesWarnOfWhatTodaysRefuse() {
    Reading reading =
        new Past(new Released("0.2/airport-swapped").record()).knownNow(hour(24 * 400));

    assertThat(reading.assessment().getWarnings()).anyMatch(text -> text.contains("swapped"));
  }

  /** Some of its landings have no type. */
  private static Driver doubted() {
    Driver driver = new Driver(SITE);
    IntStream.range(0, 8)
        .forEach(
            i -> driver.send(landing(hour(i), "A" + i).setType(i < 2 ? null : "A320").build()));
    driver.tick();
    return driver;
  }

  private static String other(String sentence) {
    return sentence == null ? "something to say after all" : null;
  }

  private static Figure risk(Assessment assessment) {
    return figure(assessment, "individual-risk/school", "1d");
  }

  private static List<Instant> keptAt(Driver driver) {
    return driver.kept.stream().skip(1).map(Assessment::getAsOf).toList();
  }

  private Verification verify(Driver driver) throws IOException {
    return Verification.of(Records.of(driver, folder.resolve("record")), null);
  }
}
