package dev.skymargin.engine.past;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The span of a site's time in which the assessments that were published lack records that files
 * have brought since.
 *
 * @param revision grows whenever what is known of the span may have changed
 */
public record Late(long fromMs, long untilMs, long revision) {
  /** A record is late once the site's time is this far past it. */
  public static final Duration AFTER = Duration.ofHours(1);

  public boolean holds(long timeMs) {
    return timeMs >= fromMs && timeMs <= untilMs;
  }

  Late and(@Nullable Late other) {
    return other == null
        ? this
        : new Late(
            Math.min(fromMs, other.fromMs),
            Math.max(untilMs, other.untilMs),
            Math.max(revision, other.revision));
  }
}
