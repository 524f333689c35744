package dev.skymargin.models.drones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MidAirModelTest {
  private static final Map<String, Integer> ITALY_2019 =
      Map.of(
          "fixed-wing",
          13_314,
          "rotorcraft",
          504,
          "balloon",
          87,
          "glider",
          144,
          "hems",
          48,
          "uas",
          13_566);
  private static final double ITALY_KM2 = 302_073;

  /** Validation: Milano 2021, appendix A, which prints three digits. */
  @ParameterizedTest
  @CsvSource({
    "120, mini-2, fixed-wing, 2.74e-8", "120, mini-2, rotorcraft, 5.44e-8",
        "120, mini-2, balloon, 6.79e-10",
    "120, zino, glider, 6.82e-9", "120, typhoon-h-plus, rotorcraft, 7.1e-8",
        "120, matrice-600-pro, hems, 2.62e-8",
    "120, matrice-600-pro, uas, 1.17e-7", "25, matrice-600-pro, fixed-wing, 4.33e-9",
        "25, matrice-600-pro, balloon, 0",
    "200, matrice-600-pro, rotorcraft, 8.83e-8"
  })
  void thePublishedFormulationGivesTheThesisRates(
      double ceilingM, String drone, String category, double printed) {
    assertThat(
            rate(
                new MidAirModel(ITALY_KM2, ceilingM, MidAirModel.Formulation.PUBLISHED),
                drone,
                category))
        .isCloseTo(printed, withinPercentage(1));
  }

  /** The expected totals are from an independent computation. */
  @ParameterizedTest
  @CsvSource({
    "120, mini-2, 1.34083e-7",
    "120, disco-pro, 2.03529e-7",
    "25, matrice-600-pro, 1.0539e-6"
  })
  void theGeometricFormulation(double ceilingM, String drone, double expected) {
    MidAirModel model = new MidAirModel(ITALY_KM2, ceilingM, MidAirModel.Formulation.GEOMETRIC);

    assertThat(
            ITALY_2019.keySet().stream()
                .mapToDouble(category -> rate(model, drone, category))
                .sum())
        .isCloseTo(expected, withinPercentage(0.1));
  }

  /** Both laws must integrate to 1 for this to hold. */
  @Property(seed = "1", tries = 50)
  void dronesTallerThanTheAirspaceAlwaysOverlap(
      @ForAll @IntRange(min = 10, max = 90) int ceilingM,
      @ForAll @IntRange(max = 60) int meanM,
      @ForAll @IntRange(min = 15, max = 60) int sdM) {
    Cylinder tall = new Cylinder(100, 1, 10, new AltitudeLaw.Normal(meanM, sdM));
    MidAirModel model = new MidAirModel(1, ceilingM, MidAirModel.Formulation.GEOMETRIC);

    assertThat(
            model.verticalProbability(
                new Drone("tall", tall, null), new TrafficCategory("uas", tall, 1, 1, 1)))
        .isCloseTo(1, withinPercentage(1e-4));
  }

  private static double rate(MidAirModel model, String droneName, String categoryName) {
    Drone drone =
        Drone.BUILT_IN.stream()
            .filter(each -> each.name().equals(droneName))
            .findFirst()
            .orElseThrow();
    TrafficCategory category =
        TrafficCategory.BUILT_IN.stream()
            .filter(each -> each.name().equals(categoryName))
            .findFirst()
            .orElseThrow();
    return MidAirModel.rate(
        ITALY_2019.get(categoryName),
        category,
        model.horizontalRate(drone, category),
        model.verticalProbability(drone, category));
  }
}
