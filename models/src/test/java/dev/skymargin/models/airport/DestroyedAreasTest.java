package dev.skymargin.models.airport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.ContourTracer;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Against the plain sum over aircraft, each at its exact area. */
class DestroyedAreasTest {
  private static final double[] MTOW_KG = {
    5_700, 9_200, 23_000, 41_300, 78_000, 93_500, 254_000, 351_500, 575_000
  };
  private static final double[] CRASHES = {2, 5, 1, 3, 8, 2, 3, 4, 1};

  @ParameterizedTest
  @EnumSource(Phase.class)
  void theLadderAndItsBandsAreRightToAPartInAThousand(Phase phase) {
    FlightPath path =
        new FlightPath(
            new Flow("36", phase),
            null,
            new Centreline(new Spot(0, 0), new Spot(0, 1), phase, List.of()),
            3000);
    DestroyedAreas.Sum sum = new DestroyedAreas.Sum();
    IntStream.range(0, CRASHES.length)
        .forEach(i -> sum.add(CRASHES[i], CrashRates.destroyedAreaM2(MTOW_KG[i])));
    RiskField.Source source = new RiskField.Source(path, false, 29, sum.build());
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      double xM = trial % 4 == 0 ? 0 : 45 * Math.pow(40, random.nextDouble());
      double yM =
          trial == 0
              ? 0
              : (random.nextBoolean() ? 1 : -1) * 90 * Math.pow(150, random.nextDouble());
      Spot place = new Spot(xM, yM);
      double exact =
          IntStream.range(0, CRASHES.length)
              .mapToDouble(
                  i ->
                      CRASHES[i]
                          * CrashLocation.riskPerCrash(
                              phase, xM, yM, CrashRates.destroyedAreaM2(MTOW_KG[i])))
              .sum();

      assertThat(new PointRisks(List.of(place)).from(source)[0])
          .as("%s", place)
          .isCloseTo(exact, withinPercentage(0.05));
      // Under this, no airport's traffic gives 1e-8 a year.
      if (exact > 29 * 1e-7) {
        assertThat(new RiskField(List.of(source), 0).at(place))
            .as("%s", place)
            .isCloseTo(exact, withinPercentage(0.1));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Phase.class)
  void contoursOnTheGridLieWhereTheExactRiskCrossesTheirLevel(Phase phase) {
    Centreline line = new Centreline(new Spot(0, 0), new Spot(0.6, 0.8), phase, List.of());
    FlightPath path = new FlightPath(new Flow("04", phase), null, line, 3000);
    DestroyedAreas.Sum sum = new DestroyedAreas.Sum();
    IntStream.range(0, CRASHES.length)
        .forEach(i -> sum.add(CRASHES[i] / 1000, CrashRates.destroyedAreaM2(MTOW_KG[i])));
    DestroyedAreas areas = sum.build();
    RiskField field =
        new RiskField(
            List.of(
                new RiskField.Source(path, false, 0.029, areas),
                new RiskField.Source(path, true, 0.02)),
            areas.meanM2());
    ToDoubleFunction<Spot> exact =
        place -> {
          GeoPoint.Offset at = line.locate(place);
          double risk = 0.02 * CrashLocation.riskPerLightCrash(at.acrossM(), at.alongM());
          for (int i = 0; i < CRASHES.length; i++) {
            double areaM2 = CrashRates.destroyedAreaM2(MTOW_KG[i]);
            risk +=
                CRASHES[i]
                    / 1000
                    * CrashLocation.quickRiskPerCrash(phase, at.acrossM(), at.alongM(), areaM2);
          }
          return risk;
        };

    for (Contour contour : field.contours(List.of(1e-4, 1e-5, 1e-6))) {
      ContourTracer tracer = new ContourTracer(exact, 3);
      double exactM2 =
          tracer
              .trace(contour.level(), tracer.probesAlong(line.stations(50_000), contour.level()))
              .areaM2();
      assertThat(contour.areaM2()).isCloseTo(exactM2, withinPercentage(0.3));
    }
  }

  @ParameterizedTest
  @EnumSource(Phase.class)
  void theGridsWeightsAreRightToAPartInAThousandBesideTheOrigin(Phase phase) {
    Random random = new Random(2);
    for (int trial = 0; trial < 300; trial++) {
      double xM = 2 * Math.floor(Math.pow(1000, random.nextDouble()) - 1);
      double yM = 4 * random.nextInt(-25, 26);
      double areaM2 = 1000 * Math.pow(12, random.nextDouble());

      double exact = CrashLocation.riskPerCrash(phase, xM, yM, areaM2);

      assertThat(CrashLocation.riskPerCrash(phase, xM, yM, areaM2, WreckageLaw.Care.COARSE))
          .as("%s m², at %s, %s", areaM2, xM, yM)
          .isCloseTo(exact, withinPercentage(exact > 1e-7 ? 0.1 : 2));
    }
  }
}
