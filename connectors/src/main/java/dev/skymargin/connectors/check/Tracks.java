package dev.skymargin.connectors.check;

import static java.util.Objects.requireNonNull;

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
  private static final long SLIGHTLY_MS = 60_000;

  /** Further back, the tracker starts a new track. */
  private static final long NEW_TRACK_MS = 10 * 60_000;

  private final Map<String, Long> latestMs = new HashMap<>();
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
    if (latestMs.size() > MOST_AIRCRAFT) {
      latestMs.clear();
      earlier.clear();
    }
    long timeMs = now.getTime().toEpochMilli();
    long behindMs = latestMs.getOrDefault(now.getIcao24(), timeMs) - timeMs;
    positions++;
    backward += behindMs > SLIGHTLY_MS ? 1 : 0;
    if (behindMs <= 0 || behindMs > NEW_TRACK_MS) {
      latestMs.put(now.getIcao24(), timeMs);
    }
    if (now.getAltitude() != null) {
      addAltitude(now, now.getAltitude());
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

  private void addAltitude(SurveillancePosition now, double altitude) {
    anyHigh |= altitude > 16_000;
    SurveillancePosition before = earlier.computeIfAbsent(now.getIcao24(), first -> now);
    double seconds = Duration.between(before.getTime(), now.getTime()).toMillis() / 1000.0;
    if (Math.abs(seconds) < STEP_S) {
      return;
    }
    earlier.put(now.getIcao24(), now);
    double eastDeg =
        (now.getLongitude() - before.getLongitude()) * Math.cos(Math.toRadians(now.getLatitude()));
    double distanceNm = 60 * Math.hypot(now.getLatitude() - before.getLatitude(), eastDeg);
    double speedKt = 3600 * distanceNm / seconds;
    double lost = requireNonNull(before.getAltitude()) - altitude;
    double descentDeg = Math.toDegrees(Math.atan2(lost, 6076 * distanceNm));
    if (speedKt > 60 && speedKt < 190) {
      shallowDescents += descentDeg > 0.6 && descentDeg < 1.4 ? 1 : 0;
      usualDescents += descentDeg > 2.2 && descentDeg < 4.5 ? 1 : 0;
    }
    fastAndLow += speedKt > 420 && speedKt < 650 && altitude > 6000 ? 1 : 0;
  }
}
