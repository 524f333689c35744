package dev.skymargin.engine.causes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterCount;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CausesTest {
  private static final String AIRPORT = Driver.AIRPORT + Driver.EVENTS + "windows: [365d]\n";
  private static final String SCHOOL = "individual-risk/school";
  private static final String CORRIDOR = Driver.CORRIDOR + Driver.EVENTS + "windows: [7d, 30d]\n";
  private static final List<String> CATEGORIES =
      List.of("fixed-wing", "rotorcraft", "balloon", "glider", "hems", "uas");

  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anAirportsCausesAddUpAndChangeSignWithTheDirectionOfTime(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Function<String, Causes.Moment> any =
        yaml ->
            airport(
                yaml,
                random.nextInt(10, 300),
                Stream.of("27/landing", "09/landing", "09/takeoff", "27/takeoff")
                    .flatMap(
                        flow ->
                            Stream.of("A320", "B77W", "C56X", "C172", "ZZZZ")
                                .map(type -> flow + "/" + type))
                    .filter(key -> key.equals("27/landing/A320") || random.nextBoolean())
                    .collect(Collectors.toMap(key -> key, key -> random.nextLong(1, 5000))));
    addsUp(
        any.apply(AIRPORT),
        any.apply(AIRPORT + (seed % 2 == 0 ? "" : "crashRates: {jet-2-4: 0.3}\n")),
        SCHOOL,
        "365d");
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aCorridorsCausesAddUp(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Causes.Moment before = corridor(CORRIDOR, random);
    Causes.Moment after = corridor(CORRIDOR + (seed % 2 == 0 ? "" : "spacingNm: 20\n"), random);

    assertThat(addsUp(before, after, "lateral-risk", seed % 3 == 0 ? "7d" : "30d").causes())
        .extracting(Explanation.Cause::factor)
        .contains("occupancy", "evidence", "fleet");
    addsUp(before, after, "vertical-risk", "30d");
  }

  @Test
  void aLevelBustIsTheOnlyCauseOfWhatItAdds() {
    Driver monitor = flights(CORRIDOR, new SplittableRandom(1));
    HeightDeviation.Builder bust =
        HeightDeviation.newBuilder().setTime(Driver.hour(30)).setRoute("A").setSeconds(20.0);
    Causes.Moment before =
        new Causes.Moment(
            Driver.site(CORRIDOR), monitor.send(bust.setCallsign("F1").build()).tick());
    Causes.Moment after =
        new Causes.Moment(
            before.site(), monitor.send(bust.setCallsign("F2").setLevelsCrossed(2).build()).tick());

    assertThat(addsUp(before, after, "total-vertical-risk", "30d").causes())
        .extracting(Explanation.Cause::label)
        .containsExactly("more level busts");
    addsUp(
        before,
        new Causes.Moment(
            before.site(), flights(CORRIDOR, new SplittableRandom(2)).send(bust.build()).tick()),
        "total-vertical-risk",
        "30d");
  }

  @Test
  void twoFactorsOfAProductShareWhatTheyDoTogether() {
    // Twice the traffic at three times the rate is six times the risk: (1 + 3) / 2 and (2 + 4) / 2.
    Explanation why =
        Causes.between(
            airport(AIRPORT + "fixed: {crash-rate: 1e-7}\n", 10, Map.of("27/landing/A320", 1000L)),
            airport(AIRPORT + "fixed: {crash-rate: 3e-7}\n", 20, Map.of("27/landing/A320", 4000L)),
            SCHOOL,
            "365d");

    assertThat(why.sentence())
        .isEqualTo(
            "Up 500% since 11 March: 300 points from an edit of the site, 200 from more traffic.");
  }

  @Test
  void eachChangeAloneHasItsOwnCauseAlone() {
    Causes.Moment usual =
        airport(AIRPORT, 10, Map.of("27/landing/A320", 500L, "09/landing/A320", 500L));
    Map.of(
            "less traffic", Map.of("27/landing/A320", 400L, "09/landing/A320", 400L),
            "more landings on 27", Map.of("27/landing/A320", 900L, "09/landing/A320", 100L),
            "fewer landings on 27", Map.of("09/landing/A320", 1000L),
            "heavier aircraft", Map.of("27/landing/B77W", 500L, "09/landing/B77W", 500L),
            "aircraft with a higher crash rate",
                Map.of("27/landing/C56X", 500L, "09/landing/C56X", 500L))
        .forEach(
            (label, traffic) ->
                assertThat(
                        Causes.between(usual, airport(AIRPORT, 10, traffic), SCHOOL, "365d")
                            .causes())
                    .extracting(Explanation.Cause::label)
                    .containsExactly(label));
  }

  @Test
  void aWindowThatOnlyFillsExplainsNothing() {
    Explanation why =
        Causes.between(
            airport(AIRPORT, 10, Map.of("27/landing/A320", 1000L)),
            airport(AIRPORT, 70, Map.of("27/landing/A320", 7000L)),
            SCHOOL,
            "365d");

    assertThat(why.causes()).isEmpty();
    assertThat(why.sentence()).isEqualTo("No change since 11 March.");
  }

  @Test
  void aRunwayThatHasGoneLeavesItsEffectToTheEdit() {
    Explanation why =
        Causes.between(
            airport(AIRPORT, 10, Map.of("27/landing/A320", 1000L)),
            airport(
                AIRPORT.replace("name: 27", "name: 28").replace("12.045", "12.04"),
                10,
                Map.of("28/landing/A320", 1000L)),
            SCHOOL,
            "365d");

    assertThat(why.causes())
        .singleElement()
        .satisfies(
            cause -> {
              assertThat(cause.factor()).isEqualTo("edit");
              assertThat(cause.amount()).isEqualTo(why.after() - why.before()).isPositive();
            });
  }

  @Test
  void aCorridorWhoseLongestWindowHasChangedSaysThatItCannotBeSplit() {
    Explanation why =
        Causes.between(
            corridor(CORRIDOR, new SplittableRandom(1)),
            corridor(CORRIDOR.replace("30d", "60d"), new SplittableRandom(2)),
            "lateral-risk",
            "7d");

    assertThat(why.causes()).extracting(Explanation.Cause::factor).containsExactly("edit");
    assertThat(why.notes()).anyMatch(note -> note.contains("not split"));
  }

  @Test
  void whatNewRulesChangeIsTheirs() {
    Causes.Moment later = airport(AIRPORT, 10, Map.of("27/landing/A320", 1000L));
    // No rule changes this figure yet, so this stands for a release that gave half of it.
    Assessment earlier =
        new Draft(later.assessment()).scale("365d", "individual-risk", 0.5).build();
    earlier.setModelVersion(Rules.V2.number());

    assertThat(
            Causes.between(
                    new Causes.Moment(Sites.parse(later.site().source().under(Rules.V2)), earlier),
                    later,
                    SCHOOL,
                    "365d")
                .sentence())
        .endsWith("100 points from the rules of model version " + Rules.NEWEST.number() + ".");
  }

  @Test
  void eachCategoryOfADroneRegionHasTheChangeInItsOwnRate() {
    Causes.Moment before = drones("", 1000, 100);
    Causes.Moment after = drones("", 3000, 50);
    String rate = "mid-air-rate/matrice-600-pro";

    assertThat(addsUp(before, after, rate, "now").causes())
        .hasSize(2)
        .allSatisfy(
            cause -> {
              String part = "mid-air-rate-by-class/matrice-600-pro/" + cause.factor();
              assertThat(cause.label()).isIn("more uas", "fewer rotorcraft");
              assertThat(cause.amount())
                  .isCloseTo(
                      Driver.figure(after.assessment(), part, "now").getValue()
                          - Driver.figure(before.assessment(), part, "now").getValue(),
                      withinPercentage(1e-6));
            });
    addsUp(before, drones("ceilingM: 60\n", 3000, 50), rate, "now");
  }

  private static Explanation addsUp(
      Causes.Moment before, Causes.Moment after, String label, String window) {
    Explanation why = Causes.between(before, after, label, window);
    double from = Driver.figure(before.assessment(), label, window).getValue();
    double to = Driver.figure(after.assessment(), label, window).getValue();
    assertThat(why.causes()).extracting(Explanation.Cause::factor).doesNotContain("rest", "window");
    assertThat(from + why.causes().stream().mapToDouble(Explanation.Cause::amount).sum())
        .isCloseTo(to, within(1e-8 * (from + to)));
    if (from > 0) {
      assertThat(why.causes().stream().mapToDouble(Explanation.Cause::points).sum())
          .isCloseTo(100 * (to / from - 1), within(0.5001));
    }
    Map<String, Double> back =
        Causes.between(after, before, label, window).causes().stream()
            .collect(Collectors.toMap(Explanation.Cause::factor, Explanation.Cause::amount));
    why.causes()
        .forEach(
            cause ->
                assertThat(back.get(cause.factor()))
                    .isCloseTo(-cause.amount(), within(1e-8 * (from + to))));
    return why;
  }

  /** {@code counts} are by end/operation/type. */
  private static Causes.Moment airport(String yaml, int days, Map<String, Long> counts) {
    Driver monitor = new Driver(yaml);
    counts.forEach(
        (key, count) -> {
          String[] parts = key.split("/", 3);
          monitor.send(
              new MovementCount(
                  Driver.START,
                  Driver.hour(24L * days),
                  Operation.valueOf(parts[1]),
                  count,
                  "XTST",
                  parts[0],
                  null,
                  parts[2],
                  null));
        });
    return new Causes.Moment(Driver.site(yaml), monitor.tick());
  }

  private static Causes.Moment corridor(String yaml, SplittableRandom random) {
    return new Causes.Moment(Driver.site(yaml), flights(yaml, random).tick());
  }

  private static Driver flights(String yaml, SplittableRandom random) {
    Driver monitor = new Driver(yaml);
    int flights = random.nextInt(300, 600);
    long minute = 0;
    for (int i = 0; i < flights; i++) {
      minute += random.nextInt(i % 4 == 0 ? 200 : 6);
      String route = random.nextBoolean() ? "A" : "B";
      monitor.send(
          Driver.report(Driver.minute(minute), "F" + i, route + "G")
              .setNext(route + (random.nextInt(4) == 0 ? "W" : "E"))
              .setLevel(350 + 10 * random.nextInt(2))
              .setSpeed(random.nextDouble(430, 500))
              .setType(random.nextBoolean() ? "A320" : "B744")
              .build());
    }
    return monitor;
  }

  private static Causes.Moment drones(String more, long uas, long rotorcraft) {
    String yaml = Driver.DRONES + Driver.EVENTS + more;
    return new Causes.Moment(
        Driver.site(yaml),
        new Driver(yaml)
            .send(
                CATEGORIES.stream()
                    .map(
                        category ->
                            new RegisterCount(
                                Driver.START,
                                category,
                                Map.of("uas", uas, "rotorcraft", rotorcraft)
                                    .getOrDefault(category, 10L),
                                "IT"))
                    .toList())
            .tick());
  }
}
