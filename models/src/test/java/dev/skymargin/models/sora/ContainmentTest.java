package dev.skymargin.models.sora;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.models.sora.Containment.Level;
import dev.skymargin.models.sora.Containment.Surroundings;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContainmentTest {
  /**
   * Tables 8 to 13 row by row, as the annex prints them, for SAIL I and II, III, IV, V and VI. X is
   * out of scope. Each column is tried at the most people that it allows.
   */
  @ParameterizedTest
  @CsvSource({
    "1,25,true,1e6/1e6 1e6/400000 49999/39999,HML MLL LLL LLL LLL",
    "3,35,true,1e6/1e6 1e6/400000 49999/39999 4999/39999,XHML XMLL MLLL LLLL LLLL",
    "3,35,false,1e6/1e6 49999/400000 4999/39999 499/39999,XHML XMLL MLLL LLLL LLLL",
    "8,75,false,1e6/1e6 49999/400000 4999/39999 499/39999 49/39999,XXHML XXMLL XMLLL MLLLL LLLLL",
    "20,120,false,1e6/1e6 49999/400000 4999/39999 499/39999 49/39999,XXXHM XXXML XXMLL XMLLL MLLLL",
    "40,200,false,1e6/1e6 49999/400000 4999/39999 499/39999 49/39999,XXXXH XXXXM XXXML XXMLL XMLLL"
  })
  void everyCellAndEdge(
      double sizeM, double speedMs, boolean sheltered, String columns, String rows) {
    List<double[]> limits =
        Stream.of(columns.split(" "))
            .map(pair -> Stream.of(pair.split("/")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    Sora.Operation drone = drone(sizeM, speedMs, 5);
    for (int sail = 1; sail <= 6; sail++) {
      String row = rows.split(" ")[Math.max(0, sail - 2)];
      for (int column = 0; column < limits.size(); column++) {
        double people = limits.get(column)[0];
        double assembly = limits.get(column)[1];

        assertThat(level(drone, sail, 0, people, assembly, sheltered))
            .isEqualTo(level(row.charAt(column)));
        if (column > 0 && people < 1e6) {
          assertThat(level(drone, sail, 0, people + 1, 0, sheltered))
              .isEqualTo(level(row.charAt(column - 1)));
        }
      }
      assertThat(level(drone, sail, 0, 0, 40_000, sheltered)).isEqualTo(level(row.charAt(1)));
      assertThat(level(drone, sail, 0, 0, 400_001, sheltered)).isEqualTo(level(row.charAt(0)));
    }
  }

  @Test
  void theExampleOfTheAnnex() {
    for (double people : new double[] {1000, 4000}) {
      Containment containment =
          Containment.of(drone(2.5, 30, 20), 3, 0, new Surroundings(people, 0, true));

      assertThat(containment.level()).isEqualTo(Level.LOW);
      assertThat(String.join("\n", containment.steps()))
          .contains("5.4 km", "under 50,000 people/km²", "under 40,000 people", "table 9");
    }
  }

  @Test
  void theAdjacentAreaIsThreeMinutesWithinFiveAndThirtyFiveKilometres() {
    assertThat(Stream.of(10.0, 30.0, 200.0).map(Containment::adjacentAreaKm))
        .containsExactly(5.0, 5.4, 35.0);
  }

  @Test
  void aLightDroneOrAWideBufferNeedsLess() {
    assertThat(level(drone(1, 20, 0.249), 1, 0, 1e6, 1e6, true)).isEqualTo(Level.LOW);
    assertThat(level(drone(1, 20, 0.25), 1, 1000, 10, 1e6, true)).isEqualTo(Level.HIGH);
    assertThat(level(drone(1, 20, 4), 1, 1001, 10, 1e6, true)).isEqualTo(Level.LOW);
    assertThat(level(drone(1, 20, 4), 1, 5000, 1e6, 0, true)).isEqualTo(Level.MEDIUM);
    assertThat(level(drone(1, 20, 4), 1, 5001, 1e6, 0, true)).isEqualTo(Level.LOW);
  }

  @Test
  void withNoDensityThereIsNoLevelButEachChoiceIsListed() {
    Containment containment =
        Containment.of(drone(2.5, 30, 20), 2, 0, new Surroundings(null, 0, false));

    assertThat(containment.level()).isNull();
    assertThat(String.join("\n", containment.steps()))
        .containsSubsequence("low", "under 500 ", "medium", "under 5,000", "high", "under 50,000");
  }

  private static Sora.Operation drone(double sizeM, double speedMs, double massKg) {
    return SoraTest.operation(sizeM, speedMs, massKg, 1, AirRisk.A, Map.of());
  }

  private static Level level(
      Sora.Operation drone,
      int sail,
      double bufferM,
      double people,
      double assembly,
      boolean sheltered) {
    return Containment.of(drone, sail, bufferM, new Surroundings(people, assembly, sheltered))
        .level();
  }

  private static Level level(char cell) {
    return Level.values()["LMHX".indexOf(cell)];
  }
}
