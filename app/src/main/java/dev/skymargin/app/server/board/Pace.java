package dev.skymargin.app.server.board;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Tells a site that is working through recorded traffic from one that follows a feed, however late.
 */
final class Pace {
  private static final int TIMES_THE_CLOCK = 10;
  private static final Duration SETTLED_AFTER = Duration.ofSeconds(5);

  private @Nullable Instant traffic;
  private Instant movedAt = Instant.EPOCH;
  private Instant racedAt = Instant.EPOCH;

  /** The first sight counts as racing, as nothing is known yet. */
  synchronized void see(@Nullable Instant lastTrafficAt, Instant now) {
    if (lastTrafficAt == null || lastTrafficAt.equals(traffic)) {
      return;
    }

    if (traffic == null
        || Duration.between(traffic, lastTrafficAt)
                .compareTo(Duration.between(movedAt, now).multipliedBy(TIMES_THE_CLOCK))
            > 0) {
      racedAt = now;
    }
    traffic = lastTrafficAt;
    movedAt = now;
  }

  synchronized boolean isRacing(Instant now) {
    return now.isBefore(racedAt.plus(SETTLED_AFTER));
  }
}
