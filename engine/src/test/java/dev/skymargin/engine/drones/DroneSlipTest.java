package dev.skymargin.engine.drones;

import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.minute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.Tracked;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Italy's register of 2019. A slip's bound is held against the same region without the slip. */
class DroneSlipTest {
  private static final String SITE = DRONES + EVENTS;
  private static final String WATCHED =
      SITE.replace(
          "areaKm2: 302073",
          "groundElevationFt: 0\n"
              + "boundary: {type: Polygon, coordinates: [[[8,38],[14,38],[14,44],[8,44],[8,38]]]}");
  private static final String OBSERVED = WATCHED + "traffic: {fixed-wing: {observed: true}}\n";
  private static final String RATE = "mid-air-rate/matrice-600-pro";
  private static final Map<String, Long> ITALY =
      Map.of(
          "fixed-wing",
          13_314L,
          "rotorcraft",
          504L,
          "balloon",
          87L,
          "glider",
          144L,
          "hems",
          48L,
          "uas",
          13_566L);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{name: matrice-600-pro, radiusM: 0.084} | radiusM",
        "{name: matrice-600-pro, massKg: 1.55} | massKg",
        "{name: zino, speedMs: 1.15} | speedMs",
        "{name: zino, altitude: {meanM: 300, sdM: 60}} | not feet",
        "{name: courier, heightM: 0.4, radiusM: 0.07, speedMs: 22, massKg: 9} | does not fit"
      })
  void aDroneThatCannotBeIsRefused(String drone, String named) {
    assertThatThrownBy(() -> Driver.site(SITE.replace("matrice-600-pro", drone)))
        .hasMessageContaining(named);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "formulation: published | formulation: geometric | published-formulation",
        "ceilingM: 400 | ceilingM: 121.92 | ceilingM",
        "traffic: {uas: {hoursPerYear: 2.1}} | ceilingM: 120 | traffic.uas.hoursPerYear",
        "traffic: {rotorcraft: {shareBelow120m: 0.005}} | ceilingM: 120 |"
            + " traffic.rotorcraft.shareBelow120m"
      })
  void aSettingThatMayBeASlipHasTheWorseReadingAsItsBound(String slip, String truth, String key) {
    Driver driver = italy(SITE + slip);
    double rate = italy(SITE + truth).value(RATE);

    assertThat(driver.value(RATE)).isLessThan(rate);
    assertThat(driver.figure(RATE).getBound()).isCloseTo(rate, withinPercentage(1e-6));
    assertThat(
            driver
                .send(new Confirmation(key, "meant so", false, null, null))
                .figure(RATE)
                .getBound())
        .isEqualTo(driver.value(RATE));
  }

  @Test
  void anAreaInHectaresLeavesNoBound() {
    assertThat(italy(SITE.replace("302073", "15000000")).figure(RATE).getReason())
        .contains("hectares");
    assertThat(italy(SITE.replace("302073", "8500000")).figure(RATE).getStatus())
        .isEqualTo(Status.OK);
  }

  @Test
  void aRejectedCountGoesToTheWorstCategoryUntilAllAreCountedAgain() {
    Driver driver = italy(SITE).send(rejected(1000));
    double worst =
        ITALY.keySet().stream()
            .mapToDouble(
                category ->
                    italy(SITE)
                        .send(
                            new RegisterCount(hour(1), category, ITALY.get(category) + 1000, "IT"))
                        .value(RATE))
            .max()
            .orElseThrow();
    driver.restart();

    assertThat(driver.figure(RATE).getBound()).isCloseTo(worst, withinPercentage(1e-6));
    assertThat(driver.send(counts(24)).tick().getDoubts()).hasSize(1);
    assertThat(driver.send(counts(25)).tick().getDoubts()).isEmpty();
  }

  @Test
  void aCountWithNoReadableNumberLeavesNoBoundAndAConfirmationVouchesForNoLaterOne() {
    Driver driver = italy(SITE).send(rejected(-1));
    assertThat(driver.figure(RATE))
        .extracting(Figure::getBound, Figure::getStatus)
        .containsExactly(null, Status.UNKNOWN);

    driver.send(
        new Confirmation("unreadable-count/2026-03-02", "a line of totals", false, null, null));
    assertThat(driver.figure(RATE).getStatus()).isEqualTo(Status.OK);

    Rejection later = rejected(-1);
    later.setTo(hour(48));
    assertThat(driver.send(later).figure(RATE).getStatus()).isEqualTo(Status.UNKNOWN);
  }

  @Test
  void aLaterLoadOfTheSameFileTakesBackItsRejects() {
    Site site = Driver.site(SITE);
    Traffic traffic = site.scope().open(Table.in(new MemoryStore(), "test"), site, 0);
    Rejection none =
        Rejection.newBuilder()
            .setCount(0L)
            .setTopic(Topics.REGISTER_COUNTS)
            .setAmount(0L)
            .setFrom(hour(0))
            .setTo(hour(24))
            .build();
    traffic.lose(rejected(-1), new Origin("first", "register.csv", null), 0, 1);
    traffic.lose(rejected(40), new Origin("first", "register.csv", null), 0, 2);

    traffic.lose(none, new Origin("second", "other.csv", null), 0, 3);
    assertThat(doubts(site, traffic)).extracting(Doubt::getAmount).containsExactly(40.0, null);

    traffic.lose(none, new Origin("third", "register.csv", null), 0, 4);
    assertThat(doubts(site, traffic)).isEmpty();
  }

  @Test
  void aCategoryThatIsToBeObservedHasNoBoundWithoutSurveillance() {
    Driver driver = italy(OBSERVED);

    assertThat(driver.figure(RATE).getReason()).startsWith("has no bound: no surveillance covers");
    assertThat(driver.send(spells(1, 10, 0)).figure(RATE).getStatus()).isEqualTo(Status.OK);
  }

  @Test
  void trafficThatIsSeenOrMayBeLowIsInTheBound() {
    double truth = italy(OBSERVED).send(spells(9, 10, 0)).value(RATE);

    for (Driver driver :
        List.of(
            italy(WATCHED).send(spells(9, 10, 0)),
            italy(WATCHED).send(spells(9, 0, 10)),
            italy(OBSERVED).send(spells(9, 4, 6)))) {
      assertThat(driver.value(RATE)).isLessThan(0.9 * truth);
      assertThat(driver.figure(RATE).getBound()).isCloseTo(truth, withinPercentage(1e-6));
    }
    assertThat(italy(WATCHED).send(spells(1, 1, 0)).tick().getDoubts())
        .extracting(Doubt::getKind)
        .isEmpty();
  }

  @Test
  void aVerdictSaysThatPeopleOnTheGroundAreNotJudged() {
    assertThat(italy(SITE).tick().getCovers())
        .contains("judged for 1 drone", "people on the ground are not judged");
  }

  private static List<Doubt> doubts(Site site, Traffic traffic) {
    Findings findings = new Findings(site, Findings.Effort.EXACT, 0, Map.of());
    traffic.assess(hour(24).toEpochMilli(), findings);
    return findings.doubts();
  }

  private static Driver italy(String site) {
    return new Driver(site).send(counts(0));
  }

  private static List<RegisterCount> counts(long hour) {
    return ITALY.keySet().stream()
        .sorted()
        .map(category -> new RegisterCount(hour(hour), category, ITALY.get(category), "IT"))
        .toList();
  }

  private static Rejection rejected(long aircraft) {
    return Losses.of(
        Inputs.on(Topics.REGISTER_COUNTS),
        Fields.of(new RegisterCount(hour(24), "klasse c2", aircraft, "IT")),
        hour(99));
  }

  /** Aircraft that are over the region for the same ten minutes. */
  private static List<Tracked> spells(int aircraft, long lowMinutes, long unsureMinutes) {
    return Stream.iterate(0, i -> i + 1)
        .limit(aircraft)
        .map(
            i ->
                new Tracked(
                    "40000" + i,
                    Presence.newBuilder()
                        .setFrom(minute(0))
                        .setTo(minute(10))
                        .setRegion("IT")
                        .setLowMs(60_000 * lowMinutes)
                        .setUnsureMs(60_000 * unsureMinutes)
                        .build(),
                    null,
                    null))
        .toList();
  }
}
