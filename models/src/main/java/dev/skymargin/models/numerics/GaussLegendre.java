package dev.skymargin.models.numerics;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Quadrature at fixed nodes, so that an integral costs the same, and gives the same bits, every
 * time.
 */
public final class GaussLegendre {
  public static final GaussLegendre TWO_POINTS = new GaussLegendre(2);
  public static final GaussLegendre SIX_POINTS = new GaussLegendre(6);

  private final GaussIntegrator rule;

  private GaussLegendre(int points) {
    rule = new GaussIntegratorFactory().legendre(points);
  }

  /**
   * The integral of a smooth function, in equal panels no wider than {@code maxPanel}. 0 unless
   * {@code from < to}.
   */
  public double integrate(DoubleUnaryOperator f, double from, double to, double maxPanel) {
    if (from >= to) {
      return 0;
    }
    int panels = (int) StrictMath.ceil((to - from) / maxPanel);
    double half = (to - from) / panels / 2;
    double sum = 0;
    for (int panel = 0; panel < panels; panel++) {
      double middle = from + (2 * panel + 1) * half;
      for (int i = 0; i < rule.getNumberOfPoints(); i++) {
        sum += rule.getWeight(i) * f.applyAsDouble(middle + half * rule.getPoint(i));
      }
    }
    return sum * half;
  }
}
