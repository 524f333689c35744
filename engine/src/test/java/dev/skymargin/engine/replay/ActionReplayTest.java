package dev.skymargin.engine.replay;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.answer;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.minute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.past.Past;
import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ActionReplayTest {
  @TempDir Path folder;
  private final Driver driver =
      new Driver(AIRPORT + "windows: [10d]\nwarmUp: 0\nlimits: {movements: 1}\n");

  /** A breach at minute 10, shelved for an hour at minute 20, and acknowledged at minute 30. */
  private RecordFile record() throws IOException {
    driver
        .send(landing(minute(0), "A").build(), landing(minute(5), "B").build())
        .tickAt(minute(10));
    Alert breach =
        driver.alerts.stream()
            .filter(alert -> alert.getStatus() == Status.BREACH)
            .findFirst()
            .orElseThrow();
    driver.act(minute(20), answer(breach, ActionKind.SHELVE, minute(80)));
    driver.act(minute(30), answer(breach, ActionKind.ACKNOWLEDGE, null));
    return Records.of(driver, folder.resolve("record"));
  }

  @Test
  void aLookBackGivesTheListThatOperatorsHadThen() throws IOException {
    RecordFile record = record();

    assertThat(
            Stream.of(15, 25, 35, 85)
                .map(
                    at ->
                        Published.openAlerts(
                                record, new Past(record).asKnown(minute(at)), minute(at))
                            .get(0)))
        .extracting(open -> open.shelving() != null, open -> open.acknowledgement() != null)
        .containsExactly(
            tuple(false, false), tuple(true, false), tuple(true, true), tuple(false, true));
  }

  @Test
  void anActionChangesNoStatusAndAChangedNameBreaksTheHash() throws IOException {
    RecordFile record = record();
    assertThat(driver.tick().getStatus()).isEqualTo(Status.BREACH);
    assertThat(Verification.of(record, null).outcome()).isEqualTo(Verification.Outcome.VERIFIED);

    RecordFile edited =
        Records.edited(
            record,
            folder.resolve("edited"),
            rows ->
                ((JournalLine) rows.get(rows.size() - 2))
                    .getEntry()
                    .getAction()
                    .setOperator("desk 2"));

    assertThat(Verification.of(edited, null).outcome()).isEqualTo(Verification.Outcome.ALTERED);
  }

  @Test
  void onlyOldTrafficRaisesAlertsFromHistoryAndSilenceDoesNot() {
    driver.send(landing(hour(-5), "A").build(), landing(hour(-4), "B").build()).tick();
    assertThat(driver.alerts)
        .filteredOn(alert -> alert.getStatus() == Status.BREACH)
        .extracting(Alert::getFromHistory)
        .containsExactly(true);
    driver.alerts.clear();

    driver.tickAt(hour(20));
    driver.send(landing(hour(20), "C").build()).tick();

    assertThat(driver.alerts)
        .hasSizeGreaterThan(1)
        .extracting(Alert::getFromHistory)
        .containsOnly(false);
  }
}
