package dev.skymargin.engine.doubt;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static dev.skymargin.engine.doubt.Simulated.day;
import static dev.skymargin.engine.doubt.Simulated.dayOf;
import static dev.skymargin.engine.doubt.Simulated.steady;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.DailyTraffic;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every whole day has 120 movements, so each amount is plain to see. */
class AirportDoubtTest {
  private static final String LIVE =
      AIRPORT + "windows: [28d]\nlimits: {movements: 3500, individual-risk: 1}\n";
  private static final String SITE = LIVE + EVENTS;
  private static final String RISK = "individual-risk/school";
  private static final List<Movement> WHOLE = steady(56, 120);

  /** From day 42 on, half of the turn-rounds are lost. */
  private static final List<Movement> HALVED =
      IntStream.range(0, WHOLE.size())
          .filter(i -> i < 42 * 120 || i / 6 % 2 == 1)
          .mapToObj(WHOLE::get)
          .toList();

  @Test
  void wholeTrafficHasNoDoubtAndItsBoundIsItsValue() {
    Driver driver = new Driver(SITE).send(WHOLE);

    assertThat(driver.tick().getDoubts()).isEmpty();
    assertThat(driver.figure(RISK).getBound()).isEqualTo(driver.value(RISK));
    assertThat(driver.figure("annual-movements").getBound()).isNull();
  }

  @Test
  void hoursThatComeLateFillTheirHoleAndARestartFindsTheSameAtEachTick() {
    List<Movement> morning = WHOLE.subList(55 * 120 + 15, 55 * 120 + 60);
    Driver driver = new Driver(LIVE).send(WHOLE.subList(0, 55 * 120 + 15));
    for (Instant now = morning.get(0).getTime();
        now.isBefore(morning.get(44).getTime());
        now = now.plusSeconds(7 * 60)) {
      assertThat(driver.fork().tickAt(now).getDoubts()).isEqualTo(driver.tickAt(now).getDoubts());
    }
    Instant afternoon = morning.get(44).getTime().plusSeconds(60);
    assertThat(driver.tickAt(afternoon).getDoubts())
        .anyMatch(doubt -> doubt.getKind().equals("fall") && doubt.getAmount() > 40);

    driver.send(morning);

    assertThat(driver.tickAt(afternoon.plusSeconds(1)).getDoubts()).isEmpty();
  }

  @Test
  void aFallIsPutBackAndSaysWhatSettlesIt() {
    Driver driver = new Driver(SITE.replace("3500", "3000")).send(HALVED);

    Figure movements = driver.figure("movements");

    assertThat(movements.getBound()).isCloseTo(28 * 120.0, withinPercentage(0.5));
    assertThat(movements.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(movements.getReason())
        .matches(
            "may be 33[56]0, over the limit: (about )?840 movements are missing since 12 April."
                + " Load them, or send the tower's total for that time");
    DailyTraffic days = driver.tick().getDays().get(0);
    assertThat(days.getFirstDay()).isEqualTo("2026-03-01");
    assertThat(List.of(days.getSeen().get(50), days.getUsual().get(50), days.getDoubted().get(50)))
        .containsExactly(60, 120, 60);
  }

  @Test
  void whatIsPutBackGoesToTheWorstRunway() {
    // The school is under the approach to 27, where two in three of the whole traffic are.
    double allOn27 =
        new Driver(SITE)
            .send(
                WHOLE.stream()
                    .map(movement -> Movement.newBuilder(movement).setRunway("27").build())
                    .toList())
            .value(RISK);

    Figure risk = new Driver(SITE).send(HALVED).figure(RISK);

    assertThat(risk.getBound()).isCloseTo(risk.getValue() + allOn27 / 4, withinPercentage(1));
  }

  @Test
  void aLossThatCannotChangeTheVerdictWakesNobody() {
    Driver driver = new Driver(SITE.replace("3500", "9000")).send(HALVED);

    assertThat(driver.tick().getDoubts()).extracting(Doubt::getKind).containsExactly("fall");
    assertThat(driver.alerts).extracting(Alert::getStatus).containsOnly(Status.OK);
  }

  @Test
  void aLastingFallStaysInDoubtLongAfterItsStartHasLeftTheWindow() {
    List<Movement> year = steady(200, 120);
    Driver driver =
        new Driver(SITE)
            .send(
                IntStream.range(0, year.size())
                    .filter(i -> i < 35 * 120 || i / 2 % 2 == 0)
                    .mapToObj(year::get)
                    .toList());

    assertThat(driver.figure("movements").getBound()).isCloseTo(28 * 120.0, withinPercentage(1));
  }

  @Test
  void aConfirmedFallIsTheNewUsualAndALaterCountCorrectsTheFirst() {
    Driver driver =
        new Driver(SITE)
            .send(HALVED.stream().filter(movement -> dayOf(movement) < 49).toList())
            .send(landings(day(48), day(49), 0));

    driver.send(expected(42, 49, 700));
    assertThat(amounts(driver)).containsExactly(entry("second-source", 280L));

    driver
        .send(expected(42, 49, 420))
        .send(HALVED.stream().filter(movement -> dayOf(movement) >= 49).toList());
    assertThat(amounts(driver)).isEmpty();
  }

  @Test
  void aLossThatASecondSourceHasShownStaysInDoubtAfterItsPeriod() {
    Driver driver = new Driver(SITE).send(expected(0, 42, 42 * 200)).send(WHOLE);

    assertThat(driver.figure("movements").getBound()).isCloseTo(28 * 200.0, withinPercentage(1));
  }

  @Test
  void aYearsCountPutsItsDifferenceWhereTheTrafficFell() {
    Driver driver =
        new Driver(SITE.replace("[28d]", "[7d]")).send(HALVED).send(expected(0, 55, 55 * 120));

    assertThat(driver.figure("movements").getBound()).isCloseTo(7 * 120.0, withinPercentage(2));
  }

  @Test
  void anOutageIsFilledWithTheBusierWeekBesideIt() {
    Driver driver =
        new Driver(SITE)
            .send(without(movement -> dayOf(movement) >= 35))
            .send(steady(56, 240).stream().filter(movement -> dayOf(movement) >= 45).toList());

    assertThat(amounts(driver)).containsExactly(entry("outage", 10 * 240L));
  }

  @Test
  void anAirfieldThatIsShutOnMondaysIsInNoDoubt() {
    assertThat(amounts(new Driver(SITE).send(without(movement -> dayOf(movement) % 7 == 1))))
        .isEmpty();
  }

  @Test
  void oneLossThatThreeTestsSeeCountsOnce() {
    Predicate<Movement> lost =
        movement ->
            dayOf(movement) >= 42
                && dayOf(movement) < 49
                && movement.getOperation() == Operation.landing;
    Driver driver =
        new Driver(SITE)
            .send(without(lost))
            .send(WHOLE.stream().filter(lost).map(AirportDoubtTest::rejected).toList());

    assertThat(amounts(driver)).containsOnlyKeys("balance");
    assertThat(amounts(driver).get("balance")).isCloseTo(7 * 60L, withinPercentage(0.5));
  }

  @Test
  void onlyACountOfTheOperationThatIsLackingSettlesTheBalance() {
    Driver driver =
        new Driver(SITE).send(without(movement -> movement.getOperation() == Operation.landing));

    driver.send(
        new ExpectedCount(day(0), day(56), 56 * 60L, "XTST", null, Operation.takeoff, null));
    assertThat(amounts(driver)).containsOnlyKeys("balance");

    driver.send(new ExpectedCount(day(0), day(56), 0L, "XTST", null, Operation.landing, null));
    assertThat(amounts(driver)).isEmpty();
  }

  @Test
  void thatNoneTookOffDoesNotVouchForTheLandings() {
    Driver driver =
        new Driver(SITE)
            .send(Driver.noTakeoffs())
            .send(
                HALVED.stream()
                    .filter(movement -> movement.getOperation() == Operation.landing)
                    .toList());

    assertThat(amounts(driver)).containsOnlyKeys("fall");
  }

  @Test
  void anIdThatIsUsedAgainIsADoubtUntilTheFirstComesBack() {
    Movement first = landing(day(50).plusSeconds(60), "A").setId("1").build();
    Driver driver =
        new Driver(SITE)
            .send(WHOLE)
            .send(first, landing(day(51).plusSeconds(60), "B").setId("1").build());
    assertThat(amounts(driver)).containsExactly(entry("correction", 1L));

    assertThat(amounts(driver.send(Movement.newBuilder(first).setId("2").build()))).isEmpty();
  }

  @Test
  void unknownTypesCountAsExecutiveJetsInTheBound() {
    Function<Movement.Builder, Movement.Builder> jet =
        movement -> movement.setType(null).setClass$("executive-jet").setMtowKg(10_000.0);

    Figure unknown =
        new Driver(SITE).send(changed(movement -> movement.setType("ZZZZ"))).figure(RISK);

    assertThat(unknown.getBound())
        .isCloseTo(new Driver(SITE).send(changed(jet)).value(RISK), withinPercentage(1e-3));
  }

  @Test
  void aPinnedTermIsNotDoubted() {
    Figure pinned =
        new Driver(
                SITE.replace("movements: 3500", "annual-movements: 1e5")
                    + "fixed: {annual-movements: 9e4}")
            .send(HALVED)
            .figure("annual-movements");

    assertThat(pinned.getBound()).isEqualTo(9e4);
  }

  @Test
  void theBoundMustFallFivePercentBelowTheLimit() {
    Driver driver = new Driver(SITE.replace("3500", "5000")).send(WHOLE);
    double seen = driver.value("movements");

    assertThat(
            LongStream.of(4990, 5010, 4760, 4740)
                .mapToObj(
                    bound ->
                        driver
                            .send(expected(48, 55, 840 + bound - (long) seen))
                            .tick()
                            .getStatus()))
        .containsExactly(Status.OK, Status.UNKNOWN, Status.UNKNOWN, Status.OK);
  }

  @Test
  void doubtedTimeNeverClearsALiveBreach() {
    Driver driver = new Driver(LIVE.replace("3500", "3200"));

    for (Movement movement : HALVED) {
      driver.send(movement).tickAt(movement.getTime());
    }

    assertThat(driver.value("movements")).isLessThan(0.8 * 3200);
    assertThat(driver.alerts)
        .filteredOn(alert -> alert.getName().equals("movements"))
        .last()
        .extracting(Alert::getStatus)
        .isEqualTo(Status.BREACH);
  }

  @Test
  void helicoptersAndCountsOfNoneKeepNoFeedFreshAndClearNoBreach() {
    Driver driver =
        new Driver(LIVE.replace("[28d]", "[1d]").replace("3500", "5") + "warmUp: 1h")
            .send(landings(day(0), day(0).plusSeconds(7200), 8));
    assertThat(driver.tickAt(day(0).plusSeconds(7200)).getStatus()).isEqualTo(Status.BREACH);

    Assessment later =
        driver
            .send(landing(day(2), "H").setType("EC35").build(), landings(day(1), day(2), 0))
            .tickAt(day(2));

    assertThat(later)
        .extracting(Assessment::getStale, Assessment::getStatus)
        .containsExactly(true, Status.BREACH);
  }

  @Test
  void aSiteThatIsFedByDailyCountsMissesNoneBeforeItIsDue() {
    Driver driver = new Driver(LIVE + "staleAfter: 9d").send(Driver.noTakeoffs());
    IntStream.range(0, 30).forEach(day -> driver.send(landings(day(day), day(day + 1), 100)));

    assertThat(driver.tickAt(day(30).plusSeconds(23 * 3600)).getDoubts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5, 3000, 56 * 120})
  void oneRecordFarAheadMovesNoClockWhereverItComes(int place) {
    List<Movement> records = new ArrayList<>(WHOLE);
    records.add(place, landing(day(300), "TYPO").build());

    Assessment assessment = new Driver(SITE).send(records).tick();

    assertThat(assessment.getAsOf()).isEqualTo(WHOLE.get(WHOLE.size() - 1).getTime());
    assertThat(Driver.figure(assessment, "movements", "28d").getValue()).isEqualTo(28 * 120 + 2.0);
    assertThat(assessment.getWarnings())
        .singleElement()
        .asString()
        .contains("2026-12-26", "far ahead");
  }

  @Test
  void trafficThatGoesOnAfterALongGapMovesTheClock() {
    Assessment assessment =
        new Driver(SITE)
            .send(WHOLE)
            .send(landing(day(300), "A").build(), landing(day(301), "B").build())
            .tick();

    assertThat(assessment)
        .extracting(Assessment::getAsOf, Assessment::getWarnings)
        .containsExactly(day(301), List.of());
  }

  @Test
  void aRenamedRunwayKeepsItsTrafficOrHasNoBound() {
    Driver driver = new Driver(SITE).send(WHOLE);
    Assessment before = driver.tick();
    double risk = driver.value(RISK);
    String renamed = SITE.replace("name: 27", "name: 26");

    Figure stranded = driver.apply(renamed).figure(RISK);
    assertThat(stranded)
        .extracting(Figure::getStatus, Figure::getBound)
        .containsExactly(Status.UNKNOWN, null);
    assertThat(stranded.getReason()).contains("no longer has runway 27", "formerNames");
    assertThat(driver.value("movements/09/landing")).isEqualTo(28 * 20.0);
    assertThat(Driver.site(renamed).scope().stranded(before))
        .containsExactly(
            "about 1,100 movements of 27/landing", "about 1,100 movements of 27/takeoff");

    String mended = renamed.replace("name: 26", "name: 26, formerNames: [27]");
    assertThat(driver.apply(mended).figure(RISK))
        .extracting(Figure::getValue, Figure::getStatus)
        .containsExactly(risk, Status.OK);
    assertThat(Driver.site(mended).scope().stranded(before)).isEmpty();
  }

  @Test
  void aProjectionGrowsTheDoubtWithTheTraffic() {
    Assessment present = new Driver(SITE).send(HALVED).tick();
    Projection projection = new Projection(Driver.site(SITE), present, false);

    Assessment grown = projection.inYear(new Scenario(0.1, new TreeMap<>(), Set.of()), 1);

    assertThat(Driver.figure(grown, RISK, "28d").getBound())
        .isCloseTo(1.1 * Driver.figure(present, RISK, "28d").getBound(), withinPercentage(1e-6));
    assertThat(Driver.figure(grown, "movements", "28d").getStatus()).isEqualTo(Status.UNKNOWN);
  }

  private static Map<String, Long> amounts(Driver driver) {
    return driver.tick().getDoubts().stream()
        .collect(
            Collectors.toMap(Doubt::getKind, doubt -> Math.round(doubt.getAmount()), Long::sum));
  }

  private static ExpectedCount expected(int fromDay, int endDay, long movements) {
    return ExpectedCount.newBuilder()
        .setFrom(day(fromDay))
        .setTo(day(endDay))
        .setExpected(movements)
        .setAirport("XTST")
        .build();
  }

  private static Rejection rejected(Movement movement) {
    return Losses.of(Inputs.on(Topics.MOVEMENTS), Fields.of(movement), day(99));
  }

  private static List<Movement> without(Predicate<Movement> lost) {
    return WHOLE.stream().filter(lost.negate()).toList();
  }

  private static List<Movement> changed(Function<Movement.Builder, Movement.Builder> change) {
    return WHOLE.stream()
        .map(movement -> change.apply(Movement.newBuilder(movement)).build())
        .toList();
  }
}
