package dev.skymargin.models.corridor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvidenceTest {
  /** Halves of the 0.95 quantiles of chi-square with 2(n + 1) degrees of freedom. */
  @ParameterizedTest
  @CsvSource({"0,2.9957", "1,4.7439", "4,9.1535", "49,62.171", "19999,20233.2"})
  void poissonBounds(double count, double bound) {
    assertThat(Evidence.upperCount(count)).isCloseTo(bound, withinPercentage(0.002));
  }

  @Test
  void flightsNeededAreThoseThatBringTheBoundDown() {
    // ln 0.05 / ln(1 − 1e-4) is 29,955.8, and the rule for one event gives 47,437.
    assertThat(Evidence.flightsNeeded(0, 1000, share -> share, 1e-4)).isEqualTo(28_956);
    assertThat(Evidence.flightsNeeded(1, 1000, share -> share, 1e-4))
        .isCloseTo(46_437, withinPercentage(0.01));
    assertThat(Evidence.flightsNeeded(0, 1000, share -> 2e-4 + share, 1e-4)).isNull();
  }

  @Test
  void theOverlapOfTwoLevelsMatchesADirectConvolution() {
    double[] density = new double[1201];
    for (int z = 0; z < density.length; z++) {
      for (double keepingFt = -3000; keepingFt <= 3000; keepingFt += 0.5) {
        double keeping =
            (1 - 1.1e-5) * Math.exp(-Math.abs(keepingFt) / 22.3) / 44.6
                + 1.1e-5 * Math.exp(-Math.abs(keepingFt) / 123.9) / 247.8;
        density[z] +=
            0.5
                * keeping
                * Math.exp(-Math.pow(5 * (z - 600) - keepingFt - 52.92, 2) / (2 * 47.91 * 47.91))
                / (47.91 * Math.sqrt(2 * Math.PI));
      }
    }
    double direct =
        2 * 40 * 5 * IntStream.range(0, 1001).mapToDouble(z -> density[z] * density[z + 200]).sum();

    assertThat(
            new VerticalOverlap(AltimetryError.published())
                .ofNextLevel(new TreeMap<>(Map.of("A320", 1L)), 40))
        .isCloseTo(direct, withinPercentage(0.1));
  }
}
