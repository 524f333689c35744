package dev.skymargin.models.drones;

import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.geo.Units;
import dev.skymargin.models.numerics.GaussLegendre;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Collisions per flight hour of one drone that flies at random over a region (Milano 2021, after la
 * Cour-Harbo). All traffic is spread evenly over the region, and √(v₁² + v₂²) stands for the mean
 * relative speed.
 */
public record MidAirModel(double areaKm2, double ceilingM, Formulation formulation) {
  /** The height below which a category's share of time is given. */
  public static final double LOW_LEVEL_M = 120;

  static final double HOURS_PER_YEAR = 8766;

  /** The thesis scales its normal laws over 121 one-metre steps. */
  private static final double PUBLISHED_NORMAL_TOP_M = 121;

  /** Which geometry to use. */
  public enum Formulation {
    /** Circles touch at r₁ + r₂, and the drone spends all its time under the ceiling. */
    GEOMETRIC,
    /**
     * The thesis's own. It understates the risk: it adds the circles' areas, and under a low
     * ceiling it loses most of the drone's flying time.
     */
    PUBLISHED
  }

  /** rate = n · p · λ · horizontal · vertical. */
  public static double rate(
      double aircraft,
      TrafficCategory category,
      double horizontalRate,
      double verticalProbability) {
    return aircraft
        * category.shareBelow120m()
        * category.mitigation()
        * horizontalRate
        * verticalProbability;
  }

  /** How often, per flight hour, the drone's circle meets that of one registered aircraft. */
  public double horizontalRate(Drone drone, TrafficCategory category) {
    return sweptM2PerHour(drone, category)
        * (category.hoursPerYear() / HOURS_PER_YEAR)
        / (areaKm2 * 1e6);
  }

  /** The rate at a mean number of low aircraft that was observed, in place of n · p · T / 8766. */
  public double observedRate(
      double meanLow, Drone drone, TrafficCategory category, double verticalProbability) {
    return meanLow
        * category.mitigation()
        * sweptM2PerHour(drone, category)
        / (areaKm2 * 1e6)
        * verticalProbability;
  }

  /**
   * The rate among so many aircraft a cubic kilometre, spread evenly from the ground to the
   * ceiling. With n̄ aircraft over an area G, that is n̄ · λ · 2 (r₁ + r₂) · √(v₁² + v₂²) · 3600 /
   * G · (h₁ + h₂) / ceiling.
   *
   * @param size that of their type, which wins over the category's. The radius is half of the span
   */
  public static double localRate(
      double aircraftPerKm3, Drone drone, TrafficCategory category, @Nullable AircraftSize size) {
    Cylinder own = drone.body();
    Cylinder other = category.body();
    double radiusM = size == null ? other.radiusM() : size.spanFt() * Units.METRES_PER_FOOT / 2;
    double heightM = size == null ? other.heightM() : size.heightFt() * Units.METRES_PER_FOOT;
    double frontM2 = 2 * (own.radiusM() + radiusM) * (own.heightM() + heightM);
    double speedMs =
        StrictMath.sqrt(own.speedMs() * own.speedMs() + other.speedMs() * other.speedMs());
    return aircraftPerKm3 / 1e9 * category.mitigation() * frontM2 * speedMs * 3600;
  }

  private double sweptM2PerHour(Drone drone, TrafficCategory category) {
    double r1 = drone.body().radiusM();
    double r2 = category.body().radiusM();
    double v1 = drone.body().speedMs();
    double v2 = category.body().speedMs();
    double reachM =
        formulation == Formulation.GEOMETRIC ? r1 + r2 : (r1 * r1 + r2 * r2) / (r1 + r2);
    return 2 * reachM * StrictMath.sqrt(v1 * v1 + v2 * v2) * 3600;
  }

  /** The chance that the two overlap in height: ∫ f₁(z) · [F₂(z + h) − F₂(z − h)] dz. */
  public double verticalProbability(Drone drone, TrafficCategory category) {
    AltitudeLaw own = drone.body().altitude();
    AltitudeLaw other = category.body().altitude();
    double h = (drone.body().heightM() + category.body().heightM()) / 2;
    double panelM = StrictMath.min(own.smoothOverM(), other.smoothOverM());
    if (formulation == Formulation.PUBLISHED) {
      double overlap =
          GaussLegendre.SIX_POINTS.integrate(
              z -> own.density(z) * other.mass(z - h, z + h), h, ceilingM - h, panelM);
      return overlap / (publishedMass(own) * publishedMass(other));
    }
    double topM = category.staysUnderCeiling() ? ceilingM : Double.POSITIVE_INFINITY;
    DoubleUnaryOperator integrand =
        z -> own.density(z) * other.mass(StrictMath.max(0, z - h), StrictMath.min(topM, z + h));
    // The integrand has corners where the band about the drone meets the ground and the ceiling.
    double[] cornersM = {0, StrictMath.min(h, ceilingM), StrictMath.max(0, ceilingM - h), ceilingM};
    Arrays.sort(cornersM);
    double overlap = 0;
    for (int i = 1; i < cornersM.length; i++) {
      overlap +=
          GaussLegendre.SIX_POINTS.integrate(integrand, cornersM[i - 1], cornersM[i], panelM);
    }
    return overlap
        / (own.mass(0, ceilingM)
            * other.mass(0, category.staysUnderCeiling() ? ceilingM : LOW_LEVEL_M));
  }

  private static double publishedMass(AltitudeLaw law) {
    return law.mass(0, law instanceof AltitudeLaw.Uniform ? LOW_LEVEL_M : PUBLISHED_NORMAL_TOP_M);
  }
}
