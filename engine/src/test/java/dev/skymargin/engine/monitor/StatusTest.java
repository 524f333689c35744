package dev.skymargin.engine.monitor;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.noTakeoffs;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Contributor;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Status;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The limit is on the count of movements, so that each value is plain to see. */
class StatusTest {
  private static final String LIMITED =
      AIRPORT.replaceFirst("points.*\n", "")
          + "limits: {movements: 1000}\nwarmUp: 1h\nwindows: [2d]\n";

  @Test
  void aFigureStepsDownOnlyFivePercentBelowTheThresholdThatItCrossed() {
    Driver driver = new Driver(LIMITED + EVENTS).send(noTakeoffs());
    List<Status> statuses =
        LongStream.of(799, 800, 761, 759, 1000, 1001, 951, 949, 1001, 100)
            .mapToObj(count -> driver.send(landings(hour(0), hour(2), count)).tick().getStatus())
            .toList();

    assertThat(statuses)
        .extracting(Status::name)
        .containsExactly(
            "OK", "WARNING", "WARNING", "OK", "WARNING", "BREACH", "BREACH", "WARNING", "BREACH",
            "OK");
    assertThat(driver.alerts)
        .extracting(alert -> alert.getStatus().name())
        .containsExactly("OK", "WARNING", "OK", "WARNING", "BREACH", "WARNING", "BREACH", "OK");
    assertThat(driver.alerts).extracting(Alert::getId).doesNotHaveDuplicates();
  }

  @Test
  void anAlertHasTheValueTheLimitTheContributorsAndTheOffset() {
    Driver driver =
        new Driver(AIRPORT + EVENTS + "windows: [10d]\nlimits: {individual-risk: 1e-9}");

    Assessment assessment = driver.send(landings(hour(0), hour(240), 1000)).tick();

    assertThat(driver.alerts)
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert)
                  .extracting(
                      Alert::getSubject, Alert::getPrevious, Alert::getStatus, Alert::getLimit)
                  .containsExactly("school", Status.UNKNOWN, Status.BREACH, 1e-9);
              assertThat(alert.getValue()).isGreaterThan(1e-9);
              assertThat(alert.getContributors())
                  .containsExactly(new Contributor("27/landing", 1.0));
              assertThat(alert.getJournalOffset()).isEqualTo(assessment.getJournalOffset());
            });
  }

  @Test
  void tooLittleTrafficIsUnknownWithItsReason() {
    Assessment early = new Driver(LIMITED + EVENTS).send(landings(minute(0), minute(30), 1)).tick();

    assertThat(early.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(early.getReason()).isEqualTo("only 30m of traffic is covered, and warmUp is 1h");
  }

  @Test
  void aFigureOverItsLimitDuringWarmUpSaysSo() {
    Assessment early =
        new Driver(LIMITED + EVENTS).send(landings(minute(0), minute(30), 8370)).tick();

    assertThat(early.getReason())
        .isEqualTo(
            "so far it is 8370, over the limit at 837% of it, but only 30m of traffic is covered,"
                + " and warmUp is 1h");
  }

  @Test
  void aChangeThatAnEditCausesNamesItsKeysAndOneThatTrafficCausesDoesNot() {
    Driver driver = new Driver(LIMITED + EVENTS).send(landings(hour(0), hour(2), 2000));

    driver.apply(LIMITED.replace("1000", "9000") + EVENTS + "name: Edited");
    driver.send(landings(hour(0), hour(2), 9001)).tick();

    assertThat(driver.alerts)
        .extracting(Alert::getCause, Alert::getStatus, Alert::getChangedKeys)
        .containsExactly(
            tuple(AlertCause.FIGURE, Status.BREACH, null),
            tuple(AlertCause.SITE, Status.OK, List.of("limits.movements", "name")),
            tuple(AlertCause.FIGURE, Status.BREACH, null));
    assertThat(driver.alerts.get(1).getReason())
        .isEqualTo("the site was edited (limits.movements, name)");
  }

  @Test
  void aSilentFeedIsUnknownAndAnAlertAndSoIsItsReturn() {
    Driver driver = new Driver(LIMITED).send(landings(hour(-2), hour(0), 10));
    assertThat(driver.tickAt(hour(12)).getStatus()).isEqualTo(Status.OK);

    assertThat(driver.tickAt(hour(13)))
        .extracting(Assessment::getStatus, Assessment::getStale)
        .containsExactly(Status.UNKNOWN, true);
    assertThat(driver.send(landing(hour(13), "A").build()).tick().getStatus()).isEqualTo(Status.OK);
    assertThat(driver.alerts)
        .filteredOn(alert -> alert.getCause() == AlertCause.FEED)
        .extracting(Alert::getStatus)
        .containsExactly(Status.UNKNOWN, Status.OK);
  }

  @Test
  void aFeedThatNeverStartsGoesStaleToo() {
    Driver driver = new Driver(LIMITED);
    driver.tickAt(hour(0));
    driver.tickAt(hour(13));

    assertThat(driver.alerts).extracting(Alert::getCause).containsExactly(AlertCause.FEED);
  }

  @Test
  void aBreachStaysOneWhileItsTrafficAgesOutOfASilentFeed() {
    Driver driver = new Driver(LIMITED).send(landings(hour(-2), hour(0), 2000));
    driver.tickAt(hour(0));

    Assessment later = driver.tickAt(hour(100));

    assertThat(figure(later, "movements", "2d").getValue()).isZero();
    assertThat(later.getStatus()).isEqualTo(Status.BREACH);
    // Neither a late record nor an edit of the site ends the silence.
    assertThat(
            driver
                .send(landing(hour(60), "LATE").build())
                .apply(LIMITED + "name: Edited")
                .tick()
                .getStatus())
        .isEqualTo(Status.BREACH);
    // New traffic does, but not the doubt of what the silence hid.
    assertThat(driver.send(landings(hour(98), hour(100), 5)).tick().getReason())
        .startsWith("it stays a breach until its doubt is settled; may be");
    assertThat(
            driver
                .send(
                    ExpectedCount.newBuilder()
                        .setFrom(hour(0))
                        .setTo(hour(100))
                        .setExpected(6L)
                        .setAirport("XTST")
                        .build())
                .tick()
                .getStatus())
        .isEqualTo(Status.OK);
  }

  @Test
  void aTrendWindowReachesWarningAtMostAndRaisesNoAlert() {
    Driver driver = new Driver(LIMITED.replace("[2d]", "[1d, 2d]") + EVENTS + "alertOn: [1d]");

    Assessment assessment = driver.send(noTakeoffs(), landings(hour(0), hour(48), 1200)).tick();

    assertThat(figure(assessment, "movements", "2d").getStatus()).isEqualTo(Status.WARNING);
    assertThat(assessment.getStatus()).isEqualTo(Status.OK);
    assertThat(driver.alerts).extracting(Alert::getWindow).containsExactly("1d");
  }

  @Test
  void aSiteThatJudgesNothingIsNotOk() {
    assertThat(
            new Driver(LIMITED.replaceFirst("limits.*\n", "") + EVENTS)
                .send(landings(hour(0), hour(2), 1))
                .tick()
                .getStatus())
        .isEqualTo(Status.UNKNOWN);
  }

  @Test
  void removingASiteClosesItsAlertsAndForgetsItsTraffic() {
    Driver driver = new Driver(LIMITED + EVENTS);
    driver.send(landings(hour(0), hour(2), 2000)).tick();

    driver.send(new SiteRemoved()).apply(LIMITED + EVENTS);

    assertThat(driver.alerts)
        .extracting(Alert::getCause, Alert::getPrevious)
        .endsWith(tuple(AlertCause.RETIRED, Status.BREACH));
    assertThat(driver.value("movements")).isZero();
  }

  @Test
  void aVersionThatCannotBeReadIsUnknownAndLosesNoTraffic() {
    Driver driver = new Driver(LIMITED + EVENTS);
    driver.send(
        new SiteChunk("v2", "", 0, ByteBuffer.wrap((LIMITED + "later: 1").getBytes(UTF_8))),
        new SiteApplied("v2", null),
        landings(hour(0), hour(2), 7));

    assertThat(driver.tick().getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(driver.tick().getReason()).contains("later: unknown key");
    assertThat(driver.apply(LIMITED + EVENTS).figure("movements"))
        .extracting(Figure::getValue, Figure::getStatus)
        .containsExactly(7.0, Status.OK);
  }

  @Test
  void recordedTrafficIsAssessedAtEachHundredthOfTheShortestWindow() {
    Driver driver = new Driver(LIMITED.replace("[2d]", "[100h]") + EVENTS);

    IntStream.range(0, 10).forEach(i -> driver.send(landing(minute(20 * i), "A" + i).build()));

    assertThat(driver.assessments)
        .extracting(Assessment::getAsOf)
        .containsExactly(null, minute(40), minute(100), minute(160));
  }

  @Test
  void aShortWindowThatOnlyShowsTheTrendIsAssessedAtEachEighth() {
    Driver driver = new Driver(LIMITED.replace("[2d]", "[24h, 365d]") + EVENTS);

    IntStream.range(0, 10).forEach(i -> driver.send(landing(minute(60 * i), "A" + i).build()));

    assertThat(driver.assessments)
        .extracting(Assessment::getAsOf)
        .containsExactly(null, minute(120), minute(300), minute(480));
  }
}
