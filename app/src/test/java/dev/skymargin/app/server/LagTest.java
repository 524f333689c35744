package dev.skymargin.app.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.kafka.MonitorGroup.Place;
import dev.skymargin.engine.monitor.Assessments;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class LagTest {
  private static final Place IDLE = new Place(98, 100);

  private final Lag lag = new Lag();

  @Test
  void aMonitorAtHalfSpeedIsBehindByHalfTheTime() {
    long seconds = 0;
    for (int second = 0; second <= 60; second += 2) {
      seconds = see(second, IDLE, new Place(500L * second, 1000L * second));
    }

    // What it takes now was written after 30 s, and first seen after 32.
    assertThat(seconds).isEqualTo(28);
    assertThat(see(62, IDLE, new Place(62_000, 62_001))).isZero();
  }

  @Test
  void markersAreNoLagAndTheTwoHopsAddUp() {
    see(0, IDLE, IDLE);
    assertThat(see(600, new Place(98, 200), IDLE)).isZero();
    see(610, new Place(98, 300), new Place(98, 200));

    assertThat(see(615, new Place(98, 300), new Place(98, 200))).isEqualTo(15 + 5);
  }

  @Test
  void theBacklogOfAHeldSiteCountsThoughTheJournalHasBeenTaken() {
    Assessment hold = Assessments.blank("heavy", "it is set aside");
    hold.setWaitingRecords(700L);
    hold.setAsOf(Instant.EPOCH);

    assertThat(
            Lag.recordsByTopic(Map.of(new TopicPartition(Topics.JOURNAL, 1), IDLE), List.of(hold)))
        .containsExactly(Map.entry(Topics.JOURNAL, 702L));
    assertThat(Lag.inBacklogs(List.of(hold), Instant.ofEpochSecond(90))).hasSeconds(90);
  }

  private long see(long second, Place input, Place journal) {
    return lag.see(
            Map.of(
                new TopicPartition(Topics.MOVEMENTS, 0),
                input,
                new TopicPartition(Topics.JOURNAL, 1),
                journal),
            second * 1_000_000_000)
        .toSeconds();
  }
}
