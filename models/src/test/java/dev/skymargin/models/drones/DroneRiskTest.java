package dev.skymargin.models.drones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlement;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DroneRiskTest {
  /** Cylinders on random headings, in a box whose sides wrap. Each first touch is one collision. */
  @ParameterizedTest
  @CsvSource({"75", "18.1"})
  void theGeometricRateAgreesWithAMonteCarloOfFlyingCylinders(double otherMs) {
    Drone drone =
        new Drone("", new Cylinder(0.73, 0.84, 18.1, new AltitudeLaw.Normal(60, 40)), null);
    TrafficCategory other =
        new TrafficCategory(
            "", new Cylinder(3, 5, otherMs, new AltitudeLaw.Normal(80, 50)), 1, 8766, 1);
    double sideM = 60;
    double flightS = 0.25;
    Random random = new Random(4);
    int flights = 6_000_000;
    long collisions = 0;
    for (int i = 0; i < flights; i++) {
      double heading = 2 * Math.PI * random.nextDouble();
      Spot step =
          new Spot(
              flightS * (otherMs * Math.cos(heading) - 18.1),
              flightS * otherMs * Math.sin(heading));
      Spot start =
          new Spot(sideM * (random.nextDouble() - 0.5), sideM * (random.nextDouble() - 0.5));
      double nearest = Math.max(0, Math.min(1, -start.along(step.unit()) / step.lengthM()));
      boolean touches = start.lengthM() > 5.84 && start.moved(step, nearest, 0).lengthM() < 5.84;
      collisions +=
          touches && Math.abs(height(random, 60, 40) - height(random, 80, 50)) < (0.73 + 3) / 2
              ? 1
              : 0;
    }
    MidAirModel model =
        new MidAirModel(sideM * sideM / 1e6, 120, MidAirModel.Formulation.GEOMETRIC);
    double rate =
        MidAirModel.rate(
            1, other, model.horizontalRate(drone, other), model.verticalProbability(drone, other));

    // √(v₁² + v₂²) is π/(2√2) times the mean relative speed at equal speeds, and 1.4% above it at
    // 18 and 75 m/s.
    double excess = otherMs == 18.1 ? Math.PI / Math.sqrt(8) : 1.014;
    assertThat(rate / excess)
        .isCloseTo(collisions * 3600 / (flights * flightS), withinPercentage(4));
  }

  @Test
  void aFallMeetsItsClosedForms() {
    Fall airless = Fall.of(2, 1e-9, 15, 60);
    assertThat(airless.distanceM()).isCloseTo(15 * Math.sqrt(120 / 9.81), withinPercentage(0.001));
    assertThat(airless.energyJ()).isCloseTo(225 + 2 * 9.81 * 60, withinPercentage(0.001));
    double drag = 0.5 * 1.225 * 0.8 * 0.1;
    assertThat(Fall.of(2, 0.1, 0, 60).energyJ())
        .isCloseTo(4 * 9.81 / (2 * drag) * -Math.expm1(-drag * 60), withinPercentage(0.01));
    assertThat(Fall.fatality(100_000, 6)).isCloseTo(0.5, withinPercentage(1e-9));
    assertThat(List.of(Fall.fatality(35, 0), Fall.fatality(34, 0), Fall.fatality(30, 3)))
        .containsExactly(1.0, 0.0, 0.0);
  }

  @Test
  void theWorstPlaceIsWhereTheRingCrossesThePeopleAndAMissionFallsAhead() {
    Graticule map = new Graticule(new GeoPoint(45, 7));
    Population yard =
        new Population(List.of(new Settlement(new GeoPoint(45, 7), 40, 40, 160, 1, 0.0)), map);
    GroundExposure exposure = new GroundExposure(yard, new Fall(60, 1, 500), 2, 10);

    assertThat(exposure.above(new Spot(0, 0))).isZero();
    // From due west, a ring of 60 m has an arc of 2·asin(20/60) in the yard; on the diagonal, about
    // 52 m of its 377.
    assertThat(new WorstPlace(yard).deaths(exposure) / 0.2)
        .isBetween(Math.asin(1 / 3.0) / Math.PI, 0.15);
    assertThat(exposure.along(List.of(new Spot(-200, 0), new Spot(-60, 0))))
        .isCloseTo(0.2 * 20 / 140, withinPercentage(0.1));
    assertThat(exposure.along(List.of(new Spot(-60, 0), new Spot(-200, 0)))).isZero();
    assertThat(List.of(29.0, 31.0))
        .map(bufferM -> yard.densestPerM2(List.of(new Spot(-100, 50), new Spot(100, 50)), bufferM))
        .containsExactly(0.0, 0.1);
  }

  private static double height(Random random, double meanM, double sdM) {
    return DoubleStream.generate(() -> meanM + sdM * random.nextGaussian())
        .filter(heightM -> heightM > 0 && heightM < 120)
        .findFirst()
        .orElseThrow();
  }
}
