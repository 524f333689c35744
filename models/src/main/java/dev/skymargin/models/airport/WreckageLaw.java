package dev.skymargin.models.airport;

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
  double chanceWithin(double nearM, double farM, double leftM, double rightM) {
    if (farM <= 0) {
      return 0;
    }
    Strip strip = new Strip(leftM, rightM);
    double logFar = StrictMath.log(farM);
    double logNear = StrictMath.log(StrictMath.max(nearM, farM * SLIVER));
    GaussLegendre rule =
        logFar - logNear < LOG_NARROW ? GaussLegendre.TWO_POINTS : GaussLegendre.SIX_POINTS;
    double chance =
        rule.integrate(
            logY -> densityOverLog(logY) * strip.chanceAt(logY), logNear, logFar, LOG_PANEL);
    if (nearM < farM * SLIVER) {
      double sliver = massUpTo(logNear) - (nearM > 0 ? massUpTo(StrictMath.log(nearM)) : 0);
      chance += sliver * strip.chanceAt(logNear);
    }
    return chance;
  }

  /** y · g(y). */
  private double densityOverLog(double logY) {
    double logZ = logY - logScaleM;
    double decay = StrictMath.exp(along == Along.WEIBULL ? shape * logZ : logZ);
    return StrictMath.exp(logNorm + shape * logZ - decay);
  }

  /** The integral of g from 0, to first order: for y far below the scale only. */
  private double massUpTo(double logY) {
    return densityOverLog(logY) / shape;
  }

  /** A band along the track. */
  private final class Strip {
    private final double logInner;
    private final double logOuter;
    private final boolean holdsCentreline;

    Strip(double leftM, double rightM) {
      double left = StrictMath.abs(leftM);
      double right = StrictMath.abs(rightM);
      logInner = StrictMath.log(StrictMath.min(left, right));
      logOuter = StrictMath.log(StrictMath.max(left, right));
      holdsCentreline = leftM < 0 && rightM > 0;
    }

    double chanceAt(double logY) {
      double shift = lateralC * logY - lateralLogB;
      double beyondInner = StrictMath.exp(-StrictMath.exp(lateralA * (logInner + shift)));
      double beyondOuter = StrictMath.exp(-StrictMath.exp(lateralA * (logOuter + shift)));
      return holdsCentreline
          ? 1 - (beyondInner + beyondOuter) / 2
          : (beyondInner - beyondOuter) / 2;
    }
  }
}
