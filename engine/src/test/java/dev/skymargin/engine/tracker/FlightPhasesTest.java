package dev.skymargin.engine.tracker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.SurveillancePosition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each kind of traffic through many simulated receivers. {@code -Dtracks.seeds} tries more. */
class FlightPhasesTest {
  private static final int SEEDS = Integer.getInteger("tracks.seeds", 40);
  private static final int FIRST_SEED = Integer.getInteger("tracks.first", 0);
  private static final String AIRPORT = Driver.AIRPORT + "elevationFt: 0\n";
  private static final Lookouts LOOKOUTS =
      new Lookouts(List.of(Driver.site(AIRPORT).listing()), Sites::lookout);

  @ParameterizedTest
  @EnumSource
  void everyMovementCountsAndNothingElseDoes(Manoeuvre manoeuvre) {
    Map<Integer, Reception> wrong = new TreeMap<>();
    for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Reception reception = Reception.any(random);
      List<Integer> found = count(reception.hear(manoeuvre.fly(random), "a00001", 0, random));
      if (!found.equals(List.of(manoeuvre.landings, manoeuvre.takeoffs))) {
        wrong.put(seed, reception);
      }
    }
    System.out.println(
        manoeuvre + " is wrong with " + wrong.size() + " of " + SEEDS + " receivers");
    assertThat(wrong.values())
        .as("%s", wrong)
        .noneMatch(Reception::isSharp)
        .hasSizeLessThanOrEqualTo(SEEDS / 5);
  }

  @ParameterizedTest
  @EnumSource
  void aRestartAfterEveryPositionChangesNothing(Manoeuvre manoeuvre) {
    Random random = new Random(manoeuvre.name().hashCode());
    List<SurveillancePosition> positions =
        Reception.any(random).hear(manoeuvre.fly(random), "a00001", 0, random);
    Sky restarted = new Sky(AIRPORT);
    positions.forEach(position -> restarted.hear(List.of(position)).restart());
    assertThat(restarted.see().found).isEqualTo(new Sky(AIRPORT).hear(positions).see().found);
  }

  @ParameterizedTest
  @CsvSource({"1200,3,1", "0,3,0", "0,2,1"})
  void threeAircraftShowWhereTheGroundIs(double weatherFt, int witnesses, int landings) {
    Random random = new Random(1);
    Sky sky = new Sky(AIRPORT);
    for (int i = 0; i < witnesses; i++) {
      sky.hear(
              Reception.CLEAN
                  .at(weatherFt)
                  .hear(Manoeuvre.AIRLINER_TURNS_ROUND.fly(random), "a0000" + i, 900L * i, random))
          .restart();
    }
    // Lost over the threshold, and reading 1,250 ft.
    Sortie last = new Sortie(-9000, 0, 2800, 140).to(0, 0, 1250, 130);
    sky.hear(Reception.CLEAN.hear(last, "b00001", 3600, random)).see();
    assertThat(sky.movements()).filteredOn("landing 09 FB00001"::equals).hasSize(landings);
  }

  @Test
  void aHoverOverTheAirfieldIsNoLandingOnceTheGroundIsKnown() {
    Random random = new Random(2);
    Sky sky = new Sky(AIRPORT);
    for (int i = 0; i < 3; i++) {
      sky.hear(
          Reception.CLEAN.hear(Manoeuvre.SLOW_LANDING.fly(random), "a0000" + i, 900L * i, random));
    }
    Sortie helicopter =
        new Sortie(1000, 8000, 1200, 90)
            .to(1000, 300, 500, 20)
            .to(1000, 200, 500, 1)
            .to(1000, 8000, 1200, 90);
    assertThat(sky.hear(Reception.CLEAN.hear(helicopter, "b00001", 3600, random)).see().movements())
        .hasSize(3);
  }

  @Test
  void aReportedClimbTellsAGoAroundThatIsLostAtOnce() {
    Sortie lost =
        new Sortie(-9000, 0, 1600, 140)
            .to(-500, 0, 140, 130)
            .to(-100, 0, 140, 130)
            .to(500, 0, 280, 130);
    Reception withRates = new Reception(4, 0, 0, 0, 0, Reception.Flag.NONE, true, true);
    assertThat(count(withRates.hear(lost, "a00001", 0, new Random(3)))).containsExactly(0, 0);
    assertThat(count(Reception.CLEAN.hear(lost, "a00001", 0, new Random(3)))).containsExactly(1, 0);
  }

  @ParameterizedTest
  @CsvSource({"12000,0,true", "3000,0,true", "6000,1,false", "3000,2,true"})
  void twoAircraftMayShareAnAddress(double apartM, int lagS, boolean callsigns) {
    Random random = new Random(4);
    List<SurveillancePosition> both = new ArrayList<>();
    Sortie passing = new Sortie(-14_000, apartM, 3000, 100).to(14_000, apartM, 3000, 100);
    both.addAll(Reception.CLEAN.hear(passing, "a00001", 0, new Random(4)));
    both.forEach(each -> each.setCallsign(callsigns ? "OTHER" : null));
    both.addAll(
        Reception.CLEAN.hear(
            Manoeuvre.AIRLINER_TURNS_ROUND.fly(random), "a00001", 60L + lagS, new Random(4)));
    both.sort(Comparator.comparing(SurveillancePosition::getTime));
    Sky sky = new Sky(AIRPORT);
    both.forEach(position -> sky.hear(List.of(position)).restart());
    assertThat(sky.see().movements()).containsExactly("landing 09 FA00001", "takeoff 09 FA00001");
  }

  @Test
  void twoThatShareAnAddressAndLandTwoMinutesApartAreTwoLandings() {
    List<SurveillancePosition> both = new ArrayList<>(Flight.landing("a1").positions);
    both.addAll(Flight.landing("a1").later(120).with(each -> each.setCallsign("OTHER")).positions);
    both.sort(Comparator.comparing(SurveillancePosition::getTime));
    assertThat(new Sky(AIRPORT).hear(both).see().driver.value("movements")).isEqualTo(2);
  }

  @Test
  void wildAltitudesOnTheStandHideNoTakeoff() {
    Flight flight =
        new Flight("a1", -50, 400, 0)
            .to(0, 0, 0, 160)
            .to(400, 0, 0, 20)
            .to(1600, 0, 0, 20)
            .to(4400, 0, 1600, 32);
    flight
        .with(each -> each.setOnground(each.getAltitude() == 0))
        .with(each -> each.setAltitude(each.getOnground() ? null : each.getAltitude()));
    flight.positions.subList(10, 40).forEach(each -> each.setAltitude(36_000.0));
    assertThat(new Sky(AIRPORT).see(flight).movements()).containsExactly("takeoff 09 FA1");
  }

  @Test
  void aRunOfWildAltitudesOnFinalIsNoGoAround() {
    Flight flight = Flight.approach("a1", 0);
    flight.positions.subList(38, 47).forEach(each -> each.setAltitude(36_000.0));
    flight.positions.get(0).setAltitude(28_000.0);
    assertThat(new Sky(AIRPORT).see(flight).movements()).containsExactly("landing 09 FA1");
  }

  /** Landings and take-offs. */
  private static List<Integer> count(List<SurveillancePosition> positions) {
    int[] counts = new int[2];
    Tracker tracker =
        new Tracker(
            (site, origin, tracked) -> {
              Movement movement = (Movement) tracked.getEvent();
              counts[movement.getOperation() == Operation.landing ? 0 : 1] +=
                  movement.getCancelled() ? -1 : 1;
            },
            Tracker.Memory.NONE);
    tracker.watchFor(LOOKOUTS);
    for (SurveillancePosition position : positions) {
      Inputs.screen(position, Driver.hour(1000));
      tracker.add(position, Origin.NONE);
    }
    tracker.elapse(60_000);
    return List.of(counts[0], counts[1]);
  }
}
