package dev.skymargin.engine.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.SurveillancePosition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AirspaceTrackingTest {
  /** On the equator, on WGS 84. */
  private static final double NM_PER_DEGREE_NORTH = 110_574 / 1852.0;

  private static final String REGION =
      """
      id: test
      kind: drone-region
      clock: events
      region: IT
      windows: [1h]
      warmUp: 0
      boundary: area.json
      groundElevationFt: 1000
      drones: [mini-2]
      traffic: {rotorcraft: {observed: true}}
      """;

  private final Sky sky = new Sky(Driver.CORRIDOR);

  @Test
  void aPassingIsInterpolatedAtTheGate() {
    sky.hear(
        List.of(
            at(0, 0.52, 0.97, 34_900).setGroundspeed(440.0).build(),
            at(40, 0.52, 1.05, 35_300).setGroundspeed(480.0).build()));
    PositionReport passing = (PositionReport) sky.found.get(0).getEvent();
    assertThat(passing)
        .isEqualTo(
            new PositionReport(
                Driver.START.plusSeconds(15), "ABC1", "BG", 350, null, "B", 455.0, null));
    assertThat(sky.driver.value("lateral-offset/p95"))
        .isCloseTo(0.02 * NM_PER_DEGREE_NORTH, withinPercentage(5));
    assertThat(sky.driver.value("gross-deviations")).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "1.24, 1.24, 35000, 40, 1", "1.26, 1.26, 35000, 40, 0",
    "0, 0.021, 35000, 40, 1", "0, 0.023, 35000, 40, 0",
    "0, 0, 35290, 40, 1", "0, 0, 35310, 40, 0",
    "0, 0, 35000, 60, 1", "0, 0, 35000, 61, 0"
  })
  void itMustBeNearAlongLevelAndSeen(
      double fromLat, double toLat, double altitudeFt, int gapS, int passings) {
    sky.hear(
        List.of(
            at(0, fromLat, 1.04, altitudeFt).build(), at(gapS, toLat, 0.96, altitudeFt).build()));
    assertThat(sky.found).hasSize(passings);
  }

  @ParameterizedTest
  @CsvSource({"1,50,0,30", "1,200,0,30", "4,150,0,30", "10,100,0,30", "1,50,25,0"})
  void scatterAndWildAltitudesLoseNoPassingAndMakeNone(
      int everyS, double scatterM, double offRouteDegrees, int passings) {
    Random random = new Random(everyS);
    double metresPerDegree = 111_000;
    for (int flight = 0; flight < 30; flight++) {
      List<SurveillancePosition> positions = new ArrayList<>();
      double startM = -random.nextDouble(3000, 9000);
      for (int s = 0; s <= 60; s += everyS) {
        double alongM = startM + 235 * s;
        boolean wild = Math.abs(alongM) < 235 * everyS / 2.0 && flight % 2 == 0 && everyS < 10;
        positions.add(
            at(
                    600L * flight + s,
                    (alongM * Math.tan(Math.toRadians(offRouteDegrees))
                            + scatterM * random.nextGaussian())
                        / metresPerDegree,
                    1 + (alongM + scatterM * random.nextGaussian()) / metresPerDegree,
                    wild ? 35_500 : 35_000)
                .setIcao24("a" + flight)
                .build());
      }
      positions.forEach(position -> sky.hear(List.of(position)).restart());
      sky.see().tracker.elapse(700_000);
    }
    assertThat(sky.found)
        .hasSize(passings)
        .allSatisfy(
            found -> {
              assertThat(((PositionReport) found.getEvent()).getLevel()).isEqualTo(350);
              assertThat(((PositionReport) found.getEvent()).getSpeed())
                  .isCloseTo(235 * 3600 / 1852.0, withinPercentage(15));
              assertThat(found.getForward()).isTrue();
            });
  }

  @Test
  void aSiteMayAllowLongerGaps() {
    Sky oceanic =
        new Sky(Driver.CORRIDOR + "positionGap: 15m\n")
            .hear(List.of(at(0, 0, 0.2, 35_000).build(), at(800, 0, 1.8, 35_000).build()));
    assertThat(oceanic.driver.value("flights")).isEqualTo(1);
  }

  @Test
  void aGateMayLieOnTheAntimeridian() {
    Sky pacific =
        new Sky(
            Driver.CORRIDOR
                    .replace("lon: 0}", "lon: 179}")
                    .replace("lon: 1}", "lon: 180}")
                    .replace("lon: 2}", "lon: -179}")
                + "positionGap: 10m\n");
    pacific.hear(List.of(at(0, 0, 179.5, 35_000).build(), at(480, 0, -179.5, 35_000).build()));
    assertThat(((PositionReport) pacific.found.get(0).getEvent()).getTime())
        .isEqualTo(Driver.START.plusSeconds(240));
  }

  @Test
  void lowTrafficIsTheMeanNumberBelowTheCeiling() {
    Sky region = region();
    region.see(
        new Flight("a1", 0, 0, 3000).to(9000, 0, 3000, 1800),
        new Flight("a2", 0, 0, 1200)
            .to(9000, 0, 1200, 600)
            .with(each -> each.setCategory("rotorcraft")),
        new Flight("a3", 0, 0, 1000).to(500, 0, 1000, 1800).with(each -> each.setOnground(true)),
        new Flight("a4", 0, 30_000, 1200).to(9000, 30_000, 1200, 600));
    Assessment assessment = region.driver.tick();
    assertThat(Driver.figure(assessment, "observed-low-traffic/rotorcraft", "1h").getValue())
        .isCloseTo(600.0 / 1800, withinPercentage(0.01));
    assertThat(Driver.figure(assessment, "observed-low-traffic/fixed-wing", "1h").getValue())
        .isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "geometric,360,300,1",
    "ground,360,300,1",
    "lift-off,360,300,1",
    "geometric,-500,700,0",
    "ground,0,700,0"
  })
  void otherTrafficShowsWhatThePressureAdds(
      String witness, double weatherFt, double heightFt, int low) {
    Flight shows = new Flight("a1", 0, 0, 1000 + weatherFt).to(1000, 0, 1000 + weatherFt, 40);
    switch (witness) {
      case "geometric" ->
          shows
              .with(each -> each.setGeoaltitude(2500.0))
              .with(each -> each.setAltitude(2500 + weatherFt));
      case "ground" -> shows.with(each -> each.setOnground(true));
      default ->
          shows
              .positions
              .subList(0, 5)
              .forEach(
                  each -> {
                    each.setOnground(true);
                    each.setAltitude(null);
                  });
    }
    Sky region = region().see(shows);
    region.restart();
    double readsFt = 1000 + heightFt + weatherFt;
    region.see(
        new Flight("a2", 0, 0, readsFt)
            .to(9000, 0, readsFt, 600)
            .with(each -> each.setCategory("rotorcraft")));
    assertThat(
            Driver.figure(region.driver.tick(), "observed-low-traffic/rotorcraft", "1h").getValue())
        .isEqualTo(low);
    assertThat(region.driver.tick().getWarnings()).noneMatch(each -> each.contains("pressure"));
  }

  @ParameterizedTest
  @CsvSource({"1650,true", "2500,false"})
  void aRegionSaysWhenAnUnknownPressureMayHideLowTraffic(double readsFt, boolean warns) {
    Sky region = region().see(new Flight("a2", 0, 0, readsFt).to(9000, 0, readsFt, 600));
    assertThat(
            region.driver.tick().getWarnings().stream()
                .anyMatch(
                    each -> each.contains("for 10m in the last 1h") && each.contains("pressure")))
        .isEqualTo(warns);
  }

  @ParameterizedTest
  @CsvSource({
    "uas,33,4800,1",
    "uas,33,0,1",
    "uas,3,4800,1",
    "uas,0,0,0",
    "rotorcraft,-40,4800,1",
    ",33,4800,1",
    ",0,4800,0",
    "fixed-wing,33,4800,0"
  })
  void withNoGroundFlagSlowAndLowIsFlightUnlessItMustBeTaxiing(
      String category, double heightFt, double metres, int low) {
    Flight flight =
        new Flight("a2", 0, 0, 1000 + heightFt)
            .to(metres, 0, 1000 + heightFt, 600)
            .with(each -> each.setCategory(category))
            .with(each -> each.setGeoaltitude(each.getAltitude()));
    String figure = "observed-low-traffic/" + (category == null ? "fixed-wing" : category);
    assertThat(Driver.figure(region().see(flight).driver.tick(), figure, "1h").getValue())
        .isCloseTo(low, withinPercentage(1));
  }

  @Test
  void twoAircraftThatShareACallsignAreTwoFlights() {
    for (int i = 0; i < 2; i++) {
      sky.hear(
          List.of(
              at(300 * i, 0, 0.96, 35_000).setIcao24("a" + i).build(),
              at(300 * i + 40, 0, 1.04, 35_000).setIcao24("a" + i).build()));
    }
    assertThat(sky.driver.value("flights")).isEqualTo(2);
  }

  @Test
  void observationRaisesTheRateAndNeverLowersIt() {
    Flight helicopter =
        new Flight("a2", 0, 0, 1200)
            .to(9000, 0, 1200, 600)
            .with(each -> each.setCategory("rotorcraft"));
    String label = "mid-air-rate-by-class/mini-2/rotorcraft";
    for (long registered : new long[] {10, 100_000}) {
      Driver without =
          region().driver.send(new RegisterCount(Driver.START, "rotorcraft", registered, "IT"));
      Driver with =
          region()
              .see(helicopter)
              .driver
              .send(new RegisterCount(Driver.START, "rotorcraft", registered, "IT"));
      double expected = without.value("expected-low-traffic/rotorcraft");
      assertThat(expected < 1).isEqualTo(registered == 10);
      assertThat(with.value(label))
          .isCloseTo(without.value(label) * Math.max(1, 1 / expected), withinPercentage(0.01));
    }
  }

  private static Sky region() {
    String square =
        "{\"type\":\"Polygon\",\"coordinates\":[[[11.8,44.8],[12.2,44.8],[12.2,45.2],[11.8,45.2],[11.8,44.8]]]}";
    return new Sky(
        Sites.parse(
            SiteSource.of(
                "site.yaml",
                Map.of(
                    SiteSource.SITE_FILE,
                    REGION.getBytes(UTF_8),
                    "area.json",
                    square.getBytes(UTF_8)))));
  }

  private static SurveillancePosition.Builder at(
      long second, double lat, double lon, double altitudeFt) {
    return SurveillancePosition.newBuilder()
        .setTime(Driver.START.plusSeconds(second))
        .setIcao24("abc123")
        .setCallsign("ABC1")
        .setLatitude(lat)
        .setLongitude(lon)
        .setAltitude(altitudeFt);
  }
}
