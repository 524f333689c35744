package dev.skymargin.models.sora;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.Fall;
import java.util.DoubleSummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FootprintTest {
  @ParameterizedTest
  @CsvSource({"ROTOR,10,1.5,22.1,113.1,113.85", "WING,30,3,195.9,149.52,151.02"})
  void theVolumesAreThoseThatTheAnnexPrints(
      Footprint.Airframe airframe,
      double speedMs,
      double sizeM,
      double widthM,
      double heightM,
      double bufferM) {
    Footprint footprint = new Footprint(airframe, speedMs, 100, sizeM);

    assertThat(footprint.contingencyWidthM()).isCloseTo(widthM, withinPercentage(0.02));
    assertThat(footprint.contingencyHeightM()).isCloseTo(heightM, withinPercentage(0.005));
    assertThat(footprint.groundBufferM()).isCloseTo(bufferM, withinPercentage(0.005));
  }

  /** At rest, the operational volume is 1 m higher than the flight. */
  @ParameterizedTest
  @CsvSource({
    "500,200,400",
    "1000,400,1000",
    "2500,1000,2000",
    "5000,2000,4000",
    "10000,4000,5000",
    "20000,5000,10000"
  })
  void theGridIsThatOfTable4(double topFt, double upToM, double aboveM) {
    assertThat(new Footprint(Footprint.Airframe.ROTOR, 0, 0.3048 * topFt - 1.01, 1).gridM())
        .isEqualTo(upToM);
    assertThat(new Footprint(Footprint.Airframe.ROTOR, 0, 0.3048 * topFt - 0.99, 1).gridM())
        .isEqualTo(aboveM);
  }

  /** The manual of JARUS's CasEx prints whole square metres. */
  @ParameterizedTest
  @CsvSource({"1,3,25,5", "3,50,35,85", "8,400,75,878", "20,5000,150,8190", "40,10000,200,47875"})
  void theCriticalAreasAreThoseThatJarusPrints(
      double sizeM, double massKg, double speedMs, long printedM2) {
    assertThat(Math.round(CriticalArea.squareMetres(sizeM, massKg, speedMs))).isEqualTo(printedM2);
  }

  @Test
  void theLethalAreasOfTheBuiltInDronesAreAsMuchSmallerAsTheManualSays() {
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    for (Drone drone : Drone.BUILT_IN) {
      for (double heightM : new double[] {30, 60, 120}) {
        double radiusM = drone.body().radiusM();
        double speedMs = drone.body().speedMs();
        ratios.accept(
            CriticalArea.squareMetres(2 * radiusM, drone.massKg(), speedMs)
                / Fall.of(drone.massKg(), drone.frontalAreaM2(), speedMs, heightM)
                    .lethalAreaM2(radiusM));
      }
    }

    assertThat(ratios.getMin()).isCloseTo(1.3, withinPercentage(4));
    assertThat(ratios.getMax()).isCloseTo(3.7, withinPercentage(2));
  }
}
