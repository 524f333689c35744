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

  /** How closely a chance is integrated. */
  enum Care {
    EXACT(Exponentials.STRICT, 1e-7, 1.5),
    /** To 0.05%. */
    QUICK(Exponentials.TABLED, 1e-7, 1.5),
    /** The same with a third of the panels near y = 0, where it is right to 0.1%. */
    COARSE(Exponentials.TABLED, 1e-4, 3.1);

    private final Exponentials math;

    /** Below this share of a span, the lateral law has reached its limit for y → 0. */
    private final double sliver;

    private final double logPanel;

    Care(Exponentials math, double sliver, double logPanel) {
      this.math = math;
      this.sliver = sliver;
      this.logPanel = logPanel;
    }
  }

  /** A span narrower than this in ln y is all but a straight line. */
  private static final double LOG_NARROW = 0.04;

  /** Half such a span, as a share of its distance, for a result that is right to 0.05%. */
  private static final double NARROW_FOR_MAPS = 0.12;

  private final Along along;
  private final double shape;
  private final double logScaleM;
  private final double logNorm;

  /** Under 1e-13 of the crashes end further out. */
  private final double negligibleFromM;

  private final double lateralA;
  private final double lateralLogB;
  private final double lateralC;

  WreckageLaw(Along along, double shape, double scaleM, double a, double b, double c) {
    this.along = along;
    this.shape = shape;
    logScaleM = StrictMath.log(scaleM);
    logNorm = along == Along.WEIBULL ? StrictMath.log(shape) : -Gamma.logGamma(shape);
    negligibleFromM =
        scaleM * (along == Along.WEIBULL ? StrictMath.pow(30, 1 / shape) : 30 + 3 * shape);
    lateralA = a;
    lateralLogB = StrictMath.log(b);
    lateralC = c;
  }

  /**
   * The chance of ending between two distances from y = 0, and between two offsets across the
   * track.
   */
  double chanceWithin(double nearM, double farM, double leftM, double rightM, Care care) {
    Exponentials math = care.math;
    if (farM <= 0) {
      return 0;
    }
    if (math == Exponentials.TABLED && nearM > negligibleFromM) {
      return 0;
    }
    double logInner = math.log(StrictMath.min(StrictMath.abs(leftM), StrictMath.abs(rightM)));
    double logOuter = math.log(StrictMath.max(StrictMath.abs(leftM), StrictMath.abs(rightM)));
    boolean holdsCentreline = leftM < 0 && rightM > 0;
    if (math == Exponentials.TABLED && farM - nearM < NARROW_FOR_MAPS * (farM + nearM)) {
      return chanceWithinNarrow(nearM, farM, logInner, logOuter, holdsCentreline);
    }
    double logFar = math.log(farM);
    double logNear = math.log(StrictMath.max(nearM, farM * care.sliver));
    GaussLegendre rule =
        logFar - logNear < LOG_NARROW ? GaussLegendre.TWO_POINTS : GaussLegendre.SIX_POINTS;
    double chance =
        rule.integrate(
            logY ->
                densityOverLog(logY, math)
                    * chanceAcross(logY, logInner, logOuter, holdsCentreline, math),
            logNear,
            logFar,
            care.logPanel);
    if (nearM < farM * care.sliver) {
      double sliver = massUpTo(logNear, math) - (nearM > 0 ? massUpTo(math.log(nearM), math) : 0);
      chance += sliver * chanceAcross(logNear, logInner, logOuter, holdsCentreline, math);
    }
    return chance;
  }

  /**
   * The two-point rule with its exponentials shared between the points, as nearly all of a map
   * takes this way.
   */
  private double chanceWithinNarrow(
      double nearM, double farM, double logInner, double logOuter, boolean holdsCentreline) {
    Exponentials math = Exponentials.TABLED;
    double r = (farM - nearM) / (farM + nearM);
    double halfSpan = r * (1 + r * r * (1.0 / 3 + r * r / 5));
    double logY = math.log(nearM * farM) / 2;
    double logZ = logY - logScaleM;
    double decayPower = along == Along.WEIBULL ? shape : 1;
    double decay = math.exp(decayPower * logZ);
    double shift = lateralC * logY - lateralLogB;
    double inner = math.exp(lateralA * (logInner + shift));
    double outer = math.exp(lateralA * (logOuter + shift));
    double sum = 0;
    for (int side = -1; side <= 1; side += 2) {
      double step = side * GaussLegendre.TWO_POINT_NODE * halfSpan;
      double logDensity = logNorm + shape * (logZ + step) - decay * nearOne(decayPower * step);
      double spread = nearOne(lateralA * lateralC * step);
      double beyondInner = math.exp(logDensity - inner * spread);
      double beyondOuter = math.exp(logDensity - outer * spread);
      sum +=
          holdsCentreline
              ? 2 * math.exp(logDensity) - beyondInner - beyondOuter
              : beyondInner - beyondOuter;
    }
    return halfSpan * sum / 2;
  }

  /** exp of a small number. */
  private static double nearOne(double x) {
    return 1 + x + x * x * (0.5 + x * (1.0 / 6));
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
