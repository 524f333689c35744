package dev.skymargin.engine.airport;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.schemas.Assessment;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AirportMonitorTest {
  private final Driver driver = new Driver(AIRPORT + EVENTS + "windows: [10d]");

  @Test
  void aRepeatUnderThreeMinutesAwayReplacesAndOneFurtherAwayAdds() {
    driver.send(
        landing(minute(0), "AB1").build(),
        landing(minute(2), "AB1").setRunway("09").build(),
        landing(minute(5), "AB1").build());

    assertThat(driver.value("movements/09/landing")).isEqualTo(1);
    assertThat(driver.value("movements/27/landing")).isEqualTo(1);
  }

  @Test
  void idsDecideWhenBothRecordsHaveOne() {
    driver.send(
        landing(minute(0), "AB1").setId("x").build(), landing(minute(1), "AB1").setId("y").build());
    assertThat(driver.value("movements")).isEqualTo(2);

    driver.send(landing(hour(30), "CD2").setId("x").build());
    assertThat(driver.value("movements")).isEqualTo(2);
  }

  @Test
  void aCancellationRemovesItsMovementAndNoOther() {
    driver.send(landing(minute(0), "AB1").build(), landing(minute(0), "AB2").build());
    driver.send(
        landing(minute(1), "AB1").setCancelled(true).build(),
        landing(minute(1), "AB3").setCancelled(true).build());

    assertThat(driver.value("movements")).isEqualTo(1);
  }

  @Test
  void aCountIsSpreadEvenlyAndALaterOneReplacesIt() {
    driver.send(landings(hour(0), hour(40 * 24), 999), landings(hour(0), hour(40 * 24), 400));

    assertThat(driver.value("movements")).isCloseTo(100, withinPercentage(1e-9));
    assertThat(driver.value("annual-movements")).isCloseTo(3650, withinPercentage(1e-9));
  }

  @Test
  void anOutageDoesNotDiluteTheRisk() {
    driver.send(landings(hour(0), hour(48), 200), landings(hour(168), hour(216), 200));

    assertThat(driver.value("coverage")).isCloseTo(0.4, withinPercentage(1e-9));
    assertThat(driver.value("annual-movements")).isCloseTo(36_500, withinPercentage(1e-9));
  }

  @Test
  void aLateRecordCountsInsideTheWindowAndIsToldOfOutsideIt() {
    driver.send(
        landing(hour(300), "A").build(),
        landing(hour(60), "B").build(),
        landing(hour(59), "C").build());

    assertThat(driver.value("movements")).isEqualTo(2);
    assertThat(driver.tick().getTooOld()).isEqualTo(1);
    assertThat(driver.tick().getAsOf()).isEqualTo(hour(300));
  }

  @Test
  void nothingIsDroppedForBeingUnknown() {
    driver.send(
        landing(hour(0), "A").build(),
        landing(hour(6), "B").setType("ZZZZ").build(),
        landing(hour(12), "C").setRunway(null).build(),
        landing(hour(18), "D").setCargo(true).build(),
        landing(hour(24), "E").setType("EC35").build());

    assertThat(driver.value("unknown-type-share")).isEqualTo(0.25);
    assertThat(driver.value("unknown-runway-share")).isEqualTo(0.25);
    assertThat(driver.value("annual-movements/27")).isEqualTo(4 * 365);
    assertThat(driver.value("unmodelled-movements")).isEqualTo(365);
    assertThat(driver.value("crash-rate"))
        .isCloseTo((2 * 0.148e-6 + 0.444e-6) / 3, withinPercentage(1e-9));
  }

  @Test
  void aChangedSiteAppliesAtOnceToTheTrafficHeld() {
    driver.send(landing(hour(0), "A").build(), landing(hour(24), "B").build());

    driver.apply(AIRPORT + EVENTS + "windows: [12h, 10d]\naircraft: {A320: {class: jet-1}}");

    assertThat(driver.value("crash-rate")).isCloseTo(1.113e-6, withinPercentage(1e-9));
    assertThat(figure(driver.tick(), "movements", "12h").getValue()).isEqualTo(1);
  }

  @Test
  void allThatFollowsAPinUsesIt() {
    driver.send(landings(hour(0), hour(240), 100));
    double risk = driver.value("individual-risk/school");

    driver.apply(
        AIRPORT + EVENTS + "windows: [10d]\nfixed: {annual-movements: 7300, crash-rate: 4.44e-7}");

    assertThat(driver.value("individual-risk/school"))
        .isCloseTo(2 * 3 * risk, withinPercentage(1e-9));
    assertThat(driver.value("annual-movements/09")).isZero();
    assertThat(driver.figure("crash-rate").getPinned()).isTrue();
  }

  @Test
  void zonesStandUntilAFlowHasMovedByHalfAPercent() {
    driver.apply(AIRPORT.replace("zones: []", "zones: [1e-6]") + EVENTS + "windows: [100d]");
    double lengthM = driver.send(landings(hour(0), hour(2400), 1000)).value("zone-length/27@1e-6");

    assertThat(driver.send(landings(hour(0), hour(2400), 1004)).value("zone-length/27@1e-6"))
        .isEqualTo(lengthM);
    assertThat(driver.send(landings(hour(0), hour(2400), 1006)).value("zone-length/27@1e-6"))
        .isGreaterThan(lengthM);
  }

  @Test
  void theStateDoesNotGrowOnceTheWindowIsFull() {
    List<Integer> sizes = new ArrayList<>();
    for (int day = 0; day < 500; day++) {
      driver
          .send(
              landing(hour(24 * day), "A" + day).setId("id" + day).build(),
              landings(hour(24 * day), hour(24 * day + 1), 3))
          .tick();
      sizes.add(driver.storedKeys());
    }

    // The daily totals are kept for 400 days beyond the window.
    assertThat(sizes.get(499)).isEqualTo(sizes.get(450));
  }

  @Test
  void aLookBackLeavesOutLaterRecordsAndTheLaterPartOfACount() {
    OfflineRun run = new OfflineRun(site(AIRPORT + "windows: [10d]"), hour(30));

    assertThat(run.add(landings(hour(0), hour(120), 10))).isTrue();
    assertThat(run.add(landing(hour(31), "A").build())).isFalse();
    Assessment then = run.finish(0).getAssessment();
    assertThat(then.getAsOf()).isEqualTo(hour(30));
    assertThat(figure(then, "movements", "10d").getValue()).isCloseTo(2.5, withinPercentage(1e-9));
  }
}
