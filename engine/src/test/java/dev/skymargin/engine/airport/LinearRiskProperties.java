package dev.skymargin.engine.airport;

import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.site;
import static dev.skymargin.engine.airport.TwoRunways.RISK;
import static dev.skymargin.engine.airport.TwoRunways.SITE;
import static dev.skymargin.engine.airport.TwoRunways.day;
import static dev.skymargin.engine.airport.TwoRunways.days;
import static dev.skymargin.engine.airport.TwoRunways.limit;
import static dev.skymargin.engine.airport.TwoRunways.risk;
import static dev.skymargin.engine.airport.TwoRunways.withFile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.advice.Advice;
import dev.skymargin.engine.advice.Adviser;
import dev.skymargin.engine.advice.Change;
import dev.skymargin.engine.advice.Flows;
import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import org.apache.avro.specific.SpecificRecord;

/**
 * Seeded simulated fleets. Types and runways are known, as the model shares out those that are not.
 */
@PropertyDefaults(tries = 12)
class LinearRiskProperties {
  private static final List<String> TYPES =
      List.of("A320", "B738", "B77W", "A388", "E190", "AT76", "C56X", "GLF5", "C172", "DHC6");
  private static final List<String> ENDS = List.of("09", "27", "18", "36");
  private static final Set<String> SUMS =
      Set.of(
          "individual-risk",
          "crash-frequency",
          "expected-fatalities",
          "societal-risk",
          "overrun-frequency",
          "excursion-exposure");

  /** Found by a search or on a lattice, and so only right to a part in a thousand. */
  private static final Set<String> SHAPES = Set.of("zone-length", "contour-area", "people-exposed");

  private static final String YAML =
      SITE.replace("zones: []", "zones: [1e-5]")
              .replace("12.045}]", "12.045}, {name: edge, lat: 45.0002, lon: 12.05}]")
          + "population: people.csv\n"
          + "excursions: {}\n"
          + "routes: [{name: Bay, runway: 27, operation: landing, share: 0.3, path: [[45, 12.035],"
          + " [45.03, 12.06]]}]\n";
  private static final Site FULL =
      withFile(
          YAML,
          "people.csv",
          "lat,lon,people,cell_m\n45.0005,12.04,300,100\n44.98,12.011,2000,100\n");

  @Property(seed = "1")
  void eachMovementAddsItsOwnRiskAndLowersNone(@ForAll long seed) {
    Random random = new Random(seed);
    List<MovementCount> some = fleet(random, 6, 0);
    List<MovementCount> more = fleet(random, 1 + random.nextInt(3), 1);
    Assessment one = assess(some);
    Assessment other = assess(more);

    for (Figure both : assess(Stream.concat(some.stream(), more.stream()).toList()).getFigures()) {
      if (SUMS.contains(both.getName())) {
        assertThat(both.getValue())
            .as(label(both))
            .isCloseTo(
                same(one, both).getValue() + same(other, both).getValue(), withinPercentage(1e-6));
      } else if (SHAPES.contains(both.getName())) {
        assertThat(both.getValue())
            .as(label(both))
            .isGreaterThanOrEqualTo(0.999 * same(one, both).getValue());
      }
    }
  }

  @Property(seed = "2")
  void aChangeOfNothingChangesNothing(@ForAll long seed) {
    Site site =
        site(
            SITE
                + "excursions: {}\nlimits: {crash-frequency: 1, movements: 1e6}\n"
                + (seed % 3 == 0 ? "formulation: published\n" : ""));
    Assessment present = conclude(site, spoilt(new Random(seed)));
    assertThat(present.getDoubts()).isNotEmpty();

    assertSame(present, new Projection(site, present, true).inYear(step(0), 0));
    assertSame(
        Outcome.of(site, present, List.of(new Change.OfFlow("27/landing", 0))).figures(), present);
  }

  @Property(seed = "3")
  void aChangeOfEveryFlowAgreesWithTheEqualStep(@ForAll long seed) {
    Site site = site(SITE);
    Assessment present = conclude(site, spoilt(new Random(seed)));
    List<Change> doubled = new ArrayList<>();
    Flows flows = new Flows(site, present);
    flows
        .names()
        .forEach(
            flow -> doubled.add(new Change.OfFlow(flow, Math.round(flows.perYear(flow, null)))));

    Figure stepped = figure(new Projection(site, present, false).inYear(step(1), 0), RISK, "28d");
    Figure changed = figure(Outcome.of(site, present, doubled).figures(), RISK, "28d");

    assertThat(stepped.getValue())
        .isCloseTo(2 * figure(present, RISK, "28d").getValue(), withinPercentage(1e-6));
    assertThat(changed.getValue()).isCloseTo(stepped.getValue(), withinPercentage(0.05));
    assertThat(changed.getBound()).isCloseTo(stepped.getBound(), withinPercentage(0.05));
  }

  @Property(seed = "4", tries = 2)
  void noFleetRemedyRestsOnAircraftThatFlyElsewhere(@ForAll boolean typed) {
    List<MovementCount> traffic =
        days(
            28,
            day -> day(day, "27", 100, typed ? "B77W" : null),
            day -> day(day, "18", 20, "GLF5"));
    String yaml = SITE + limit(risk(traffic) / 1.15);

    Advice advice = Adviser.advise(site(yaml), new Driver(yaml).send(traffic).tick());

    assertThat(advice.remedies())
        .extracting(Advice.Remedy::kind)
        .startsWith("move", "cut")
        .hasSize(typed ? 3 : 2);
    assertThat(advice.remedies())
        .flatExtracting(Advice.Remedy::changes)
        .filteredOn(Change.OfFleet.class::isInstance)
        .allSatisfy(change -> assertThat(((Change.OfFleet) change).flow()).startsWith("27/"));
  }

  private static void assertSame(Assessment expected, Assessment actual) {
    for (Figure figure : expected.getFigures()) {
      Figure other = same(actual, figure);
      assertThat(other.getStatus()).as(label(figure)).isEqualTo(figure.getStatus());
      assertThat(other.getValue())
          .as(label(figure))
          .isCloseTo(figure.getValue(), withinPercentage(1e-6));
      if (figure.getLimit() != null) {
        assertThat(other.getBound())
            .as("bound of " + label(figure))
            .isCloseTo(figure.getBound(), withinPercentage(1e-6));
      }
    }
  }

  /**
   * With an outage, movements that lack a runway or a type, a low mass, an overlap and a stuck
   * logger.
   */
  private static List<SpecificRecord> spoilt(Random random) {
    String type = TYPES.get(random.nextInt(TYPES.size()));
    int outage = 16 + random.nextInt(10);
    int stuck = 28 + random.nextInt(20);
    int unnamed = random.nextInt(20);
    List<SpecificRecord> records =
        new ArrayList<>(
            days(
                40,
                day -> day(day, day < stuck ? "27" : "36", 50, "B77W"),
                day -> day(day, "09", day < stuck ? 10 : 0, type),
                day -> day(day, "18", 40, "A320", null, day % 5 == 0 ? 7800.0 : null),
                day -> day(day, null, unnamed, "GLF5"),
                day -> day(day, "18", 3, null)));
    records.removeIf(
        record ->
            Math.abs(
                    ((MovementCount) record).getFrom().getEpochSecond()
                        - hour(24L * outage).getEpochSecond())
                <= 86_400);
    records.add(landing(hour(24 * 27 + 1), "A").setType("B77W").build());
    return records;
  }

  /** Over 28 days, in counts that differ by {@code mark} from those of another fleet. */
  private static List<MovementCount> fleet(Random random, int parts, int mark) {
    return IntStream.range(0, parts)
        .mapToObj(
            part -> {
              String type = TYPES.get(random.nextInt(TYPES.size()));
              double mtowKg =
                  AircraftTypes.BUILT_IN.get(type).mtowKg() * (0.8 + 0.2 * random.nextDouble())
                      + mark;
              return new MovementCount(
                  hour(0),
                  hour(24 * 28),
                  random.nextBoolean() ? Operation.landing : Operation.takeoff,
                  1L + random.nextInt(3000),
                  "XTST",
                  ENDS.get(random.nextInt(ENDS.size())),
                  null,
                  type,
                  mtowKg);
            })
        .toList();
  }

  private static Assessment assess(List<MovementCount> traffic) {
    return conclude(FULL, traffic);
  }

  private static Assessment conclude(Site site, List<? extends SpecificRecord> traffic) {
    OfflineRun run = new OfflineRun(site, null);
    traffic.forEach(run::add);
    return run.finish(0).getAssessment();
  }

  private static Scenario step(double share) {
    return new Scenario(0, new TreeMap<>(Map.of(0, share)), Set.of());
  }

  private static Figure same(Assessment assessment, Figure figure) {
    return figure(assessment, label(figure), figure.getWindow());
  }

  private static String label(Figure figure) {
    return FigureValues.key(figure.getName(), figure.getSubject());
  }
}
