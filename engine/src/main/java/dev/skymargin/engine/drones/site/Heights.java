package dev.skymargin.engine.drones.site;

import dev.skymargin.schemas.Datum;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a reported height says of an aircraft. The tracker and the monitor both ask. */
public final class Heights {
  /** With no ground flag, an aircraft flies if it is this fast or this high. */
  public static final double FLYING_KT = 40;

  private static final double FLYING_FT = 50;

  /** One that may be able to fly slowly does so if it is this far from the ground. */
  private static final double HOVERING_FT = 10;

  /** A position that stands still wanders by less. */
  private static final double MOVING_KT = 3;

  private static final Set<String> NEED_SPEED = Set.of("fixed-wing", "glider");

  /** What a deep low adds to a pressure altitude: 36 hPa. */
  private static final double WEATHER_FT = 1000;

  /** Sea level is nowhere over 85 m above the ellipsoid. */
  private static final double ELLIPSOID_FT = 280;

  private Heights() {}

  /** How much too high an altitude may read. */
  public static double doubtFt(Datum datum) {
    return switch (datum) {
      case SEA_LEVEL -> 0;
      case SEA_LEVEL_OR_ELLIPSOID -> ELLIPSOID_FT;
      default -> WEATHER_FT;
    };
  }

  /** For an aircraft with no ground flag. */
  public static boolean flies(double speedKt, double heightFt, @Nullable String category) {
    if (speedKt >= FLYING_KT || heightFt >= FLYING_FT) {
      return true;
    }
    if (category != null && NEED_SPEED.contains(category)) {
      return false;
    }
    // A height below the ground is off by the weather or the terrain, and so shows nothing.
    return heightFt >= HOVERING_FT
        || (speedKt >= MOVING_KT && (category != null || heightFt <= -HOVERING_FT));
  }
}
