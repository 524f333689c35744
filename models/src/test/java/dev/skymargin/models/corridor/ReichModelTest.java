package dev.skymargin.models.corridor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.aircraft.AircraftSize;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/**
 * Validation against CARSAMMA 2003, for Santiago–Lima in December 2002, unless a test says
 * otherwise.
 */
class ReichModelTest {
  @Test
  void theGrossErrorShareOfACleanRecord() {
    assertThat(LateralErrors.grossErrorShare(0, 22_255))
        .isCloseTo(1.346e-4, withinPercentage(0.05));
  }

  @Test
  void theLateralOverlap() {
    assertThat(new LateralErrors(10, 1.346e-4).lateralOverlap(50, 157.17))
        .isCloseTo(7.0795e-8, withinPercentage(0.05));
  }

  @Test
  void theVerticalOverlap() {
    SortedMap<String, Long> fleet =
        new TreeMap<>(
            Map.of(
                "B763", 658L, "A320", 105L, "B742", 71L, "DC10", 64L, "B762", 55L, "MD11", 13L,
                "B744", 4L, "B752", 2L, "F900", 2L, "GLF4", 2L));

    assertThat(new VerticalOverlap(AltimetryError.published()).of(fleet, 51.9))
        .isCloseTo(0.504, withinPercentage(1));
  }

  @Test
  void theRisk() {
    ReichModel model =
        new ReichModel(
            7.0795e-8,
            0.504,
            new AircraftSize(168.76, 157.17, 51.9),
            new ReichModel.Speeds(455, 17.07, 87, 1.5),
            80);

    // The study's printed terms, rounded as they are, give its result only this closely.
    assertThat(model.sameDirectionRisk(0.028)).isCloseTo(7.335e-10, withinPercentage(3));
  }

  @Test
  void trafficWithNoKnownAltimetryTakesTheHighestRegionalOverlap() {
    assertThat(
            new VerticalOverlap(AltimetryError.published())
                .of(new TreeMap<>(Map.of("A388", 5L)), 79))
        .isEqualTo(0.57);
  }

  /** By the definition: at the bound, k errors or fewer have a chance of 5%. */
  @Property(seed = "1", tries = 100)
  void theGrossErrorShareIsTheClopperPearsonBound(
      @ForAll @IntRange(max = 40) int errors,
      @ForAll @IntRange(min = 50, max = 2_000_000) int flights) {
    double share = LateralErrors.grossErrorShare(errors, flights);
    double term = Math.exp(flights * Math.log1p(-share));
    double chance = term;
    for (int k = 1; k <= errors; k++) {
      term *= (flights - k + 1.0) / k * share / (1 - share);
      chance += term;
    }

    assertThat(chance).isCloseTo(0.05, withinPercentage(0.01));
  }

  /** Against the convolution of the two densities, summed in small steps. */
  @Property(seed = "2", tries = 20)
  void theClosedFormOfTheLateralOverlapIsAConvolution(
      @ForAll @IntRange(min = 1, max = 10) int rnpNm,
      @ForAll @IntRange(min = 15, max = 100) int spacingNm,
      @ForAll @IntRange(max = 1000) int grossPerMillion) {
    double gross = grossPerMillion / 1e6;
    double core = rnpNm / -Math.log(0.05);
    DoubleUnaryOperator density =
        y ->
            (1 - gross) / (2 * core) * Math.exp(-Math.abs(y) / core)
                + gross / (2 * spacingNm) * Math.exp(-Math.abs(y) / spacingNm);
    double mass = 0;
    double overlap = 0;
    for (int step = -300_000; step < 300_000; step++) {
      double y = (step + 0.5) * 0.005;
      mass += 0.005 * density.applyAsDouble(y);
      overlap += 0.005 * density.applyAsDouble(y) * density.applyAsDouble(y - spacingNm);
    }

    assertThat(mass).isCloseTo(1, withinPercentage(0.01));
    assertThat(new LateralErrors(rnpNm, gross).lateralOverlap(spacingNm, 200))
        .isCloseTo(400 * 0.3048 / 1852 * overlap, withinPercentage(0.01));
  }
}
