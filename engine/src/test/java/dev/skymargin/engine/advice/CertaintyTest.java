package dev.skymargin.engine.advice;

import static dev.skymargin.engine.MonteCarlo.Z95;
import static dev.skymargin.engine.MonteCarlo.assertAgrees;
import static dev.skymargin.engine.MonteCarlo.gamma;
import static dev.skymargin.engine.MonteCarlo.multiple;
import static dev.skymargin.engine.MonteCarlo.term;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.MonteCarlo;
import dev.skymargin.models.numerics.Normal;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterCount;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.interpolation.NevilleInterpolator;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.junit.jupiter.api.Test;

/** Against closed forms, and against a plain Monte Carlo that edits the site file for each draw. */
class CertaintyTest {

  private static final String SCHOOL = "individual-risk/school";
  private static final String AIRPORT = Driver.AIRPORT + Driver.EVENTS + "windows: [365d]\n";
  private static final String CORRIDOR = Driver.CORRIDOR + Driver.EVENTS + "windows: [30d]\n";

  @Test
  void oneClassWithACertainAreaIsLogNormal() {
    double value = find(AIRPORT, jets(AIRPORT), SCHOOL).value();
    String yaml =
        AIRPORT
            + "uncertainty: {crashRates: 9, crashRates.jet-2-4: 4, destroyedArea: 1}\n"
            + "limits: {individual-risk: "
            + 2 * value
            + "}";
    Certainty school = find(yaml, jets(yaml), SCHOOL);

    assertThat(school.low()).isCloseTo(value / 4, withinPercentage(0.1));
    assertThat(school.high()).isCloseTo(value * 4, withinPercentage(0.1));
    // Twice the value is half way to the 95% point.
    assertThat(school.chanceOver())
        .isCloseTo(Normal.STANDARD.upTo(-Z95 / 2), withinPercentage(0.1));
    Certainty.Effect rate = school.terms().get(0);
    assertThat(List.of(rate.term(), rate.factorBy()))
        .containsExactly("crashRates.jet-2-4", "the site");
    assertThat(rate.elasticity()).isCloseTo(1, withinPercentage(1e-4));
    assertThat(rate.reachesLimitAt()).isCloseTo(2, withinPercentage(1e-4));
    assertThat(find(yaml, jets(yaml), SCHOOL)).isEqualTo(school);
  }

  @Test
  void aPinnedTermIsCertainAndAWrongFactorIsRefused() {
    String yaml = AIRPORT + "fixed: {crash-rate: 1e-6, destroyed-area: 5000}";
    Certainty school = find(yaml, jets(yaml), SCHOOL);
    assertThat(school.terms()).isEmpty();
    assertThat(List.of(school.low(), school.high())).containsOnly(school.value());
    assertThatThrownBy(() -> Driver.site(AIRPORT + "uncertainty: {crashRate: 2}"))
        .hasMessageContaining("did you mean crashRates?");
    assertThatThrownBy(() -> Driver.site(AIRPORT + "uncertainty: {crashRates: 0.5}"))
        .hasMessageContaining("not between 1 and 1000");
  }

  @Test
  void aFigureThatNoTermEntersHasNoIntervalAndNoChance() {
    String yaml = AIRPORT + "consequences: {}";
    Certainty local = find(yaml, jets(yaml), "local-risk/school");

    assertThat(Arrays.asList(local.low(), local.high(), local.chanceOver())).containsOnlyNulls();
  }

  /** Each class's risk is assessed by a monitor, with masses that give a ladder of areas. */
  @Test
  void aMixedFleetAgreesWithAMonteCarlo() {
    List<String> types = List.of("XAAA", "XBBB", "XCCC");
    List<String> classes = List.of("jet-2-4", "executive-jet", "turboprop-t1");
    double[] massesKg = {50_000, 9_000, 23_000};
    long[] counts = {20_000, 3_000, 9_000};
    double[] lnAreas = IntStream.rangeClosed(-6, 6).mapToDouble(step -> 0.2 * step).toArray();
    IntFunction<MovementCount> traffic =
        i -> count("27", Operation.landing, types.get(i), counts[i]);
    DoubleFunction<String> site =
        lnArea ->
            AIRPORT
                + IntStream.range(0, 3)
                    .mapToObj(
                        i ->
                            types.get(i)
                                + ": {class: "
                                + classes.get(i)
                                + ", mtowKg: "
                                + massesKg[i] * Math.exp(lnArea / 0.474)
                                + "}")
                    .collect(Collectors.joining(", ", "aircraft: {", "}\n"));
    List<UnivariateFunction> risks =
        IntStream.range(0, 3)
            .<UnivariateFunction>mapToObj(
                i ->
                    new SplineInterpolator()
                        .interpolate(
                            lnAreas,
                            Arrays.stream(lnAreas)
                                .map(
                                    lnArea ->
                                        new Driver(site.apply(lnArea))
                                            .send(traffic.apply(i))
                                            .value(SCHOOL))
                                .toArray()))
            .toList();
    double limit = 1.3 * (risks.get(0).value(0) + risks.get(1).value(0) + risks.get(2).value(0));
    String yaml = site.apply(0) + "limits: {individual-risk: " + limit + "}";
    Certainty school =
        find(
            yaml,
            new Driver(yaml).send(IntStream.range(0, 3).mapToObj(traffic).toList()).tick(),
            SCHOOL);

    assertAgrees(
        school,
        random -> {
          double lnArea = Math.max(-1.2, Math.min(1.2, Math.log(multiple(random, 1.5))));
          return multiple(random, 2) * risks.get(0).value(lnArea)
              + multiple(random, 3) * risks.get(1).value(lnArea)
              + multiple(random, 3) * risks.get(2).value(lnArea);
        });
    double lnArea = Math.log(term(school, "destroyedArea").reachesLimitAt());
    assertThat(risks.get(0).value(lnArea) + risks.get(1).value(lnArea) + risks.get(2).value(lnArea))
        .isCloseTo(limit, withinPercentage(0.3));
  }

  @Test
  void aZoneIsTracedAtTheRatesOwnQuantiles() {
    String zoned =
        AIRPORT.replace("zones: []", "zones: [1e-6]") + "uncertainty: {destroyedArea: 1}\n";
    String zone = "zone-length/27@1e-6";
    DoubleUnaryOperator lengthM =
        multiple ->
            Driver.figure(
                    jets(zoned + "crashRates: {jet-2-4: " + 0.2 * multiple + "}"), zone, "365d")
                .getValue();
    String yaml =
        zoned
            + "crashRates: {jet-2-4: 0.2}\nlimits: {"
            + zone
            + ": "
            + lengthM.applyAsDouble(1.5)
            + "}";
    Certainty length = find(yaml, jets(yaml), zone);

    assertThat(length.low()).isCloseTo(lengthM.applyAsDouble(0.5), withinPercentage(1));
    assertThat(length.high()).isCloseTo(lengthM.applyAsDouble(2), withinPercentage(1));
    assertThat(length.chanceOver())
        .isCloseTo(Normal.STANDARD.upTo(-Z95 * Math.log(1.5) / Math.log(2)), withinPercentage(3));
  }

  @Test
  void runwaySharesAreListedWithTheRangeOverAllOfThem() {
    String yaml = AIRPORT + "runwayShares: {09: 1, 27: 3}";
    BiFunction<String, String, Assessment> flown =
        (landing, takeoff) ->
            new Driver(yaml)
                .send(
                    count(landing, Operation.landing, "A320", 9000),
                    count(takeoff, Operation.takeoff, "A320", 9000))
                .tick();

    // The school lies east of the runway.
    assertThat(find(yaml, flown.apply(null, null), SCHOOL).assumed())
        .singleElement()
        .satisfies(
            shares -> {
              assertThat(shares.assumption()).isEqualTo("runwayShares");
              assertThat(shares.high())
                  .isCloseTo(
                      Driver.figure(flown.apply("27", "09"), SCHOOL, "365d").getValue(),
                      withinPercentage(1e-6));
              assertThat(shares.low())
                  .isCloseTo(
                      Driver.figure(flown.apply("09", "27"), SCHOOL, "365d").getValue(),
                      withinPercentage(1e-6));
            });
    assertThat(find(yaml, flown.apply("27", "27"), SCHOOL).assumed()).isEmpty();
    // Landings that name their runway say nothing of the take-offs.
    assertThat(find(yaml, flown.apply("09", null), SCHOOL).assumed().get(0).high())
        .isCloseTo(
            Driver.figure(flown.apply("09", "09"), SCHOOL, "365d").getValue(),
            withinPercentage(1e-6));
  }

  @Test
  void aCorridorAgreesWithAMonteCarloOfItsGammaAndBetaLaws() {
    Assessment present = passings(CORRIDOR);
    Function<String, Double> value = label -> Driver.figure(present, label, "30d").getValue();
    double pairs = value.apply("proximate-pairs/same");
    double stacked = value.apply("vertical-pairs/same");
    double flights = value.apply("monitored-flights");
    assertThat(List.of(pairs, stacked)).allMatch(count -> count >= 10);
    // The risk is a parabola in the share of gross errors.
    double[] shares = {1e-4, 0.01, 0.05};
    UnivariateFunction lateral =
        new NevilleInterpolator()
            .interpolate(
                shares,
                Arrays.stream(shares)
                    .map(
                        share ->
                            Driver.figure(
                                    passings(
                                        CORRIDOR + "fixed: {gross-error-share: " + share + "}"),
                                    "lateral-risk",
                                    "30d")
                                .getValue())
                    .toArray());
    double technical = value.apply("vertical-risk");
    double operational = value.apply("operational-vertical-risk");
    String yaml =
        CORRIDOR
            + "limits: {lateral-risk: "
            + value.apply("lateral-risk") / 3
            + ", vertical-risk: "
            + technical
            + ", total-vertical-risk: "
            + operational
            + "}";
    Assessment judged = passings(yaml);

    assertAgrees(
        find(yaml, judged, "lateral-risk"),
        random ->
            gamma(random, pairs + 1)
                / pairs
                * lateral.value(1 - Math.pow(random.nextDouble(), 1 / flights)));
    assertAgrees(
        find(yaml, judged, "vertical-risk"),
        random ->
            gamma(random, stacked + 1)
                / stacked
                * multiple(random, 2)
                * multiple(random, 3)
                * technical);
    assertAgrees(
        find(yaml, judged, "total-vertical-risk"),
        random ->
            gamma(random, stacked + 1)
                / stacked
                * multiple(random, 2)
                * (multiple(random, 3) * technical + operational));
  }

  @Test
  void aDroneRegionAgreesWithAMonteCarlo() {
    List<String> categories =
        List.of("fixed-wing", "rotorcraft", "balloon", "glider", "hems", "uas");
    List<RegisterCount> counts =
        categories.stream()
            .map(category -> new RegisterCount(Driver.START, category, 1000L, "IT"))
            .toList();
    String site = Driver.DRONES + Driver.EVENTS;
    Driver monitor = new Driver(site).send(counts);
    List<Double> parts =
        categories.stream()
            .map(category -> monitor.value("mid-air-rate-by-class/matrice-600-pro/" + category))
            .toList();
    String yaml =
        site + "limits: {mid-air-rate: " + 2 * monitor.value("mid-air-rate/matrice-600-pro") + "}";
    Certainty rate =
        find(yaml, new Driver(yaml).send(counts).tick(), "mid-air-rate/matrice-600-pro");

    assertAgrees(
        rate,
        random ->
            parts.stream()
                .mapToDouble(part -> part * multiple(random, 2) * multiple(random, 3))
                .sum());
    assertThat(term(rate, "hoursPerYear.uas").elasticity())
        .isCloseTo(parts.get(5) / rate.value(), withinPercentage(0.01));
    assertThat(rate.terms().get(0).term())
        .isEqualTo("shareBelow120m." + categories.get(parts.indexOf(Collections.max(parts))));
  }

  private static Certainty find(String yaml, Assessment present, String figure) {
    return MonteCarlo.find(Driver.site(yaml), present, figure);
  }

  private static Assessment jets(String yaml) {
    return new Driver(yaml).send(count("27", Operation.landing, "A320", 20_000)).tick();
  }

  private static MovementCount count(String runway, Operation operation, String type, long count) {
    return new MovementCount(
        Driver.START, Driver.hour(24 * 365), operation, count, "XTST", runway, null, type, null);
  }

  private static Assessment passings(String yaml) {
    Driver monitor = new Driver(yaml);
    for (int i = 0; i < 20; i++) {
      Instant time = Driver.hour(12L * i);
      monitor.send(
          Driver.report(time, "A" + i, "AG").setNext("AE").build(),
          Driver.report(time, "B" + i, "BG").setNext("BE").build(),
          Driver.report(time, "C" + i, "AG").setNext("AE").setLevel(360).build());
    }
    return monitor.send(new HeightDeviation(Driver.hour(12), "A1", "A", 90.0, 2, "E", "AG")).tick();
  }
}
