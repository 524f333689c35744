package dev.skymargin.connectors.check;

import dev.skymargin.schemas.SurveillancePosition;
import java.util.HashMap;
import java.util.Map;

/**
 * Notices a file whose positions are not in time order for each aircraft, in which the tracker
 * would find little.
 */
final class TimeOrder {
  /** Two receivers disagree by less. */
  private static final long SLIGHTLY_MS = 60_000;

  /** Further back, the tracker starts a new track. */
  private static final long NEW_TRACK_MS = 10 * 60_000;

  private static final int MOST_AIRCRAFT = 100_000;

  private final Map<String, Long> latestMs = new HashMap<>();
  private long positions;
  private long backward;

  void add(SurveillancePosition position) {
    if (latestMs.size() > MOST_AIRCRAFT) {
      latestMs.clear();
    }
    long timeMs = position.getTime().toEpochMilli();
    long behindMs = latestMs.getOrDefault(position.getIcao24(), timeMs) - timeMs;
    positions++;
    backward += behindMs > SLIGHTLY_MS ? 1 : 0;
    if (behindMs <= 0 || behindMs > NEW_TRACK_MS) {
      latestMs.put(position.getIcao24(), timeMs);
    }
  }

  boolean isBroken() {
    return 10 * backward > positions;
  }
}
