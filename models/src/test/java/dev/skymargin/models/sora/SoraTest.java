package dev.skymargin.models.sora;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.models.sora.Mitigation.Robustness;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables here, 0 is outside SORA. */
class SoraTest {
  @ParameterizedTest
  @CsvSource({
    "0,4.99,2 3 4 5 6",
    "5,49.9,3 4 5 6 7",
    "50,499,4 5 6 7 8",
    "500,4999,5 6 7 8 9",
    "5000,49999,6 7 8 9 10",
    "50000,1e6,7 8 0 0 0",
    "-1,-1,1 1 2 3 3"
  })
  void everyCellAndEdgeOfVersion25(double fewest, double most, String row) {
    double[] sizesM = {0.1, 1, 3, 8, 20, 40};
    double[] speedsMs = {1, 25, 35, 75, 120, 200};
    for (double people : new double[] {fewest, most}) {
      Sora.Ground ground = people < 0 ? Sora.Ground.CONTROLLED : Sora.Ground.OPEN;
      for (int column = 0; column < 5; column++) {
        double[][] drones = {
          {sizesM[column + 1], speedsMs[column + 1]},
          {sizesM[column] + 0.001, 1},
          {0.1, speedsMs[column] + 0.001}
        };
        for (double[] drone : drones) {
          assertThat(
                  intrinsic(
                      new Sora.Operation(
                          SoraVersion.V2_5,
                          drone[0],
                          drone[1],
                          2,
                          1,
                          ground,
                          people,
                          false,
                          AirRisk.B,
                          Map.of())))
              .isEqualTo(cell(row, column));
        }
      }
      assertThat(
              intrinsic(
                  new Sora.Operation(
                      SoraVersion.V2_5,
                      40.01,
                      1,
                      2,
                      1,
                      ground,
                      people,
                      false,
                      AirRisk.B,
                      Map.of())))
          .isZero();
      assertThat(
              intrinsic(
                  new Sora.Operation(
                      SoraVersion.V2_5,
                      1,
                      200.1,
                      2,
                      1,
                      ground,
                      people,
                      false,
                      AirRisk.B,
                      Map.of())))
          .isZero();
      assertThat(
              intrinsic(
                  new Sora.Operation(
                      SoraVersion.V2_5,
                      0.2,
                      25,
                      0.25,
                      1,
                      ground,
                      people,
                      false,
                      AirRisk.B,
                      Map.of())))
          .isEqualTo(people < 50_000 ? 1 : 7);
      assertThat(
              intrinsic(
                  new Sora.Operation(
                      SoraVersion.V2_5,
                      0.2,
                      25,
                      0.251,
                      1,
                      ground,
                      people,
                      false,
                      AirRisk.B,
                      Map.of())))
          .isEqualTo(cell(row, 0));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "CONTROLLED,true,1 2 3 4",
    "CONTROLLED,false,1 2 3 4",
    "SPARSE,true,2 3 4 5",
    "SPARSE,false,3 4 5 6",
    "POPULATED,true,4 5 6 8",
    "POPULATED,false,5 6 8 10",
    "GATHERING,true,7 0 0 0",
    "GATHERING,false,8 0 0 0"
  })
  void everyCellAndEdgeOfVersion20(Sora.Ground ground, boolean inSight, String row) {
    double[] sizesM = {0.1, 1, 3, 8, 99};
    double[] energiesJ = {1, 700, 34_000, 1_084_000, 1e9};
    for (int column = 0; column < 4; column++) {
      for (double[] drone :
          new double[][] {
            {sizesM[column + 1], energiesJ[column + 1]},
            {sizesM[column] + 0.001, 1},
            {0.1, energiesJ[column] + 1}
          }) {
        assertThat(
                intrinsic(
                    new Sora.Operation(
                        SoraVersion.V2_0,
                        drone[0],
                        1,
                        0.2,
                        drone[1],
                        ground,
                        0,
                        inSight,
                        AirRisk.B,
                        Map.of())))
            .isEqualTo(cell(row, column));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-1,1,1 2 4 6",
    "1,2,1 2 4 6",
    "10,3,2 2 4 6",
    "100,4,3 3 4 6",
    "1000,5,4 4 4 6",
    "1e4,6,5 5 5 6",
    "1e5,7,6 6 6 6"
  })
  void everySail(double people, int groundClass, String row) {
    for (AirRisk air : AirRisk.values()) {
      Sora sora =
          Sora.of(
              new Sora.Operation(
                  SoraVersion.V2_5,
                  1,
                  1,
                  2,
                  1,
                  people < 0 ? Sora.Ground.CONTROLLED : Sora.Ground.OPEN,
                  people,
                  false,
                  air,
                  Map.of()));
      assertThat(List.of(sora.finalGroundRisk(), sora.sail()))
          .containsExactly(groundClass, cell(row, air.ordinal()));
    }
    assertThat(
            Sora.of(
                    new Sora.Operation(
                        SoraVersion.V2_5,
                        2,
                        1,
                        2,
                        1,
                        Sora.Ground.GATHERING,
                        0,
                        false,
                        AirRisk.A,
                        Map.of()))
                .outside())
        .contains("certified");
  }

  /**
   * An 8 m drone over populated ground is class 7 under 2.5, with a floor of 2, and class 8 under
   * 2.0, with a floor of 3.
   */
  @ParameterizedTest
  @CsvSource({
    "V2_5,M1A=LOW,6",
    "V2_5,M1A=MEDIUM,5",
    "V2_5,M1B=MEDIUM,6",
    "V2_5,M1B=HIGH,5",
    "V2_5,M1C=LOW,6",
    "V2_5,M2=MEDIUM,6",
    "V2_5,M2=HIGH,5",
    "V2_5,M1A=LOW M1B=HIGH M1C=LOW,3",
    "V2_5,M1A=LOW M1B=HIGH M1C=LOW M2=HIGH,2",
    "V2_0,M3=NONE,9",
    "V2_0,M3=LOW,9",
    "V2_0,M3=MEDIUM,8",
    "V2_0,M3=HIGH,7",
    "V2_0,M1=LOW,8",
    "V2_0,M1=MEDIUM,7",
    "V2_0,M1=HIGH,5",
    "V2_0,M2=LOW,9",
    "V2_0,M2=MEDIUM,8",
    "V2_0,M2=HIGH,7"
  })
  void everyMitigation(SoraVersion version, String given, int finalClass) {
    Map<Mitigation, Robustness> mitigations =
        Stream.of(given.split(" "))
            .map(each -> each.split("="))
            .collect(
                Collectors.toMap(
                    each -> Mitigation.valueOf(each[0]), each -> Robustness.valueOf(each[1])));
    assertThat(
            Sora.of(
                    new Sora.Operation(
                        version,
                        8,
                        1,
                        50,
                        1,
                        Sora.Ground.OPEN,
                        1000,
                        false,
                        AirRisk.B,
                        mitigations))
                .finalGroundRisk())
        .isEqualTo(finalClass);
  }

  @Test
  void noMitigationGoesBelowControlledGroundUnder25() {
    Sora overFewPeople =
        Sora.of(
            operation(
                20,
                100,
                600,
                1,
                AirRisk.A,
                Map.of(Mitigation.M1A, Robustness.LOW, Mitigation.M1B, Robustness.HIGH)));
    Sora controlled =
        Sora.of(operation(20, 100, 600, -1, AirRisk.A, Map.of(Mitigation.M2, Robustness.HIGH)));

    assertThat(overFewPeople.finalGroundRisk()).isEqualTo(3);
    assertThat(overFewPeople.steps()).anyMatch(step -> step.contains("table B.3"));
    assertThat(controlled.sail()).isEqualTo(2);
    assertThat(controlled.steps())
        .anyMatch(step -> step.contains("principle 8: the stricter reading"));
  }

  @Test
  void under20OnlyM1StopsThereAndThoseOf25EarnNothing() {
    assertThat(
            Sora.of(
                    new Sora.Operation(
                        SoraVersion.V2_0,
                        8,
                        1,
                        50,
                        1,
                        Sora.Ground.SPARSE,
                        0,
                        true,
                        AirRisk.A,
                        Map.of(
                            Mitigation.M1,
                            Robustness.HIGH,
                            Mitigation.M2,
                            Robustness.MEDIUM,
                            Mitigation.M3,
                            Robustness.MEDIUM,
                            Mitigation.M1A,
                            Robustness.MEDIUM,
                            Mitigation.M1B,
                            Robustness.HIGH)))
                .finalGroundRisk())
        .isEqualTo(2);
  }

  @Test
  void mediumShelterExcludesOperationalRestrictions() {
    for (Robustness restrictions : List.of(Robustness.MEDIUM, Robustness.HIGH)) {
      assertThatThrownBy(
              () ->
                  Sora.of(
                      operation(
                          3,
                          30,
                          20,
                          4000,
                          AirRisk.B,
                          Map.of(Mitigation.M1A, Robustness.MEDIUM, Mitigation.M1B, restrictions))))
          .hasMessageContaining("annex B.2");
    }
    assertThat(
            Sora.of(
                    operation(
                        3, 30, 20, 4000, AirRisk.B, Map.of(Mitigation.M1A, Robustness.MEDIUM)))
                .sail())
        .isEqualTo(3);
  }

  @Test
  void anAssemblyHasNoShelter() {
    for (Robustness shelter : List.of(Robustness.LOW, Robustness.MEDIUM)) {
      assertThatThrownBy(
              () ->
                  Sora.of(operation(1, 20, 4, 50_000, AirRisk.B, Map.of(Mitigation.M1A, shelter))))
          .hasMessageContaining("table B.2");
    }
    assertThat(Sora.of(operation(1, 20, 4, 50_000, AirRisk.B, Map.of())).sail()).isEqualTo(6);
  }

  @Test
  void airRiskByAirspaceAndSight() {
    assertThat(
            Stream.of(AirRisk.Airspace.values())
                .map(each -> each.risk(false).label() + each.risk(true).label()))
        .containsExactly("aa", "bb", "dd", "cc", "cd", "cd", "cc", "bc");
    BiFunction<SoraVersion, AirRisk, String> inSight =
        (version, air) ->
            Sora.of(
                    new Sora.Operation(
                        version, 1, 1, 2, 1, Sora.Ground.CONTROLLED, 0, true, air, Map.of()))
                .airRisk()
                .label();
    assertThat(
            Stream.of(AirRisk.values())
                .map(
                    air ->
                        inSight.apply(SoraVersion.V2_5, air)
                            + inSight.apply(SoraVersion.V2_0, air)))
        .containsExactly("aa", "bb", "bc", "cd");
  }

  @Test
  void theItalianBuffers() {
    assertThat(
            Stream.of(30.0, 30.1, 90.0, 120.0)
                .flatMap(
                    heightM ->
                        Stream.of(
                            Sora.italianBufferM(heightM, 10), Sora.italianBufferM(heightM, 25))))
        .containsExactly(10.0, 20.0, 15.0, 30.0, 20.0, 45.0, 25.0, 60.0);
    assertThat(Sora.italianBufferM(121, 1)).isNull();
  }

  /** Under 2.5. A negative density is controlled ground. */
  static Sora.Operation operation(
      double sizeM,
      double speedMs,
      double massKg,
      double people,
      AirRisk air,
      Map<Mitigation, Robustness> mitigations) {
    return new Sora.Operation(
        SoraVersion.V2_5,
        sizeM,
        speedMs,
        massKg,
        1,
        people < 0 ? Sora.Ground.CONTROLLED : Sora.Ground.OPEN,
        people,
        false,
        air,
        mitigations);
  }

  private static int intrinsic(Sora.Operation operation) {
    return requireNonNullElse(Sora.of(operation).intrinsicGroundRisk(), 0);
  }

  private static int cell(String row, int column) {
    return Integer.parseInt(row.split(" ")[column]);
  }
}
