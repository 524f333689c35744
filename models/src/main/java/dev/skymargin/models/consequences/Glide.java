package dev.skymargin.models.consequences;

import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * An A320 that has lost all thrust, with the lift that held its weight at V₀ (Florence 2017). With
 * a = ρ S CD / 2m and k = a V₀:
 *
 * <pre>
 * VH(t) = V₀ / (1 + kt)            s(t) = ln(1 + kt) / a
 * VV(t) = W₀ − gt + gt / (1 + kt)  h(t) = H + W₀t − gt²/2 + (g/k)(t − ln(1 + kt)/k)
 * </pre>
 *
 * @param speedMs V₀
 * @param climbMs W₀
 * @param parasiteDrag CD₀
 * @param inducedDrag CDᵢ
 */
public record Glide(
    double massKg, double speedMs, double climbMs, double parasiteDrag, double inducedDrag) {
  static final double GRAVITY = 9.81;

  private static final double WING_M2 = 122.6;
  private static final double AIR_KG_M3 = 1.225;

  /** Where and how it meets the ground. {@code verticalMs} is negative. */
  public record Impact(double timeS, double distanceM, double horizontalMs, double verticalMs) {}

  public Glide at(double otherSpeedMs) {
    return new Glide(massKg, otherSpeedMs, climbMs, parasiteDrag, inducedDrag);
  }

  /** {@code heightM} is above 0. */
  public Impact from(double heightM) {
    double lift = 2 * massKg * GRAVITY / (AIR_KG_M3 * WING_M2 * speedMs * speedMs);
    double a = AIR_KG_M3 * WING_M2 * (parasiteDrag + inducedDrag * lift * lift) / (2 * massKg);
    double k = a * speedMs;
    double t =
        new BrentSolver(1e-12, 1e-9)
            .solve(
                200,
                timeS ->
                    heightM
                        + climbMs * timeS
                        - GRAVITY * timeS * timeS / 2
                        + GRAVITY / k * (timeS - StrictMath.log1p(k * timeS) / k),
                0,
                1000);
    return new Impact(
        t,
        StrictMath.log1p(k * t) / a,
        speedMs / (1 + k * t),
        climbMs - GRAVITY * t + GRAVITY * t / (1 + k * t));
  }
}
