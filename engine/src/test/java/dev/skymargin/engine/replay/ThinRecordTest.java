package dev.skymargin.engine.replay;

import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.minute;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a live clock keeps. The judged figure is a count, so each minute's value is as it was sent.
 */
class ThinRecordTest {
  private static final String SITE = DRONES + "limits: {registered/glider: 20000}\nwarnAt: 0.9\n";

  @TempDir Path folder;
  private Driver driver = new Driver(SITE);
  private int minutes;

  @Test
  void aSteadySiteKeepsOneEveryFiftyMinutesAndOlderRulesKeepAll() {
    IntStream.range(0, 121).forEach(i -> count(10_000));
    assertThat(keptMinutes()).containsExactly(0L, 50L, 100L);
    assertThat(driver.assessments).hasSize(122);

    driver = new Driver(SITE, new MemoryStore(), Rules.FIRST);
    IntStream.range(0, 121).forEach(i -> count(10_000));
    assertThat(driver.kept).hasSize(122);
  }

  @Test
  void aPeakIsKeptThoughItPassedBeforeARestartAndARippleIsNot() {
    count(10_000, 10_100, 10_200, 10_100);
    driver.restart();
    IntStream.range(4, 60).forEach(i -> count(10_000));
    count(10_005);
    IntStream.range(61, 101).forEach(i -> count(10_000));

    assertThat(keptMinutes()).containsExactly(0L, 2L, 50L, 100L);
    assertThat(figure(driver.kept.get(2), "registered/glider", "now").getValue()).isEqualTo(10_200);
  }

  @Test
  void aMoveOfOverFivePercentAndEveryChangeOfStatusAreKeptAtOnce() {
    count(17_000, 17_800, 17_900, 17_950, 18_001, 18_002, 17_000);

    assertThat(keptMinutes()).containsExactly(0L, 2L, 4L, 6L);
    assertThat(driver.kept.subList(1, 5))
        .extracting(kept -> figure(kept, "registered/glider", "now").getStatus())
        .containsExactly(Status.OK, Status.OK, Status.WARNING, Status.OK);
  }

  @Test
  void theAssessmentAfterAGapSaysSinceWhenNobodyWatched() {
    count(10_000, 10_000, 10_000);
    minutes = 10;
    count(10_000, 10_000);

    assertThat(keptMinutes()).containsExactly(0L, 10L);
    assertThat(driver.kept)
        .extracting(Assessment::getUnwatchedFrom)
        .containsExactly(null, null, minute(2));
  }

  @Test
  void theThinRecordVerifiesAnswersForEachMinuteAndMissesAPeakThatWasTakenOut() throws IOException {
    count(10_000, 10_100, 10_200, 10_100);
    IntStream.range(4, 55).forEach(i -> count(10_000));
    RecordFile record = Records.of(driver, folder.resolve("thin"));

    assertThat(Verification.of(record, null))
        .extracting(Verification::outcome, Verification::assessments)
        .containsExactly(Verification.Outcome.VERIFIED, 5L);
    Assessment then = new Past(record).asKnown(minute(3).plusSeconds(30)).assessment();
    assertThat(then).isEqualTo(driver.assessments.get(4));
    assertThat(figure(then, "registered/glider", "now").getValue()).isEqualTo(10_100);

    driver.kept.remove(2);
    assertThat(Verification.of(Records.of(driver, folder.resolve("cut")), null).differences())
        .singleElement()
        .asString()
        .contains("as of 2026-03-01T00:02", "was not published");
  }

  @Test
  void aTrendShowsAtOnceAndIsKeptAtItsNextReview() throws IOException {
    driver =
        new Driver(
            Driver.AIRPORT
                + "windows: [20h, 365d]\n"
                + "warmUp: 1h\n"
                + "limits: {movements: 1e8, individual-risk: 1}\n");
    driver.send(
        new ExpectedCount(minute(-600_000), minute(600), 0L, "XTST", null, Operation.takeoff, null),
        Driver.landings(minute(-20 * 60), minute(0), 10_000));
    driver.send(Driver.landings(minute(-400 * 24 * 60), minute(-20 * 60), 4_790_000));
    IntStream.range(0, 13).forEach(at -> driver.at(minute(at)).tick());
    // A third of the short window, and a thousandth of the long one.
    driver.at(minute(13)).send(Driver.landings(minute(11), minute(13), 3_300)).tick();
    assertThat(figure(driver.assessments.get(14), "movements", "20h").getValue())
        .isGreaterThan(13_000);
    IntStream.range(14, 40).forEach(at -> driver.at(minute(at)).tick());

    assertThat(keptMinutes()).containsExactly(0L, 20L);
    assertThat(Verification.of(Records.of(driver, folder.resolve("trend")), null).outcome())
        .isEqualTo(Verification.Outcome.VERIFIED);
  }

  private void count(long... gliders) {
    for (long count : gliders) {
      driver
          .at(minute(minutes))
          .send(new RegisterCount(minute(minutes++), "glider", count, "IT"))
          .tick();
    }
  }

  private List<Long> keptMinutes() {
    return driver.kept.stream()
        .skip(1)
        .map(kept -> (kept.getAsOf().getEpochSecond() - minute(0).getEpochSecond()) / 60)
        .toList();
  }
}
