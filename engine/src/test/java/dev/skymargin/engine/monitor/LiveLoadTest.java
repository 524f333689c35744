package dev.skymargin.engine.monitor;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.START;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.minute;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Status;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

/** History that is loaded into a live site, with a tick after each day of it as intake gives. */
class LiveLoadTest {
  @Test
  void aLoadRaisesNoAlertThatWasNeverTrue() {
    Driver driver = load(new Driver(AIRPORT), 10, day -> 100);

    assertThat(end(driver).getStatus()).isEqualTo(Status.OK);
    assertThat(driver.alerts).extracting(Alert::getStatus).containsOnly(Status.OK);
  }

  @Test
  void olderRulesStillGiveTheAlertsThatTheyGave() {
    Driver driver = load(new Driver(AIRPORT, new MemoryStore(), Rules.V3), 10, day -> 100);

    assertThat(driver.alerts).extracting(Alert::getCause).contains(AlertCause.FEED);
  }

  @Test
  void aFallAtTheEndOfALoadIsADoubtAndNoBreachIsHeldFromItsMiddle() {
    double full =
        load(new Driver(AIRPORT), 10, day -> 100).at(minute(2)).value("individual-risk/school");
    Driver driver = new Driver(AIRPORT + "limits: {individual-risk: " + full / 1.05 + "}\n");

    Assessment last = end(load(driver, 50, day -> day < -18 ? 100 : 20));

    assertThat(last.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(last.getDoubts())
        .anyMatch(
            doubt -> doubt.getKind().equals("fall") && doubt.getFrom().equals(hour(-24 * 18)));
    assertThat(driver.alerts).extracting(Alert::getStatus).doesNotContain(Status.BREACH);
  }

  @Test
  void aLoadThatWasKilledHoldsTheSiteForNinetySecondsEvenAcrossARestart() {
    Driver driver = load(new Driver(AIRPORT), 10, day -> 100);
    driver.restart();

    assertThat(driver.tickAt(START.plusSeconds(89)).getAsOf()).isNull();
    assertThat(driver.tickAt(START.plusSeconds(90)).getStatus()).isEqualTo(Status.OK);
  }

  private static Driver load(Driver driver, int days, IntUnaryOperator movementsOn) {
    driver.load("1", null, new LoadMarker(LoadStage.BEGIN, 1));
    for (int day = -days; day < 0; day++) {
      int count = movementsOn.applyAsInt(day);
      for (int i = 0; i < count; i++) {
        driver.load(
            "1",
            "log.csv",
            landing(minute(1440L * day + 1440L * i / count), "A" + i)
                .setOperation(i % 2 == 0 ? Operation.landing : Operation.takeoff)
                .build());
      }
      driver.tick();
    }
    return driver;
  }

  private static Assessment end(Driver driver) {
    return driver.load("1", null, new LoadMarker(LoadStage.END, 1)).tick();
  }
}
