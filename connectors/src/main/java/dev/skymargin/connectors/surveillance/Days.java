package dev.skymargin.connectors.surveillance;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives a date to the times of day that ASTERIX sends. */
@FunctionalInterface
public interface Days {
  long DAY_MS = 86_400_000;

  Instant at(long timeOfDayMs);

  /** For a capture, whose packets have times. */
  static Days nearestTo(Instant time) {
    return timeOfDayMs ->
        time.plusMillis(
            Math.floorMod(timeOfDayMs - time.toEpochMilli() + DAY_MS / 2, DAY_MS) - DAY_MS / 2);
  }

  /** For a live feed: the latest such time that the monitor would not refuse as in the future. */
  static Days upTo(Supplier<Instant> clock) {
    return timeOfDayMs -> {
      Instant latest = clock.get().plus(Duration.ofMinutes(9));
      return Instant.ofEpochMilli(
          latest.toEpochMilli() - Math.floorMod(latest.toEpochMilli() - timeOfDayMs, DAY_MS));
    };
  }

  /** For a recording that starts on a date, in UTC, and may run past midnight. */
  static Days from(LocalDate start) {
    return new Days() {
      private static final long NEAR_MS = 60_000;

      private @Nullable Instant trusted;
      private @Nullable Instant last;

      @Override
      public Instant at(long timeOfDayMs) {
        Instant time =
            trusted == null
                ? start.atStartOfDay(ZoneOffset.UTC).toInstant().plusMillis(timeOfDayMs)
                : nearestTo(trusted).at(timeOfDayMs);
        // Two must agree, or a few garbled times could move all the rest by a day.
        if (last != null && Duration.between(last, time).abs().toMillis() < NEAR_MS) {
          trusted = time;
        }
        last = time;
        return time;
      }
    };
  }
}
