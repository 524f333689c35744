package dev.skymargin.engine.doubt;

import static dev.skymargin.engine.Driver.START;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Simulated movements at the test airport, from 06:00 to 22:00. */
final class Simulated {
  private Simulated() {}

  /**
   * Each day has exactly so many, at even steps: half of them landings, and two in three on runway
   * 27.
   */
  static List<Movement> steady(int days, int perDay) {
    List<Movement> movements = new ArrayList<>();
    for (int day = 0; day < days; day++) {
      for (int i = 0; i < perDay; i++) {
        movements.add(movement(day, (double) i / perDay, i % 2 == 0, i % 6 < 4, movements.size()));
      }
    }
    return movements;
  }

  /** Poisson turn-rounds, with quiet Saturdays, and a wind that picks the runway each day. */
  static List<Movement> random(Random random, int days, int perDay) {
    List<Movement> movements = new ArrayList<>();
    for (int day = 0; day < days; day++) {
      double share27 = 0.5 + 0.4 * random.nextDouble();
      double turnRounds =
          perDay / 2.0 * (day % 7 == 6 ? 0.7 : 1) * (1 + 0.03 * random.nextGaussian());
      for (double at = random.nextExponential() / turnRounds;
          at < 1;
          at += random.nextExponential() / turnRounds) {
        movements.add(movement(day, at, true, random.nextDouble() < share27, movements.size()));
        movements.add(
            movement(
                day,
                (at + 0.05 + 0.2 * random.nextDouble()) % 1,
                false,
                random.nextDouble() < share27,
                movements.size()));
      }
    }
    movements.sort(Comparator.comparing(Movement::getTime));
    return movements;
  }

  static Instant day(long day) {
    return START.plus(Duration.ofDays(day));
  }

  static long dayOf(Movement movement) {
    return Duration.between(START, movement.getTime()).toDays();
  }

  private static Movement movement(
      int day, double shareOfDay, boolean lands, boolean on27, int number) {
    return Driver.landing(
            day(day).plusSeconds(6 * 3600 + (long) (shareOfDay * 16 * 3600)), "F" + number)
        .setOperation(lands ? Operation.landing : Operation.takeoff)
        .setRunway(on27 ? "27" : "09")
        .build();
  }
}
