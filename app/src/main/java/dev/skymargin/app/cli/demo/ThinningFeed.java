package dev.skymargin.app.cli.demo;

import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * The simulated feed of a steady airport. After six good weeks it passes on less each day, while
 * the traffic stays.
 */
final class ThinningFeed {
  private static final int GOOD_DAYS = 42;
  private static final int THIN_DAYS = 28;
  private static final int MOVEMENTS_A_DAY = 110;
  private static final double LEAST_SHARE = 0.3;

  private final Instant firstDay;
  private int day;

  ThinningFeed(Instant now) {
    firstDay = now.truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(GOOD_DAYS + THIN_DAYS));
  }

  List<SpecificRecord> goodWeeks() {
    return IntStream.range(0, GOOD_DAYS).boxed().flatMap(each -> nextDay().stream()).toList();
  }

  /** Empty after the last. */
  List<SpecificRecord> nextDay() {
    List<SpecificRecord> movements = new ArrayList<>();
    if (day == GOOD_DAYS + THIN_DAYS) {
      return movements;
    }
    SplittableRandom random = new SplittableRandom(day);
    for (int i = 0; i < MOVEMENTS_A_DAY; i++) {
      if (random.nextDouble() < share(day)) {
        movements.add(
            Movement.newBuilder()
                .setTime(firstDay.plus(Duration.ofDays(day)).plusSeconds(6 * 3600 + 480L * i))
                .setOperation(i % 2 == 0 ? Operation.landing : Operation.takeoff)
                .setAirport("DEMO-LAKE")
                .setRunway(i / 2 % 5 == 0 ? "27" : "36")
                .setCallsign("SIM" + i)
                .setType("A320")
                .build());
      }
    }
    day++;
    return movements;
  }

  String news() {
    return day <= GOOD_DAYS
        ? "The feed is still whole."
        : "Day "
            + (day - GOOD_DAYS)
            + ": it passes on "
            + Math.round(100 * share(day - 1))
            + "% of the flights.";
  }

  private static double share(int day) {
    return day < GOOD_DAYS ? 1 : Math.max(LEAST_SHARE, 1 - 0.1 * (day + 1 - GOOD_DAYS));
  }
}
