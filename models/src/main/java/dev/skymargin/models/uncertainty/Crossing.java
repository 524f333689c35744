package dev.skymargin.models.uncertainty;

import java.util.OptionalDouble;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/** Finds where a figure passes a level. The figure may be costly, and may move in steps. */
public final class Crossing {
  private static final double FIRST_STEP = 0.2;
  private static final double LEAST_EXCESS = 1e-9;

  private Crossing() {}

  /**
   * The place between 0 and {@code furthest}, which may be negative, where the figure goes over the
   * level or comes back to it. Near places are tried first. Empty if there is none.
   */
  public static OptionalDouble of(
      UnivariateFunction figure, double level, double furthest, double tolerance) {
    // Never 0, so that a stretch which lies at the level counts as under it.
    UnivariateFunction excess =
        place -> {
          double value = figure.value(place);
          return value > level
              ? 1 - level / value
              : Math.min(-LEAST_EXCESS, level > 0 ? value / level - 1 : -1);
        };
    boolean over = excess.value(0) > 0;
    double near = 0;
    while (near != furthest) {
      double far =
          Math.copySign(Math.min(Math.abs(furthest), 3 * Math.abs(near) + FIRST_STEP), furthest);
      if ((excess.value(far) > 0) != over) {
        return OptionalDouble.of(
            new BrentSolver(1e-14, tolerance, 0)
                .solve(500, excess, Math.min(near, far), Math.max(near, far)));
      }
      near = far;
    }
    return OptionalDouble.empty();
  }
}
