package dev.skymargin.engine.tracker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Status;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A mission's mid-air rate, from the traffic that is measured in its air. */
class MissionAirTest extends MissionRig {

  @ParameterizedTest
  @CsvSource({",6,2", "A320,17.9,11.8", "ZZZZ,6,2"})
  void anAircraftCountsForItsTimeInsideAndByItsOwnSize(
      String type, double radiusM, double heightM) {
    Sky sky =
        sky(EXACT)
            .see(
                overhead(0),
                crossing(600, 0, 200).with(each -> each.setType(type)),
                overhead(HOUR_S - 80));

    Figure rate = sky.driver.figure("mid-air-rate/run");

    assertThat(sky.driver.value("local-low-traffic/run/fixed-wing"))
        .isCloseTo(20.0 / HOUR_S, withinPercentage(1));
    assertThat(rate.getValue())
        .isCloseTo(rate(20.0 / HOUR_S, radiusM, heightM), withinPercentage(1));
    assertThat(rate.getContributors().get(0).getName()).isEqualTo("fixed-wing");
    assertThat(sky.driver.alerts)
        .filteredOn(alert -> "run".equals(alert.getSubject()))
        .extracting(Alert::getStatus)
        .endsWith(Status.BREACH);
  }

  @Test
  void positionsThatAllLieOutsideStillGiveTheTimeBetweenThem() {
    Flight sparse = crossing(600, 0, 200);
    sparse.positions.subList(1, sparse.positions.size() - 1).clear();

    assertThat(
            sky(EXACT)
                .see(overhead(0), sparse, overhead(HOUR_S - 80))
                .driver
                .value("mid-air-rate/run"))
        .isCloseTo(rate(20.0 / HOUR_S, 6, 2), withinPercentage(1));
  }

  @Test
  void inARecordingAFlightCountsSoonAfterItsEndAndNotOnlyAtTheEndOfTheLoad() {
    Sky sky = sky(EXACT);

    Stream.of(overhead(0), crossing(600, 0, 200), overhead(HOUR_S))
        .flatMap(flight -> flight.positions.stream())
        .forEach(position -> sky.tracker.add(position, new Origin("load", null, null)));

    assertThat(sky.driver.value("local-low-traffic/run/fixed-wing"))
        .isCloseTo(20.0 / 680, withinPercentage(1));
  }

  @Test
  void flyingCylindersCollideAtTheLocalRate() {
    Sky sky =
        sky(
            EXACT
                    .replace(
                        "drones: [matrice-600-pro]",
                        "drones: [{name: big, heightM: 2, radiusM: 30, speedMs: 10}]")
                    .replace("matrice-600-pro", "big")
                + "traffic: {fixed-wing: {heightM: 2, radiusM: 30}}\n");
    Random random = new Random(27);
    int aircraft = 1500;
    int drones = 4000;
    long collisions = 0;
    for (int i = 0; i < aircraft; i++) {
      double heading = random.nextDouble(2 * Math.PI);
      double sin = Math.sin(heading);
      double cos = Math.cos(heading);
      double offM = random.nextDouble(-2000, 2000);
      double heightM = random.nextDouble(120);
      double feet = 1000 + heightM / 0.3048;
      sky.hear(
          placed(
                  new Flight("a" + i, offM * cos - 3000 * sin, -offM * sin - 3000 * cos, feet)
                      .to(offM * cos + 3000 * sin, -offM * sin + 3000 * cos, feet, 80),
                  80L * i)
              .positions);
      // Each drone is anywhere in the mission's air, on any heading, as the aircraft passes its
      // middle.
      for (int j = 0; j < drones; ) {
        double eastM = random.nextDouble(-1500, 1500);
        double northM = random.nextDouble(-500, 500);
        if (Math.hypot(Math.max(0, Math.abs(eastM) - 1000), northM) <= 500) {
          j++;
          if (Math.abs(random.nextDouble(120) - heightM) < 2) {
            double own = random.nextDouble(2 * Math.PI);
            double eastMs = 75 * sin - 10 * Math.sin(own);
            double northMs = 75 * cos - 10 * Math.cos(own);
            double missM =
                Math.abs((eastM - offM * cos) * northMs - (northM + offM * sin) * eastMs)
                    / Math.hypot(eastMs, northMs);
            collisions += missM < 60 ? 1 : 0;
          }
        }
      }
    }

    assertThat(collisions).isGreaterThan(5000);
    assertThat(sky.see().driver.value("local-mid-air-rate/run/fixed-wing"))
        .isCloseTo(collisions / (drones * aircraft * 80.0 / HOUR_S), withinPercentage(4));
  }

  @Test
  void theRegionsRateIsTheFloorAndTheCasualtiesFollowTheMissionsOwn() {
    String people = "groundRisk: {population: map, heightM: 60, failuresPerHour: 0.001}\n";
    Sky sky = sky(EXACT + people, "lat,lon,people,cell_m\n45,180,1000,5000\n").see(overhead(0));
    sky.driver.send(new RegisterCount(Driver.START, "glider", 3L, "IT"));
    double regional = sky.driver.value("mid-air-rate/matrice-600-pro");
    assertThat(sky.driver.value("mid-air-rate/run")).isPositive().isEqualTo(regional);

    sky.see(crossing(600, 0, 200), overhead(HOUR_S - 80));

    double own = rate(20.0 / HOUR_S, 6, 2) + regional;
    assertThat(sky.driver.value("mid-air-rate/run")).isCloseTo(own, withinPercentage(1));
    assertThat(
            sky.driver.value("casualty-rate-by-cause/run/collision")
                / sky.driver.value("casualty-rate-by-cause/run/failure"))
        .isCloseTo(own / 0.001, withinPercentage(1));
  }

  @Test
  void aNewMissionIsJudgedAtOnceAndARecordingMayBeLoadedTwiceAndLeavesTheWindow() {
    String windows = "windows: [1d]\nwarmUp: 0\n";
    Sky sky =
        sky(REGION + "geoidHeightFt: 0\n" + windows)
            .see(overhead(0), crossing(600, 0, 200), overhead(HOUR_S - 80));

    sky.driver.apply(EXACT + windows);
    Assessment first = sky.driver.tick();
    assertThat(sky.driver.value("mid-air-rate/run"))
        .isCloseTo(rate(20.0 / HOUR_S, 6, 2), withinPercentage(1));

    sky.driver.send(sky.found).restart();
    assertThat(sky.driver.tick().getMissions()).isEqualTo(first.getMissions());
    assertThat(sky.driver.tick().getLowTraffic()).isEqualTo(first.getLowTraffic());

    sky.see(overhead(DAY_S), overhead(2 * DAY_S));
    assertThat(sky.driver.value("mid-air-rate/run")).isZero();
    assertThat(sky.driver.tick().getLowTraffic().get(0).getCategories()).isEmpty();
  }

  /**
   * The ground is at 1,000 ft in the west, and from the middle of the path on a plateau of 4,000
   * ft.
   */
  @ParameterizedTest
  @CsvSource({"600,3200,20", "-600,3200,0", "-600,200,20", "600,3500,0"})
  void lowIsOverTheTerrain(double eastM, double overValleyFt, double insideS) {
    StringBuilder grid =
        new StringBuilder(
            "ncols 100\nnrows 100\nxllcorner 179.75\nyllcorner 44.75\ncellsize 0.005\n");
    IntStream.range(0, 10_000).forEach(i -> grid.append(i % 100 < 50 ? "305 " : "1219 "));
    Sky sky =
        sky(EXACT.replace("groundElevationFt: 1000", "terrain: map"), grid.toString())
            .see(overhead(0), crossing(600, eastM, overValleyFt), overhead(HOUR_S - 80));

    assertThat(sky.driver.value("local-low-traffic/run/fixed-wing"))
        .isCloseTo(insideS / HOUR_S, withinPercentage(1));
    assertThat(
            Driver.figure(sky.driver.tick(), "observed-low-traffic/fixed-wing", "24h").getValue())
        .isCloseTo(4 * insideS / HOUR_S, withinPercentage(1));
  }

  @Test
  void aCircuitTakesFewCornersAndKeepsItsTimeThroughRestarts() {
    Flight circuit =
        new Flight("a", -3000, 0, 1200)
            .to(3000, 0, 1200, 120)
            .to(3000, 2000, 1200, 40)
            .to(-3000, 2000, 1200, 120);
    Sky sky = sky(EXACT).see(overhead(0));

    placed(circuit, 10).positions.forEach(position -> sky.hear(List.of(position)).restart());
    sky.see(overhead(HOUR_S - 80));

    assertThat(sky.found)
        .filteredOn(each -> each.getIcao24().equals("00000a"))
        .singleElement()
        .satisfies(each -> assertThat(((Presence) each.getEvent()).getPath()).hasSize(4));
    assertThat(sky.driver.value("local-low-traffic/run/fixed-wing"))
        .isCloseTo(60.0 / HOUR_S, withinPercentage(1));
  }
}
