package dev.skymargin.streams.topology;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.journal.Entries;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TickerTest extends TopologyRig {
  @Test
  void aTickComesWithEachCommitAndUnderLoadMostAreBriefButTheLastIsWhole() {
    for (int i = 0; i < 100; i++) {
      send(landing(hour(0), "A" + i).build());
      driver.advanceWallClockTime(Duration.ofMillis(9));
    }
    Assessment last = assessed().get("test");

    List<Tick> ticks =
        read(Topics.JOURNAL, JournalEntry.class).stream()
            .map(Entries::content)
            .filter(Tick.class::isInstance)
            .map(Tick.class::cast)
            .toList();
    assertThat(ticks).hasSizeGreaterThan(100);
    assertThat(ticks).filteredOn(tick -> tick.getBrief() == null).hasSizeBetween(25, 27);
    assertThat(ticks.get(ticks.size() - 1).getBrief()).isNull();
    assertThat(figure(last, "movements", "24h").getValue()).isEqualTo(100);
  }

  @Test
  void anAlertAndItsAssessmentDoNotWaitForAWholeTick() {
    apply(AIRPORT + "warmUp: 0\nlimits: {annual-movements/light: 1e-3, individual-risk: 1}");
    for (int i = 0; i < 40; i++) {
      send(landing(hour(0), "A" + i).build());
    }
    read(Topics.ALERTS, Alert.class);

    send(landing(hour(0), "LIGHT").setType("C172").build());

    List<JournalEntry> journal = read(Topics.JOURNAL, JournalEntry.class);
    assertThat(journal.get(journal.size() - 1).getBody()).isEqualTo(new Tick(true));
    assertThat(read(Topics.ALERTS, Alert.class))
        .extracting(Alert::getStatus)
        .containsExactly(Status.BREACH);
    assertThat(read(Topics.LATEST, Assessment.class))
        .last()
        .extracting(Assessment::getStatus)
        .isEqualTo(Status.BREACH);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5})
  void aFirstRecordThatIsNotYetPastIsJudgedAsSoonAsItIs(int aheadS) {
    apply(AIRPORT + "warmUp: 0\nlimits: {movements: 9, individual-risk: 1}");
    assessed();
    send(landing(hour(1).plusSeconds(1 + aheadS), "A").build());

    driver.advanceWallClockTime(Duration.ofSeconds(aheadS));

    assertThat(assessed().get("test").getFigures())
        .filteredOn(figure -> figure.getName().equals("individual-risk"))
        .isNotEmpty()
        .allMatch(figure -> figure.getValue() != null);
  }

  @Test
  void anIdleLiveSiteIsTickedOnceAMinuteAndARecordedOneIsNot() {
    apply(DRONES.replace("id: test", "id: recorded") + EVENTS);

    IntStream.range(0, 150).forEach(second -> driver.advanceWallClockTime(Duration.ofSeconds(1)));

    assertThat(read(Topics.JOURNAL, JournalEntry.class))
        .filteredOn(entry -> Entries.content(entry) instanceof Tick)
        .extracting(JournalEntry::getSite)
        .containsExactly("test", "test", "test");
  }
}
