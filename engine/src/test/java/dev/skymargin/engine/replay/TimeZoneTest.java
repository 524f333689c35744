package dev.skymargin.engine.replay;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.SiteZone;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.ZoneTable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that no Java has stand in for those of another Java. */
class TimeZoneTest {
  private static final String PARIS = AIRPORT + EVENTS + "timeZone: Europe/Paris\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"Europe/Paris", "America/Sao_Paulo", "Pacific/Apia", "Asia/Kathmandu"})
  void aJournalsTableGivesJavasOwnDaysAndTimes(String name) {
    Driver driver = new Driver(AIRPORT + "timeZone: " + name);
    SiteZone zone = monitorOf(driver).site().timeZone();
    ZoneId java = ZoneId.of(name);

    assertThat(driver.journal).filteredOn(entry -> entry.getZone() != null).hasSize(1);
    assertThat(monitorOf(driver).zoneToJournal()).isNull();
    assertThat(LocalDate.of(1900, 1, 1).datesUntil(LocalDate.of(2199, 12, 31)))
        .allMatch(
            day -> {
              Instant start = day.atStartOfDay(java).toInstant();
              return zone.startMs(day) == start.toEpochMilli()
                  && zone.timeAt(start.toEpochMilli()).equals(LocalDateTime.ofInstant(start, java));
            });
  }

  @Test
  void theJournalsTableDecidesAndNotJavas() throws IOException {
    Driver inParis = new Driver(PARIS);
    Driver moved = new Driver(PARIS).send(table("Europe/Paris", "9999a", 12));
    moved.restart();

    assertThat(movementsOfOneRowNumber(inParis)).isEqualTo(1);
    assertThat(movementsOfOneRowNumber(moved)).isEqualTo(2);
    assertThat(Verification.of(Records.of(moved, folder.resolve("record")), null).outcome())
        .isEqualTo(Verification.Outcome.VERIFIED);
  }

  @Test
  void whatIsKeptByTheDayIsMadeAgainUnderAnotherTable() {
    List<Movement> day = List.of(landing(hour(8), "A").build(), landing(hour(16), "B").build());
    ZoneTable moved = table("Europe/Paris", "9999a", 12);
    Driver before = new Driver(PARIS).send(moved).send(day);
    Driver after = new Driver(PARIS).send(day).send(moved);
    before.tick();
    after.tick();

    assertThat(after.storedKeys()).isEqualTo(before.storedKeys());
  }

  @Test
  void anOlderOrImpossibleTableChangesNothing() {
    Driver driver =
        new Driver(PARIS)
            .send(table("Europe/Paris", "1999a", 12), table("Europe/Paris", "9999a", 99));

    assertThat(movementsOfOneRowNumber(driver)).isEqualTo(1);
  }

  @Test
  void aZoneThatThisJavaDoesNotKnowReplays() {
    Driver driver = new Driver(AIRPORT + EVENTS).send(table("Later/Town", "9999a", 12));
    apply(driver, AIRPORT + EVENTS + "timeZone: Later/Town\nfiles: [{timeZone: Later/Town}]");

    assertThat(movementsOfOneRowNumber(driver)).isEqualTo(2);
    assertThat(monitorOf(driver).zoneToJournal()).isNull();
  }

  @Test
  void aMonitorOffersJavasTableToAJournalWithNoneOrAnOutdatedOne() {
    Driver released = new Driver(AIRPORT + EVENTS, new MemoryStore(), Rules.V3);
    Driver outdated = new Driver(AIRPORT + EVENTS).send(table("Europe/Paris", "1999a", 12));

    for (Driver driver : List.of(released, outdated)) {
      apply(driver, PARIS);
      driver.send(monitorOf(driver).zoneToJournal());

      assertThat(monitorOf(driver).zoneToJournal()).isNull();
      assertThat(movementsOfOneRowNumber(driver)).isEqualTo(1);
    }
  }

  /** A row's number names one movement of a day. At +12, a midnight lies between these two. */
  private static double movementsOfOneRowNumber(Driver driver) {
    return driver
        .send(
            landing(hour(8), "A").setId("row:1").build(),
            landing(hour(16), "A").setId("row:1").build())
        .value("movements");
  }

  /** With no table, as release 0.2 does. */
  private static void apply(Driver driver, String yaml) {
    SiteSource source = SiteSource.of("site.yaml", yaml);
    driver.send(
        new SiteChunk(source.version(), "", 0, ByteBuffer.wrap(source.files().get(""))),
        new SiteApplied(source.version(), null));
  }

  private static ZoneTable table(String zone, String edition, int offsetHours) {
    return new ZoneTable(zone, edition, List.of(), List.of(3600 * offsetHours));
  }

  private static SiteMonitor monitorOf(Driver driver) {
    SiteMonitor monitor =
        new SiteMonitor("test", WriteBehind.inMemory(), Sites::parse, new SiteMonitor.Output() {});
    for (int offset = 0; offset < driver.journal.size(); offset++) {
      monitor.apply(offset, driver.journal.get(offset));
    }
    return monitor;
  }
}
