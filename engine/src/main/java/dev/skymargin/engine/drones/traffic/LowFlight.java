package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.site.AircraftAddress;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Where one aircraft flew below a region's ceiling, or may have, as a few straight legs. A year of
 * a country has millions, so it is held in whole numbers. It counts at its end.
 */
final class LowFlight {
  /** The unit of its times. */
  static final int TICK_MS = 100;

  /** The unit of its places, which count from the corner of the region: about 10 m. */
  static final double STEP_DEG = 1e-4;

  // What a leg is. The numbers are a stored format.
  static final int GAP = 0;
  static final int LOW = 1;
  static final int BY_PRESSURE = 2;
  static final int BY_ELLIPSOID = 3;
  static final int LEVELS = 4;

  /** The numbers of each corner. */
  static final int FIELDS = 4;

  static final int NO_ADDRESS = 1 << 24;

  /**
   * What many flights have in common. {@code survey} tells the settings that it was measured by.
   */
  record Kind(int survey, @Nullable String category, @Nullable String type) {}

  /** Its address as a number, which is far smaller than its text. Else the name that it has. */
  record Aircraft(int address, @Nullable String name) {
    static Aircraft of(String icao24) {
      return AircraftAddress.isIcao(icao24)
          ? new Aircraft(HexFormat.fromHexDigits(icao24), null)
          : new Aircraft(NO_ADDRESS, icao24);
    }

    String icao24() {
      return name != null ? name : HexFormat.of().toHexDigits(address).substring(2);
    }
  }

  final Aircraft aircraft;
  final Kind kind;
  final long endTick;

  /** For each corner: the level and the ticks of the leg to it, and its steps north and east. */
  final int[] corners;

  LowFlight(Aircraft aircraft, Kind kind, long endTick, int[] corners) {
    this.aircraft = aircraft;
    this.kind = kind;
    this.endTick = endTick;
    this.corners = corners;
  }

  int corners() {
    return corners.length / FIELDS;
  }

  /** Of the leg that ends at a corner. */
  int level(int corner) {
    return corners[FIELDS * corner];
  }

  /** Of the leg that ends at a corner. */
  long legMs(int corner) {
    return (long) TICK_MS * corners[FIELDS * corner + 1];
  }

  double northDeg(int corner) {
    return STEP_DEG * corners[FIELDS * corner + 2];
  }

  double eastDeg(int corner) {
    return STEP_DEG * corners[FIELDS * corner + 3];
  }

  long endMs() {
    return endTick * TICK_MS;
  }

  long startMs() {
    long startMs = endMs();
    for (int i = 1; i < corners(); i++) {
      startMs -= legMs(i);
    }
    return startMs;
  }

  long timeMs(int level) {
    long timeMs = 0;
    for (int i = 1; i < corners(); i++) {
      timeMs += level(i) == level ? legMs(i) : 0;
    }
    return timeMs;
  }
}
