package dev.skymargin.app.cli.demo;

import dev.skymargin.app.server.http.Guide;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Simulated aircraft at the demo's airport, as positions alone. It is for the tracker to find their
 * movements.
 */
final class SimulatedSky {
  private static final double ELEVATION_FT = 499;

  /** Feet a metre on a 3° slope. */
  private static final double GLIDE = 0.172;

  /** The first few come close together, and the rest as often as in the airport's past. */
  private static final int FIRST_FLIGHTS = 10;

  private static final int FIRST_GAP_S = 40;
  private static final int USUAL_GAP_S = 240;

  /** So that the first is on its short final when the demo begins. */
  private static final int HEAD_START_S = 75;

  /** Seconds, metres along the runway from its start, and feet above it. */
  private static final double[][] LANDING = {
    {0, -6000, 50 + GLIDE * 6000}, {85, 0, 50}, {91, 400, 0}, {112, 1500, 0}, {135, 1700, 0}
  };

  private static final double[][] TAKEOFF = {
    {0, 0, 0}, {8, 20, 0}, {24, 420, 0}, {42, 1600, 0}, {110, 7500, 2400}
  };

  private static final GeoPoint[] RUNWAY_32L = {
    new GeoPoint(43.6190, 1.3721), new GeoPoint(43.6441, 1.3459)
  };
  private static final GeoPoint[] RUNWAY_32R = {
    new GeoPoint(43.6156, 1.3802), new GeoPoint(43.6374, 1.3576)
  };
  private static final double TRACK_DEG = 323;

  private final Instant start;
  private long nextSecond = -HEAD_START_S;
  private volatile List<Guide.Aircraft> aircraft = List.of();

  SimulatedSky(Instant start) {
    this.start = start;
  }

  /** All positions since the last call, one a second of each aircraft. */
  List<SpecificRecord> until(long second) {
    List<SpecificRecord> positions = new ArrayList<>();
    for (; nextSecond <= second; nextSecond++) {
      List<Guide.Aircraft> flying = new ArrayList<>();
      for (int flight = 0; beginsS(flight) <= nextSecond; flight++) {
        Guide.Aircraft one = place(flight, nextSecond - beginsS(flight));
        if (one != null) {
          flying.add(one);
          positions.add(
              SurveillancePosition.newBuilder()
                  .setTime(start.plusSeconds(nextSecond))
                  .setIcao24("~sim" + flight)
                  .setLatitude(one.lat())
                  .setLongitude(one.lon())
                  .setAltitude(ELEVATION_FT + (double) one.heightFt())
                  .setOnground(one.heightFt() == 0)
                  .setCallsign(one.callsign())
                  .setType("A320")
                  .build());
        }
      }
      aircraft = flying;
    }
    return positions;
  }

  List<Guide.Aircraft> aircraft() {
    return aircraft;
  }

  private static long beginsS(int flight) {
    return (long) FIRST_GAP_S * Math.min(flight, FIRST_FLIGHTS)
        + (long) USUAL_GAP_S * Math.max(0, flight - FIRST_FLIGHTS)
        - HEAD_START_S;
  }

  /** Null once it has parked, or is out of sight. */
  private static Guide.@Nullable Aircraft place(int flight, long seconds) {
    boolean lands = flight % 2 == 0;
    double[][] profile = lands ? LANDING : TAKEOFF;
    GeoPoint[] runway = lands ? RUNWAY_32L : RUNWAY_32R;
    for (int leg = 1; leg < profile.length; leg++) {
      double[] from = profile[leg - 1];
      double[] to = profile[leg];
      double part = ((double) seconds - from[0]) / (to[0] - from[0]);
      if (part <= 1) {
        double along = (from[1] + part * (to[1] - from[1])) / runway[0].distanceM(runway[1]);
        return new Guide.Aircraft(
            "toulouse",
            "DEMO" + (flight + 1),
            runway[0].lat() + along * (runway[1].lat() - runway[0].lat()),
            runway[0].lon() + along * (runway[1].lon() - runway[0].lon()),
            TRACK_DEG,
            Math.round(from[2] + part * (to[2] - from[2])));
      }
    }
    return null;
  }
}
