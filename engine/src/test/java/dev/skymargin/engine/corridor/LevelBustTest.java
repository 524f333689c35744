package dev.skymargin.engine.corridor;

import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.Contributor;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.HeightDeviationGroup;
import dev.skymargin.schemas.LateralDeviationGroup;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.AvroBytes;
import java.time.Instant;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Six flights at 480 kt on routes of 120.215 NM, of which two meet 1,000 ft apart: E = 1/3. By
 * hand, with λ = 180, 160 and 50 ft, Py(0) = 0.058, Pz(0) = 0.5 and T = 1e6 h, they give the risk
 * of one second at a wrong level, and of one level crossed.
 */
class LevelBustTest {
  private static final String TERMS =
      "mean-length: 180, mean-span: 160, mean-height: 50, mean-speed: 480, vertical-overlap: 0.5,"
          + " vertical-risk: 1e-9";
  private static final String BASE = CORRIDOR + EVENTS + "windows: [90d]\nwarmUp: 0\n";
  private static final String UNPINNED = BASE + "fixed: {" + TERMS + "}\n";
  private static final String SITE = BASE + "fixed: {flight-hours: 1e6, " + TERMS + "}\n";
  private static final String TOTAL = "total-vertical-risk";
  private static final double PER_SECOND = 1.6579e-11;
  private static final double PER_LEVEL = 2.0255e-10;

  @Test
  void theTotalIsTheTechnicalRiskAndEachReportsPart() {
    Driver driver =
        flown(new Driver(SITE))
            .send(
                bust(hour(1), "X1", 100.0, null, "E", "AG"),
                bust(hour(1), "X2", 20.0, 2, "B", null));

    double total = 1e-9 + 120 * PER_SECOND + 2 * PER_LEVEL;
    assertThat(driver.value("operational-vertical-risk/wrong-level"))
        .isCloseTo(120 * PER_SECOND, withinPercentage(0.01));
    assertThat(driver.value("operational-vertical-risk/levels-crossed"))
        .isCloseTo(2 * PER_LEVEL, withinPercentage(0.01));
    assertThat(driver.value(TOTAL)).isCloseTo(total, withinPercentage(0.01));
    assertThat(driver.value("wrong-level-time-left"))
        .isCloseTo((5e-9 - total) / PER_SECOND, withinPercentage(0.1));
    assertThat(driver.figure(TOTAL).getContributors())
        .extracting(Contributor::getName)
        .containsExactly("category E at AG", "technical", "category B");

    driver.send(bust(minute(100), "X1", 600.0, null, "E", "AG"));
    assertThat(driver.value("wrong-level-time")).isEqualTo(620);
    assertThat(driver.figure(TOTAL).getStatus()).isEqualTo(Status.BREACH);
    assertThat(driver.value("wrong-level-time-left")).isZero();
  }

  @Test
  void theFiguresComeWithTheFirstRecordAndOutliveIt() {
    Driver driver = flown(new Driver(UNPINNED));
    assertThat(driver.tick().getFigures()).extracting(Figure::getName).doesNotContain(TOTAL);

    driver.send(bust(hour(1), "X", null, null, null, null));
    assertThat(driver.value("flight-hours")).isCloseTo(6 * 120.215 / 480, withinPercentage(0.01));
    assertThat(driver.value("wrong-level-time")).isEqualTo(60);
    assertThat(driver.tick().getDoubts()).anyMatch(DeviationDoubts.NO_TIME::isOf);

    driver.send(report(hour(24 * 100), "LATE", "AG").build()).tick();
    driver.restart();
    assertThat(driver.value("wrong-level-time")).isZero();
    assertThat(driver.tick().getDoubts()).noneMatch(DeviationDoubts.NO_TIME::isOf);
  }

  @Test
  void aReportWithNoTimeMayHaveLastedTheWholeRoute() {
    Driver driver =
        flown(new Driver(SITE.replace("{flight-hours", "{lateral-overlap/0: 0.058, flight-hours")))
            .send(
                bust(hour(1), "X", null, 0, null, null),
                bust(hour(1), "Y", null, 1, null, null),
                bust(hour(1), "Z", 0.0, 0, null, null));

    assertThat(driver.value("wrong-level-time")).isZero();
    assertThat(driver.figure(TOTAL).getBound())
        .isCloseTo(1e-9 + PER_LEVEL + 3600 * 120.215 / 480 * PER_SECOND, withinPercentage(0.02));
    assertThat(driver.figure(TOTAL).getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(driver.send(bust(hour(1), "X", 5.0, 0, null, null)).figure(TOTAL).getStatus())
        .isEqualTo(Status.OK);
  }

  @Test
  void aVerdictSaysWhetherLevelBustsAreJudged() {
    Driver driver = flown(new Driver(SITE));

    assertThat(driver.tick().getCovers())
        .contains(
            "3 routes, from FL290 to FL410", "level busts are not judged: no report has come");
    assertThat(driver.send(bust(hour(1), "NIL", null, null, null, null)).tick().getCovers())
        .contains("level busts are judged");
  }

  @Test
  void aReportThatIsRejectedLeavesNoBoundThoughItIsTheFirstAndNoFlightsMeet() {
    Driver driver =
        new Driver(SITE)
            .send(
                report(hour(0), "A", "AG").build(),
                Losses.undecodable(Inputs.on(Topics.HEIGHT_DEVIATIONS)));

    assertThat(driver.figure(TOTAL))
        .extracting(Figure::getBound, Figure::getStatus)
        .containsExactly(null, Status.UNKNOWN);
  }

  @Test
  void whatTheModelCannotKnowIsUnknown() {
    Figure unreported = flown(new Driver(SITE + "limits: {" + TOTAL + ": 5e-9}\n")).figure(TOTAL);
    Figure noOccupancy =
        new Driver(SITE)
            .send(report(hour(0), "A", "AG").build(), bust(hour(1), "A", 900.0, 0, null, null))
            .figure(TOTAL);

    assertThat(unreported.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(unreported.getReason()).contains("nil return");
    assertThat(noOccupancy.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(noOccupancy.getReason()).contains("1,000 ft");
  }

  @Test
  void aProjectionKeepsTheRateForEachFlightHour() {
    AvroBytes.trustRecords();
    for (String site : new String[] {SITE, UNPINNED}) {
      Driver driver = flown(new Driver(site)).send(bust(hour(1), "X", 30.0, 1, "E", "AG"));
      Assessment doubled =
          new Projection(Driver.site(site), driver.tick(), true)
              .inYear(new Scenario(1, new TreeMap<>(), Set.of()), 1);

      assertThat(Driver.figure(doubled, TOTAL, "90d").getValue())
          .isCloseTo(2 * driver.value(TOTAL), withinPercentage(1e-6));
    }
  }

  @Test
  void reportsAreSortedByMonthCategoryAndFix() {
    Driver driver =
        flown(new Driver(SITE))
            .send(
                bust(hour(1), "X1", 10.0, 0, "E", "HOT"),
                bust(hour(2), "X2", 5.0, 0, "B", "HOT"),
                bust(hour(3), "X3", 1.0, 3, "B", null),
                bust(hour(24 * 70), "NIL", null, null, null, null),
                new HeightDeviation(hour(24 * 70), "NIL", "B", 0.0, 0, null, null),
                new Deviation(hour(1), "L1", "A", 2.0, "WEATHER"),
                new Deviation(hour(1), "L2", "A", 3.0, "WEATHER"),
                new Deviation(hour(1), "L3", "A", -9.0, null),
                new Deviation(hour(1), "NIL", "A", 0.0, null));
    driver.restart();
    Breakdown breakdown = driver.tick().getBreakdowns().get(0);

    assertThat(breakdown.getHeightDeviationsByMonth())
        .extracting(
            HeightDeviationGroup::getName,
            HeightDeviationGroup::getReports,
            HeightDeviationGroup::getNilReturns)
        .containsExactly(
            tuple("2026-03", 3L, 0L), tuple("2026-04", 0L, 0L), tuple("2026-05", 0L, 2L));
    assertThat(breakdown.getHeightDeviationsByCategory())
        .extracting(HeightDeviationGroup::getName, HeightDeviationGroup::getSeconds)
        .containsExactly(tuple("B", 6.0), tuple("E", 10.0));
    assertThat(breakdown.getHeightDeviationsByFix())
        .extracting(HeightDeviationGroup::getName)
        .containsExactly(null, "HOT");
    assertThat(breakdown.getHeightDeviationsByFix().get(1).getRisk())
        .isCloseTo(15 * PER_SECOND, withinPercentage(0.01));
    assertThat(breakdown.getLateralDeviationsByCategory())
        .containsExactly(
            new LateralDeviationGroup(null, 1L, 1L), new LateralDeviationGroup("WEATHER", 2L, 0L));
    assertThat(breakdown.getFlightsByHour())
        .hasSize(24)
        .startsWith(2L, 0L, 1L, 0L, 1L, 0L, 1L, 0L, 1L, 0L);
  }

  @Test
  void endlessCategoriesArePutTogetherAndNoneIsLost() {
    Driver driver = flown(new Driver(SITE));
    IntStream.rangeClosed(1, 50)
        .forEach(i -> driver.send(bust(hour(1), "X" + i, (double) i, 0, "C" + i, null)));

    assertThat(driver.tick().getBreakdowns().get(0).getHeightDeviationsByCategory())
        .hasSize(20)
        .extracting(HeightDeviationGroup::getName, HeightDeviationGroup::getSeconds)
        .startsWith(tuple("C50", 50.0))
        .endsWith(tuple("others", 31 * 32 / 2.0));
  }

  @Test
  void olderRulesHaveNoneOfIt() {
    Driver driver =
        flown(new Driver(UNPINNED, new MemoryStore(), Rules.FIRST))
            .send(bust(hour(1), "X", 30.0, 0, null, null));
    assertThat(driver.tick().getFigures())
        .extracting(Figure::getName)
        .doesNotContain(TOTAL, "flight-hours");
    assertThat(driver.tick().getBreakdowns()).isNull();
    assertThatThrownBy(() -> Sites.parse(SiteSource.of("site", SITE).under(Rules.FIRST)))
        .hasMessageContaining("no such figure");

    driver.send(new RulesRaised(Rules.NEWEST.number()));
    assertThat(driver.figure(TOTAL).getLimit()).isEqualTo(5e-9);
    assertThat(driver.value("wrong-level-time")).isEqualTo(30);
    assertThat(driver.tick().getBreakdowns().get(0).getFlightsByHour()).startsWith(2L);
  }

  @Test
  void aReportThatMakesNoSenseIsRejected() {
    assertThat(Inputs.screen(bust(hour(0), "nil", 5.0, 0, null, null), hour(1)))
        .contains("nil return");
    assertThat(Inputs.screen(bust(hour(0), "X", -5.0, 0, null, null), hour(1)))
        .startsWith("seconds");
    assertThat(Inputs.screen(bust(hour(0), "X", 5.0, -1, null, null), hour(1)))
        .startsWith("levels_crossed");
    assertThat(Inputs.screen(bust(hour(0), "X", 3600.0, 0, "any words", null), hour(1))).isNull();
  }

  private static Driver flown(Driver driver) {
    return driver.send(
        report(minute(0), "F1", "AG").setNext("AE").build(),
        report(minute(5), "F2", "AG").setNext("AW").setLevel(360).build(),
        report(hour(2), "F3", "BG").setNext("BE").build(),
        report(hour(4), "F4", "CG").setNext("CE").build(),
        report(hour(6), "F5", "BG").setNext("BE").build(),
        report(hour(8), "F6", "CG").setNext("CE").build());
  }

  private static HeightDeviation bust(
      Instant time, String callsign, Double seconds, Integer levels, String category, String fix) {
    return new HeightDeviation(time, callsign, "A", seconds, levels, category, fix);
  }
}
