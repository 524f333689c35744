package dev.skymargin.engine.doubt;

import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.report;
import static dev.skymargin.engine.doubt.Simulated.day;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each route has a flight every half hour, and each flight is a pair with the one beside it. */
class CorridorDoubtTest {
  private static final String SITE =
      CORRIDOR.replaceFirst(" *- \\{name: C.*\n", "")
          + EVENTS
          + "windows: [28d]\n"
          + "priorFlights: 100000\n"
          + "confirmed: {lateral-overlap/0: these tests are of missing traffic}\n"
          + "limits: {lateral-risk: 0.1, vertical-risk: 0.1, flights: 1e6}\n";
  private static final String RISK = "lateral-risk";

  @Test
  void pairsGrowWithTheProductOfBothRoutesFlights() {
    Driver driver =
        new Driver(SITE).send(flights(56, "AB", slot -> slot < 28 * 48 || slot % 2 == 1));

    assertThat(driver.figure("flights").getBound()).isCloseTo(2 * 28 * 48.0, withinPercentage(2));
    // Twice the flights make four times the pairs, and so twice the occupancy.
    assertThat(driver.figure(RISK).getBound())
        .isCloseTo(2 * driver.value(RISK), withinPercentage(2));
    assertThat(driver.tick().getDoubts())
        .extracting(Doubt::getKind, Doubt::getSubject)
        .containsExactly(tuple("fall", "A"), tuple("fall", "B"));
  }

  @Test
  void aQuietRoutesFallShowsInItsWeeks() {
    // Twelve flights a day, then six: no one day is three deviations short.
    Driver driver =
        new Driver(SITE).send(flights(56, "AB", slot -> slot % (slot < 28 * 48 ? 4 : 8) == 0));

    assertThat(driver.figure("flights").getBound()).isCloseTo(2 * 28 * 12.0, withinPercentage(5));
  }

  @Test
  void aSilentRouteHasNoBoundUntilASecondSourceSaysThatItWasEmpty() {
    Driver driver = new Driver(SITE).send(flights(10, "A", slot -> true));
    assertThat(driver.figure(RISK))
        .extracting(Figure::getStatus, Figure::getBound)
        .containsExactly(Status.UNKNOWN, null);

    assertThat(
            driver
                .send(new ExpectedCount(day(0), day(10), 0L, null, "B", null, null))
                .figure(RISK)
                .getStatus())
        .isEqualTo(Status.OK);
  }

  @Test
  void aFlightOnBothSidesOfItsGateWasMissedUntilItsReportComes() {
    Driver driver =
        new Driver(SITE)
            .send(flights(10, "AB", slot -> true))
            .send(
                report(minute(5000), "M", "AW").build(),
                report(minute(5016), "M", "AE").build(),
                report(minute(5016), "M", "AE").build());
    assertThat(driver.tick().getDoubts())
        .extracting(Doubt::getKind, Doubt::getSubject, Doubt::getAmount)
        .containsExactly(tuple("missed-gate", "A", 1.0));
    assertThat(driver.apply(SITE + "proximityMinutes: 11").tick().getDoubts())
        .extracting(Doubt::getAmount)
        .containsExactly(1.0);

    assertThat(driver.send(report(minute(5008), "M", "AG").build()).tick().getDoubts()).isEmpty();
  }

  @Test
  void aRejectedDeviationIsGrossInTheBound() {
    Deviation gross = new Deviation(day(5), "X", "A", 20.0, null);
    List<PositionReport> flights = flights(10, "AB", slot -> true);

    Figure doubted =
        new Driver(SITE)
            .send(flights)
            .send(Losses.of(Inputs.on(Topics.DEVIATIONS), Fields.of(gross), day(99)))
            .figure(RISK);

    assertThat(doubted.getBound())
        .isGreaterThan(doubted.getValue())
        .isCloseTo(new Driver(SITE).send(flights).send(gross).value(RISK), withinPercentage(1e-6));
  }

  @Test
  void trafficWithNoReturnHasNoLateralBoundUntilANilReturn() {
    String site = SITE + "returnsEvery: 9d\n";
    assertThat(new Driver(site).send(flights(9, "AB", slot -> true)).figure(RISK).getStatus())
        .isEqualTo(Status.OK);
    Driver driver = new Driver(site).send(flights(10, "AB", slot -> true));

    assertThat(driver.figure(RISK).getReason())
        .startsWith("has no bound: nobody has reported on lateral deviations since 1 March");
    assertThat(driver.figure("vertical-risk").getStatus()).isEqualTo(Status.OK);
    assertThat(
            driver.fork().apply(site + "fixed: {gross-error-share: 1e-5}").figure(RISK).getStatus())
        .isEqualTo(Status.OK);
    assertThat(driver.send(new Deviation(day(9), "NIL", "A", 0.0, null)).figure(RISK).getStatus())
        .isEqualTo(Status.OK);
  }

  @Test
  void reportsOfLevelBustsThatStopOrAreRejectedLeaveTheTotalWithNoBound() {
    String total = "total-vertical-risk";
    Driver driver =
        new Driver(SITE + "returnsEvery: 5d\nfixed: {vertical-occupancy: 0.1}")
            .send(flights(10, "AB", slot -> true))
            .send(nilReturn(1));
    assertThat(driver.figure(total).getReason())
        .contains("nobody has reported on height deviations since 2 March");
    assertThat(driver.send(nilReturn(9)).figure(total).getBound()).isNotNull();

    driver.send(Losses.undecodable(Inputs.on(Topics.HEIGHT_DEVIATIONS)));

    assertThat(driver.figure(total).getBound()).isNull();
  }

  private static HeightDeviation nilReturn(int day) {
    return HeightDeviation.newBuilder().setTime(day(day)).setCallsign("NIL").setRoute("A").build();
  }

  private static List<PositionReport> flights(int days, String routes, IntPredicate isSeen) {
    return IntStream.range(0, days * 48)
        .filter(isSeen)
        .boxed()
        .flatMap(
            slot ->
                routes
                    .chars()
                    .mapToObj(Character::toString)
                    .map(
                        route ->
                            report(minute(30L * slot), route + slot, route + "G")
                                .setNext(route + "E")
                                .build()))
        .toList();
  }
}
