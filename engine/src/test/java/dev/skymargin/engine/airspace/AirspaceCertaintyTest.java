package dev.skymargin.engine.airspace;

import static dev.skymargin.engine.MonteCarlo.assertAgrees;
import static dev.skymargin.engine.MonteCarlo.find;
import static dev.skymargin.engine.MonteCarlo.gamma;
import static dev.skymargin.engine.MonteCarlo.multiple;
import static dev.skymargin.engine.airspace.Flights.SITE;
import static dev.skymargin.engine.airspace.Flights.through;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.advice.Certainty;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.HeightDeviation;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Against the equations of the model, written out again from the counts and the sizes. */
class AirspaceCertaintyTest {
  private static final double FEET_PER_NM = 1852 / 0.3048;
  private static final List<String> GEOMETRIES = List.of("same", "crossing", "opposite");

  @Test
  void theRisksAgreeWithAMonteCarloOfThePassings() {
    Driver monitor = new Watched(SITE).load(Flights.random(new Random(3), 90)).monitor;
    monitor.send(new HeightDeviation(Driver.minute(5), "Ca00001", "XUIR", 1.0, 0, "E", null));
    String yaml =
        SITE
            + "limits: {vertical-risk: %s, total-vertical-risk: %s}"
                .formatted(
                    2 * monitor.value("vertical-risk"),
                    1.05 * monitor.value("total-vertical-risk"));
    Assessment present = monitor.apply(yaml).tick();
    ToDoubleFunction<String> value = label -> Driver.figure(present, label, "1d").getValue();
    double hours = value.applyAsDouble("flight-hours");
    double width = value.applyAsDouble("mean-diameter") / FEET_PER_NM;
    double perHour = 1.5 / (2 * value.applyAsDouble("mean-height") / FEET_PER_NM);
    double[] counts =
        GEOMETRIES.stream().mapToDouble(each -> value.applyAsDouble("passings/" + each)).toArray();
    double[] reich =
        GEOMETRIES.stream()
            .mapToDouble(
                each ->
                    2
                        / hours
                        * (Math.max(
                                value.applyAsDouble("overlaps-seen/" + each),
                                width * value.applyAsDouble("passings/" + each))
                            + perHour
                                / 3600
                                * Math.max(
                                    value.applyAsDouble("overlap-time/" + each),
                                    width * width * value.applyAsDouble("passing-time/" + each))))
            .toArray();
    assertThat(Arrays.stream(counts).min().orElseThrow()).isPositive();
    ToDoubleFunction<Random> perOverlap =
        random -> {
          double sum = 0;
          for (int i = 0; i < counts.length; i++) {
            sum += reich[i] * gamma(random, counts[i] + 1) / counts[i];
          }
          return sum;
        };
    double nextLevel = value.applyAsDouble("vertical-overlap/1000");
    double wrongLevel = value.applyAsDouble("vertical-overlap") / 3600 / hours;

    assertAgrees(
        find(Driver.site(yaml), present, "vertical-risk"),
        random -> perOverlap.applyAsDouble(random) * nextLevel * multiple(random, 3));
    assertAgrees(
        find(Driver.site(yaml), present, "total-vertical-risk"),
        random ->
            perOverlap.applyAsDouble(random) * (nextLevel * multiple(random, 3) + wrongLevel));
  }

  @Test
  void theRateOfLossesHasTheLawOfItsCountAndTheCountItselfNone() {
    String yaml = SITE + "limits: {separation-losses: 0.5, separation-loss-rate: 15}";
    Assessment present =
        new Watched(yaml)
            .load(through("aaaaa1", 600, 0, 90, 35_000), through("aaaaa2", 600, 3704, 270, 35_300))
            .monitor
            .tick();
    Certainty rate = find(Driver.site(yaml), present, "separation-loss-rate");

    // One loss in eight minutes of flight. These are the 5% and 95% points of Gamma(2), and its
    // tail beyond 2.
    assertThat(rate.low()).isCloseTo(0.35536 * 7.5, withinPercentage(0.5));
    assertThat(rate.high()).isCloseTo(4.7439 * 7.5, withinPercentage(0.5));
    assertThat(rate.chanceOver()).isCloseTo(3 * Math.exp(-2), withinPercentage(0.5));
    assertThat(find(Driver.site(yaml), present, "separation-losses").high()).isNull();
  }
}
