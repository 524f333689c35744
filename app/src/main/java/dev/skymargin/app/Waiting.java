package dev.skymargin.app;

import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Waits for something that sends no signal. */
public final class Waiting {
  private static final Duration LOOK_EVERY = Duration.ofMillis(40);

  private Waiting() {}

  /** False if the time ran out first. */
  public static boolean until(BooleanSupplier condition, Duration longest) {
    return Failsafe.with(
            RetryPolicy.<Boolean>builder()
                .handleResult(false)
                .abortOn(Throwable.class)
                .withDelay(LOOK_EVERY)
                .withMaxDuration(longest)
                .withMaxAttempts(-1)
                .build())
        .get(condition::getAsBoolean);
  }
}
