package dev.skymargin.models.consequences;

import dev.skymargin.models.numerics.Normal;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * A burning pool, as an upright cylinder of flame: its height after Thomas, and what it emits after
 * Mudan.
 */
public final class PoolFire {
  private static final double DEADLY_KW_M2 = 35;

  private final double radiusM;
  private final double heightM;
  private final double emittedKwM2;
  private final double exposureS;

  public PoolFire(double diameterM, Fuel fuel) {
    double burnKgM2S = -fuel.burnKgM2S() * StrictMath.expm1(-3.5 * diameterM);
    radiusM = diameterM / 2;
    heightM =
        42
            * diameterM
            * StrictMath.pow(burnKgM2S / (1.2 * StrictMath.sqrt(Glide.GRAVITY * diameterM)), 0.61);
    emittedKwM2 = 20 + 120 * StrictMath.exp(-0.12 * diameterM);
    exposureS = fuel.exposureS();
  }

  public double radiusM() {
    return radiusM;
  }

  public double heightM() {
    return heightM;
  }

  /** On the ground, facing the flame as well as can be. Distances are from the pool's centre. */
  public double fluxKwM2(double distanceM) {
    double s = distanceM / radiusM;
    if (s < 1 + 1e-6) {
      return emittedKwM2;
    }
    double h = heightM / radiusM;
    double a = (h * h + s * s + 1) / (2 * s);
    double b = (1 + s * s) / (2 * s);
    double horizontal = ((b - 1 / s) * t(b, s) - (a - 1 / s) * t(a, s)) / StrictMath.PI;
    double vertical =
        (StrictMath.atan(h / StrictMath.sqrt(s * s - 1))
                - h * StrictMath.atan(StrictMath.sqrt((s - 1) / (s + 1)))
                + a * h * t(a, s))
            / (StrictMath.PI * s);
    return emittedKwM2 * StrictMath.hypot(horizontal, vertical);
  }

  /** Where the flux falls to a value, and at least the flame's edge. */
  public double distanceM(double fluxKwM2) {
    double edgeM = 1.0001 * radiusM;
    return fluxKwM2(edgeM) <= fluxKwM2
        ? radiusM
        : new BrentSolver(1e-9, 1e-6)
            .solve(200, distanceM -> fluxKwM2(distanceM) - fluxKwM2, edgeM, 1000 * radiusM);
  }

  /** By the probit of Tsao and Perry. */
  public double deathChance(double distanceM) {
    double flux = fluxKwM2(distanceM);
    return distanceM <= radiusM || flux >= DEADLY_KW_M2
        ? 1
        : Normal.STANDARD.upTo(
            -12.8 + 2.56 * (StrictMath.log(exposureS) + 4 * StrictMath.log(flux) / 3) - 5);
  }

  /** Beyond this, the chance of death is under 1e-9. */
  public double deadlyReachM() {
    return distanceM(StrictMath.exp(0.75 * (11.8 / 2.56 - StrictMath.log(exposureS))));
  }

  private static double t(double v, double s) {
    return StrictMath.atan(StrictMath.sqrt((v + 1) * (s - 1) / ((v - 1) * (s + 1))))
        / StrictMath.sqrt(v * v - 1);
  }
}
