package dev.skymargin.models.numerics;

import java.util.function.DoubleUnaryOperator;

/**
 * Quadrature at fixed nodes, so that an integral costs the same, and gives the same bits, every
 * time.
 */
public final class GaussLegendre {
  public static final double TWO_POINT_NODE = 0.5773502691896257;

  public static final GaussLegendre TWO_POINTS =
      new GaussLegendre(new double[] {TWO_POINT_NODE}, new double[] {1});
  public static final GaussLegendre SIX_POINTS =
      new GaussLegendre(
          new double[] {0.2386191860831969, 0.6612093864662645, 0.932469514203152},
          new double[] {0.46791393457269104, 0.3607615730481386, 0.17132449237917036});

  /**
   * The positive half of each rule. Written out, as a solver's last bit may change with its
   * version.
   */
  private final double[] nodes;

  private final double[] weights;

  private GaussLegendre(double[] nodes, double[] weights) {
    this.nodes = nodes;
    this.weights = weights;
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
      for (int i = 0; i < nodes.length; i++) {
        sum +=
            weights[i]
                * (f.applyAsDouble(middle - half * nodes[i])
                    + f.applyAsDouble(middle + half * nodes[i]));
      }
    }
    return sum * half;
  }
}
