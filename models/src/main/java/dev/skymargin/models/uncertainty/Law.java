package dev.skymargin.models.uncertainty;

import dev.skymargin.models.numerics.Normal;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;

/** What a positive number may be, as its quantile at each score of the standard normal law. */
@FunctionalInterface
public interface Law {
  /** The score of the 95% point. */
  double Z95 = 1.6448536269514722;

  double at(double z);

  /** The standard deviation of its logarithm, as told by its 5% and 95% points. */
  default double sigma() {
    return StrictMath.log(at(Z95) / at(-Z95)) / (2 * Z95);
  }

  /** Log-normal about 1, with 90% of it between 1 / factor and factor. */
  static Law ofFactor(double factor) {
    double sigma = StrictMath.log(factor) / Z95;
    return z -> StrictMath.exp(sigma * z);
  }

  /**
   * The mean behind a Poisson count: Gamma(count + 1), whose 95% point is the usual upper bound.
   */
  static Law ofCount(double count) {
    double shape = count + 1;
    if (shape > 1000) {
      // Wilson and Hilferty's cube root is right to 1e-5 here, where the series is slow.
      return z -> shape * StrictMath.pow(1 - 1 / (9 * shape) + z / (3 * StrictMath.sqrt(shape)), 3);
    }
    return tabled(new GammaDistribution(shape, 1, 1e-12));
  }

  /**
   * The share behind k of n trials: Beta(k + 1, n − k), whose 95% point is Clopper and Pearson's.
   */
  static Law ofShare(double k, double n) {
    return tabled(new BetaDistribution(k + 1, n - k, 1e-9 / n));
  }

  /** An inverse costs a search, and its logarithm is smooth in z. */
  private static Law tabled(RealDistribution exact) {
    double[] scores = IntStream.rangeClosed(-9, 9).mapToDouble(step -> step / 2.0).toArray();
    double[] logs =
        Arrays.stream(scores)
            .map(z -> StrictMath.log(exact.inverseCumulativeProbability(Normal.STANDARD.upTo(z))))
            .toArray();
    UnivariateFunction spline = new SplineInterpolator().interpolate(scores, logs);
    return z ->
        StrictMath.exp(spline.value(Math.max(scores[0], Math.min(scores[scores.length - 1], z))));
  }
}
