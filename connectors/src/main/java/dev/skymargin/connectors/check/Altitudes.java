package dev.skymargin.connectors.check;

import dev.skymargin.schemas.SurveillancePosition;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Notices altitudes that are in metres, by how aircraft would have to fly if they were in feet. */
final class Altitudes {
  private static final int MOST_AIRCRAFT = 100_000;
  private static final int FEWEST_SIGNS = 5;
  private static final double STEP_S = 20;

  private final Map<String, SurveillancePosition> earlier = new HashMap<>();

  /** An approach is flown at 3°, which metres turn into 0.9°. */
  private long shallowDescents;

  private long usualDescents;

  /** Jets cruise between 9,000 and 13,000 m, and not at that many feet. */
  private long fastAndLow;

  private boolean anyHigh;

  void add(SurveillancePosition now) {
    Double altitude = now.getAltitude();
    if (altitude == null) {
      return;
    }
    anyHigh |= altitude > 16_000;
    if (earlier.size() > MOST_AIRCRAFT) {
      earlier.clear();
    }
    SurveillancePosition before = earlier.putIfAbsent(now.getIcao24(), now);
    double seconds =
        before == null ? 0 : Duration.between(before.getTime(), now.getTime()).toMillis() / 1000.0;
    if (before == null || Math.abs(seconds) < STEP_S) {
      return;
    }
    earlier.put(now.getIcao24(), now);
    double northNm = 60 * (now.getLatitude() - before.getLatitude());
    double eastNm =
        60
            * (now.getLongitude() - before.getLongitude())
            * Math.cos(Math.toRadians(now.getLatitude()));
    double distanceNm = Math.hypot(northNm, eastNm);
    double speedKt = 3600 * distanceNm / seconds;
    double descentDeg =
        Math.toDegrees(
            Math.atan2(Objects.requireNonNull(before.getAltitude()) - altitude, 6076 * distanceNm));
    if (speedKt > 60 && speedKt < 190) {
      shallowDescents += descentDeg > 0.6 && descentDeg < 1.4 ? 1 : 0;
      usualDescents += descentDeg > 2.2 && descentDeg < 4.5 ? 1 : 0;
    }
    fastAndLow += speedKt > 420 && speedKt < 650 && altitude > 6000 ? 1 : 0;
  }

  boolean lookLikeMetres() {
    return (shallowDescents >= FEWEST_SIGNS && shallowDescents > 3 * usualDescents)
        || (fastAndLow >= FEWEST_SIGNS && !anyHigh);
  }
}
