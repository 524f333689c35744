package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WaitingTest {
  private final AtomicInteger looks = new AtomicInteger();

  @Test
  void itLooksUntilTheConditionHoldsOrTheTimeIsUp() {
    assertThat(Waiting.until(() -> looks.incrementAndGet() == 5, Duration.ofHours(1))).isTrue();
    assertThat(looks).hasValue(5);
    assertThat(Waiting.until(() -> false, Duration.ofMillis(100))).isFalse();
  }

  @Test
  void aFailureEndsTheWaitAtOnce() {
    Failure away = new Failure("Kafka is away", "Start it.");

    assertThatThrownBy(
            () ->
                Waiting.until(
                    () -> {
                      looks.incrementAndGet();
                      throw away;
                    },
                    Duration.ofSeconds(1)))
        .isSameAs(away);
    assertThat(looks).hasValue(1);
  }
}
