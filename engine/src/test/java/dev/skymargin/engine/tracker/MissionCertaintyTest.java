package dev.skymargin.engine.tracker;

import static dev.skymargin.engine.MonteCarlo.assertAgrees;
import static dev.skymargin.engine.MonteCarlo.find;
import static dev.skymargin.engine.MonteCarlo.multiple;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.advice.Certainty;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.RegisterCount;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** One aeroplane crosses a mission over a village, in a region with aeroplanes and drones. */
class MissionCertaintyTest {
  private static final String REGION =
      """
      id: test
      kind: drone-region
      clock: events
      region: IT
      boundary: {type: Polygon, coordinates: [[[179.8,44.8],[-179.8,44.8],[-179.8,45.2],[179.8,45.2],[179.8,44.8]]]}
      groundElevationFt: 0
      geoidHeightFt: 0
      drones: [matrice-600-pro]
      confirmed: {observed/fixed-wing: simulated}
      groundRisk:
        population: people
        heightM: 60
        failuresPerHour: 0.001
        missions: [{name: run, drone: matrice-600-pro, airRisk: b, path: [[45, 179.987], [45, -179.987]]}]
      """;

  @Test
  void aMissionsRateAndItsCasualtiesAgreeWithAMonteCarlo() {
    Driver monitor = flown(240_000, 5000);
    double local = monitor.value("local-mid-air-rate/run/fixed-wing");
    double aeroplanes = monitor.value("mid-air-rate-by-class/matrice-600-pro/fixed-wing");
    double drones = monitor.value("mid-air-rate-by-class/matrice-600-pro/uas");
    // The draws must fall on both sides of what was measured.
    assertThat(aeroplanes / local).isBetween(0.3, 3.0);
    double perFall = monitor.value("casualty-rate-by-cause/run/failure") / 0.001;
    double worstPerFall = monitor.value("casualty-rate-by-cause/matrice-600-pro/failure") / 0.001;
    Site site =
        site(
            "limits: {mid-air-rate: %s, casualty-rate/run: %s, casualty-rate: %s}"
                .formatted(
                    1.5 * monitor.value("mid-air-rate/run"),
                    2 * monitor.value("casualty-rate/run"),
                    2 * monitor.value("casualty-rate/matrice-600-pro")));
    Assessment present = monitor.send(site.journalBodies()).tick();
    ToDoubleFunction<Random> traffic = random -> multiple(random, 2) * multiple(random, 3);
    ToDoubleFunction<Random> mission =
        random ->
            Math.max(local, aeroplanes * traffic.applyAsDouble(random))
                + drones * traffic.applyAsDouble(random);

    assertAgrees(find(site, present, "mid-air-rate/run"), mission);
    assertAgrees(
        find(site, present, "casualty-rate/run"),
        random -> perFall * (0.001 * multiple(random, 10) + mission.applyAsDouble(random)));
    assertAgrees(
        find(site, present, "casualty-rate/matrice-600-pro"),
        random ->
            worstPerFall
                * (0.001 * multiple(random, 10)
                    + aeroplanes * traffic.applyAsDouble(random)
                    + drones * traffic.applyAsDouble(random)));
  }

  @Test
  void thePartThatWasMeasuredIsToldAsNotVaried() {
    Driver monitor = flown(10, 5000);
    Certainty rate = find(site(""), monitor.tick(), "mid-air-rate/run");

    assertThat(rate.unvariedShare())
        .isStrictlyBetween(0.5, 1.0)
        .isCloseTo(
            monitor.value("local-mid-air-rate/run/fixed-wing") / rate.value(),
            withinPercentage(0.2));
  }

  private static Driver flown(long aeroplanes, long drones) {
    Sky sky = new Sky(site(""));
    Map<String, Long> counts = Map.of("fixed-wing", aeroplanes, "uas", drones);
    TrafficCategory.BUILT_IN.forEach(
        each ->
            sky.driver.send(
                new RegisterCount(
                    Driver.START, each.name(), counts.getOrDefault(each.name(), 0L), "IT")));
    return sky.see(
            crossing("high", 0, 9000), crossing("low", 600, 200), crossing("high", 3520, 9000))
        .driver;
  }

  private static Flight crossing(String address, long startS, double heightFt) {
    return new Flight(address, 0, -2000, heightFt)
        .to(0, 2000, heightFt, 80)
        .later(startS)
        .with(each -> each.setLongitude(Box.wrapped(each.getLongitude() + 168)))
        .with(each -> each.setGeoaltitude(each.getAltitude()));
  }

  private static Site site(String more) {
    return Sites.parse(
        SiteSource.sent(
            "site.yaml",
            (REGION + more).getBytes(UTF_8),
            Map.of("people", "lat,lon,people,cell_m\n45,179.995,900,3000\n".getBytes(UTF_8))));
  }
}
