package dev.skymargin.engine.replay;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LookBackTest {
  private static final String SITE =
      AIRPORT + "windows: [10d]\nwarmUp: 1h\nlimits: {movements: 10}\n";

  @TempDir Path folder;

  /**
   * Three landings by hour 2. At hour 5 two more of that time come, and one of the three is moved
   * to hour 4.
   */
  private RecordFile liveRecord() throws IOException {
    Driver driver = new Driver(SITE);
    driver.tickAt(hour(2));
    driver
        .send(
            landing(hour(0), "A").build(),
            landing(hour(1), "B").setId("b").build(),
            landing(hour(2), "C").build())
        .tick();
    driver.tickAt(hour(5));
    driver.send(
        landing(minute(30), "D").build(),
        landing(minute(90), "E").build(),
        landing(hour(4), "B").setId("b").build());
    driver.apply(SITE.replace("movements: 10", "movements: 4")).tick();
    return Records.of(driver, folder.resolve("record"));
  }

  @Test
  void whatWasKnownLeavesOutLateRecordsAndLaterVersions() throws IOException {
    Reading known = new Past(liveRecord()).asKnown(minute(121));

    assertThat(figure(known.assessment(), "movements", "10d"))
        .extracting(Figure::getValue, Figure::getLimit)
        .containsExactly(3.0, 10.0);
    assertThat(known.assessment().getSiteVersion()).isEqualTo(site(SITE).version());
    assertThat(known.basis().records()).isEqualTo(3);
    assertThat(known.basis().lateRecords()).isEqualTo(2);
  }

  @Test
  void hindsightTakesLateRecordsAndCorrectionsUnderTheVersionOfThatTime() throws IOException {
    Reading now = new Past(liveRecord()).knownNow(minute(121));

    assertThat(now.assessment().getAsOf()).isEqualTo(minute(121));
    assertThat(figure(now.assessment(), "movements", "10d"))
        .extracting(Figure::getValue, Figure::getLimit)
        .containsExactly(4.0, 10.0);
  }

  @Test
  void beforeALiveJournalBeganNothingWasKnownButHindsightHasTheLoadedHistory() throws IOException {
    Driver driver =
        new Driver(SITE).send(landing(hour(-5), "A").build(), landing(hour(-1), "B").build());
    driver.tick();
    Past past = new Past(Records.of(driver, folder.resolve("record")));

    assertThatThrownBy(() -> past.asKnown(hour(-2))).hasMessageContaining("nothing was known");
    assertThat(figure(past.knownNow(hour(-2)).assessment(), "movements", "10d").getValue())
        .isEqualTo(1);
  }

  @Test
  void recordedTrafficIsCutWhereTheSitesOwnTimePassedTheMoment() throws IOException {
    Driver driver = new Driver(SITE + EVENTS);
    driver
        .send(
            landing(hour(-9), "A").build(),
            landing(hour(-8), "B").build(),
            landing(hour(-3), "C").build(),
            landing(hour(-7), "LATE").build())
        .tick();
    Past past = new Past(Records.of(driver, folder.resolve("record")));

    assertThat(past.asKnown(hour(-5)).assessment().getAsOf()).isEqualTo(hour(-5));
    assertThat(figure(past.asKnown(hour(-5)).assessment(), "movements", "10d").getValue())
        .isEqualTo(2);
    assertThat(figure(past.knownNow(hour(-5)).assessment(), "movements", "10d").getValue())
        .isEqualTo(3);
  }

  @Test
  void hindsightDoesNotMixTheTrafficOfASiteThatWasRemovedAndAddedAgain() throws IOException {
    Driver driver =
        new Driver(SITE)
            .send(landing(hour(0), "OLD").build(), new SiteRemoved())
            .apply(SITE)
            .send(landing(hour(0), "NEW").build());
    driver.tick();

    assertThat(
            figure(
                    new Past(Records.of(driver, folder.resolve("record")))
                        .knownNow(hour(1))
                        .assessment(),
                    "movements",
                    "10d")
                .getValue())
        .isEqualTo(1);
  }

  @Test
  void anotherSiteFileShowsItsDifferencesInFiguresAndAlerts() throws IOException {
    Past past = new Past(liveRecord());
    Site other =
        site(SITE.replace("id: test", "id: draft") + EVENTS + "crashRates: {jet-2-4: 0.296}");

    Comparison comparison = Comparison.of(past.rerun(null).latest(), past.rerun(other).latest());

    assertThat(comparison.figures())
        .extracting(change -> change.either().getName())
        .containsExactly("movements", "crash-rate", "crash-frequency", "individual-risk");
    assertThat(comparison.figures().get(3))
        .satisfies(
            risk ->
                assertThat(risk.other().getValue())
                    .isCloseTo(2 * risk.recorded().getValue(), withinPercentage(1e-9)));
    assertThat(comparison.alertsLost())
        .extracting(Alert::getName, Alert::getStatus)
        .containsExactly(tuple("movements", Status.BREACH));
    assertThat(comparison.alertsGained()).isEmpty();
  }
}
