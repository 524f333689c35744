package dev.skymargin.connectors.feeds;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a day's credits at OpenSky last the day. Its documentation does not say when the day
 * starts, so that is midnight UTC until a reply shows another time.
 */
final class Credits {
  private static final long ANONYMOUS = 400;
  private static final long REGISTERED = 4000;
  private static final Duration DAY = Duration.ofDays(1);

  private long daily;
  private @Nullable Long remaining;
  private Instant refill = Instant.EPOCH;

  Credits(boolean registered) {
    daily = registered ? REGISTERED : ANONYMOUS;
  }

  /** Takes a reply's count of what is left. */
  void remain(long left, Instant now) {
    if (remaining != null && left > remaining) {
      refill = now;
    }
    remaining = left;
    daily = Math.max(daily, left);
  }

  /** Takes a refusal's word of when there are more. */
  void returnAt(Instant time) {
    refill = time;
    remaining = null;
  }

  boolean areCounted() {
    return remaining != null;
  }

  /** From a request at one time to the next, if each has a price. */
  Duration pause(int price, Instant asked) {
    // Never faster than a whole day allows, so that a wrong guess at the refill cannot use them up.
    Duration even = DAY.multipliedBy(price).dividedBy(daily);
    if (remaining == null) {
      return even;
    }
    Duration toRefill =
        DAY.minusMillis(Math.floorMod(Duration.between(refill, asked).toMillis(), DAY.toMillis()));
    return Collections.max(List.of(even, toRefill.dividedBy(remaining / price + 1)));
  }
}
