package dev.skymargin.engine.tracker;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A simulated track, in metres east and north of 45°N 12°E, where runway 09 starts. It is 2,365 m
 * long.
 */
final class Flight {
  static final double METRES_PER_DEGREE_NORTH = 111_132;
  static final double METRES_PER_DEGREE_EAST = 78_847;

  /** Feet a metre on a 3° slope. */
  static final double GLIDE = 0.172;

  public final List<SurveillancePosition> positions = new ArrayList<>();
  private final String icao24;
  private Instant time = Driver.START;
  private double eastM;
  private double northM;
  private double altitudeFt;

  public Flight(String icao24, double eastM, double northM, double altitudeFt) {
    this.icao24 = icao24;
    this.eastM = eastM;
    this.northM = northM;
    this.altitudeFt = altitudeFt;
    note();
  }

  /** Down the slope at 70 m/s, over the threshold after 200 s, and out of sight there. */
  public static Flight approach(String icao24, double northM) {
    return new Flight(icao24, -14_000, northM, 50 + GLIDE * 14_000).to(0, northM, 50, 200);
  }

  public static Flight landing(String icao24) {
    return approach(icao24, 0).rollOut();
  }

  public static Flight takeoff(String icao24) {
    return new Flight(icao24, -50, 150, 0).to(0, 0, 0, 40).climbOut();
  }

  Flight rollOut() {
    return to(400, northM, 0, 8).to(1600, northM, 0, 28).to(1750, northM + 200, 0, 40);
  }

  Flight climbOut() {
    return to(400, 0, 0, 20).to(1600, 0, 0, 20).to(17_600, 0, 6000, 180);
  }

  /** In a straight line, with a position every 4 s. */
  public Flight to(double toEastM, double toNorthM, double toFt, int seconds) {
    for (int left = seconds / 4; left > 0; left--) {
      eastM += (toEastM - eastM) / left;
      northM += (toNorthM - northM) / left;
      altitudeFt += (toFt - altitudeFt) / left;
      time = time.plusSeconds(4);
      note();
    }
    return this;
  }

  public Flight with(Consumer<SurveillancePosition> change) {
    positions.forEach(change);
    return this;
  }

  public Flight later(long seconds) {
    return with(position -> position.setTime(position.getTime().plusSeconds(seconds)));
  }

  private void note() {
    positions.add(
        new SurveillancePosition(
            time,
            icao24,
            45 + northM / METRES_PER_DEGREE_NORTH,
            12 + eastM / METRES_PER_DEGREE_EAST,
            altitudeFt,
            null,
            null,
            null,
            null,
            null,
            "F" + icao24,
            null,
            null));
  }
}
