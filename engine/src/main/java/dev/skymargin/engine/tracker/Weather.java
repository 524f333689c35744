package dev.skymargin.engine.tracker;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How much too high pressure altitudes read at one site, as its traffic has shown. An aircraft
 * gives a reading when its true height is known, as it is on a runway.
 */
public final class Weather {
  /** The pressure seldom moves by over 6 hPa, or 160 ft, in this time. */
  static final long VALID_MS = 3 * Timing.HOUR_MS;

  /** From about 1,050 to 945 hPa. Any other reading is a wild altitude. */
  public static final double LEAST_OFFSET_FT = -1000;

  public static final double MOST_OFFSET_FT = 2000;

  private static final long SPACING_MS = 10 * 60_000;
  private static final int MOST_READINGS = 64;
  private static final int VOTERS = 5;

  private record Reading(String icao24, long timeMs, double offsetFt) {}

  private final List<Reading> readings = new ArrayList<>();
  private final Consumer<Weather> changed;

  /** On the tracker's clock, and not stored. */
  long learntMs;

  /** Not stored, so readings that were stored are taken to have rested on satellites. */
  private boolean bySatellite;

  Weather(Consumer<Weather> changed) {
    this.changed = changed;
  }

  void unpack(Unpacker in) {
    bySatellite = true;
    while (in.hasMore()) {
      readings.add(new Reading(in.text(), in.whole(), in.real()));
    }
  }

  Packer packInto(Packer out) {
    readings.forEach(each -> out.text(each.icao24).whole(each.timeMs).real(each.offsetFt));
    return out;
  }

  /** Whether a reading took a geometric altitude for the true one. */
  public boolean restsOnSatellites() {
    return bySatellite;
  }

  /** The same as the next, for a true altitude that is a geometric one. */
  public void learnBySatellite(String icao24, long timeMs, double offsetFt) {
    bySatellite = true;
    learn(icao24, timeMs, offsetFt);
  }

  /** {@code offsetFt} is an aircraft's pressure altitude less its true one. */
  public void learn(String icao24, long timeMs, double offsetFt) {
    if (offsetFt < LEAST_OFFSET_FT || offsetFt > MOST_OFFSET_FT) {
      return;
    }
    for (Reading reading : readings) {
      if (reading.icao24.equals(icao24) && StrictMath.abs(reading.timeMs - timeMs) < SPACING_MS) {
        return;
      }
    }
    if (readings.size() == MOST_READINGS) {
      readings.remove(0);
    }
    readings.add(new Reading(icao24, timeMs, offsetFt));
    changed.accept(this);
  }

  /**
   * The median of the readings nearest in time, one for each aircraft, so that one bad altimeter is
   * outvoted. Null if fewer than {@code leastAircraft} gave one.
   */
  public @Nullable Double offsetFt(long timeMs, int leastAircraft) {
    Set<String> voted = new HashSet<>();
    double[] votesFt =
        readings.stream()
            .filter(each -> StrictMath.abs(each.timeMs - timeMs) <= VALID_MS)
            .sorted(Comparator.comparingLong(each -> StrictMath.abs(each.timeMs - timeMs)))
            .filter(each -> voted.add(each.icao24))
            .limit(VOTERS)
            .mapToDouble(Reading::offsetFt)
            .sorted()
            .toArray();
    return votesFt.length < leastAircraft ? null : votesFt[votesFt.length / 2];
  }
}
