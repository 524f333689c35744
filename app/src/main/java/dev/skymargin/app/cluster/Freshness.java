package dev.skymargin.app.cluster;

import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import dev.skymargin.streams.site.Decimals;
import java.time.Duration;
import java.time.Instant;

/** Keeps the last figures of a monitor that has stopped, or fallen behind, from looking current. */
public final class Freshness {
  /** A live site is assessed at least once a minute. */
  public static final Duration OLDEST = Duration.ofMinutes(3);

  private Freshness() {}

  /** Changes an outdated live assessment in place: all but a BREACH becomes UNKNOWN. */
  public static Assessment checked(Assessment assessment, Instant now) {
    Instant asOf = assessment.getAsOf();
    if (!assessment.getClock().equals("live") || asOf == null || !now.isAfter(asOf.plus(OLDEST))) {
      return assessment;
    }
    String reason =
        "these figures are "
            + Decimals.duration(Duration.between(asOf, now).toMillis())
            + " old: the monitor has stopped or is behind";
    for (Figure figure : assessment.getFigures()) {
      if (figure.getStatus() != null) {
        figure.setStatus(figure.getStatus() == Status.BREACH ? Status.BREACH : Status.UNKNOWN);
        figure.setReason(reason);
      }
    }
    assessment.setStatus(assessment.getStatus() == Status.BREACH ? Status.BREACH : Status.UNKNOWN);
    assessment.setReason(reason);
    assessment.setStale(true);
    return assessment;
  }
}
