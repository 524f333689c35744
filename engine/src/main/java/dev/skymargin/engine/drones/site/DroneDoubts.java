package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.doubt.DoubtKind;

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

  private DroneDoubts() {}
}
