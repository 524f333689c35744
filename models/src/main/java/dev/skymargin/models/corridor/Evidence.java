package dev.skymargin.models.corridor;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;

/** How sure a corridor's record lets one be. */
public final class Evidence {
  private static final double CONFIDENCE = 0.95;
  private static final double MOST_FLIGHTS = 1e13;

  private Evidence() {}

  /** The one-sided 95% Poisson upper bound on a count: the 0.95 quantile of Gamma(count + 1). */
  public static double upperCount(double count) {
    if (count > 1e4) {
      // Wilson and Hilferty's cube root is right to 1e-8 here, where the series is slow.
      double root =
          1 - 1 / (9 * (count + 1)) + 1.6448536269514722 / (3 * StrictMath.sqrt(count + 1));
      return (count + 1) * root * root * root;
    }
    return new BrentSolver(1e-10, 1e-12)
        .solve(
            200,
            mean -> Gamma.regularizedGammaP(count + 1, mean) - CONFIDENCE,
            count,
            count + 3 * StrictMath.sqrt(count) + 4);
  }

  /**
   * The fewest further flights without a gross deviation that bring a risk to its limit, or null if
   * no number would.
   *
   * @param risk as a function of the share of gross errors, which is over the limit at the present
   *     bound
   */
  public static @Nullable Double flightsNeeded(
      double deviations, double flights, DoubleUnaryOperator risk, double limit) {
    double present = LateralErrors.grossErrorShare(deviations, flights);
    if (risk.applyAsDouble(0) >= limit) {
      return null;
    }
    double allowed =
        new BrentSolver(1e-12, 1e-30, 0)
            .solve(500, share -> risk.applyAsDouble(share) / limit - 1, 0, present);
    DoublePredicate suffice =
        more ->
            flights + more > deviations
                && Beta.regularizedBeta(allowed, deviations + 1, flights + more - deviations)
                    >= CONFIDENCE;
    double few = 0;
    double many = StrictMath.ceil((deviations + 10 * StrictMath.sqrt(deviations) + 10) / allowed);
    if (!(many < MOST_FLIGHTS)) {
      return null;
    }
    while (many - few > 1) {
      double middle = StrictMath.floor((few + many) / 2);
      if (suffice.test(middle)) {
        many = middle;
      } else {
        few = middle;
      }
    }
    return many;
  }
}
