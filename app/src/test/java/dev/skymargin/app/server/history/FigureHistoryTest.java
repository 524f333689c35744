package dev.skymargin.app.server.history;

import static dev.skymargin.app.Assessments.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.app.Assessments;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FigureHistoryTest {
  private static final FigureId RISK = new FigureId("individual-risk", null, "1d");

  private final Store store = new MemoryStore();
  private final FigureHistory history = new FigureHistory(store);

  @Test
  void aPeakOfOneMinuteShowsAtEveryResolutionAlsoAfterARestartThatReadsSomeAgain() {
    IntStream.range(0, 3000).forEach(minute -> add(history, minute, minute == 2990 ? 500 : 50));
    history.save();
    FigureHistory restarted = new FigureHistory(store);
    IntStream.range(2000, 3005).forEach(minute -> add(restarted, minute, 50));

    for (int steps : List.of(2, 30, 1500)) {
      for (Duration length :
          List.of(Duration.ofMinutes(20), Duration.ofDays(1), Duration.ofDays(9999))) {
        List<Step> span = restarted.read("a", length, steps).steps();
        assertThat(span)
            .hasSizeBetween(1, steps)
            .last()
            .extracting(Step::timeMs)
            .isEqualTo(minute(3004).toEpochMilli());
        assertThat(span)
            .extracting(step -> step.figures().get(RISK))
            .containsOnlyOnce(new Step.Peak(500.0, 100, Status.BREACH, null));
      }
    }
  }

  @Test
  void theTimeBetweenTwoThatWereKeptIsNoGapAndAPeakThatComesLateShows() {
    IntStream.of(0, 50).forEach(minute -> add(history, minute, 50));
    add(history, 20, 60);

    assertThat(Trend.shares(history.read("a", Duration.ofHours(1), 60), RISK))
        .extracting(Trend.Point::share)
        .containsExactly(0.5, 0.6, 0.5);
    assertThat(Trend.shares(history.read("a", Duration.ofHours(1), 1), RISK))
        .extracting(Trend.Point::share)
        .containsExactly(0.6);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aTimeInWhichALiveSiteWasNotAssessedIsAGapAndSoIsAnUnknownValue(int modelVersion) {
    IntStream.of(0, 1).forEach(minute -> add(history, minute, 50));
    Assessment afterGap = Assessments.of("a", minute(30), 50);
    afterGap.setModelVersion(modelVersion);
    afterGap.setUnwatchedFrom(modelVersion > 2 ? minute(1) : null);
    history.add(afterGap);
    history.add(Freshness.doubted(Assessments.of("a", minute(31), 10), "stale"));

    assertThat(Trend.shares(history.read("a", Duration.ofHours(1), 60), RISK))
        .extracting(Trend.Point::share)
        .containsExactly(0.5, 0.5, null, 0.5, null);
  }

  @Test
  void aStepKeepsItsGreatestBoundWithThatValueAndAReleasedStepHasNone() {
    for (double bound : List.of(70.0, 90.0, 50.0)) {
      Assessment site = Assessments.of("a", minute(0), bound - 20);
      site.setJournalOffset(history.journalOffset("a") + 1);
      site.setDoubts(List.of());
      site.getFigures().get(0).setBound(bound);
      history.add(site);
    }
    history.save();
    Packer released =
        RISK.packInto(Packer.of(7).optionalWhole(null)).optionalReal(5.0).real(100).text("OK");

    assertThat(
            new FigureHistory(store)
                .read("a", Duration.ofDays(1), 9)
                .steps()
                .get(0)
                .figures()
                .get(RISK)
                .doubted())
        .isEqualTo(new Step.Range(70, 90));
    assertThat(Step.unpack(Unpacker.of(released.toBytes())).figures())
        .containsEntry(RISK, new Step.Peak(5.0, 100, Status.OK, null));
  }

  @Test
  void aSiteWhoseTimeGoesBackBeginsAgain() {
    IntStream.range(0, 10).forEach(minute -> add(history, minute, 500));
    for (int minute : List.of(2, 4)) {
      history.add(
          Assessment.newBuilder(Assessments.of("a", minute(minute), 7))
              .setJournalOffset(Long.MAX_VALUE - 9 + minute)
              .build());
    }

    assertThat(Trend.shares(history.read("a", Duration.ofDays(1), 99), RISK))
        .extracting(Trend.Point::share)
        .containsExactly(0.07, 0.07);
  }

  @Test
  void aStepsBoundIsNeverUnderItsValue() {
    Assessment doubted = Assessments.of("a", minute(0), 30);
    doubted.setDoubts(List.of());
    doubted.getFigures().get(0).setBound(33.9);
    history.add(doubted);
    add(history, 0, 43.5);

    Step.Peak peak = history.read("a", Duration.ofDays(1), 9).steps().get(0).figures().get(RISK);

    assertThat(peak.value()).isEqualTo(43.5);
    assertThat(peak.doubted().bound()).isEqualTo(43.5);
  }

  @Test
  void aSteadyRiseReachesTheLimitWhereItsLineDoes() {
    IntStream.rangeClosed(0, 100).forEach(minute -> add(history, minute, 50 + 0.1 * minute));

    Trend.Forecast forecast = Trend.forecast(of(history), RISK, 60, 100);

    assertThat((double) Duration.between(minute(100), forecast.reachesLimitAt()).toSeconds())
        .isCloseTo(400 * 60, withinPercentage(0.1));
    assertThat(forecast.perDay()).isCloseTo(144, withinPercentage(0.1));
  }

  @Test
  void aRushShowsAfterAFlatMonthButNoiseAFallAndACrawlGiveNoDate() {
    IntStream.range(0, 5000)
        .forEach(minute -> add(history, minute, 50 + Math.max(0, minute - 4985)));
    assertThat(Trend.forecast(of(history), RISK, 64, 100).reachesLimitAt())
        .isEqualTo(minute(4999 + 36));

    for (IntToDoubleFunction law :
        List.<IntToDoubleFunction>of(
            minute -> 50 + minute % 2, minute -> 50 - 0.1 * minute, minute -> 50 + 1e-4 * minute)) {
      FigureHistory other = new FigureHistory(new MemoryStore());
      IntStream.range(0, 100).forEach(minute -> add(other, minute, law.applyAsDouble(minute)));
      assertThat(Trend.forecast(of(other), RISK, 50, 100)).isNull();
    }
  }

  private static void add(FigureHistory history, int minute, double value) {
    history.add(Assessments.of("a", minute(minute), value));
  }

  private static Instant minute(int minutes) {
    return START.plusSeconds(60L * minutes);
  }

  private static List<FigureHistory.Span> of(FigureHistory all) {
    return Trend.spans((length, steps) -> all.read("a", length, steps));
  }
}
