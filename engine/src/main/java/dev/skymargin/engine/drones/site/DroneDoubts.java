package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.schemas.Oddity.Suspicion;

/** The kinds of doubt that only a drone region has. */
public final class DroneDoubts {
  public static final DoubtKind OLD_COUNT = new DoubtKind("old-count");
  public static final DoubtKind REGISTER_FALL = new DoubtKind("register-fall");
  public static final DoubtKind SPARSE_REGISTER = new DoubtKind("sparse-register");
  public static final DoubtKind NO_SURVEILLANCE = new DoubtKind("no-surveillance");
  public static final DoubtKind UNKNOWN_PRESSURE = new DoubtKind("unknown-pressure");
  public static final DoubtKind OBSERVED_TRAFFIC = new DoubtKind("observed-traffic");
  public static final DoubtKind CEILING = new DoubtKind("ceiling");
  public static final DoubtKind LOW_HOURS = new DoubtKind("low-hours");
  public static final DoubtKind ELLIPSOID = new DoubtKind("ellipsoid");
  public static final DoubtKind NEAR_AIRFIELD = new DoubtKind("near-airfield");
  public static final DoubtKind UNHEARD_AIRFIELD = new DoubtKind("unheard-airfield");

  private DroneDoubts() {}

  /** {@code aircraft} says which, and starts the sentence. */
  public static Suspicion pressure(String aircraft) {
    return new Suspicion(
        "pressure",
        aircraft
            + " read less than 1,000 ft above the ceiling, and nothing showed the day's pressure;"
            + " give the feed geometric altitudes");
  }

  /** The same for geometric altitudes. */
  public static Suspicion ellipsoid(String aircraft) {
    return new Suspicion(
        "ellipsoid",
        aircraft
            + " read less than 280 ft above the ceiling, by altitudes that may be above the"
            + " ellipsoid and not the sea; give the site its geoidHeightFt");
  }
}
