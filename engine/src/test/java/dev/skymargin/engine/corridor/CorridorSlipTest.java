package dev.skymargin.engine.corridor;

import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.site.SiteEdits;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Tracked;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Every hour for four weeks, a flight on route A has one beside it and one 1,000 ft above. A slip's
 * bound is held against the same traffic without the slip.
 */
class CorridorSlipTest {
  private static final String UNPINNED =
      CORRIDOR.replaceFirst(" *- \\{name: C.*\n", "")
          + EVENTS
          + "windows: [90d]\npriorFlights: 1000000\n";
  private static final String SITE = UNPINNED + "fixed: {lateral-overlap/0: 0.058}\n";
  private static final String LATERAL = "lateral-risk";
  private static final String VERTICAL = "vertical-risk";
  private static final int HOURS = 28 * 24;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "spacingNm: 55.6 | spacingNm | spacingNm",
        "grossDeviationNm: 60 | grossDeviationNm | grossDeviationNm",
        "aircraft: {B763: {lengthFt: 54.9}} | B763.lengthFt | aircraft/B763",
        "aircraft: {B763: {mtowKg: 18688}} | B763.mtowKg | aircraft/B763",
        "aircraft: {B763: {speedKt: 236}} | B763.speedKt | aircraft/B763",
        "aircraft: {B763: {ase: {law: normal, meanFt: 0, sdFt: 13.7}}} | ase.sdFt | altimetry/B763"
      })
  void aSiteThatContradictsWhatIsKnownIsRefusedUnlessItConfirmsThat(
      String slip, String named, String key) {
    assertThatThrownBy(() -> Driver.site(SITE + slip)).hasMessageContaining(named + ": ");
    assertThat(Driver.site(SITE + slip + "\nconfirmed: {" + key + ": measured}").oddities().used())
        .extracting(Confirmation::getKey)
        .containsExactly(key);
  }

  @Test
  void gatesThatAreNotAbeamDoNotWidenTheSpacing() {
    assertThatThrownBy(
            () -> Driver.site(SITE.replace("BG, lat: 0.5, lon: 1", "BG, lat: 0.5, lon: 1.8")))
        .hasMessageContaining("the routes are 29.9 NM apart");
  }

  @Test
  void aWhatIfMaySupposeAnySpacing() {
    SiteSource wider = SiteEdits.apply(SiteSource.of("site", SITE), List.of("spacingNm=60"));

    assertThat(
            new Driver(SITE)
                .send(Sites.parse(wider).journalBodies())
                .send(sound())
                .tick()
                .getDoubts())
        .isEmpty();
  }

  @Test
  void soundTrafficIsInNoDoubt() {
    assertThat(new Driver(SITE + "spacingNm: 30").send(sound()).tick().getDoubts()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"spacingNm: 34.5, spacing", "proximityNm: 148, proximity"})
  void aSettingInAnotherUnitHasTheTrueRiskAsItsBound(String slip, String kind) {
    assertRestored(new Driver(SITE + slip).send(sound()), kind, 0, 5);
  }

  @Test
  void speedsInMetresASecond() {
    assertRestored(
        slipped((hour, report) -> report.setSpeed(report.getSpeed() * 1852 / 3600)),
        "against-type",
        1,
        5);
  }

  @Test
  void typesThatAreNotKnown() {
    assertRestored(slipped((hour, report) -> report.setType(null)), "no-type", 0, 100);
  }

  @Test
  void aLightTypeAtTheSpeedOfAJet() {
    assertRestored(slipped((hour, report) -> report.setType("C172")), "against-type", 0, 100);
  }

  @Test
  void aTypeThatSticksOnADefaultUntilThatIsConfirmed() {
    // From the Monday of the third whole week.
    Driver driver = slipped((hour, report) -> report.setType(hour < 15 * 24 ? "B763" : "E190"));

    assertRestored(driver, "mix-fall", 5, 5);
    assertThat(
            driver
                .send(
                    new Confirmation(
                        "smaller-types/2026-03-16", "a new airline", false, null, null))
                .tick()
                .getDoubts())
        .isEmpty();
  }

  @Test
  void levelsThatAreReadOffAnAltimeter() {
    Driver driver =
        slipped(
            (hour, report) ->
                report.setLevel(
                    report.getLevel() + (hour % 5 == 0 && report.getFix().equals("BG") ? -1 : 0)));

    assertThat(driver.tick().getDoubts()).extracting(Doubt::getKind).containsExactly("off-level");
    assertThat(driver.figure(LATERAL).getBound())
        .isCloseTo(driver.value(LATERAL) * Math.pow(15.0 / 14, 2), withinPercentage(0.5));
  }

  @Test
  void levelsThatLackADigitLeaveNoBoundAndMetricOnesAreSound() {
    List<PositionReport> inThousands =
        flights((hour, report) -> report.setLevel(report.getLevel() / 10));

    assertThat(new Driver(SITE.replace("from: 290", "from: 0")).send(inThousands).figure(VERTICAL))
        .extracting(Figure::getValue, Figure::getBound)
        .containsExactly(0.0, null);
    assertThat(slipped((hour, report) -> report.setLevel(report.getLevel() + 1)).tick().getDoubts())
        .isEmpty();
  }

  @Test
  void tracksThatStrayBeyondTheRnpHaveTheirOffsetAsTheRnpOfTheBound() {
    List<Tracked> wide = tracked(i -> i % 10 == 0 ? 13 : 0.1);
    Figure risk = new Driver(SITE).send(wide).figure(LATERAL);

    assertThat(risk.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(risk.getBound())
        .isCloseTo(
            new Driver(SITE.replace("rnp: 4", "rnp: 13")).send(wide).value(LATERAL),
            withinPercentage(1e-6));
    assertThat(new Driver(SITE).send(tracked(i -> 3.9)).tick().getDoubts()).isEmpty();
  }

  @Test
  void theOverlapOnOneRouteIsThatOfSatelliteNavigationUnlessTracksMeasureIt() {
    Figure reported = new Driver(UNPINNED).send(sound()).figure(VERTICAL);
    Figure onTwoLines = new Driver(UNPINNED).send(tracked(i -> i % 2)).figure(VERTICAL);
    Driver spread = new Driver(UNPINNED).send(tracked(i -> i % 40 / 10.0));

    assertThat(reported.getBound())
        .isCloseTo(reported.getValue() * 0.2 / 0.058, withinPercentage(1e-6));
    assertThat(onTwoLines.getBound())
        .isCloseTo(onTwoLines.getValue() * 0.5 / 0.058, withinPercentage(0.1));
    assertThat(spread.value("tracked-overlap")).isCloseTo(1 / 40.0, withinPercentage(3));
    assertThat(spread.tick().getDoubts()).isEmpty();
  }

  private static void assertRestored(
      Driver slipped, String kind, double percentBelow, double percentAbove) {
    double truth = new Driver(SITE).send(sound()).value(LATERAL);

    assertThat(slipped.tick().getDoubts()).extracting(Doubt::getKind).containsExactly(kind);
    assertThat(slipped.value(LATERAL)).isLessThan(0.97 * truth);
    assertThat(slipped.figure(LATERAL).getBound())
        .isBetween(truth * (1 - 1e-3 - percentBelow / 100), truth * (1 + percentAbove / 100));
  }

  private static Driver slipped(BiConsumer<Integer, PositionReport> slip) {
    return new Driver(SITE).send(flights(slip));
  }

  private static List<PositionReport> sound() {
    return flights((hour, report) -> {});
  }

  private static List<Tracked> tracked(IntToDoubleFunction offsetNm) {
    List<PositionReport> reports = sound();
    return IntStream.range(0, reports.size())
        .mapToObj(
            i ->
                new Tracked(
                    Integer.toHexString(0x400000 + i),
                    reports.get(i),
                    offsetNm.applyAsDouble(i),
                    true))
        .toList();
  }

  private static List<PositionReport> flights(BiConsumer<Integer, PositionReport> slip) {
    List<PositionReport> reports = new ArrayList<>();
    for (int hour = 0; hour < HOURS; hour++) {
      for (PositionReport report :
          List.of(
              report(minute(60L * hour), "A" + hour, "AG").setNext("AE").setSpeed(450.0).build(),
              report(minute(60L * hour), "B" + hour, "BG").setNext("BE").setSpeed(470.0).build(),
              report(minute(60L * hour), "U" + hour, "AG")
                  .setNext("AE")
                  .setSpeed(460.0)
                  .setLevel(360)
                  .build())) {
        slip.accept(hour, report);
        reports.add(report);
      }
    }
    return reports;
  }
}
