package dev.skymargin.models.drones;

/**
 * A drone's ballistic fall from level flight, m·dv/dt = m·g − c·|v|·v, and what it does to a person
 * (Milano 2021, section 5.2).
 *
 * @param distanceM over the ground
 * @param angle of its path with the ground, in radians
 */
public record Fall(double distanceM, double angle, double energyJ) {
  private static final double GRAVITY = 9.81;
  private static final double AIR_KG_M3 = 1.225;
  private static final double DRAG = 0.8;
  private static final double PERSON_RADIUS_M = 0.3;
  private static final double PERSON_HEIGHT_M = 1.8;

  /**
   * α, which kills half at shelter 6, and β, below which nobody dies. The usual values, as the
   * thesis gives none.
   */
  private static final double ALPHA_J = 100_000;

  private static final double BETA_J = 34;

  /**
   * By the midpoint rule, in steps that are short beside both the fall and the time in which drag
   * acts.
   */
  public static Fall of(double massKg, double frontalAreaM2, double speedMs, double heightM) {
    double dragPerM = AIR_KG_M3 * DRAG * frontalAreaM2 / (2 * massKg);
    double forwardMs = speedMs;
    double downMs = 0;
    double distanceM = 0;
    double leftM = heightM;
    while (leftM > 1e-9 * heightM) {
      double nowMs = StrictMath.hypot(forwardMs, downMs);
      double stepS =
          StrictMath.min(
              StrictMath.sqrt(heightM / GRAVITY) / 500,
              0.01 / (dragPerM * nowMs + StrictMath.sqrt(dragPerM * GRAVITY)));
      stepS = StrictMath.min(stepS, leftM / downMs);
      double midForwardMs = forwardMs * (1 - dragPerM * nowMs * stepS / 2);
      double midDownMs = downMs + (GRAVITY - dragPerM * nowMs * downMs) * stepS / 2;
      double braking = dragPerM * StrictMath.hypot(midForwardMs, midDownMs);
      forwardMs -= braking * midForwardMs * stepS;
      downMs += (GRAVITY - braking * midDownMs) * stepS;
      distanceM += midForwardMs * stepS;
      leftM -= midDownMs * stepS;
    }
    return new Fall(
        distanceM,
        StrictMath.atan2(downMs, forwardMs),
        massKg * (forwardMs * forwardMs + downMs * downMs) / 2);
  }

  /** Where a standing person is hit by a drone of this radius. */
  public double lethalAreaM2(double radiusM) {
    double reachM = PERSON_RADIUS_M + radiusM;
    return 2 * reachM * PERSON_HEIGHT_M / StrictMath.tan(angle) + StrictMath.PI * reachM * reachM;
  }

  /** The chance that a hit kills. {@code shelter} runs from 0, open ground, to 10. */
  public static double fatality(double energyJ, double shelter) {
    if (energyJ <= BETA_J || shelter == 0) {
      return energyJ > BETA_J ? 1 : 0;
    }
    double x = StrictMath.pow(BETA_J / energyJ, 3 / shelter);
    return (1 - x) / (1 - 2 * x + StrictMath.sqrt(ALPHA_J / BETA_J) * x);
  }
}
