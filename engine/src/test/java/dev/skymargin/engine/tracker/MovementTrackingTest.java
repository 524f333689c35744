package dev.skymargin.engine.tracker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MovementTrackingTest {
  private static final String AIRPORT = Driver.AIRPORT + "elevationFt: 0\n";
  private static final String PARALLELS =
      AIRPORT.replace(
          "runways: [",
          "runways: [{ends: [{name: 09L, lat: 45.0036, lon: 12}, {name: 27R, lat: 45.0036, lon:"
              + " 12.03}]}, ");

  private final Sky sky = new Sky(AIRPORT);

  @Test
  void aLandingHasItsRunwayAndTheTimeOverTheThreshold() {
    assertThat(sky.see(Flight.landing("a1").with(each -> each.setType("a320"))).movements())
        .containsExactly("landing 09 FA1");
    Movement landing = (Movement) sky.found.get(0).getEvent();
    assertThat(landing.getTime())
        .isCloseTo(Driver.START.plusSeconds(200), within(5, ChronoUnit.SECONDS));
    assertThat(landing.getType()).isEqualTo("A320");
  }

  @Test
  void aTurnaroundIsALandingAndATakeoff() {
    Flight flight = Flight.landing("a1").to(-50, 150, 0, 400).to(0, 0, 0, 40).climbOut();
    assertThat(sky.see(flight).movements()).containsExactly("landing 09 FA1", "takeoff 09 FA1");
  }

  @Test
  void coverageMayStopShortOfTheGround() {
    Flight arrival = new Flight("a1", -14_000, 0, 2450).to(-3500, 0, 650, 152);
    Flight departure = new Flight("a2", -1500, 0, 900).to(-12_000, 0, 4500, 120);
    assertThat(sky.see(arrival, departure).movements())
        .containsExactlyInAnyOrder("landing 09 FA1", "takeoff 27 FA2");
  }

  @ParameterizedTest
  @CsvSource({"0,-700", "0,800", "13000,-600", "13000,600"})
  void theWeatherAndTheElevationChangeNothing(int elevationFt, int weatherFt) {
    Consumer<SurveillancePosition> raise =
        each -> each.setAltitude(each.getAltitude() + elevationFt + weatherFt);
    Sky high = new Sky(Driver.AIRPORT + "elevationFt: " + elevationFt + "\n");
    assertThat(
            high.see(Flight.landing("a1").with(raise), Flight.takeoff("a2").with(raise))
                .movements())
        .containsExactly("landing 09 FA1", "takeoff 09 FA2");
  }

  @Test
  void aGoAroundAndThenALandingIsOneLanding() {
    Flight flight =
        new Flight("a1", -14_000, 0, 2450)
            .to(-700, 0, 170, 192)
            .to(7000, 0, 3000, 96)
            .to(7000, 6000, 3000, 64)
            .to(-14_000, 6000, 3000, 220)
            .to(-14_000, 0, 2450, 72)
            .to(0, 0, 50, 200)
            .rollOut();
    assertThat(sky.see(flight).movements()).containsExactly("landing 09 FA1");
  }

  @Test
  void aLandingThatSilenceSettledIsTakenBackIfTheAircraftFliesOn() {
    Flight flight = new Flight("a1", -14_000, 0, 2450).to(-2100, 0, 400, 172);
    int heard = flight.positions.size();
    assertThat(sky.see(flight).movements()).hasSize(1);
    flight.to(12_000, 0, 3000, 160);
    sky.hear(flight.positions.subList(heard + 20, flight.positions.size())).see();
    assertThat(sky.movements()).isEmpty();
    assertThat(sky.driver.value("movements")).isZero();
  }

  @Test
  void overflightsAndTaxiingAreNothing() {
    sky.see(
        new Flight("a1", -20_000, 0, 6000).to(20_000, 0, 6000, 300),
        new Flight("a2", -20_000, 0, 900).to(20_000, 0, 900, 600),
        new Flight("a3", 1000, -15_000, 1500).to(1000, 15_000, 500, 400),
        new Flight("a4", 1000, -400, 0)
            .to(1000, 400, 0, 100)
            .to(2300, 0, 0, 160)
            .to(100, 0, 0, 200));
    assertThat(sky.movements()).isEmpty();
  }

  @Test
  void parallelsAreToldApartOnlyWhenTheyCanBe() {
    assertThat(
            new Sky(PARALLELS)
                .see(
                    Flight.approach("a1", 30),
                    Flight.approach("a2", 380).later(300),
                    Flight.approach("a3", 210).later(600))
                .movements())
        .containsExactly("landing 09 FA1", "landing 09L FA2", "landing null FA3");
  }

  @Test
  void positionsMayBeOffTheCentrelineAndDoubleBack() {
    Flight flight =
        Flight.approach("a1", 500)
            .to(1200, 500, 0, 24)
            .to(300, 450, 0, 12)
            .to(1400, 520, 0, 16)
            .to(1500, 600, 0, 40);
    assertThat(sky.see(flight).movements()).containsExactly("landing 09 FA1");
  }

  @Test
  void aTrackThatIsExtrapolatedPastTheRunwayIsOneLanding() {
    Flight flight =
        Flight.approach("a1", 0).to(500, 0, 0, 8).to(6500, 900, 0, 100).to(1500, 200, 0, 120);
    assertThat(sky.see(flight).movements()).containsExactly("landing 09 FA1");
  }

  @Test
  void wildPositionsAreDroppedEvenTwoInARow() {
    Flight landing = Flight.landing("a1");
    landing.positions.get(40).setLatitude(55.0);
    landing.positions.get(41).setLatitude(55.01);
    Flight passing = new Flight("a2", -9000, 15_000, 600).to(9000, 15_000, 600, 200);
    IntStream.of(20, 21).forEach(i -> passing.positions.get(i).setLatitude(45.0));
    assertThat(sky.see(landing, passing).movements()).containsExactly("landing 09 FA1");
  }

  @Test
  void aStalePositionOverTheRunwayIsNoLanding() {
    Flight goAround =
        new Flight("a1", -14_000, 0, 2450).to(600, 0, 100, 208).to(12_000, 0, 3000, 140);
    goAround
        .positions
        .subList(53, 63)
        .forEach(each -> each.setLongitude(goAround.positions.get(52).getLongitude()));
    assertThat(sky.see(goAround).movements()).isEmpty();
  }

  @Test
  void anAltitudeThatStandsForUnknownIsNoDescent() {
    Flight level = new Flight("a1", -14_000, 0, 2500).to(-3000, 0, 2500, 160);
    level.positions.subList(30, 41).forEach(each -> each.setAltitude(-1000.0));
    Flight landing = Flight.landing("a2");
    landing.positions.get(45).setAltitude(Double.NEGATIVE_INFINITY);
    landing.positions.get(47).setAltitude(36_000.0);
    assertThat(sky.see(level, landing).movements()).containsExactly("landing 09 FA2");
  }

  @Test
  void aPaddedCallsignThatChangesForAWhileIsOneFlight() {
    Flight flight = Flight.landing("~2a0b1c").with(each -> each.setCallsign("ABC1    "));
    flight.positions.subList(44, 53).forEach(each -> each.setCallsign("XYZ2    "));
    assertThat(sky.see(flight).movements()).containsExactly("landing 09 ABC1");
  }

  @ParameterizedTest
  @CsvSource({"a2,120,2", "a2,8,1", "~a2,220,1", "~a2,400,2"})
  void oneCallsignIsTwoLandingsIfItIsTwoAircraft(String other, int laterS, int landings) {
    sky.see(
        Flight.landing("a1"),
        Flight.landing(other).later(laterS).with(each -> each.setCallsign("FA1")));
    assertThat(sky.driver.value("movements")).isEqualTo(landings);
  }

  @Test
  void underTheFirstRulesOneCallsignIsOneLanding() {
    sky.see(
        Flight.landing("a1"),
        Flight.landing("a2").later(120).with(each -> each.setCallsign("FA1")));
    Driver released =
        new Driver(AIRPORT + Driver.EVENTS, new MemoryStore(), Rules.V2).send(sky.found);
    assertThat(released.value("movements")).isEqualTo(1);
  }

  @Test
  void twoReceiversSlightlyOutOfOrderSeeOneLanding() {
    List<SurveillancePosition> one = Flight.landing("a1").positions;
    List<SurveillancePosition> other =
        Flight.landing("A1")
            .later(-1)
            .with(each -> each.setLatitude(each.getLatitude() + 0.0004))
            .positions;
    IntStream.range(0, one.size()).forEach(i -> sky.hear(List.of(one.get(i), other.get(i))));
    assertThat(sky.see().movements()).containsExactly("landing 09 FA1");
  }

  @Test
  void aRecordingMayBeGroupedByFlight() {
    sky.see(
        Flight.approach("a1", 0).later(7200),
        Flight.approach("a2", 0).later(90_000),
        Flight.approach("a1", 0));
    assertThat(sky.driver.value("movements")).isEqualTo(3);
  }

  @Test
  void anAirportMayStandOnTheAntimeridian() {
    Sky far =
        new Sky(
            AIRPORT
                .replace("lon: 12}", "lon: 179.99}")
                .replace("12.03", "-179.98")
                .replace("12.045", "-179.9"));
    Consumer<SurveillancePosition> move =
        each -> each.setLongitude(Box.wrapped(each.getLongitude() + 167.99));
    assertThat(
            far.see(Flight.landing("a1").with(move), Flight.takeoff("a2").with(move)).movements())
        .containsExactly("landing 09 FA1", "takeoff 09 FA2");
  }

  @ParameterizedTest
  @CsvSource({"true,FA1", "false,FA1", "true,", "false,"})
  void theAirportsOwnLogStands(boolean logFirst, String callsign) {
    Movement logged =
        Driver.landing(Driver.minute(4), callsign).setRunway("09").setType("AT72").build();
    sky.driver.send(logFirst ? List.of(logged) : List.of());
    sky.see(Flight.landing("a1").with(each -> each.setType("B744")));
    sky.driver.send(logFirst ? List.of() : List.of(logged));
    assertThat(sky.driver.value("movements")).isEqualTo(1);
    assertThat(sky.driver.value("crash-rate")).isCloseTo(0.288e-6, withinPercentage(1e-6));
  }

  @Test
  void aTypeMayComeFromTheSitesAddressTable() {
    Map<String, byte[]> files =
        Map.of(
            SiteSource.SITE_FILE,
            (AIRPORT + Driver.EVENTS + "addresses: a.csv\n").getBytes(UTF_8),
            "a.csv",
            "Hex;ICAO Type\n4B18B8;AT72\n".getBytes(UTF_8));
    Sky typed =
        new Sky(Sites.parse(SiteSource.of("site.yaml", files))).see(Flight.landing("4b18b8"));
    assertThat(typed.driver.value("crash-rate")).isCloseTo(0.288e-6, withinPercentage(1e-6));
  }

  @Test
  void aRestartAfterEveryPositionChangesNothing() {
    Flight flight = Flight.landing("a1").to(-50, 150, 0, 400).to(0, 0, 0, 40).climbOut();
    Sky restarted = new Sky(AIRPORT);
    flight.positions.forEach(position -> restarted.hear(List.of(position)).restart());
    assertThat(restarted.see().found).hasSize(2).isEqualTo(sky.see(flight).found);
  }

  @Test
  void stateIsKeptOnlyNearASiteAndExpires() {
    sky.see(Flight.landing("a1"), new Flight("a2", 300_000, 0, 3000).to(310_000, 0, 3000, 100));
    assertThat(sky.stored).as("a track and the weather").hasSize(2).containsKey("0000a1");
    sky.tracker.elapse(600_000);
    assertThat(sky.stored).hasSize(1).doesNotContainKey("0000a1");
    sky.tracker.elapse(3 * 3_600_000);
    assertThat(sky.stored).isEmpty();
    assertThat(sky.tracker.size()).isZero();
  }
}
