package dev.skymargin.models.airport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.excursions.ExcursionLaw;
import dev.skymargin.models.excursions.RunwayExcursions;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.ContourTracer;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SurroundingsTest {
  private static final GeoPoint START = new GeoPoint(45, 12);
  private static final Plane PLANE = new Plane(START);

  /** At an angle to any lattice or grid. */
  private static final Runway RUNWAY =
      Runway.between(
          new Runway.End("06", START, 0),
          new Runway.End("24", PLANE.place(new Spot(2400, 1300)), 0));

  private static final FlightPath LANDING =
      FlightPath.of(RUNWAY, new Flow("06", Phase.LANDING), null, List.of(), PLANE);
  private static final FlightPath TAKEOFF =
      FlightPath.of(RUNWAY, new Flow("06", Phase.TAKEOFF), null, List.of(), PLANE);

  @Test
  void theQuickFieldIsTheExactOne() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      Phase phase = Phase.values()[i % 2];
      double xM = random.nextGaussian() * Math.pow(10, 3 * random.nextDouble());
      double yM = random.nextGaussian() * Math.pow(10, 4.3 * random.nextDouble());
      double areaM2 = 1000 + 10_000 * random.nextDouble();
      double exact = CrashLocation.riskPerCrash(phase, xM, yM, areaM2);
      if (exact > 1e-12) {
        assertThat(CrashLocation.quickRiskPerCrash(phase, xM, yM, areaM2))
            .as("%s at %s, %s", phase, xM, yM)
            .isCloseTo(exact, withinPercentage(0.05));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1200,1e-4", "1200,1e-6", "6000,1e-3", "6000,1e-5", "6000,1e-7"})
  void aContourKeepsItsTip(double areaM2, double level) {
    RiskField field =
        new RiskField(
            List.of(
                new RiskField.Source(LANDING, false, 0.01),
                new RiskField.Source(TAKEOFF, false, 0.005)),
            areaM2);
    RunwayRisk risk =
        new RunwayRisk(
            RUNWAY,
            new CrashFrequencies.OfEnd(0.005, 0.01, 0),
            new CrashFrequencies.OfEnd(0, 0, 0),
            areaM2);

    double lengthM =
        field.contours(List.of(level)).get(0).rings().stream()
            .flatMap(List::stream)
            .mapToDouble(corner -> -LANDING.line().locate(corner).alongM())
            .max()
            .orElseThrow();

    assertThat(lengthM)
        .isCloseTo(new SafetyZones(risk, RUNWAY.first()).at(level).lengthM(), withinPercentage(1));
  }

  @Test
  void aRingHasItsHoleAndItsPeople() {
    ContourTracer tracer = new ContourTracer(place -> -Math.abs(place.lengthM() - 500), 5);
    Contour ring =
        tracer.trace(-100, List.of(List.of(new Spot(0, 0), new Spot(500, 0), new Spot(2000, 0))));

    assertThat(ring.polygons())
        .singleElement()
        .asInstanceOf(InstanceOfAssertFactories.LIST)
        .hasSize(2);
    assertThat(ring.areaM2()).isCloseTo(Math.PI * (600 * 600 - 400 * 400), withinPercentage(0.05));
    Population quarter = new Population(List.of(cell(500, 500, 1000, 10_000)), PLANE);
    assertThat(quarter.peopleInside(ring))
        .isCloseTo(0.01 * ring.areaM2() / 4, withinPercentage(0.1));
  }

  /** The crashes are drawn from the printed laws, with none of the product's sums. */
  @Test
  void theCurveAndTheExpectedDeathsAgreeWithAMonteCarloOfCrashes() {
    Random random = new Random(2);
    double[][] people = new double[40][40];
    List<Settlement> cells = new ArrayList<>();
    for (int east = 0; east < 40; east++) {
      for (int north = 0; north < 40; north++) {
        people[east][north] = random.nextInt(3) == 0 ? 0 : 600 * Math.pow(random.nextDouble(), 3);
        cells.add(cell(-4150 + 100 * east, -3950 + 100 * north, 100, people[east][north]));
      }
    }
    double areaM2 = 5000;
    int crashes = 1_000_000;
    double[] atLeast = new double[SocietalRisk.DEATHS.size()];
    double expected = 0;
    for (int i = 0; i < crashes; i++) {
      // Only the landings that end before the threshold reach these people.
      double outM = 3609 * Math.pow(-Math.log(random.nextDouble()), 1 / 0.567);
      double asideM =
          (random.nextBoolean() ? 1 : -1)
              * 0.158
              * Math.pow(outM, 0.952)
              * Math.pow(-Math.log(random.nextDouble()), 1 / 0.507);
      double deaths =
          deaths(
              people,
              new Spot(0, 0).moved(new Spot(2400, 1300).unit(), -outM, asideM),
              Math.sqrt(areaM2) / 2);
      double weight = 2 * 0.54 * 0.70 / crashes;
      expected += weight * deaths;
      IntStream.range(0, atLeast.length)
          .forEach(n -> atLeast[n] += deaths >= SocietalRisk.DEATHS.get(n) ? weight : 0);
    }
    Population population = new Population(cells, PLANE);
    RiskField.Source source = new RiskField.Source(LANDING, false, 1);
    SocietalRisk curve = new SocietalRisk(population, 1);

    assertThat(new ExpectedFatalities(population, true).of(source, areaM2))
        .isCloseTo(expected, withinPercentage(2));
    for (int n = 0; SocietalRisk.DEATHS.get(n) <= 200; n++) {
      assertThat(curve.frequency(source, areaM2, n))
          .as("N = %s", SocietalRisk.DEATHS.get(n))
          .isCloseTo(atLeast[n], withinPercentage(4));
    }
    assertThat(curve.frequency(source, areaM2, SocietalRisk.DEATHS.indexOf(500))).isZero();
  }

  @Test
  void aRouteTakesItsPlacesFromTheNearestPoint() {
    Centreline line =
        new Centreline(
            new Spot(0, 0),
            new Spot(0, 1),
            Phase.LANDING,
            List.of(new Spot(0, -1000), new Spot(500, -1000)));

    assertThat(line.locate(new Spot(30, 700))).isEqualTo(new GeoPoint.Offset(700, 30));
    assertThat(line.locate(new Spot(9000, -980))).isEqualTo(new GeoPoint.Offset(-10_000, 20));
    assertThat(line.locate(new Spot(-30, -1040))).isEqualTo(new GeoPoint.Offset(-1000, -50));
  }

  @ParameterizedTest
  @CsvSource({
    "LANDING,C,0.1306,0.2355,0.4393",
    "LANDING,D,0.0866,0.4408,0.3239",
    "TAKEOFF,C,0,0.5110,0.2755",
    "TAKEOFF,D,0,0.4234,0.4201"
  })
  void excursionsHaveTheSharesOfTheirFit(
      Phase phase, ExcursionLaw.Size size, double undershoot, double overrun, double veerOff) {
    RunwayExcursions runway =
        new RunwayExcursions(phase == Phase.LANDING ? LANDING : TAKEOFF, size, 45, 0);

    assertThat(runway.shares().undershoot()).isCloseTo(undershoot, withinPercentage(0.1));
    assertThat(runway.shares().overrun()).isCloseTo(overrun, withinPercentage(0.1));
    assertThat(runway.shares().veerOff()).isCloseTo(veerOff, withinPercentage(0.1));
    // With one person in every cell, each accident exposes one.
    List<Settlement> everywhere =
        IntStream.range(0, 3600)
            .mapToObj(i -> cell(-2000 + 200 * (i % 60), -3000 + 200 * (i / 60), 200, 1))
            .toList();
    assertThat(runway.exposure(new Population(everywhere, PLANE)))
        .isCloseTo(1, withinPercentage(0.1));
  }

  private static double deaths(double[][] people, Spot site, double halfM) {
    double deaths = 0;
    double x = (site.eastM() + 4200) / 100;
    double y = (site.northM() + 4000) / 100;
    double half = halfM / 100;
    for (int east = (int) Math.max(0, x - half); east < Math.min(40, x + half); east++) {
      for (int north = (int) Math.max(0, y - half); north < Math.min(40, y + half); north++) {
        deaths +=
            people[east][north]
                * (Math.min(east + 1, x + half) - Math.max(east, x - half))
                * (Math.min(north + 1, y + half) - Math.max(north, y - half));
      }
    }
    return deaths;
  }

  private static Settlement cell(double eastM, double northM, double sideM, double people) {
    return new Settlement(PLANE.place(new Spot(eastM, northM)), sideM, sideM, people, 1, null);
  }
}
