package dev.skymargin.engine.advice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Status;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Advice that moves, cuts or replaces traffic. */
class AirportAdviceTest extends AdviceRig {
  private static final String AIRPORT =
      """
      id: test
      kind: airport
      clock: events
      windows: [365d]
      airport: XTST
      runways:
        - {ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}
        - {ends: [{name: 18, lat: 45.03, lon: 12.01}, {name: 36, lat: 45.005, lon: 12.01}]}
      points:
        - {name: school, lat: 45.001, lon: 12.045}
        - {name: farm, lat: 44.999, lon: 11.98}
        - {name: town, lat: 45.045, lon: 12.011}
      zones: []
      """;
  private static final List<String> POINTS =
      List.of("individual-risk/school", "individual-risk/farm", "individual-risk/town");

  static IntStream seeds() {
    return IntStream.range(0, 20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachRemedyAppliedToAnAirportsTrafficEndsTheBreachWithinATenthOfALimit(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Map<String, Double> traffic = traffic(random);
    String yaml =
        limited(
            traffic,
            random.nextDouble(1.02, 1.4),
            random.nextDouble(0.5, 1.05),
            random.nextDouble(0.3, 0.9));
    Advice advice = advise(yaml, fly(new Driver(yaml), traffic));

    assertThat(advice.over()).contains(POINTS.get(0));
    assertThat(advice.remedies()).extracting(Advice.Remedy::kind).contains("cut");
    assertThat(advice.remedies().size() + advice.noRemedy().size()).isEqualTo(3);
    assertThat(advice.headroom()).extracting(Advice.Headroom::amount).containsOnly(0L);
    for (Advice.Remedy remedy : advice.remedies()) {
      // The same monitor, so that the breach must end against its hysteresis.
      Driver monitor = new Driver(yaml);
      assertThat(fly(monitor, traffic).getStatus()).isEqualTo(Status.BREACH);
      Map<String, Double> changed = applied(traffic, remedy.changes());
      // The tower confirms a cut, which would otherwise look like a loss.
      for (Operation operation : List.of(Operation.landing, Operation.takeoff)) {
        monitor.send(
            ExpectedCount.newBuilder()
                .setFrom(Driver.START)
                .setTo(Driver.hour(24 * 365))
                .setAirport("XTST")
                .setOperation(operation)
                .setExpected(
                    changed.entrySet().stream()
                        .filter(each -> each.getKey().contains(operation.name()))
                        .mapToLong(each -> StrictMath.round(each.getValue()))
                        .sum())
                .build());
      }
      Assessment after = fly(monitor, changed);
      assertThat(tightest(after))
          .as(remedy.summary())
          .isBetween(0.9, 1.0)
          .isCloseTo(remedy.shareOfLimit(), withinPercentage(0.5));
      assertThat(after.getStatus() == Status.BREACH)
          .as(remedy.summary())
          .isEqualTo(remedy.status() == Status.BREACH);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aFlowsHeadroomTakesTheSiteToTheLimitThatItNames(int seed) {
    Map<String, Double> traffic = traffic(new SplittableRandom(seed));
    String yaml = limited(traffic, 0.7, 0.4, 0.6);
    Advice advice = advise(yaml, fly(new Driver(yaml), traffic));

    assertThat(advice.remedies()).isEmpty();
    assertThat(advice.headroom())
        .hasSize(8)
        .allSatisfy(
            room -> {
              Assessment after =
                  fly(
                      new Driver(yaml),
                      applied(traffic, List.of(new Change.OfFlow(room.part(), room.amount()))));
              assertThat(tightest(after)).isCloseTo(1, withinPercentage(0.05));
              assertThat(share(Driver.figure(after, room.limitedBy(), "365d")))
                  .isCloseTo(1, withinPercentage(0.05));
            });
  }

  @Test
  void theLeastMoveAndCutAreThoseOfASumByHand() {
    String yaml =
        AIRPORT
            + "limits: {individual-risk: 1, movements/27/landing: 1000, movements/09/landing:"
            + " 500}\n";
    Advice advice =
        advise(
            yaml,
            fly(new Driver(yaml), Map.of("27/landing/A320", 1500.0, "09/landing/A320", 480.0)));

    // 1,500 must come down to 94% of 1,000.
    assertThat(advice.remedies()).extracting(Advice.Remedy::kind).containsExactly("move", "cut");
    assertThat(advice.remedies())
        .allSatisfy(
            remedy ->
                assertThat(((Change.OfFlow) remedy.changes().get(0)).perYear())
                    .isBetween(-564L, -560L));
    assertThat(advice.noRemedy()).extracting(Advice.NoRemedy::kind).containsExactly("fleet");
  }

  @Test
  void aMoveThatWouldCrossAnotherLimitIsNoRemedy() {
    String yaml =
        Driver.AIRPORT
            + Driver.EVENTS
            + "windows: [365d]\n"
            + "limits: {individual-risk: 1, movements/27/landing: 1000, movements/09/landing:"
            + " 500}\n";
    Advice advice =
        advise(
            yaml,
            fly(new Driver(yaml), Map.of("27/landing/A320", 1500.0, "09/landing/A320", 480.0)));

    assertThat(advice.noRemedy())
        .extracting(Advice.NoRemedy::reason)
        .contains("no move between runway ends meets every limit");
  }

  @Test
  void aLimitOnAZoneAndAPinnedTotalAreFollowedByTheFullModel() {
    Map<String, Double> traffic = traffic(new SplittableRandom(4));
    String zoned = AIRPORT.replace("zones: []", "zones: [1e-5]");
    double lengthM =
        Driver.figure(fly(new Driver(zoned), traffic), "zone-length/27@1e-5", "365d").getValue();
    String yaml =
        zoned + "limits: {individual-risk: 1, zone-length/27@1e-5: " + 0.7 * lengthM + "}\n";
    assertThat(advise(yaml, fly(new Driver(yaml), traffic)).remedies())
        .hasSizeGreaterThan(1)
        .allSatisfy(
            remedy ->
                assertThat(tightest(fly(new Driver(yaml), applied(traffic, remedy.changes()))))
                    .isBetween(0.9, remedy.status() == Status.BREACH ? 1 : 0.95));
    String pinned =
        AIRPORT
            + "fixed: {annual-movements: 50000}\n"
            + "limits: {individual-risk: 1, annual-movements: 60000}\n";
    assertThat(advise(pinned, fly(new Driver(pinned), traffic)).headroom())
        .allSatisfy(room -> assertThat(room.amount()).isBetween(9_990L, 10_000L));
  }

  @Test
  void adviceOnAFigureInDoubtSaysSo() {
    Driver early = new Driver(AIRPORT).send(Driver.landings(Driver.START, Driver.hour(24), 100));
    assertThat(advise(AIRPORT, early.tick()).doubts())
        .singleElement()
        .asString()
        .contains("individual-risk/school", "warmUp");

    String yaml = AIRPORT + "limits: {individual-risk: 1e-9}\n";
    Advice lopsided = advise(yaml, fly(new Driver(yaml), Map.of("27/landing/A320", 5000.0)));
    assertThat(lopsided.status()).isEqualTo(Status.BREACH);
    assertThat(lopsided.doubts()).anyMatch(doubt -> doubt.contains("may be higher"));

    Advice empty = advise(AIRPORT, new Driver(AIRPORT).tick());
    assertThat(empty.headroom()).isEmpty();
    assertThat(empty.doubts()).isNotEmpty();
  }

  @Test
  void aChangeThatTheTrafficDoesNotAllowIsRefused() {
    Assessment present = fly(new Driver(AIRPORT), Map.of("27/landing/A320", 100.0));
    Map.of(
            "27/landing:-500",
            "has only 100 a year",
            "27/landng:5",
            "did you mean 27/landing",
            "27/landing:jet:5",
            "no class 'jet'",
            "27",
            "FLOW:N")
        .forEach(
            (change, error) ->
                assertThatThrownBy(
                        () ->
                            Outcome.of(
                                Driver.site(AIRPORT), present, List.of(Change.parse(change))))
                    .hasMessageContaining(error));
  }

  /** Movements a year, by end/operation/class. */
  private static Map<String, Double> traffic(SplittableRandom random) {
    Map<String, Double> traffic = new TreeMap<>();
    for (String end : List.of("09", "27", "18", "36")) {
      double size = random.nextDouble(3000, 20_000);
      for (String aircraft : List.of("jet-2-4", "executive-jet", "turboprop-t2", "light")) {
        double count =
            StrictMath.rint(size * (aircraft.equals("jet-2-4") ? 1 : random.nextDouble(0.01, 0.2)));
        // What lands takes off again, so that no doubt arises.
        traffic.put(end + "/landing/" + aircraft, count);
        traffic.put(end + "/takeoff/" + aircraft, count);
      }
    }
    return traffic;
  }

  /** With limits of which the points stand at these shares. */
  private static String limited(Map<String, Double> traffic, double... shares) {
    Assessment free = fly(new Driver(AIRPORT), traffic);
    return AIRPORT
        + IntStream.range(0, shares.length)
            .mapToObj(
                i ->
                    POINTS.get(i)
                        + ": "
                        + Driver.figure(free, POINTS.get(i), "365d").getValue() / shares[i])
            .collect(Collectors.joining(", ", "limits: {", "}\n"));
  }

  /** As a year's counts, which replace earlier ones. */
  private static Assessment fly(Driver monitor, Map<String, Double> traffic) {
    traffic.forEach(
        (key, count) -> {
          String[] parts = key.split("/", 3);
          boolean isType = parts[2].equals("A320");
          monitor.send(
              new MovementCount(
                  Driver.START,
                  Driver.hour(24 * 365),
                  Operation.valueOf(parts[1]),
                  StrictMath.round(count),
                  "XTST",
                  parts[0],
                  isType ? null : parts[2],
                  isType ? parts[2] : null,
                  null));
        });
    return monitor.tick();
  }

  private static Map<String, Double> applied(Map<String, Double> traffic, List<Change> changes) {
    Map<String, Double> after = new TreeMap<>(traffic);
    // What has left the flows, by operation/class.
    Map<String, Double> freed = new TreeMap<>();
    for (Change change : changes) {
      if (change instanceof Change.OfFleet fleet) {
        after.merge(fleet.flow() + "/" + fleet.aircraft(), (double) fleet.perYear(), Double::sum);
      } else if (change instanceof Change.OfFlow flow) {
        String end = flow.flow().substring(0, 3);
        boolean receives = flow.perYear() > 0 && !freed.isEmpty();
        Map<String, Double> mix = new TreeMap<>();
        (receives ? freed : traffic)
            .forEach((key, count) -> mix.put(receives ? end + key : key, count));
        mix.keySet().removeIf(key -> !key.startsWith(flow.flow()));
        double total = mix.values().stream().reduce(0.0, Double::sum);
        mix.forEach(
            (key, count) -> {
              after.merge(key, count * (double) flow.perYear() / total, Double::sum);
              if (flow.perYear() < 0) {
                freed.merge(
                    key.substring(3), -count * (double) flow.perYear() / total, Double::sum);
              }
            });
      }
    }
    return after;
  }
}
