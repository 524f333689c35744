package dev.skymargin.models.consequences;

import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.numerics.Exponentials;
import dev.skymargin.models.numerics.GaussLegendre;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where one band's wrecks meet the ground: a normal law about {@code mean}, with its axes along and
 * across {@code way}.
 */
record Scatter(Wreck wreck, Spot mean, Spot way) {
  /** Further out, the density is under 1e-14 of its peak. */
  private static final double FURTHEST_SDS = 8;

  private static final int SPOKES = 96;
  private static final double[] COSINES =
      IntStream.range(0, SPOKES)
          .mapToDouble(i -> StrictMath.cos(2 * StrictMath.PI * (i + 0.5) / SPOKES))
          .toArray();
  private static final double[] SINES =
      IntStream.range(0, SPOKES)
          .mapToDouble(i -> StrictMath.sin(2 * StrictMath.PI * (i + 0.5) / SPOKES))
          .toArray();

  boolean reaches(Spot centre, double radiusM) {
    Spot from = centre.minus(mean);
    return StrictMath.abs(from.along(way)) < radiusM + FURTHEST_SDS * wreck.alongSdM()
        && StrictMath.abs(from.across(way)) < radiusM + FURTHEST_SDS * wreck.acrossSdM();
  }

  /**
   * The chance of an impact in a ring about a place, each impact weighted.
   *
   * @param weight by the place of impact; null for 1
   */
  double within(
      Spot centre, double innerM, double outerM, @Nullable ToDoubleFunction<Spot> weight) {
    double alongM = centre.minus(mean).along(way);
    double acrossM = centre.minus(mean).across(way);
    double leastSdM = StrictMath.min(wreck.alongSdM(), wreck.acrossSdM());
    int stride = outerM > 4 * leastSdM ? 1 : weight != null || outerM > 1.5 * leastSdM ? 3 : 8;
    DoubleUnaryOperator circle =
        radiusM -> {
          double sum = 0;
          for (int i = 0; i < SPOKES; i += stride) {
            double u = (alongM + radiusM * COSINES[i]) / wreck.alongSdM();
            double v = (acrossM + radiusM * SINES[i]) / wreck.acrossSdM();
            sum +=
                Exponentials.TABLED.exp(-(u * u + v * v) / 2)
                    * (weight == null
                        ? 1
                        : weight.applyAsDouble(
                            centre.moved(way, radiusM * COSINES[i], radiusM * SINES[i])));
          }
          return radiusM * sum;
        };
    return GaussLegendre.SIX_POINTS.integrate(
            circle, innerM, outerM, weight == null ? 2 * leastSdM : 40)
        * stride
        / SPOKES
        / (wreck.alongSdM() * wreck.acrossSdM());
  }
}
