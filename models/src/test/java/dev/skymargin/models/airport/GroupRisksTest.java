package dev.skymargin.models.airport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Against the sums over every cell, which {@link SurroundingsTest} holds against sampled crashes.
 */
class GroupRisksTest {
  private static final GeoPoint START = new GeoPoint(45, 7);
  private static final Plane PLANE = new Plane(START);
  private static final Runway RUNWAY =
      Runway.between(
          new Runway.End("06", START, 0),
          new Runway.End("24", PLANE.place(new Spot(2400, 1300)), 0));

  @Test
  void minorRoutesAndFarBlocksChangeTheSumsLittle() {
    Random random = new Random(1);
    List<Settlement> towns = new ArrayList<>();
    for (int row = 0; row < 150; row++) {
      for (int column = 0; column < 150; column++) {
        double people =
            300 * Math.pow(Math.sin(row / 7.0) * Math.sin(column / 9.0), 6) * random.nextDouble();
        towns.add(
            new Settlement(
                PLANE.place(new Spot(100 * column, 100 * row - 4000)), 100, 100, people, 1, null));
      }
    }
    Population population = new Population(towns, PLANE);
    // The first eight are summed finely, and have the crashes that make the others minor.
    List<RiskField.Source> sources = new ArrayList<>();
    for (int i = 0; i < 14; i++) {
      sources.add(departure(i, i < 8 ? 1 : 0.01));
    }
    GroupRisks quick = new GroupRisks(population, false);
    GroupRisks full = new GroupRisks(population, true);
    RiskField field = new RiskField(sources, 4000);
    List<Double> deaths = quick.fatalities(field);
    List<Double> expected = full.fatalities(field);
    double[] curve = quick.curve(field);
    double[] majorCurve = quick.curve(new RiskField(sources.subList(0, 8), 4000));
    double[] minorCurve = full.curve(new RiskField(sources.subList(8, 14), 4000));

    for (int i = 0; i < sources.size(); i++) {
      assertThat(deaths.get(i)).isCloseTo(expected.get(i), withinPercentage(i < 8 ? 0.2 : 5));
    }
    // The end of the curve rests on a few cells, which a coarse lattice samples poorly.
    for (int n = 0; minorCurve[n] > 0; n++) {
      assertThat(curve[n] - majorCurve[n])
          .isCloseTo(minorCurve[n], withinPercentage(minorCurve[n + 1] > 0 ? 7 : 25));
    }
  }

  @Test
  void manyRoutesOnOnePathGiveTheContoursOfThatPath() {
    RiskField many =
        new RiskField(IntStream.range(0, 20).mapToObj(i -> departure(3, 0.001)).toList(), 4000);
    RiskField one = new RiskField(List.of(departure(3, 0.02)), 4000);

    for (double level : new double[] {1e-4, 1e-6}) {
      assertThat(many.contours(List.of(level)).get(0).areaM2())
          .isPositive()
          .isCloseTo(one.contours(List.of(level)).get(0).areaM2(), withinPercentage(0.1));
    }
  }

  private static RiskField.Source departure(int number, double crashesPerYear) {
    double bearing = 0.4 + 0.13 * (number * 5 % 14);
    List<Spot> path =
        List.of(
            new Spot(3600, 1950),
            new Spot(3600 + 9000 * Math.sin(bearing), 1950 + 9000 * Math.cos(bearing)));
    return new RiskField.Source(
        FlightPath.of(RUNWAY, new Flow("06", Phase.TAKEOFF), "r" + number, path, PLANE),
        false,
        crashesPerYear,
        new DestroyedAreas.Sum().add(crashesPerYear, 4000).build());
  }
}
