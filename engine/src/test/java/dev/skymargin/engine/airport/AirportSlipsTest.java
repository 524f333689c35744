package dev.skymargin.engine.airport;

import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.airport.TwoRunways.RISK;
import static dev.skymargin.engine.airport.TwoRunways.SITE;
import static dev.skymargin.engine.airport.TwoRunways.day;
import static dev.skymargin.engine.airport.TwoRunways.days;
import static dev.skymargin.engine.airport.TwoRunways.limit;
import static dev.skymargin.engine.airport.TwoRunways.risk;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each slip is held against a second monitor that gets the true traffic. */
class AirportSlipsTest {
  private static final int DAYS = 50;
  private static final int ONSET = 30;

  private static IntFunction<List<MovementCount>> from(
      int onset, IntFunction<List<MovementCount>> before, IntFunction<List<MovementCount>> after) {
    return day -> (day < onset ? before : after).apply(day);
  }

  private static Arguments slip(
      String key,
      IntFunction<List<MovementCount>> truth,
      IntFunction<List<MovementCount>> slipped) {
    return Arguments.of(key, days(DAYS, truth), days(DAYS, from(ONSET, truth, slipped)));
  }

  private static List<MovementCount> both(List<MovementCount> one, List<MovementCount> other) {
    return Stream.concat(one.stream(), other.stream()).toList();
  }

  static Stream<Arguments> slips() {
    IntFunction<List<MovementCount>> heavy = day -> day(day, "27", 100, "B77W");
    return Stream.of(
        slip("mass/B77W/0.4", heavy, day -> day(day, "27", 100, "B77W", null, 167_800.0)),
        slip("mass/B77W/0", heavy, day -> day(day, "27", 100, "B77W", null, 351.5)),
        slip(
            "class/B77W/helicopter", heavy, day -> day(day, "27", 100, "B77W", "helicopter", null)),
        slip(
            "class/GLF5/jet-2-4",
            day -> day(day, "27", 100, "GLF5"),
            day -> day(day, "27", 100, "GLF5", "jet-2-4", null)),
        slip(
            "mass/jet-2-4/0",
            day -> day(day, "27", 100, null, "jet-2-4", 75_000.0),
            day -> day(day, "27", 100, null, "jet-2-4", 750.0)),
        slip("mix/2026-03-31", heavy, day -> day(day, "27", 100, "A320")),
        slip("mix/2026-03-31", heavy, day -> day(day, "27", 100, "C172")),
        slip(
            "mix/2026-03-31",
            day -> day(day, "27", 100, "B763", "jet-2-4-cargo", null),
            day -> day(day, "27", 100, "B763")),
        slip(
            "silent/09/27/2026-03-31",
            day -> both(day(day, "27", 60, "B77W"), day(day, "18", 140, "C172")),
            day -> both(day(day, "18", 60, "B77W"), day(day, "18", 140, "C172"))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("slips")
  void aSlipLeavesTheTrueRiskInTheBoundUntilItIsConfirmed(
      String key, List<MovementCount> truth, List<MovementCount> slipped) {
    double real = risk(truth);
    String yaml = SITE + limit(real / 1.05);
    Driver monitor = new Driver(yaml).send(slipped);
    monitor.restart();

    Figure figure = monitor.figure(RISK);
    assertThat(figure.getValue()).isLessThan(real / 1.1);
    assertThat(figure.getBound()).isCloseTo(real, withinPercentage(0.5));
    assertThat(figure.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(figure.getReason()).contains("confirmed: {\"" + key + "\"");

    Driver byOperator =
        monitor.fork().send(new Confirmation(key, "checked", false, "desk 1", true));
    byOperator.restart();
    Driver bySite = monitor.apply(yaml + "confirmed: {\"" + key + "\": checked}\n");
    for (Driver confirmed : List.of(byOperator, bySite)) {
      assertThat(confirmed.tick().getDoubts()).isEmpty();
      assertThat(confirmed.tick().getConfirmations())
          .extracting(Confirmation::getReason)
          .containsExactly("checked");
      assertThat(confirmed.figure(RISK).getStatus()).isIn(Status.OK, Status.WARNING);
    }
    assertThat(
            byOperator
                .send(new Confirmation(key, "a mistake", true, "desk 1", true))
                .figure(RISK)
                .getStatus())
        .isEqualTo(Status.UNKNOWN);
  }

  @Test
  void aSlipThatEndedStaysInDoubtForItsOwnDaysAndOutlivesAnEdit() {
    double real = risk(days(DAYS, day -> day(day, "27", 100, "B77W")));
    Driver monitor =
        new Driver(SITE)
            .send(days(DAYS, day -> day(day, "27", 100, day >= 30 && day < 40 ? "A320" : "B77W")));
    monitor.apply(SITE + "aircraft: {ZZZZ: {class: light}}\n");

    Doubt doubt = monitor.tick().getDoubts().get(0);
    assertThat(List.of(doubt.getFrom(), doubt.getTo()))
        .containsExactly(hour(24 * 30), hour(24 * 40));
    assertThat(doubt.getAmount()).isCloseTo(2000, withinPercentage(1e-6));
    assertThat(monitor.figure(RISK).getBound()).isCloseTo(real, withinPercentage(0.1));
  }

  @Test
  void aSlipThatFillsTheWindowIsStillHeldAgainstTheWeeksBeforeIt() {
    Driver monitor =
        new Driver(SITE).send(days(150, day -> day(day, "27", 100, day < ONSET ? "B77W" : "A320")));

    assertThat(monitor.figure(RISK).getBound())
        .isCloseTo(risk(days(DAYS, day -> day(day, "27", 100, "B77W"))), withinPercentage(0.1));
  }

  static Stream<Arguments> sound() {
    return Stream.of(
        Arguments.of(
            "the wind turns",
            days(
                DAYS,
                day -> day(day, day < ONSET ? "27" : "09", 100, "A320"),
                day -> day(day, "18", 50, "A320"))),
        Arguments.of(
            "a lower certified mass",
            days(DAYS, day -> day(day, "27", 100, "A320", null, day < ONSET ? 78_000.0 : 64_000))),
        Arguments.of(
            "a fleet is renewed",
            days(
                100, day -> day(day, "27", 100 - day, "B744"), day -> day(day, "27", day, "B789"))),
        Arguments.of(
            "a week of business jets",
            days(
                DAYS,
                day -> day(day, "27", 100, "A320"),
                day -> day(day, "27", day / 7 == 4 ? 9 : 0, "C56X"))),
        Arguments.of(
            "a flying school opens",
            days(
                DAYS,
                day -> day(day, "27", 100, "A320"),
                day -> day(day, "27", day < ONSET ? 0 : 200, "C172"))),
        Arguments.of(
            "a runway closes on Sundays",
            days(
                DAYS,
                day -> day(day, "27", day % 7 == 0 ? 150 : 100, "A320"),
                day -> day(day, "18", day % 7 == 0 ? 0 : 50, "A320"))),
        Arguments.of(
            "a worse class than its type's",
            days(DAYS, day -> day(day, "27", 100, "B763", "jet-2-4-cargo", 186_880.0))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("sound")
  void soundTrafficIsInNoDoubt(String what, List<MovementCount> traffic) {
    assertThat(new Driver(SITE).send(traffic).tick().getDoubts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 5})
  void theWeatherAndChanceAtASmallAirfieldAreNoSlip(double size) {
    Random random = new Random(7);
    Map<String, IntToDoubleFunction> usual =
        new TreeMap<>(
            Map.of(
                "C172", day -> random.nextDouble() < 0.6 ? 30 : 4,
                "C56X", day -> 2 * (random.nextExponential() + random.nextExponential()),
                "A320", day -> 6 * (1 + 0.4 * Math.sin(day / 58.0)) * (day % 7 > 4 ? 1.5 : 1),
                "AT76", day -> day % 7 < 5 ? 3 : 0));
    List<MovementCount> year =
        days(
            365,
            day ->
                usual.entrySet().stream()
                    .flatMap(
                        type ->
                            day(
                                day,
                                "27",
                                poisson(random, size * type.getValue().applyAsDouble(day)),
                                type.getKey())
                                .stream())
                    .toList());

    assertThat(new Driver(SITE.replace("28d", "365d")).send(year).tick().getDoubts())
        .extracting(Doubt::getKind)
        .doesNotContain("mix-fall");
  }

  private static long poisson(Random random, double mean) {
    long count = 0;
    for (double at = random.nextExponential(); at < mean; at += random.nextExponential()) {
      count++;
    }
    return count;
  }

  @Test
  void theStudysOneAreaIsBoundedByEachCrashsOwn() {
    List<MovementCount> traffic =
        days(28, day -> day(day, "27", 100, "B77W"), day -> day(day, "18", 20, "C56X"));
    double real = risk(traffic);
    String yaml = SITE + limit(real / 1.15) + "formulation: published\n";

    Figure figure = new Driver(yaml).send(traffic).figure(RISK);
    assertThat(figure.getValue()).isLessThan(0.6 * real);
    assertThat(figure.getBound()).isCloseTo(real, withinPercentage(1e-6));
    assertThat(figure.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(
            new Driver(yaml + "confirmed: {formulation: as the filed study}")
                .send(traffic)
                .figure(RISK)
                .getStatus())
        .isEqualTo(Status.OK);
  }

  @ParameterizedTest
  @CsvSource({
    // The site's word, single landings of a day, the runway of a count of 10, the value and the
    // bound.
    ",                  4, 27, 10, 14",
    ",                 14, 27, 14, 24",
    ",                  4,   , 10, 14",
    ",                  4, 09, 14, 14",
    "overlap: same,    14, 27, 14, 14",
    "overlap: separate, 4, 27, 14, 14"
  })
  void countsAndMovementsOfOneTimeGiveTheLargerAndAreBoundedByTheirSum(
      String word, int singles, String runway, double value, double bound) {
    List<SpecificRecord> records = new ArrayList<>();
    records.add(day(0, runway, 10, "A320").get(0));
    IntStream.range(0, singles).forEach(i -> records.add(landing(hour(i), "F" + i).build()));
    String yaml = SITE + "limits: {movements: 100}\n";
    for (int seed = 0; seed < 3; seed++) {
      Collections.shuffle(records, new Random(seed));
      Driver monitor = new Driver(word == null || seed == 0 ? yaml : yaml + word).send(records);
      monitor.apply(word == null ? yaml : yaml + word).restart();

      assertThat(monitor.figure("movements").getValue()).isCloseTo(value, withinPercentage(1e-9));
      assertThat(monitor.figure("movements").getBound()).isCloseTo(bound, withinPercentage(1e-9));
    }
  }

  @Test
  void anOverlapEndsWithACancellationAndLeavesTheWindowWithItsDays() {
    Driver monitor = new Driver(SITE).send(days(28, day -> day(day, "27", 10, "A320")));
    monitor.send(landing(hour(5), "A").build(), landing(hour(30), "B").build());
    assertThat(monitor.tick().getDoubts()).extracting(Doubt::getAmount).containsExactly(2.0);

    monitor.send(landing(hour(30), "B").setCancelled(true).build());
    assertThat(monitor.tick().getDoubts()).extracting(Doubt::getAmount).containsExactly(1.0);

    monitor.send(day(28, "27", 10, "A320"));
    assertThat(monitor.tick().getDoubts()).isEmpty();
    assertThat(monitor.value("movements")).isEqualTo(560);
  }

  @ParameterizedTest
  @CsvSource({"66, 71, 280", "80, 100, 280", "72, 100, 336"})
  void aWindowThatCutsALongCountHasTheLargerOfWhatLiesInside(
      int firstDay, int endDay, double expected) {
    int perDay = expected > 280 ? 12 : 10;
    Driver monitor =
        new Driver(SITE + "overlap: same\n").send(Driver.landings(hour(0), hour(2400), 1000));
    IntStream.range(24 * firstDay, 24 * endDay)
        .filter(at -> at % 24 < perDay)
        .forEach(at -> monitor.send(landing(hour(at), "F" + at).build()));

    assertThat(monitor.value("movements")).isCloseTo(expected, withinPercentage(1e-6));
  }

  @Test
  void aSingleMovementIsNotTakenOffAnotherTypesCount() {
    List<SpecificRecord> counts =
        List.copyOf(days(1, day -> day(day, "27", 10, "A320"), day -> day(day, "27", 2, "B77W")));
    Movement heavy = landing(hour(5), "A").setType("B77W").build();

    assertThat(new Driver(SITE).send(counts).send(heavy).value(RISK))
        .isCloseTo(risk(counts), withinPercentage(1e-9));
  }
}
