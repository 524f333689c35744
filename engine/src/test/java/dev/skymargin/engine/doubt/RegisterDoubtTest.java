package dev.skymargin.engine.doubt;

import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.doubt.Simulated.day;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Status;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegisterDoubtTest {
  private static final String SITE = DRONES + EVENTS + "limits: {registered/uas: 800}\n";
  private static final String RATE = "mid-air-rate/matrice-600-pro";
  private static final String UAS = "registered/uas";

  private final Driver driver = others(new Driver(SITE));

  @Test
  void aFallKeepsItsEarlierSizeUntilALaterCountConfirmsIt() {
    driver.send(count(0, "uas", 1000), count(60, "uas", 700));
    assertThat(driver.figure(UAS))
        .extracting(Figure::getValue, Figure::getBound, Figure::getStatus)
        .containsExactly(700.0, 1000.0, Status.UNKNOWN);

    // Neither time, nor the same count again, nor a restart confirms it.
    driver.send(count(200, "hems", 0), count(60, "uas", 700)).restart();
    assertThat(driver.figure(UAS).getBound()).isEqualTo(1000);

    assertThat(driver.send(count(201, "uas", 690)).figure(UAS).getBound()).isEqualTo(690);
  }

  @ParameterizedTest
  @CsvSource({"60, 760", "91, 200"})
  void aSmallFallOrASlowOneIsNoDoubt(int day, long aircraft) {
    assertThat(driver.send(count(0, "uas", 1000), count(day, "uas", aircraft)).tick().getDoubts())
        .isEmpty();
  }

  @Test
  void aYearlyCountThatLosesADigitIsAFall() {
    assertThat(driver.send(count(0, "uas", 1000), count(365, "uas", 110)).figure(UAS).getBound())
        .isEqualTo(1000);
  }

  @Test
  void theCountsMayComeNewestFirst() {
    assertThat(driver.send(count(60, "uas", 700), count(0, "uas", 1000)).figure(UAS).getBound())
        .isEqualTo(1000);
  }

  @Test
  void registrationsThatLapseTogetherAreAFall() {
    IntStream.range(0, 100)
        .forEach(
            i ->
                driver.send(
                    new Registration(
                        day(1),
                        "M" + i,
                        "uas",
                        "IT",
                        RegisterAction.register,
                        i < 50 ? day(30) : null)));
    driver.tick();

    assertThat(driver.send(count(31, "hems", 0)).figure(UAS))
        .extracting(Figure::getValue, Figure::getBound)
        .containsExactly(50.0, 100.0);
  }

  @Test
  void aCategoryThatNothingUpdatesHasNoBoundUnlessItIsEmptyOrPinned() {
    assertThat(driver.send(count(0, "uas", 10), count(400, "hems", 0)).figure(RATE).getStatus())
        .isEqualTo(Status.OK);

    assertThat(driver.send(count(401, "hems", 0)).figure(RATE).getReason())
        .isEqualTo("has no bound: nothing has updated uas since 1 March 2026. Send a count of it");
    assertThat(driver.apply(SITE + "fixed: {registered/uas: 10}").figure(RATE).getStatus())
        .isEqualTo(Status.OK);
    assertThat(driver.apply(SITE + "registerValidFor: 2y").figure(RATE).getStatus())
        .isEqualTo(Status.OK);
  }

  @Test
  void newerRulesFindTheLastUpdateInWhatOlderOnesKept() {
    Driver old =
        others(new Driver(SITE, new MemoryStore(), Rules.FIRST))
            .send(count(0, "uas", 10), count(500, "hems", 0));
    assertThat(old.tick().getStatus()).isEqualTo(Status.OK);

    old.send(new RulesRaised(Rules.NEWEST.number()));

    assertThat(old.alerts)
        .last()
        .extracting(Alert::getCause, Alert::getStatus)
        .containsExactly(AlertCause.RULES, Status.UNKNOWN);
  }

  private static Driver others(Driver driver) {
    Stream.of("fixed-wing", "rotorcraft", "balloon", "glider", "hems")
        .forEach(category -> driver.send(count(0, category, 0)));
    return driver;
  }

  private static RegisterCount count(int day, String category, long aircraft) {
    return new RegisterCount(day(day), category, aircraft, "IT");
  }
}
