package dev.skymargin.engine.tracker;

import static dev.skymargin.engine.tracker.Flight.GLIDE;

import dev.skymargin.engine.tracker.Sortie.Fault;
import java.util.Random;
import java.util.function.Function;

/** Kinds of traffic at runway 09, each with the movements that it truly makes there. */
enum Manoeuvre {
  AIRLINER_TURNS_ROUND(
      1, 1, random -> takeOff(landed(random, 0, 0).to(0, 120, 0, 15).to(0, 0, 0, 5), random, 0, 0)),
  ARRIVAL_LOST_ON_FINAL(1, 0, random -> finalTo(random, -random.nextDouble(300, 4000), 0, 0)),
  DEPARTURE_FIRST_HEARD_ALOFT(
      0,
      1,
      random -> {
        double eastM = random.nextDouble(1800, 5000);
        return new Sortie(eastM, 0, 0.4 * (eastM - 1500), 150).to(15_000, 0, 5400, 220);
      }),
  VEHICLE_ON_THE_RUNWAY(
      0,
      0,
      random -> {
        double speedKt = random.nextDouble(30, 75);
        return new Sortie(random.nextDouble(-150, 600), 0, 0, speedKt)
            .to(2000, 0, 0, speedKt)
            .to(2250, 0, 0, 10)
            .taxiIn();
      }),
  VEHICLE_ON_THE_ROAD(
      0,
      0,
      random ->
          new Sortie(-3000, 300, 0, 45)
              .to(-400, 300, 0, 45)
              .to(0, 100, 0, 10)
              .taxiIn()
              .to(4000, 400, 0, 60)),
  REJECTED_TAKEOFF(
      0,
      0,
      random ->
          (random.nextBoolean() ? linedUp(0, 0) : new Sortie(150, 0, 0, 40))
              .to(random.nextDouble(700, 1300), 0, 0, random.nextDouble(80, 135))
              .to(2250, 0, 0, 12)
              .taxiIn()),
  LANDING_SHORT_OF_THE_AIRPORT(
      0,
      0,
      random -> landed(random, -random.nextDouble(4500, 11_000), random.nextDouble(-500, 500))),
  LANDING_BEYOND_THE_AIRPORT(0, 0, random -> landed(random, random.nextDouble(5000, 9000), 200)),
  LANDING_BESIDE_THE_AIRPORT(
      0,
      0,
      random -> landed(random, random.nextDouble(-1000, 1000), random.nextDouble(1200, 4000))),
  TAKEOFF_NEXT_DOOR(
      0,
      0,
      random -> {
        double eastM = random.nextDouble(-8000, 8000);
        double northM = eastM > -5000 && eastM < 3500 ? 1500 : 200;
        return takeOff(linedUp(eastM, northM), random, eastM, northM);
      }),
  GO_AROUND(0, 0, random -> goAround(random, Fault.NONE)),
  GO_AROUND_WITH_A_FALSE_FLAG(0, 0, random -> goAround(random, Fault.FALSE_FLAG)),
  GO_AROUND_WITH_CREEPING_POSITIONS(0, 0, random -> goAround(random, Fault.CREEPING)),
  GO_AROUND_WITH_BOTH(0, 0, random -> goAround(random, Fault.FALSE_FLAG_AND_CREEPING)),
  GO_AROUND_OUT_OF_COVERAGE(0, 0, random -> goAround(random, Fault.UNHEARD)),
  LIGHT_GO_AROUND(
      0,
      0,
      random ->
          circuit(new Sortie(2400, 1500, 1000, 87), 58)
              .to(150, 0, random.nextDouble(25, 45), 57)
              .to(2400, 0, 700, 72)
              .to(8000, 0, 1500, 90)),
  LOW_PASS(
      0,
      0,
      random -> {
        double heightFt = random.nextDouble(75, 300);
        return finalTo(random, -heightFt / GLIDE, 0, 0)
            .to(2300, 0, heightFt, 140)
            .to(12_000, 0, 3000, 180);
      }),
  EARLY_TURN(
      0,
      1,
      random -> {
        double eastM = random.nextDouble(600, 2000);
        double side = random.nextBoolean() ? 1 : -1;
        return new Sortie(eastM, 0, 50, 70)
            .to(eastM + random.nextDouble(100, 500), 0, 150, 72)
            .to(eastM + 800, 300 * side, 300, 75)
            .to(eastM + 500, 5000 * side, 1500, 90);
      }),
  SLOW_LANDING(
      1,
      0,
      random -> {
        double speedKt = random.nextDouble(28, 42);
        return new Sortie(-2500, 0, 650, speedKt + 8)
            .to(100, 0, 0, speedKt)
            .to(300, 0, 0, 8)
            .taxiIn();
      }),
  LOST_ON_BASE(
      1,
      0,
      random ->
          new Sortie(6000, 1500, 1400, 95)
              .to(-1400, 1500, 1000, 80)
              .to(-1900, random.nextDouble(700, 900), 700, 70)),
  LOST_ON_DOWNWIND_AND_NEXT_SEEN_TAXIING(
      1,
      0,
      random ->
          circuit(
                  new Sortie(6000, 1500, 1200, 95)
                      .to(random.nextDouble(-1000, 500), 1500, 1000, 87)
                      .with(Fault.UNHEARD),
                  55)
              .to(200, 0, 0, 50)
              .to(600, 0, 0, 10)
              .with(Fault.NONE)
              .taxiIn()),
  THREE_CIRCUITS(
      3,
      3,
      random -> {
        Sortie sortie = linedUp(0, 0);
        for (int round = 1; round <= 3; round++) {
          sortie.to(round == 1 ? 380 : 600, 0, 0, 56).to(2400, 0, 600, 73).to(2400, 1500, 1000, 87);
          circuit(sortie, 56).to(230, 0, 0, 52).to(380, 0, 0, random.nextDouble(36, 46));
        }
        return sortie.to(600, 0, 0, 10).taxiIn();
      }),
  HELICOPTER_COMES_AND_GOES(
      1,
      1,
      random -> {
        double eastM = random.nextDouble(2300);
        return new Sortie(eastM, 8000, 1200, 100)
            .to(eastM, 2500, 700, 80)
            .to(eastM, 300, 0, 15)
            .to(eastM + 200, 300, 0, 3)
            .to(eastM + 200, 600, 100, 55)
            .to(eastM + 200, 8000, 1500, 100);
      }),
  TOUCH_AND_GO_ON_A_VISIT(
      1,
      1,
      random ->
          circuit(new Sortie(4000, 1500, 1000, 87), 56)
              .to(230, 0, 0, 52)
              .to(380, 0, 0, random.nextDouble(36, 44))
              .to(600, 0, 0, 56)
              .to(8000, 0, 2000, 80)),
  DEPARTURE_UNSEEN_FROM_THE_STAND(
      0,
      1,
      random ->
          new Sortie(900, 400, 0, 10)
              .to(600, 400, 0, 10)
              .with(Fault.UNHEARD)
              .to(0, 120, 0, 15)
              .to(0, 0, 0, 5)
              .to(1500, 0, 0, 145)
              .to(random.nextDouble(2500, 6000), 0, 1000, 160)
              .with(Fault.NONE)
              .to(8000, 9000, 4000, 220)),
  OVERFLIGHT(
      0,
      0,
      random -> {
        double angle = random.nextDouble(2 * Math.PI);
        double heightFt = random.nextDouble(500, 3000);
        double lengthM = random.nextDouble(1000, 20_000);
        return new Sortie(
                1000 - lengthM * Math.cos(angle), -lengthM * Math.sin(angle), heightFt, 100)
            .to(1000 + 9000 * Math.cos(angle), 9000 * Math.sin(angle), heightFt, 100);
      });

  final int landings;
  final int takeoffs;

  @SuppressWarnings("ImmutableEnumChecker") // Each is a pure function.
  private final Function<Random, Sortie> flown;

  Manoeuvre(int landings, int takeoffs, Function<Random, Sortie> flown) {
    this.landings = landings;
    this.takeoffs = takeoffs;
    this.flown = flown;
  }

  Sortie fly(Random random) {
    return flown.apply(random);
  }

  /** Down the slope to a threshold, as far as {@code toM} past it. */
  private static Sortie finalTo(Random random, double toM, double eastM, double northM) {
    return new Sortie(eastM - 14_000, northM, 50 + GLIDE * 14_000, 155)
        .to(eastM + toM, northM, 50 - GLIDE * toM, random.nextDouble(120, 140));
  }

  private static Sortie landed(Random random, double eastM, double northM) {
    return finalTo(random, 0, eastM, northM)
        .to(eastM + 350, northM, 0, 120)
        .to(eastM + 1800, northM, 0, 20)
        .taxiIn();
  }

  private static Sortie linedUp(double eastM, double northM) {
    return new Sortie(eastM + 300, northM + 120, 0, 12)
        .to(eastM, northM + 120, 0, 10)
        .to(eastM, northM, 0, 3);
  }

  private static Sortie takeOff(Sortie linedUp, Random random, double eastM, double northM) {
    return linedUp
        .to(eastM + random.nextDouble(1200, 2000), northM, 0, 145)
        .to(eastM + 15_000, northM, 5000, 220);
  }

  /** The fault lasts from the lowest point for 10 to 40 s. */
  private static Sortie goAround(Random random, Fault fault) {
    double bottomM = random.nextDouble(-2000, 600);
    double bottomFt = Math.max(60, 50 - GLIDE * bottomM) + random.nextDouble(150);
    double faultM = random.nextDouble(700, 2600);
    return new Sortie(-14_000, 0, 50 + GLIDE * 14_000, 150)
        .to(bottomM, 0, bottomFt, 130)
        .with(fault)
        .to(bottomM + 300, 0, bottomFt, 130)
        .to(bottomM + faultM, 0, bottomFt + 0.35 * (faultM - 300), 135)
        .with(Fault.NONE)
        .to(9000, 0, 3000, 170)
        .to(9000, 6000, 3000, 180);
  }

  /** From the downwind leg to the threshold. */
  private static Sortie circuit(Sortie downwind, double thresholdKt) {
    return downwind
        .to(-1400, 1500, 1000, 87)
        .to(-2000, 750, 700, 70)
        .to(-1500, 0, 400, 63)
        .to(0, 0, 50, thresholdKt);
  }
}
