package dev.skymargin.models.airport;

import dev.skymargin.models.numerics.Exponentials;
import dev.skymargin.models.numerics.GaussLegendre;
import org.hipparchus.special.Gamma;

/**
 * Where one kind of accident ends, on one side of y = 0: a Weibull or Gamma density g along the
 * track times a two-sided Weibull across it, H(x | y) = sign(x) · ½ · (1 − exp(−(|x| · |y|^c /
 * b)^a)).
 *
 * <p>g can be infinite at y = 0, and the lateral density is on the centreline. Neither is evaluated
 * there: the lateral law is integrated in closed form, and g over ln y, where the integrand is
 * smooth.
 */
final class WreckageLaw {
  enum Along {
    WEIBULL,
    GAMMA
  }

  /** Below this share of a span, the lateral law has reached its limit for y → 0. */
  private static final double SLIVER = 1e-7;

  private static final double LOG_PANEL = 1.5;

  /** A span narrower than this in ln y is all but a straight line. */
  private static final double LOG_NARROW = 0.04;

  /** The same to 0.01%, which is enough for a map. */
  private static final double LOG_NARROW_FOR_MAPS = 0.12;

  private final Along along;
  private final double shape;
  private final double logScaleM;
  private final double logNorm;
  private final double lateralA;
  private final double lateralLogB;
  private final double lateralC;

  WreckageLaw(Along along, double shape, double scaleM, double a, double b, double c) {
    this.along = along;
    this.shape = shape;
    logScaleM = StrictMath.log(scaleM);
    logNorm = along == Along.WEIBULL ? StrictMath.log(shape) : -Gamma.logGamma(shape);
    lateralA = a;
    lateralLogB = StrictMath.log(b);
    lateralC = c;
  }

  /**
   * The chance of ending between two distances from y = 0, and between two offsets across the
   * track.
   */
  double chanceWithin(double nearM, double farM, double leftM, double rightM, Exponentials math) {
    if (farM <= 0) {
      return 0;
    }
    double logInner = math.log(StrictMath.min(StrictMath.abs(leftM), StrictMath.abs(rightM)));
    double logOuter = math.log(StrictMath.max(StrictMath.abs(leftM), StrictMath.abs(rightM)));
    boolean holdsCentreline = leftM < 0 && rightM > 0;
    double logFar = math.log(farM);
    double logNear = math.log(StrictMath.max(nearM, farM * SLIVER));
    if (math == Exponentials.TABLED && logFar - logNear < LOG_NARROW_FOR_MAPS) {
      // The two-point rule, written out, as nearly all of a map takes this way.
      double half = (logFar - logNear) / 2;
      double first = logNear + half * (1 - GaussLegendre.TWO_POINT_NODE);
      double second = logNear + half * (1 + GaussLegendre.TWO_POINT_NODE);
      return half
          * (densityOverLog(first, math)
                  * chanceAcross(first, logInner, logOuter, holdsCentreline, math)
              + densityOverLog(second, math)
                  * chanceAcross(second, logInner, logOuter, holdsCentreline, math));
    }
    GaussLegendre rule =
        logFar - logNear < LOG_NARROW ? GaussLegendre.TWO_POINTS : GaussLegendre.SIX_POINTS;
    double chance =
        rule.integrate(
            logY ->
                densityOverLog(logY, math)
                    * chanceAcross(logY, logInner, logOuter, holdsCentreline, math),
            logNear,
            logFar,
            LOG_PANEL);
    if (nearM < farM * SLIVER) {
      double sliver = massUpTo(logNear, math) - (nearM > 0 ? massUpTo(math.log(nearM), math) : 0);
      chance += sliver * chanceAcross(logNear, logInner, logOuter, holdsCentreline, math);
    }
    return chance;
  }

  /** y · g(y). */
  private double densityOverLog(double logY, Exponentials math) {
    double logZ = logY - logScaleM;
    double decay = math.exp(along == Along.WEIBULL ? shape * logZ : logZ);
    return math.exp(logNorm + shape * logZ - decay);
  }

  /** The integral of g from 0, to first order: for y far below the scale only. */
  private double massUpTo(double logY, Exponentials math) {
    return densityOverLog(logY, math) / shape;
  }

  /**
   * Of a band along the track, whose edges are given by the logarithms of their distances from it.
   */
  private double chanceAcross(
      double logY, double logInner, double logOuter, boolean holdsCentreline, Exponentials math) {
    double shift = lateralC * logY - lateralLogB;
    double beyondInner = math.exp(-math.exp(lateralA * (logInner + shift)));
    double beyondOuter = math.exp(-math.exp(lateralA * (logOuter + shift)));
    return holdsCentreline ? 1 - (beyondInner + beyondOuter) / 2 : (beyondInner - beyondOuter) / 2;
  }
}
