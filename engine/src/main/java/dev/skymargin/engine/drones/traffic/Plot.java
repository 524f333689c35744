package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.site.Box;
import dev.skymargin.models.geo.GeoPoint;
import org.jspecify.annotations.Nullable;

/** Some ground, with the totals of the low flights over it. */
abstract class Plot {
  final Counters counters;
  private final double south;
  private final double north;
  private final double west;
  private final double east;

  /** The box holds all that counts. {@code origin} is the corner of the region. */
  Plot(Counters counters, Box box, GeoPoint origin) {
    this.counters = counters;
    south = box.south() - origin.lat();
    north = box.north() - origin.lat();
    west = eastOf(origin, box.west());
    east = west + box.east() - box.west() + (box.east() < box.west() ? 360 : 0);
  }

  /** As a flight's places have it. */
  static double eastOf(GeoPoint origin, double lon) {
    return 90 + Box.wrapped(lon - origin.lon() - 90);
  }

  final boolean isNear(LowFlight flight) {
    for (int i = 1; i < flight.corners(); i++) {
      if (Math.max(flight.northDeg(i - 1), flight.northDeg(i)) >= south
          && Math.min(flight.northDeg(i - 1), flight.northDeg(i)) <= north
          && Math.max(flight.eastDeg(i - 1), flight.eastDeg(i)) >= west
          && Math.min(flight.eastDeg(i - 1), flight.eastDeg(i)) <= east) {
        return true;
      }
    }
    return false;
  }

  /**
   * Adds a flight to the counters, or with a sign of −1 takes it out.
   *
   * @param type null unless its size is known
   */
  abstract void add(LowFlight flight, String category, @Nullable String type, int sign);
}
