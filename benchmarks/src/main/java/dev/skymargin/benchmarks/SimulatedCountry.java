package dev.skymargin.benchmarks;

import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A simulated day of positions over 300,000 km², with about Italy's traffic. Each aircraft sends
 * one every 4 s, with some scatter, and is heard down to the ground.
 */
final class SimulatedCountry {
  static final int MOVEMENTS = 4400;
  static final int LOW_FLIGHTS = 100;
  static final int OVERFLIGHTS = 1000;

  static final String SITE =
      """
      id: country
      kind: drone-region
      clock: events
      region: XX
      boundary: {type: Polygon, coordinates: [[[9, 40], [15.6, 40], [15.6, 45], [9, 45], [9, 40]]]}
      groundElevationFt: 0
      """;

  /** Across the final of the busiest airport, which has a quarter of all movements. */
  static final String MISSION =
      "missions: [{name: run, drone: mini-2, path: [[40.486, 9.493], [40.5, 9.481]]}]\n";

  private static final int AIRPORTS = 40;
  private static final int TYPES = 30;
  private static final double SCATTER_M = 5;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<SurveillancePosition> positions = new ArrayList<>();
  private final List<String> types = AircraftTypes.BUILT_IN.designators();

  /** In time order. */
  static List<SurveillancePosition> day() {
    SimulatedCountry country = new SimulatedCountry();
    IntStream.range(0, MOVEMENTS).forEach(country::movement);
    IntStream.range(0, LOW_FLIGHTS).forEach(i -> country.roam(600, 55, 250, 0.1));
    IntStream.range(0, OVERFLIGHTS).forEach(i -> country.roam(1200, 230, 35_000, 0));
    country.positions.sort(Comparator.comparing(SurveillancePosition::getTime));
    return country.positions;
  }

  /** A landing down a slope of 3°, or a take-off that turns as it climbs. */
  private void movement(int number) {
    // An airport's traffic goes with one over its rank.
    double left =
        random.nextDouble(IntStream.rangeClosed(1, AIRPORTS).mapToDouble(i -> 1.0 / i).sum());
    int rank = 0;
    while (rank < AIRPORTS - 1 && (left -= 1.0 / (rank + 1)) > 0) {
      rank++;
    }
    double lat = 40.5 + 0.8 * Math.floorDiv(rank, 8);
    double lon = 9.5 + 0.8 * (rank % 8);
    double speedMs = random.nextDouble(62, 80);
    Aircraft aircraft = new Aircraft(lat, lon, 1.0 + rank);
    if (number % 2 == 0) {
      aircraft.move(-12_000);
      for (double awayM = 12_000; awayM > 0; awayM -= 4 * speedMs) {
        aircraft.send(50 + 0.172 * awayM, speedMs);
      }
    } else {
      double turn = random.nextDouble(-0.2, 0.2);
      aircraft.move(2000);
      for (double heightFt = 0; heightFt < 4000; heightFt += 1.6 * speedMs) {
        aircraft.heading += heightFt > 400 ? turn : 0;
        aircraft.send(heightFt, speedMs);
      }
    }
  }

  private void roam(int seconds, double speedMs, double heightFt, double wander) {
    Aircraft aircraft =
        new Aircraft(
            random.nextDouble(40.5, 44.5),
            random.nextDouble(9.5, 15),
            random.nextDouble(2 * Math.PI));
    for (int s = 0; s < seconds; s += 4) {
      aircraft.heading += wander * random.nextGaussian();
      aircraft.send(heightFt, speedMs);
    }
  }

  private final class Aircraft {
    final String address = "%06x".formatted(random.nextInt(1 << 24));
    final String type = types.get(random.nextInt(TYPES));
    Instant time = Simulated.START.plusMillis(random.nextLong(85_000_000));
    double lat;
    double lon;
    double heading;

    Aircraft(double lat, double lon, double heading) {
      this.lat = lat;
      this.lon = lon;
      this.heading = heading;
    }

    void move(double metres) {
      lat += metres * Math.cos(heading) / 111_100;
      lon += metres * Math.sin(heading) / (111_300 * Math.cos(Math.toRadians(lat)));
    }

    /** Sends a position, and flies on to the next. */
    void send(double heightFt, double speedMs) {
      double altitudeFt = 25 * Math.rint(heightFt / 25 + 0.3 * random.nextGaussian());
      positions.add(
          new SurveillancePosition(
              time,
              address,
              lat + SCATTER_M * random.nextGaussian() / 111_100,
              lon + SCATTER_M * random.nextGaussian() / 82_000,
              altitudeFt,
              altitudeFt,
              null,
              null,
              null,
              null,
              null,
              type,
              null));
      time = time.plusSeconds(4);
      move(4 * speedMs);
    }
  }
}
