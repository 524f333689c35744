package dev.skymargin.benchmarks;

import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Simulated cruise over a square on the equator, at 4,000 aircraft to five million km², as over
 * Europe at noon. Each level has a direction of its own. One aircraft in thirty climbs or descends
 * with no regard for the others, so losses of separation are far more common than in life.
 */
final class BusySky {
  static final int EVERY_S = 5;
  private static final double KM2_EACH = 5e6 / 4000;
  private static final double KM_A_DEGREE = 111.2;
  private static final double KM_A_SECOND = 0.235;
  private static final int LEVELS = 13;
  private static final List<String> TYPES = AircraftTypes.BUILT_IN.designators().subList(0, 120);

  final int aircraft;
  private final double sideDeg;
  private final double[] draws;

  BusySky(int aircraft) {
    this.aircraft = aircraft;
    sideDeg = Math.sqrt(KM2_EACH * aircraft) / KM_A_DEGREE;
    draws = new SplittableRandom(1).doubles(2L * aircraft).toArray();
  }

  String yaml() {
    return Benchmarks.format(
        "id: sky\n"
            + "kind: airspace\n"
            + "airspace: SKY\n"
            + "warmUp: 1m\n"
            + "levels: {from: 290, to: 410}\n"
            + "boundary: {type: Polygon, coordinates: [[[-%1$f, -%1$f], [%1$f, -%1$f], [%1$f,"
            + " %1$f], [-%1$f, %1$f]]]}\n",
        sideDeg / 2);
  }

  /** One that leaves the square comes in on the other side, under another address. */
  SurveillancePosition position(int flight, Instant start, long second) {
    int level = flight % LEVELS;
    double flownDeg = KM_A_SECOND * (double) second / KM_A_DEGREE;
    double north = draws[2 * flight] + flownDeg * Math.cos(2.4 * level) / sideDeg;
    double east = draws[2 * flight + 1] + flownDeg * Math.sin(2.4 * level) / sideDeg;
    String address =
        Long.toHexString(
            0x100000L * (1 + Math.floorMod((long) (Math.floor(north) + 3 * Math.floor(east)), 15))
                + flight);
    double offLevelFt =
        flight % 30 == 0 ? 25 * Math.rint(120 * Math.sin((double) (second + flight) / 120)) : 0;
    return new SurveillancePosition(
        start.plusSeconds(second),
        address,
        sideDeg * (north - Math.floor(north) - 0.5),
        sideDeg * (east - Math.floor(east) - 0.5),
        29_000 + 1000 * level + offLevelFt,
        null,
        null,
        null,
        null,
        null,
        "SIM" + flight,
        TYPES.get(flight % TYPES.size()),
        null);
  }

  /** Those that are heard in one second. */
  void forEachAt(Instant start, long second, Consumer<SurveillancePosition> visitor) {
    for (int flight = (int) (second % EVERY_S); flight < aircraft; flight += EVERY_S) {
      visitor.accept(position(flight, start, second));
    }
  }
}
