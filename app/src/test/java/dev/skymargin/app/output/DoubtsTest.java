package dev.skymargin.app.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Assessments;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoubtsTest {
  private static final Instant NOW = Assessments.START;

  @Test
  void aNullBoundIsNoBoundOnlyWhereTheRulesHaveBounds() {
    Assessment site = Assessments.of("a", NOW, 50);
    Figure figure = site.getFigures().get(0);
    assertThat(Doubts.boundText(site, figure)).isEmpty();
    assertThat(Doubts.mayHideBreach(site)).isFalse();

    site.setDoubts(List.of(doubt(new DoubtKind("no-returns"), "1d", 60, 0)));
    assertThat(Doubts.boundText(site, figure)).isEqualTo("no bound");
    assertThat(Doubts.mayHideBreach(site)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "fall, 5, 0, true",
    "fall, 300, 600, true",
    "fall, 300, 0, false",
    "rejects, 0, 0, false"
  })
  void trafficIsMissingNowUntilSoundTrafficHasFollowedTheFall(
      DoubtKind kind, int endedMinutesAgo, int heardMinutesAgo, boolean missing) {
    Assessment site = Assessments.of("a", NOW, 50);
    site.setLastTrafficAt(NOW.minus(Duration.ofMinutes(heardMinutesAgo)));
    site.setDoubts(List.of(doubt(kind, "1d", 600, endedMinutesAgo)));

    assertThat(Doubts.isMissingTrafficNow(site)).isEqualTo(missing);
  }

  @Test
  void aDoubtOfTwoAlertingWindowsIsListedOnceAtItsLongest() {
    Assessment site = Assessments.of("a", NOW, 50);
    site.setAlertOn(List.of("1h", "1d"));
    Doubt longest = doubt(DoubtKind.FALL, "1d", 600, 0);
    site.setDoubts(
        List.of(doubt(DoubtKind.FALL, "1h", 60, 0), longest, doubt(DoubtKind.FALL, "9d", 9000, 0)));

    assertThat(Doubts.alerting(site)).containsExactly(longest);
  }

  @Test
  void aFigureWithNoBoundOrOneOverItsLimitMayHideABreachEvenWithNoDoubtListed() {
    Assessment site = Assessments.of("a", NOW, 50);
    site.setDoubts(List.of());
    Figure figure = site.getFigures().get(0);
    assertThat(Doubts.mayHideBreach(site)).isTrue();

    figure.setBound(101.0);
    assertThat(Doubts.mayHideBreach(site)).isTrue();

    figure.setBound(99.0);
    assertThat(Doubts.mayHideBreach(site)).isFalse();

    site.setStale(true);
    assertThat(Doubts.mayHideBreach(site)).isTrue();
  }

  private static Doubt doubt(DoubtKind kind, String window, int fromMinutesAgo, int toMinutesAgo) {
    long nowMs = NOW.toEpochMilli();
    return kind.doubt(
        window, null, nowMs - 60_000L * fromMinutesAgo, nowMs - 60_000L * toMinutesAgo, 9.0, "why");
  }
}
