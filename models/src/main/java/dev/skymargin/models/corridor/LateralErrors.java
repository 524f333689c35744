package dev.skymargin.models.corridor;

import dev.skymargin.models.geo.Units;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.special.Beta;

/**
 * Lateral navigation errors as a double double exponential (CARSAMMA 2003, section 3.3): a core
 * that just meets the RNP, and a tail of gross errors at its worst scale, the route spacing.
 *
 * @param grossShare α, the weight of the tail
 */
public record LateralErrors(double rnpNm, double grossShare) {
  private static final double LOG_5_PERCENT = StrictMath.log(0.05);

  /**
   * The one-sided 95% Clopper–Pearson upper bound on the share of flights with a gross error (eq.
   * 3.3.16, for any count). A bound, because a clean record does not show that the share is zero.
   */
  public static double grossErrorShare(double deviations, double flights) {
    if (deviations >= flights) {
      return 1;
    }
    if (deviations == 0) {
      return -StrictMath.expm1(LOG_5_PERCENT / flights);
    }
    // The bound lies within a few standard deviations above the observed share.
    double upper =
        StrictMath.min(1, (deviations + 10 * StrictMath.sqrt(deviations) + 10) / flights);
    return new BrentSolver(1e-10, 1e-20)
        .solve(
            200,
            share -> Beta.regularizedBeta(share, deviations + 1, flights - deviations) - 0.95,
            deviations / flights,
            upper);
  }

  /**
   * Py: the chance that two aircraft on neighbouring routes overlap sideways (eq. 3.3.12, with the
   * two minus signs that its print lacks). The spacing must be wider than the RNP.
   */
  public double lateralOverlap(double spacingNm, double spanFt) {
    double a1 = rnpNm / -LOG_5_PERCENT;
    double a2 = spacingNm;
    double e1 = StrictMath.exp(-spacingNm / a1);
    double e2 = StrictMath.exp(-spacingNm / a2);
    double core = (1 - grossShare) / (2 * a1);
    double tail = grossShare / (2 * a2);
    double density =
        core * core * (a1 + spacingNm) * e1
            + tail * tail * (a2 + spacingNm) * e2
            + grossShare * (1 - grossShare) / 2 * ((e1 + e2) / (a1 + a2) + (e1 - e2) / (a1 - a2));
    return 2 * spanFt / Units.FEET_PER_NM * density;
  }
}
