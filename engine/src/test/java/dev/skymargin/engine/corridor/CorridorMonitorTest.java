package dev.skymargin.engine.corridor;

import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import org.junit.jupiter.api.Test;

class CorridorMonitorTest {
  private static final double LEG_NM = 111_319.49 / 1852;

  private final Driver driver =
      new Driver(CORRIDOR + EVENTS + "windows: [1d, 10d]\nwarmUp: 0\npriorFlights: 998");

  @Test
  void aPairIsOnNeighbouringRoutesAtOneLevelWithinTenMinutes() {
    driver.send(
        report(minute(0), "A1", "AG").setNext("AE").build(),
        report(minute(10), "B1", "BG").setNext("BE").build(),
        report(minute(11), "B2", "BG").setNext("BE").build(),
        report(minute(0), "B3", "BG").setNext("BE").setLevel(360).build(),
        report(minute(-1), "C1", "CG").setNext("CE").build());

    assertThat(driver.value("proximate-pairs/same")).isEqualTo(1);
    assertThat(driver.value("occupancy/same")).isEqualTo(0.4);
  }

  @Test
  void anUnknownDirectionPairsAsOppositeUntilALaterReportSettlesIt() {
    driver.send(
        report(minute(0), "A1", "AG").setNext("AE").build(), report(minute(1), "B1", "BG").build());
    assertThat(driver.value("proximate-pairs/opposite")).isEqualTo(1);
    assertThat(driver.value("unknown-direction-share")).isEqualTo(0.5);

    driver.send(report(minute(9), "B1", "BE").build());

    assertThat(driver.value("proximate-pairs/opposite")).isZero();
    assertThat(driver.value("proximate-pairs/same")).isEqualTo(1);
  }

  @Test
  void speedComesFromTheReportElseTheLegInElseTheLegOutElseTheType() {
    driver.apply(CORRIDOR + EVENTS + "aircraft: {B763: {speedKt: 444}}");
    assertThat(driver.send(report(minute(0), "A1", "AG").build()).value("mean-speed"))
        .isEqualTo(444);
    assertThat(driver.send(report(minute(10), "A1", "AE").build()).value("mean-speed"))
        .isCloseTo(6 * LEG_NM, withinPercentage(0.001));
    // 3,600 kt is a reporting error.
    assertThat(driver.send(report(minute(-1), "A1", "AW").build()).value("mean-speed"))
        .isCloseTo(6 * LEG_NM, withinPercentage(0.001));
    assertThat(driver.send(report(minute(-6), "A1", "AW").build()).value("mean-speed"))
        .isCloseTo(10 * LEG_NM, withinPercentage(0.001));
    assertThat(
            driver.send(report(minute(0), "A1", "AG").setSpeed(480.0).build()).value("mean-speed"))
        .isEqualTo(480);
  }

  @Test
  void aReportOutsideTheLevelsCorrectsOneInsideAndNoFlightsIsNotSafe() {
    driver.send(
        report(minute(0), "A1", "AG").build(),
        report(minute(20), "A1", "AG").setLevel(280).build());

    assertThat(driver.value("flights")).isZero();
    assertThat(driver.figure("lateral-risk"))
        .extracting(Figure::getValue, Figure::getStatus)
        .containsExactly(null, Status.UNKNOWN);
  }

  @Test
  void aPairLeavesAWindowWithItsFirstPassing() {
    driver.send(
        report(minute(0), "A1", "AG").build(),
        report(minute(5), "B1", "BG").build(),
        report(minute(1442), "C1", "CG").build());

    Assessment assessment = driver.tick();
    assertThat(figure(assessment, "flights", "1d").getValue()).isEqualTo(2);
    assertThat(figure(assessment, "proximate-pairs/opposite", "1d").getValue()).isZero();
    assertThat(figure(assessment, "proximate-pairs/opposite", "10d").getValue()).isEqualTo(1);
  }

  @Test
  void everyWindowTakesItsGrossErrorsFromTheLongest() {
    driver.send(report(hour(0), "A1", "AG").build(), report(hour(48), "A2", "AG").build());
    assertThat(figure(driver.tick(), "gross-error-share", "1d").getValue())
        .isCloseTo(1 - Math.pow(0.05, 0.001), withinPercentage(1e-6));

    driver.send(
        new Deviation(hour(0), "A1", "A", 9.0, null),
        new Deviation(minute(30), "A1", "A", -6.0, null),
        new Deviation(hour(0), "A9", "A", 5.9, null));

    assertThat(figure(driver.tick(), "gross-deviations", "1d").getValue()).isEqualTo(1);
  }

  @Test
  void widerLevelsBringInTheReportsAlreadyHeld() {
    driver.send(
        report(minute(0), "A1", "AG").setLevel(280).build(),
        report(minute(1), "B1", "BG").setLevel(280).build());

    driver.apply(CORRIDOR.replace("290", "250") + EVENTS);

    assertThat(driver.value("proximate-pairs/opposite")).isEqualTo(1);
  }
}
