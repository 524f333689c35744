package dev.skymargin.engine.replay;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RulesTest {
  private static final String SITE =
      AIRPORT + EVENTS + "windows: [1d]\nwarmUp: 1h\nlimits: {movements: 3}\n";

  private static final List<RulesRaised> RAISE = List.of(new RulesRaised(Rules.NEWEST.number()));

  @TempDir Path folder;

  @Test
  void aJournalThatWasUpgradedHalfWayVerifiesAndNamesEachStretch() throws IOException {
    Driver driver = oldSiteWithTraffic();
    int raisedAt = driver.journal.size();
    driver.send(new RulesRaised(Rules.NEWEST.number()));
    driver.restart();
    driver.send(landing(hour(9), "late").build()).tick();

    Verification result = Verification.of(Records.of(driver, folder.resolve("record")), null);

    assertThat(result.outcome()).isEqualTo(Verification.Outcome.VERIFIED);
    assertThat(result.journal().stretches())
        .extracting(Stretch::modelVersion, Stretch::firstOffset, Stretch::lastOffset)
        .containsExactly(
            tuple(2, 0L, raisedAt - 1L),
            tuple(Rules.NEWEST.number(), (long) raisedAt, driver.journal.size() - 1L));
    assertThat(driver.assessments)
        .allMatch(
            each ->
                each.getModelVersion()
                    == (each.getJournalOffset() < raisedAt ? 2 : Rules.NEWEST.number()));
    assertThat(driver.value("movements")).isEqualTo(6);
  }

  @Test
  void rulesNeverGoBackNotEvenWhenTheSiteIsRemoved() {
    Driver driver = new Driver(SITE);
    int published = driver.assessments.size();
    driver.send(new RulesRaised(2), new RulesRaised(Rules.NEWEST.number()));
    assertThat(driver.assessments).hasSize(published);

    driver.send(new SiteRemoved()).apply(SITE);
    assertThat(driver.tick().getModelVersion()).isEqualTo(Rules.NEWEST.number());
  }

  @Test
  void aLaterReleasesRecordIsCheckedUpToItsRules() throws IOException {
    Driver driver = oldSiteWithTraffic();
    int published = driver.assessments.size();
    assertThatThrownBy(() -> driver.send(new RulesRaised(Rules.NEWEST.number() + 1)))
        .hasMessageContaining("upgrade this one");
    RecordFile record = Records.of(driver, folder.resolve("record"));

    Verification result = Verification.of(record, null);

    assertThat(result.outcome()).isEqualTo(Verification.Outcome.OTHER_MODEL);
    assertThat(result.assessments()).isEqualTo(published);
    assertThatThrownBy(() -> result.journal().require(record))
        .hasMessageContaining("from a later Skymargin");

    driver.assessments.get(1).setRejected(7);
    assertThat(Verification.of(Records.of(driver, folder.resolve("changed")), null).outcome())
        .isEqualTo(Verification.Outcome.MISMATCH);
  }

  @ParameterizedTest
  @MethodSource("dev.skymargin.engine.replay.Released#withState")
  void aReleasesStateGoesOnUnderTheNewestRulesAsItsJournalDoes(Released site) throws IOException {
    Released.Run run = site.fromState();
    Assessment before = run.latest();

    Assessment raised = run.send(RAISE);

    assertThat(raised.getModelVersion()).isEqualTo(Rules.NEWEST.number());
    assertThat(raised.getFigures())
        .anyMatch(each -> each.getLimit() != null && each.getValue() != null);
    assertThat(raised.getLastTrafficAt()).isEqualTo(before.getLastTrafficAt());
    assertThat(raised).isEqualTo(site.fromNothing().send(RAISE));
  }

  @Test
  void aStoredSiteThatIsNowRefusedIsUnknownAndKeepsItsTrafficUntilItIsMended() throws IOException {
    Released.Run run = new Released("0.2/airport-swapped").fromState();
    Assessment before = run.latest();
    String swapped = run.monitor.site().source().text();
    assertThat(before.getStatus()).isEqualTo(Status.OK);

    Assessment refused = run.send(RAISE);

    assertThat(refused.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(refused.getReason()).contains("now refused", "swapped");
    assertThat(figure(refused, "individual-risk/school", "7d").getBound()).isNull();
    assertThatThrownBy(() -> Driver.site(swapped)).hasMessageContaining("swapped");

    String mended =
        swapped
            .replace("09, lat: 45, lon: 12.03", "09, lat: 45, lon: 12")
            .replace("27, lat: 45, lon: 12}", "27, lat: 45, lon: 12.03}");
    Assessment after = run.send(Driver.site(mended).journalBodies());

    // The landings on 27 now come in over the school, which the swap had hidden.
    assertThat(after.getStatus()).isEqualTo(Status.BREACH);
    assertThat(after.getReason()).isNull();
    assertThat(List.of(before, refused, after))
        .extracting(each -> figure(each, "movements", "7d").getValue())
        .containsOnly(332.0);
  }

  private static Driver oldSiteWithTraffic() {
    Driver driver = new Driver(SITE, new MemoryStore(), Rules.FIRST);
    IntStream.range(0, 5).forEach(i -> driver.send(landing(hour(i), "A" + i).build()));
    driver.tick();
    return driver;
  }
}
