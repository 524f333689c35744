package dev.skymargin.models.airport;

import dev.skymargin.models.geo.GeoPoint;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/**
 * The Public Safety Zones off one runway end: triangles with their base across its threshold, under
 * the approach to it. The construction is the diagonal one of Cardin's appendix, which gave the
 * published widths.
 */
public final class SafetyZones {
  /**
   * {@code halfWidthM} is null when the risk reaches as far on the diagonal as on the centreline,
   * so that no triangle fits.
   */
  public record Zone(double lengthM, @Nullable Double halfWidthM) {}

  private final Ray centreline;
  private final Ray diagonal;

  public SafetyZones(RunwayRisk risk, Runway.End end) {
    this(risk.runway(), risk::at, end);
  }

  /** {@code risk} is a year's at a place from {@link Runway#locate}. */
  public SafetyZones(Runway runway, ToDoubleFunction<GeoPoint.Offset> risk, Runway.End end) {
    DoubleUnaryOperator along = outwardM -> runway.alongFrom(end, end.displacedM() - outwardM);
    centreline = new Ray(d -> risk.applyAsDouble(new GeoPoint.Offset(along.applyAsDouble(d), 0)));
    diagonal = new Ray(d -> risk.applyAsDouble(new GeoPoint.Offset(along.applyAsDouble(d), d)));
  }

  /** The zone in which the yearly risk is at least {@code level}. All zero if it never is. */
  public Zone at(double level) {
    double lengthM = centreline.outermostCrossingM(level);
    if (lengthM == 0) {
      return new Zone(0, 0.0);
    }
    double d = diagonal.outermostCrossingM(level);
    return new Zone(lengthM, d < lengthM ? lengthM * d / (lengthM - d) : null);
  }

  /** The risk along a line out from the threshold, sampled once for all levels. */
  private static final class Ray {
    /** Every density has passed its peak by here, so the risk only falls further out. */
    private static final double FALLING_FROM_M = 6000;

    private static final double NEAREST_M = 1;
    private static final double STEP = 1.2;

    private final DoubleUnaryOperator riskAt;
    private final Map<Double, Double> samples = new HashMap<>(128);

    Ray(DoubleUnaryOperator riskAt) {
      this.riskAt = riskAt;
    }

    double outermostCrossingM(double level) {
      double outerM = FALLING_FROM_M;
      double innerM = outerM / STEP;
      while (sample(outerM) >= level) {
        innerM = outerM;
        outerM *= 2;
      }
      while (sample(innerM) < level) {
        if (innerM == 0) {
          return 0;
        }
        outerM = innerM;
        innerM = innerM > NEAREST_M ? innerM / STEP : 0;
      }
      return new BrentSolver(1e-5, 1e-3).solve(200, d -> sample(d) / level - 1, innerM, outerM);
    }

    private double sample(double distanceM) {
      return samples.computeIfAbsent(distanceM, riskAt::applyAsDouble);
    }
  }
}
