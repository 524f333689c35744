package dev.skymargin.connectors.check;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.schemas.SurveillancePosition;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Notices positions in which the tracker would find little: out of time order, or in metres. */
final class Tracks {
  private static final int MOST_AIRCRAFT = 100_000;
  private static final int FEWEST_SIGNS = 5;
  private static final double STEP_S = 20;

  /** Two receivers disagree by less. */
  private static final double SLIGHTLY_S = 60;

  /** Further back, the tracker starts a new track. */
  private static final double NEW_TRACK_S = 600;

  private final Map<String, SurveillancePosition> earlier = new HashMap<>();
  private long positions;
  private long backward;

  /** An approach is flown at 3°, which metres turn into 0.9°. */
  private long shallowDescents;

  private long usualDescents;

  /** Jets cruise between 9,000 and 13,000 m, and not at that many feet. */
  private long fastAndLow;

  private boolean anyHigh;

  void add(SurveillancePosition now) {
    if (earlier.size() > MOST_AIRCRAFT) {
      earlier.clear();
    }
    SurveillancePosition before = earlier.computeIfAbsent(now.getIcao24(), first -> now);
    double seconds = Duration.between(before.getTime(), now.getTime()).toMillis() / 1000.0;
    positions++;
    backward += seconds < -SLIGHTLY_S ? 1 : 0;
    if (seconds >= STEP_S || seconds < -NEW_TRACK_S) {
      earlier.put(now.getIcao24(), now);
      addStep(before, now, seconds);
    }
  }

  boolean areOutOfOrder() {
    return 10 * backward > positions;
  }

  /** By how the aircraft would have to fly if their altitudes were in feet. */
  boolean lookLikeMetres() {
    return (shallowDescents >= FEWEST_SIGNS && shallowDescents > 3 * usualDescents)
        || (fastAndLow >= FEWEST_SIGNS && !anyHigh);
  }

  private void addStep(SurveillancePosition before, SurveillancePosition now, double seconds) {
    double altitude = requireNonNullElse(now.getAltitude(), Double.NaN);
    anyHigh |= altitude > 16_000;
    double eastDeg =
        (now.getLongitude() - before.getLongitude()) * Math.cos(Math.toRadians(now.getLatitude()));
    double distanceNm = 60 * Math.hypot(now.getLatitude() - before.getLatitude(), eastDeg);
    double speedKt = 3600 * distanceNm / seconds;
    double lost = requireNonNullElse(before.getAltitude(), Double.NaN) - altitude;
    double descentDeg = Math.toDegrees(Math.atan2(lost, 6076 * distanceNm));
    if (speedKt > 60 && speedKt < 190) {
      shallowDescents += descentDeg > 0.6 && descentDeg < 1.4 ? 1 : 0;
      usualDescents += descentDeg > 2.2 && descentDeg < 4.5 ? 1 : 0;
    }
    fastAndLow += speedKt > 420 && speedKt < 650 && altitude > 6000 ? 1 : 0;
  }
}
