package dev.skymargin.connectors.alerts;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How one kind of post to a receiver fares, and when it may be tried again. */
final class Attempts {
  static final Duration FIRST_PAUSE = Duration.ofMillis(500);

  private static final Logger LOG = LoggerFactory.getLogger(Attempts.class);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

  record Trouble(Instant since, String problem) {}

  private final String what;
  private final String receiver;
  private Duration pause = Duration.ZERO;
  private Instant failedAt = Instant.EPOCH;
  private long failures;
  private @Nullable Trouble trouble;

  Attempts(String what, String receiver) {
    this.what = what;
    this.receiver = receiver;
  }

  /** Also if the clock was set back. */
  boolean isDue(Instant now) {
    return Duration.between(failedAt, now).abs().compareTo(pause) >= 0;
  }

  void failed(String problem, Instant now) {
    if (trouble == null) {
      LOG.warn("{} wait for {}: {}", what, receiver, problem);
    }
    trouble = new Trouble(trouble == null ? now : trouble.since, problem);
    failures++;
    failedAt = now;
    pause =
        Collections.min(
            List.of(LONGEST_PAUSE, pause.isZero() ? FIRST_PAUSE : pause.multipliedBy(2)));
  }

  void recovered() {
    if (trouble != null) {
      LOG.info("{} reach {} again", what, receiver);
    }
    trouble = null;
    skipPause();
  }

  void skipPause() {
    pause = Duration.ZERO;
  }

  long failures() {
    return failures;
  }

  @Nullable Trouble trouble() {
    return trouble;
  }
}
