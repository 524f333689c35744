package dev.skymargin.connectors.feeds;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the credits at OpenSky last until they are refilled: each day, or each hour under a
 * licence. Its documentation does not say when, so that is on the stroke of UTC's midnight or hour
 * until a reply shows another time.
 */
final class Credits {
  private static final long ANONYMOUS = 400;
  private static final long REGISTERED = 4000;

  /** A feeder's, which is the most that is given for a day. Only a licence gives more. */
  private static final long MOST_DAILY = 8000;

  private static final Duration DAY = Duration.ofDays(1);
  private static final Duration HOUR = Duration.ofHours(1);

  private long allowance;
  private @Nullable Long remaining;
  private Instant refill = Instant.EPOCH;

  Credits(boolean registered) {
    allowance = registered ? REGISTERED : ANONYMOUS;
  }

  /** Takes a reply's count of what is left. */
  void remain(long left, Instant now) {
    if (remaining != null && left > remaining) {
      refill = now;
    }
    remaining = left;
    allowance = Math.max(allowance, left);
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
    Duration period = allowance > MOST_DAILY ? HOUR : DAY;
    // Never faster than a whole period allows, so that a wrong guess at the refill cannot use them
    // up.
    Duration even = period.multipliedBy(price).dividedBy(allowance);
    if (remaining == null) {
      return even;
    }
    Duration toRefill =
        period.minusMillis(
            Math.floorMod(Duration.between(refill, asked).toMillis(), period.toMillis()));
    Duration spread = toRefill.dividedBy(remaining / price + 1);
    // A licence whose credits are nearly spent looks like any account, until the next hour.
    Duration longest = allowance >= REGISTERED ? HOUR : DAY;
    return Collections.max(List.of(even, Collections.min(List.of(spread, longest))));
  }
}
