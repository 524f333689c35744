package dev.skymargin.engine.monitor;

import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.report;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.advice.Change;
import dev.skymargin.engine.advice.Flows;
import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.Tracked;
import dev.skymargin.schemas.serde.AvroBytes;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.avro.specific.SpecificRecord;

/** Random corridors and drone regions, with pins, slips and losses. */
class ProjectionProperties {
  private static final List<String> CATEGORIES =
      TrafficCategory.BUILT_IN.stream().map(TrafficCategory::name).toList();

  static {
    AvroBytes.trustRecords();
  }

  private record Essence(String label, Double value, Double bound, Status status) {}

  private record Flown(String yaml, Driver driver) {
    Site site() {
      return Driver.site(yaml);
    }
  }

  @Property(seed = "21", tries = 80, shrinking = ShrinkingMode.OFF)
  void aChangeOfNothingChangesNothing(@ForAll long seed, @ForAll boolean isCorridor) {
    Flown flown = isCorridor ? corridor(new Random(seed)) : region(new Random(seed));
    Assessment present = flown.driver.tick();
    List<Change> nothing = isCorridor ? List.of(Change.parse("all:0")) : List.of();

    assertSame(
        Outcome.of(flown.site(), present, nothing).projection(true).inYear(Scenario.STEADY, 0),
        present);
  }

  @Property(seed = "21", tries = 40, shrinking = ShrinkingMode.OFF)
  void aChangeOfFlightsAgreesWithTheEqualStep(@ForAll long seed) {
    Random random = new Random(seed);
    Flown flown = corridor(random);
    Assessment present = flown.driver.tick();
    double perYear = new Flows(flown.site(), present).perYear("all", null);
    long more = Math.round(perYear * (2 * random.nextDouble() - 0.9));
    double growth = 0.4 * random.nextDouble() - 0.2;
    Projection changed =
        Outcome.of(flown.site(), present, List.of(Change.parse("all:" + more))).projection(true);
    Projection stepped = new Projection(flown.site(), present, true);

    for (int year : new int[] {0, 5}) {
      assertSame(
          changed.inYear(new Scenario(growth, new TreeMap<>(), Set.of()), year),
          stepped.inYear(
              new Scenario(growth, new TreeMap<>(Map.of(0, more / perYear)), Set.of()), year));
    }
  }

  /** A region has no flows to change, so its step is held against a register that has grown. */
  @Property(seed = "21", tries = 20, shrinking = ShrinkingMode.OFF)
  void aStepOfARegionAgreesWithTheEqualRegister(@ForAll long seed) {
    Random random = new Random(seed);
    String yaml = DRONES + EVENTS + maybe(random, "formulation: published\n");
    Driver once = new Driver(yaml);
    Driver thrice = new Driver(yaml);
    for (String category : CATEGORIES) {
      long aircraft = random.nextInt(3000);
      once.send(new RegisterCount(hour(0), category, aircraft, "IT"));
      thrice.send(new RegisterCount(hour(0), category, 3 * aircraft, "IT"));
    }
    Assessment stepped =
        new Projection(Driver.site(yaml), once.send(rejectedCount(50)).tick(), true)
            .inYear(new Scenario(0, new TreeMap<>(Map.of(0, 2.0)), Set.of()), 0);

    assertSame(stepped, thrice.send(rejectedCount(150)).tick());
  }

  @Example
  void aBreachThatHasNotFallenByFivePercentIsStillOne() {
    String yaml = DRONES + EVENTS + "limits: {registered/uas: 100}\n";
    Assessment held =
        new Driver(yaml)
            .send(
                new RegisterCount(hour(0), "uas", 101L, "IT"),
                new RegisterCount(hour(999), "uas", 98L, "IT"))
            .tick();

    assertThat(held.getStatus()).isEqualTo(Status.BREACH);
    assertSame(new Projection(Driver.site(yaml), held, true).inYear(Scenario.STEADY, 0), held);
  }

  /** Surveillance keeps the time that it covers, as a longer watch is not more traffic. */
  @Property(seed = "21", tries = 60, shrinking = ShrinkingMode.OFF)
  void addingTrafficToARegionNeverLowersARisk(@ForAll long seed) {
    Random random = new Random(seed);
    Driver driver = region(random).driver.send(spell(random, 100));
    Assessment before = driver.tick();
    for (int i = 101; i < 110; i++) {
      SpecificRecord more =
          random.nextBoolean()
              ? spell(random, i)
              : new Registration(
                  hour(49), "M" + i, any(random, CATEGORIES), "IT", RegisterAction.register, null);
      Assessment after = driver.send(more).tick();
      for (Figure was : before.getFigures()) {
        if (was.getName().contains("-rate") && was.getValue() != null) {
          assertThat(Driver.figure(after, was.getName() + "/" + was.getSubject(), "now").getValue())
              .as("%s", was)
              .isGreaterThanOrEqualTo(was.getValue());
        }
      }
      before = after;
    }
  }

  private static void assertSame(Assessment actual, Assessment expected) {
    assertThat(actual.getFigures().stream().map(ProjectionProperties::essence).toList())
        .usingRecursiveComparison()
        .withEqualsForType(
            (one, other) -> Math.abs(one - other) <= 1e-8 * Math.abs(one), Double.class)
        .isEqualTo(expected.getFigures().stream().map(ProjectionProperties::essence).toList());
    assertThat(actual.getDoubts().stream().map(Doubt::getKind))
        .containsExactlyInAnyOrderElementsOf(
            expected.getDoubts().stream().map(Doubt::getKind).toList());
    assertThat(actual.getStatus()).isEqualTo(expected.getStatus());
    assertThat(actual.getCovers()).isEqualTo(expected.getCovers());
  }

  private static Essence essence(Figure figure) {
    return new Essence(
        figure.getName() + "/" + figure.getSubject(),
        figure.getValue(),
        figure.getBound(),
        figure.getStatus());
  }

  private static Flown corridor(Random random) {
    String yaml =
        CORRIDOR
            + EVENTS
            + "windows: [30d]\nwarmUp: 0\npriorFlights: 50000\n"
            + maybe(random, "spacingNm: 34\n")
            + maybe(random, "proximityMinutes: 6\n")
            + maybe(random, "returnsEvery: 2d\n")
            + maybe(
                random,
                "fixed: {"
                    + any(
                        random,
                        List.of(
                            "flight-hours: 1e5",
                            "occupancy/same: 0.1",
                            "flights: 900",
                            "vertical-pairs: 4",
                            "mean-speed: 430"))
                    + "}\n");
    Driver driver = new Driver(yaml);
    boolean tracked = random.nextBoolean();
    double knots = any(random, List.of(1.0, 1.0, 0.51));
    for (int i = 0; i < 400; i++) {
      String route = any(random, List.of("A", "B", "C"));
      PositionReport report =
          report(minute(60L * (i / 2) + random.nextInt(15)), "F" + i, route + "G")
              .setLevel(any(random, List.of(350, 350, 350, 360, 360, 349)))
              .setType(
                  any(random, i < 200 ? List.of("B763", "B744", "XXXX") : List.of("A320", "E190")))
              .setSpeed(knots * (430 + random.nextInt(50)))
              .setNext(route + any(random, List.of("E", "W")))
              .build();
      driver.send(
          tracked
              ? new Tracked(
                  "a" + i, report, 6 * Math.pow(random.nextDouble(), 6), random.nextBoolean())
              : report);
    }
    for (int i = random.nextInt(4); i > 0; i--) {
      driver.send(
          new Deviation(hour(i), "D" + i, "A", 12 * random.nextDouble(), null),
          new HeightDeviation(
              hour(i),
              "H" + i,
              "B",
              random.nextInt(4) == 0 ? null : Double.valueOf(random.nextInt(90)),
              random.nextInt(3),
              "C" + i,
              null));
    }
    driver.send(
        Losses.undecodable(
            Inputs.on(
                any(
                    random,
                    List.of(
                        Topics.POSITION_REPORTS, Topics.DEVIATIONS, Topics.HEIGHT_DEVIATIONS)))));
    return new Flown(yaml, driver);
  }

  private static Flown region(Random random) {
    String yaml =
        DRONES.replace(
                "areaKm2: 302073",
                "groundElevationFt: 0\n"
                    + "boundary: {type: Polygon, coordinates:"
                    + " [[[8,38],[14,38],[14,44],[8,44],[8,38]]]}")
            + EVENTS
            + "fatalitiesPerCollision: 0.5\n"
            + maybe(random, "formulation: published\n")
            + maybe(random, "ceilingM: 400\n")
            + maybe(random, "traffic: {fixed-wing: {observed: true}, uas: {hoursPerYear: 2}}\n")
            + maybe(
                random,
                "fixed: {"
                    + any(
                        random,
                        List.of("registered/uas: 900", "observed-low-traffic/fixed-wing: 2"))
                    + "}\n");
    Driver driver = new Driver(yaml);
    for (long hour : new long[] {0, 48}) {
      CATEGORIES.stream()
          .filter(category -> random.nextInt(5) > 0)
          .forEach(
              category ->
                  driver.send(
                      new RegisterCount(hour(hour), category, (long) random.nextInt(2000), "IT")));
    }
    for (int i = random.nextInt(4); i > 0; i--) {
      driver.send(spell(random, i));
    }
    return new Flown(yaml, driver.send(rejectedCount(random.nextInt(200) - 40)));
  }

  private static Tracked spell(Random random, int aircraft) {
    return new Tracked(
        "a" + aircraft,
        Presence.newBuilder()
            .setFrom(hour(49))
            .setTo(hour(49).plusSeconds(600))
            .setRegion("IT")
            .setCategory(any(random, List.of("fixed-wing", "rotorcraft")))
            .setLowMs(random.nextInt(300_000))
            .setUnsureMs((long) random.nextInt(300_000))
            .build(),
        null,
        null);
  }

  private static SpecificRecord rejectedCount(long aircraft) {
    return Losses.of(
        Inputs.on(Topics.REGISTER_COUNTS),
        Fields.of(new RegisterCount(hour(48), "other", aircraft, "IT")),
        hour(99));
  }

  private static String maybe(Random random, String keys) {
    return random.nextBoolean() ? keys : "";
  }

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
