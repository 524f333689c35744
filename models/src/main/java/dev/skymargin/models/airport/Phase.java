package dev.skymargin.models.airport;

/** The phase of flight in which a movement uses the runway. */
public enum Phase {
  TAKEOFF,
  LANDING;

  /** The name in files and figures. */
  public String label() {
    return this == TAKEOFF ? "takeoff" : "landing";
  }
}
