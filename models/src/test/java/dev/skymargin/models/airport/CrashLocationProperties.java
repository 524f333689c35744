package dev.skymargin.models.airport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.geo.GeoPoint;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.WeibullDistribution;

@PropertyDefaults(tries = 100)
class CrashLocationProperties {
  private static final Runway RUNWAY =
      new Runway(
          new Runway.End("09", new GeoPoint(0, 0), 300),
          new Runway.End("27", new GeoPoint(0, 0.027), 0),
          3000);

  /** One row of the thesis's table, for a computation that shares no code with the model. */
  private record Reference(
      Phase phase, double share, int side, RealDistribution along, double a, double b, double c) {
    /**
     * A sum over the exact probabilities of thin slices, which the singular densities cannot upset.
     */
    double chance(double x, double y, double l) {
      double near = along.cumulativeProbability(Math.max(0, side * y - l));
      double far = along.cumulativeProbability(Math.max(0, side * y + l));
      int slices = 4000;
      double sum = 0;
      double lower = near;
      for (int i = 1; far > near && i <= slices; i++) {
        double from = Math.max(0, side * y - l);
        DoubleUnaryOperator position = t -> from + (side * y + l - from) * Math.pow(t / slices, 4);
        double upper = along.cumulativeProbability(position.applyAsDouble(i));
        double v = position.applyAsDouble(i - 0.5);
        sum += (upper - lower) * (across(x + l / 2, v) - across(x - l / 2, v));
        lower = upper;
      }
      return share * sum;
    }

    private double across(double x, double v) {
      return Math.signum(x) / 2 * -Math.expm1(-Math.pow(Math.abs(x) * Math.pow(v, c) / b, a));
    }
  }

  private static final List<Reference> TABLE =
      List.of(
          new Reference(
              Phase.TAKEOFF, 0.08, 1, new WeibullDistribution(1.336, 342.6), 0.684, 74.37, 0.354),
          new Reference(
              Phase.TAKEOFF,
              0.19 * 0.63,
              1,
              new WeibullDistribution(0.687, 2863.7),
              0.668,
              4.705,
              -0.617),
          new Reference(
              Phase.TAKEOFF,
              0.19 * 0.37,
              -1,
              new GammaDistribution(1.968, 570.62),
              0.485,
              589.91,
              0.211),
          new Reference(
              Phase.LANDING, 0.19, 1, new GammaDistribution(4.906, 392.1), 0.831, 10313, 0.778),
          new Reference(
              Phase.LANDING,
              0.54 * 0.30,
              1,
              new GammaDistribution(0.283, 6441.9),
              0.427,
              0.213,
              -0.877),
          new Reference(
              Phase.LANDING,
              0.54 * 0.70,
              -1,
              new WeibullDistribution(0.567, 3609.0),
              0.507,
              0.158,
              -0.952));

  @Property(seed = "1")
  void everyDensityIntegratesToOne(
      @ForAll WreckageLaw.Along along,
      @ForAll @DoubleRange(min = 0.28, max = 5) double shape,
      @ForAll @DoubleRange(min = 300, max = 7000) double scaleM) {
    WreckageLaw law = new WreckageLaw(along, shape, scaleM, 0.5, 1, -0.5);
    double total = law.chanceWithin(-1, 1, -1e30, 1e30, WreckageLaw.Care.EXACT);
    for (double nearM = 1; nearM < 1e12; nearM *= 1.3) {
      total += law.chanceWithin(nearM, 1.3 * nearM, -1e30, 1e30, WreckageLaw.Care.EXACT);
    }

    assertThat(total).isCloseTo(1, withinPercentage(0.01));
  }

  @Property(seed = "2")
  void riskMatchesAnIndependentSumAlsoWhereTheDensityIsInfinite(
      @ForAll Phase phase,
      @ForAll("nearAndFar") double x,
      @ForAll("nearAndFar") double y,
      @ForAll @DoubleRange(min = 500, max = 12_000) double areaM2) {
    double l = Math.sqrt(areaM2 / 2);
    double expected =
        2
            * TABLE.stream()
                .filter(row -> row.phase == phase)
                .mapToDouble(row -> row.chance(x, y, l))
                .sum();

    assertThat(CrashLocation.riskPerCrash(phase, x, y, areaM2))
        .isCloseTo(expected, withinPercentage(0.1));
  }

  @Property(seed = "3")
  void riskIsSymmetricAboutTheCentreline(
      @ForAll("nearAndFar") double alongM, @ForAll("nearAndFar") double acrossM) {
    RunwayRisk risk = risk(1);

    assertThat(risk.at(new GeoPoint.Offset(alongM, acrossM)))
        .isCloseTo(risk.at(new GeoPoint.Offset(alongM, -acrossM)), withinPercentage(1e-9));
  }

  @Property(seed = "4")
  void riskIsLinearInTraffic(
      @ForAll("nearAndFar") double alongM,
      @ForAll("nearAndFar") double acrossM,
      @ForAll @DoubleRange(min = 0.01, max = 100) double factor) {
    GeoPoint.Offset place = new GeoPoint.Offset(alongM, acrossM);

    assertThat(risk(factor).at(place))
        .isCloseTo(factor * risk(1).at(place), withinPercentage(1e-9));
  }

  @Provide
  Arbitrary<Double> nearAndFar() {
    return Arbitraries.oneOf(
        Arbitraries.just(0.0),
        Arbitraries.doubles().between(-100, 100),
        Arbitraries.doubles().between(-8000, 8000));
  }

  private static RunwayRisk risk(double factor) {
    List<TrafficGroup> traffic =
        List.of(
            new TrafficGroup("09", Phase.LANDING, AircraftClass.JET_2_4, 9000 * factor, 4400.0),
            new TrafficGroup(
                "27", Phase.TAKEOFF, AircraftClass.TURBOPROP_T1, 2000 * factor, 2400.0),
            new TrafficGroup("27", Phase.LANDING, AircraftClass.LIGHT, 500 * factor, null));
    CrashFrequencies frequencies = new CrashFrequencies(traffic, CrashRates.PUBLISHED, 1);
    return RunwayRisk.of(RUNWAY, frequencies, frequencies.destroyedAreaM2());
  }
}
