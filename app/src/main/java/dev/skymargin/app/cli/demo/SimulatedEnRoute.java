package dev.skymargin.app.cli.demo;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.avro.specific.SpecificRecord;

/**
 * Simulated flights over the demo's airspace, as positions alone. Each level has parallel lanes in
 * a direction of its own, so aircraft pass each other at every angle and keep their separation. One
 * pair loses it.
 */
final class SimulatedEnRoute {
  private static final Plane MAP = new Plane(new GeoPoint(44.5, -14));
  private static final int EVERY_S = 10;
  private static final double SPEED_MPS = 235;

  /** From FL330 up. */
  private static final double[] TRACKS_DEG = {70, 252, 140, 322, 20, 45};

  private static final int LANES = 5;
  private static final double LANES_APART_M = 22_000;
  private static final int FLIGHT_S = 900;

  /** A lane has a flight this often, up to two thirds of this late. */
  private static final int HEADWAY_S = 600;

  private static final List<String> TYPES = List.of("A320", "B738", "A333", "B77W");

  /** When the pair is closest, after the start. The demo first loads its past. */
  private static final int CLOSEST_S = 30;

  private final Instant start;
  private long nextSecond;

  SimulatedEnRoute(Instant start) {
    this.start = start;
  }

  /** The positions of some time before the start. */
  List<SpecificRecord> past(Duration length) {
    return between(-length.toSeconds(), 0);
  }

  /** All positions since the start, or the last call. */
  List<SpecificRecord> until(Instant now) {
    long from = nextSecond;
    nextSecond = Duration.between(start, now).toSeconds() + 1;
    return between(from, nextSecond);
  }

  private List<SpecificRecord> between(long from, long to) {
    List<SpecificRecord> positions = new ArrayList<>();
    for (long second = from; second < to; second++) {
      for (int lane = 0; lane < LANES * TRACKS_DEG.length; lane++) {
        if (Math.floorMod(second + lane, EVERY_S) == 0) {
          addLane(lane, second, positions);
        }
      }
      long since = second - CLOSEST_S;
      if (second % 2 == 0 && Math.abs(since) < 240) {
        // The upper one sinks 650 ft below its level, and climbs back.
        double sunkFt = 25 * Math.rint(26 * Math.exp(-Math.pow((double) since / 45, 2)));
        positions.add(position(second, 1, "A320", 95, 0, SPEED_MPS * (double) since, 40_000));
        positions.add(
            position(second, 2, "B738", 215, 2900, SPEED_MPS * (double) since, 41_000 - sunkFt));
      }
    }
    return positions;
  }

  private void addLane(int lane, long second, List<SpecificRecord> positions) {
    int level = lane / LANES;
    for (long slot = Math.floorDiv(second - FLIGHT_S, HEADWAY_S) - 1;
        slot * HEADWAY_S <= second;
        slot++) {
      SplittableRandom random = new SplittableRandom(100 * slot + lane);
      long flownS = second - slot * HEADWAY_S - random.nextInt(2 * HEADWAY_S / 3);
      if (flownS >= 0 && flownS <= FLIGHT_S) {
        positions.add(
            position(
                second,
                100 * (1 + Math.floorMod(slot, 90)) + lane,
                TYPES.get(random.nextInt(TYPES.size())),
                TRACKS_DEG[level],
                LANES_APART_M * (lane % LANES - (LANES - 1) / 2.0) + random.nextDouble(-4000, 4000),
                SPEED_MPS * ((double) flownS - FLIGHT_S / 2.0),
                33_000 + 1000 * level));
      }
    }
  }

  private SurveillancePosition position(
      long second,
      int flight,
      String type,
      double trackDeg,
      double rightM,
      double alongM,
      double altitudeFt) {
    double sin = Math.sin(Math.toRadians(trackDeg));
    double cos = Math.cos(Math.toRadians(trackDeg));
    GeoPoint place = MAP.place(new Spot(alongM * sin + rightM * cos, alongM * cos - rightM * sin));
    return SurveillancePosition.newBuilder()
        .setTime(start.plusSeconds(second))
        .setIcao24("f0%04x".formatted(flight))
        .setLatitude(place.lat())
        .setLongitude(place.lon())
        .setAltitude(altitudeFt)
        .setCallsign("SIM" + flight)
        .setType(type)
        .build();
  }
}
