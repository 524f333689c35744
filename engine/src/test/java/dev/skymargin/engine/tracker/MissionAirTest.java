package dev.skymargin.engine.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.advice.Adviser;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MissionProfile;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Status;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Simulated aircraft around a mission of 2 km that flies east along 45° N. It is moved to the
 * antimeridian, where there is no airfield, and its ground is at 1,000 ft.
 */
class MissionAirTest {
  private static final double AIR_M2 = 2000 * 1000 + Math.PI * 500 * 500;
  private static final long HOUR_S = 3600;
  private static final long DAY_S = 24 * HOUR_S;

  private static final String MISSION =
      "{name: run, drone: matrice-600-pro, path: [[45, 179.987317], [45, -179.987317]]}";
  private static final String REGION =
      """
      id: test
      kind: drone-region
      clock: events
      region: IT
      boundary: {type: Polygon, coordinates: [[[179.8,44.8],[-179.8,44.8],[-179.8,45.2],[179.8,45.2],[179.8,44.8]]]}
      groundElevationFt: 1000
      drones: [matrice-600-pro]
      confirmed: {observed/fixed-wing: simulated, observed/rotorcraft: simulated}
      """;
  private static final String EXACT = REGION + "geoidHeightFt: 0\nmissions: [" + MISSION + "]\n";

  /** Its runway is 3 km north of the path. */
  private static final String STRIP =
      "warmUp: 2d\nairfields: [{name: Farm, lat: 45.027, lon: 180}]\n";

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

  @Test
  void trafficThatWasMeasuredUnderAnotherCeilingLeavesNoBoundAndIsNotLost() {
    Sky sky =
        sky(EXACT)
            .see(
                overhead(0),
                crossing(600, 0, 450),
                crossing(900, 0, 200).with(each -> each.setIcao24("b")));
    double before = sky.driver.value("mid-air-rate/run");

    sky.driver.apply(EXACT + "ceilingM: 150\n");
    assertThat(sky.driver.figure("mid-air-rate/run").getBound()).isNull();
    assertThat(sky.driver.figure("mid-air-rate/run").getReason()).contains("no longer counts");

    assertThat(sky.driver.apply(EXACT).value("mid-air-rate/run")).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({
    "'', 600, ellipsoid, UNKNOWN",
    "'', 700, , OK",
    "geoidHeightFt: 0, 600, , OK",
    "geoidHeightFt: 250, 600, , BREACH"
  })
  void aHeightThatMayBeAboveTheEllipsoidIsInTheBound(
      String key, double heightFt, String doubt, Status status) {
    Sky sky =
        sky(EXACT.replace("geoidHeightFt: 0", key))
            .see(overhead(0), crossing(600, 0, heightFt), overhead(HOUR_S - 80));

    Figure rate = sky.driver.figure("mid-air-rate/run");

    assertThat(rate.getStatus()).isEqualTo(status);
    assertThat(rate.getBound())
        .isCloseTo(status == Status.OK ? 0 : rate(20.0 / HOUR_S, 6, 2), withinPercentage(1));
    assertThat(sky.driver.tick().getDoubts().stream().map(Doubt::getKind).findAny().orElse(null))
        .isEqualTo(doubt);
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
  void nearAnAirfieldItIsUnknownUntilLowTrafficHasBeenHeardThereForTheWarmUp() {
    Sky sky = sky(EXACT + STRIP);
    assertThat(sky.driver.figure("mid-air-rate/run").getReason())
        .contains("3.0 km from Farm", "no surveillance");

    // The low one is far from the airfield.
    IntStream.range(0, 8)
        .forEach(i -> sky.see(overhead(i * DAY_S / 2), crossing(i * DAY_S / 2 + 600, 12_000, 200)));
    assertThat(sky.driver.figure("mid-air-rate/run").getReason())
        .contains("heard no aircraft below");

    sky.see(atTheStrip(4 * DAY_S), atTheStrip(5 * DAY_S - 600));
    assertThat(sky.driver.figure("mid-air-rate/run").getStatus()).isEqualTo(Status.UNKNOWN);

    sky.see(atTheStrip(5 * DAY_S + HOUR_S), atTheStrip(6 * DAY_S));
    assertThat(sky.driver.figure("mid-air-rate/run").getStatus()).isEqualTo(Status.OK);
  }

  @Test
  void aTimeInWhichTheAirfieldWasNotHeardDoesNotThinOutTheBound() {
    Sky sky = sky(EXACT + STRIP + "limits: {mid-air-rate: 0.1}\n");
    IntStream.range(0, 12).forEach(i -> sky.see(overhead(i * DAY_S / 2)));
    IntStream.rangeClosed(12, 16).forEach(i -> sky.see(crossing(i * DAY_S / 2, 0, 200)));

    Figure rate = sky.driver.figure("mid-air-rate/run");

    assertThat(rate.getValue()).isCloseTo(rate(100.0 / (8 * DAY_S), 6, 2), withinPercentage(1));
    assertThat(rate.getBound()).isCloseTo(rate(100.0 / (2 * DAY_S), 6, 2), withinPercentage(1));
  }

  @Test
  void theProfileShowsWhereAndWhenAndAdviceNamesTheQuietHours() {
    Site site = site(EXACT + "warmUp: 2d\n", "");
    Sky sky = counted(new Sky(site));
    for (int hour = 0; hour <= 72; hour++) {
      sky.see(
          hour % 24 >= 6 && hour % 24 < 22
              ? crossing(hour * HOUR_S, 800, 200)
              : overhead(hour * HOUR_S));
    }

    Assessment present = sky.driver.tick();
    MissionProfile profile = present.getMissions().get(0).getProfile();
    Levers.QuietHours quiet = Adviser.advise(site, present).quietHours().get(0);

    assertThat(profile.getHours().get(12).getValue())
        .isCloseTo(rate(20.0 / HOUR_S, 6, 2), withinPercentage(1));
    assertThat(profile.getAlong().get(0)).isZero();
    // The last stretch is 250 m long, and the aircraft cross it.
    assertThat(profile.getAlong().get(profile.getAlong().size() - 1))
        .isCloseTo(
            rate(16 * 20.0 / DAY_S, 6, 2) * AIR_M2 / (250 * 1000 + Math.PI * 500 * 500),
            withinPercentage(4));
    assertThat(quiet.hours()).containsExactly(0, 1, 2, 3, 4, 5, 22, 23);
    assertThat(quiet.summary())
        .startsWith("Fly run from 22:00 to 06:00 UTC")
        .doesNotContain("receivers");
  }

  @Test
  void anHourInWhichNothingWasEverHeardIsAdvisedOnlyWithACaution() {
    Site site = site(EXACT + "warmUp: 1d\n", "");
    Sky sky = counted(new Sky(site));
    IntStream.range(0, 48)
        .filter(hour -> hour % 24 >= 4)
        .forEach(hour -> sky.see(crossing(hour * HOUR_S, 0, 200)));

    assertThat(Adviser.advise(site, sky.driver.tick()).quietHours().get(0).summary())
        .contains("check that the receivers run from 00:00 to 04:00 UTC");
  }

  @Test
  void theMapHasTheTimeInEachSquareAndTheAirfields() {
    Site site = site(EXACT + STRIP, "");
    Sky sky = new Sky(site).see(overhead(0), crossing(600, 0, 200), overhead(HOUR_S - 80));

    Layer layer =
        site.scope().layer(site.scope().layers().get(0), Snapshot.of(sky.driver.tick(), Site.NOW));

    // 5 s an hour in a square of 250 m.
    assertThat(layer.partsAt(new GeoPoint(45.005, 180)).get("fixed-wing"))
        .isCloseTo(2 / 0.0625, withinPercentage(2));
    assertThat(layer.partsAt(new GeoPoint(45.005, 179.9))).containsValue(0.0);
    assertThat(layer.partsAt(new GeoPoint(46, 180))).isEmpty();
    assertThat(layer.contours()).extracting(MapFeature::name).contains("10");
    assertThat(layer.ground())
        .extracting(MapFeature::role)
        .containsExactly("boundary", "vicinity", "airfield", "air", "mission");
  }

  @Test
  void aProjectionGrowsTheMeasuredTrafficAndACauseNamesItsCategory() {
    Site site = site(EXACT, "");
    Sky sky = counted(new Sky(site)).see(overhead(0), crossing(600, 0, 200), overhead(HOUR_S - 80));
    Assessment before = sky.driver.tick();
    Assessment after =
        sky.see(
                crossing(900, 0, 200)
                    .with(each -> each.setIcao24("b"))
                    .with(each -> each.setType("EC35")))
            .driver
            .tick();

    Assessment doubled =
        new Projection(site, before, true)
            .inYear(new Scenario(0, new TreeMap<>(Map.of(0, 1.0)), Set.of()), 0);
    Explanation why =
        Causes.between(
            new Causes.Moment(site, before),
            new Causes.Moment(site, after),
            "mid-air-rate/run",
            Site.NOW);

    assertThat(Driver.figure(doubled, "mid-air-rate/run", Site.NOW).getValue())
        .isCloseTo(rate(40.0 / HOUR_S, 6, 2), withinPercentage(1));
    assertThat(why.causes()).hasSize(1);
    assertThat(why.sentence()).contains("more rotorcraft");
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

  /** By the model's own equation, for a Matrice 600 among aeroplanes. */
  private static double rate(double meanAircraft, double radiusM, double heightM) {
    return meanAircraft
        * 2
        * (0.84 + radiusM)
        * Math.hypot(18.1, 75)
        * 3600
        / AIR_M2
        * (0.73 + heightM)
        / 120;
  }

  /** Northwards at 50 m/s, so that it is within 500 m of the path for 20 of its 80 s. */
  private static Flight crossing(long startS, double eastM, double heightFt) {
    return placed(
        new Flight("a", eastM, -2000, 1000 + heightFt).to(eastM, 2000, 1000 + heightFt, 80),
        startS);
  }

  private static Flight atTheStrip(long startS) {
    return placed(new Flight("a", -2000, 3000, 1200).to(2000, 3000, 1200, 80), startS);
  }

  private static Flight overhead(long startS) {
    return crossing(startS, 0, 9000).with(each -> each.setIcao24("high"));
  }

  private static Flight placed(Flight flight, long startS) {
    return flight
        .later(startS)
        .with(each -> each.setLongitude(Box.wrapped(each.getLongitude() + 168)))
        .with(each -> each.setGeoaltitude(each.getAltitude()));
  }

  private static Sky sky(String yaml) {
    return sky(yaml, "");
  }

  private static Sky sky(String yaml, String map) {
    return counted(new Sky(site(yaml, map)));
  }

  /** With a register that says that there is nothing else. */
  private static Sky counted(Sky sky) {
    TrafficCategory.BUILT_IN.forEach(
        category -> sky.driver.send(new RegisterCount(Driver.START, category.name(), 0L, "IT")));
    return sky;
  }

  private static Site site(String yaml, String map) {
    return Sites.parse(
        SiteSource.sent("site.yaml", yaml.getBytes(UTF_8), Map.of("map", map.getBytes(UTF_8))));
  }
}
