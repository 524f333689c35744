package dev.skymargin.engine.monitor;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.START;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.noTakeoffs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** History that is loaded into a live site, with a tick after each day of it as intake gives. */
class LiveLoadTest {
  private static final Rejection NO_LOSS = Rejection.newBuilder().setCount(0).build();

  @Test
  void aLoadRaisesNoAlertThatWasNeverTrue() {
    Driver driver = load(new Driver(AIRPORT), 10, day -> 100);

    assertThat(end(driver).getStatus()).isEqualTo(Status.OK);
    assertThat(driver.alerts).extracting(Alert::getStatus).containsOnly(Status.OK);
  }

  @Test
  void olderRulesStillGiveTheAlertsThatTheyGave() {
    Driver driver = load(new Driver(AIRPORT, new MemoryStore(), Rules.V3), 10, day -> 100);

    assertThat(driver.alerts).extracting(Alert::getCause).contains(AlertCause.FEED);
  }

  @Test
  void aFallAtTheEndOfALoadIsADoubtAndNoBreachIsHeldFromItsMiddle() {
    double full =
        load(new Driver(AIRPORT), 10, day -> 100).at(minute(2)).value("individual-risk/school");
    Driver driver = new Driver(AIRPORT + "limits: {individual-risk: " + full / 1.05 + "}\n");

    Assessment last = end(load(driver, 50, day -> day < -18 ? 100 : 20));

    assertThat(last.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(last.getDoubts())
        .anyMatch(
            doubt -> doubt.getKind().equals("fall") && doubt.getFrom().equals(hour(-24 * 18)));
    assertThat(driver.alerts).extracting(Alert::getStatus).doesNotContain(Status.BREACH);
  }

  @Test
  void aBreachThatTheFeedBringsIsRaisedInTheMidstOfALoad() {
    Driver driver = load(watched(), 10, day -> 100);
    assertThat(driver.tick().getWaitingRecords()).isEqualTo(1000);
    assertThat(driver.alerts).isEmpty();

    driver.restart();
    driver.send(landing(minute(-2), "B").build(), landing(minute(-1), "C").build());
    Assessment during = driver.tickAt(START.plusSeconds(1));

    assertThat(figure(during, "movements", "10m").getValue()).isEqualTo(3);
    assertThat(figure(during, "movements", "30d").getValue()).isEqualTo(3);
    assertThat(driver.alerts).extracting(Alert::getStatus).containsExactly(Status.BREACH);
    assertThat(driver.alerts.get(0).getFromHistory()).isFalse();
    Assessment after = end(driver);
    assertThat(figure(after, "movements", "30d").getValue()).isEqualTo(1003);
    assertThat(after.getWaitingRecords()).isNull();
    assertThat(driver.alerts).hasSize(1);
  }

  @Test
  void aFeedThatFallsSilentDuringALoadIsStaleAtItsOwnTime() {
    Driver driver = load(watched(), 1, day -> 10);

    assertThat(driver.tickAt(START.plusSeconds(59)).getStale()).isFalse();
    assertThat(driver.tickAt(START.plusSeconds(61)).getStale()).isTrue();
    assertThat(driver.alerts).extracting(Alert::getCause).contains(AlertCause.FEED);
  }

  @Test
  void aShortLoadBesideALongOneCountsWithoutIt() {
    Driver driver = load(watched(), 10, day -> 100);

    driver.load("2", null, new LoadMarker(LoadStage.BEGIN, 1));
    driver.load("2", "now.csv", landing(minute(-2), "B").build(), landing(minute(-1), "C").build());
    driver.load("2", null, new LoadMarker(LoadStage.END, 1));

    assertThat(driver.alerts).extracting(Alert::getStatus).containsExactly(Status.BREACH);
    assertThat(figure(driver.tick(), "movements", "30d").getValue()).isEqualTo(3);
  }

  @Test
  void anotherSitesLoadCountsAtItsEndAndItsClockMovesNothing() {
    Driver driver = watched().at(hour(5)).load("1", null, new LoadMarker(LoadStage.BEGIN, 0));
    driver
        .at(START)
        .load("1", "log.csv", landing(minute(-2), "B").build(), landing(minute(-1), "C").build());
    assertThat(driver.tick().getStatus()).isEqualTo(Status.OK);

    driver.at(hour(5)).load("1", null, new LoadMarker(LoadStage.END, 0));

    assertThat(driver.alerts)
        .extracting(Alert::getStatus, Alert::getAsOf)
        .containsExactly(tuple(Status.BREACH, START));
  }

  @Test
  void whatIsRejectedBesideALoadCountsOnceDuringItAndAfterIt() {
    Driver driver = load(watched(), 1, day -> 10);
    driver.send(Rejection.newBuilder().setCount(2).build()).garble();

    assertThat(driver.tick().getRejected()).isEqualTo(3);
    assertThat(end(driver).getRejected()).isEqualTo(3);
  }

  @Test
  void whatAKilledLoadHasSentCountsAfterNinetySecondsEvenAcrossARestart() {
    Driver driver = load(new Driver(AIRPORT), 10, day -> 100);
    driver.restart();

    assertThat(driver.tickAt(START.plusSeconds(89)).getWaitingRecords()).isEqualTo(1000);
    assertThat(driver.tickAt(START.plusSeconds(90)).getStatus()).isEqualTo(Status.OK);
  }

  /**
   * Records of the load that correct the feed's, expire them or share their blocks change nothing.
   */
  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3, 5, 6, 7})
  void duringALoadEveryKindOfSiteIsAsItWouldBeWithoutIt(long seed) {
    List<JournalEntry> journal = RandomJournal.of(seed, 600, "[]");
    // Of the same kind of site.
    List<JournalEntry> history = RandomJournal.of(seed + 12, 600, "[]");
    Driver loaded = new Driver(AIRPORT);
    Driver plain = new Driver(AIRPORT);
    Random random = new Random(seed);
    int compared = 0;
    for (int i = 0; i < journal.size(); i++) {
      SpecificRecord content = Entries.content(journal.get(i));
      Instant now = journal.get(i).getWrittenAt();
      if (i == journal.size() / 2) {
        loaded.load("1", null, new LoadMarker(LoadStage.BEGIN, 1));
        plain.load("1", null, new LoadMarker(LoadStage.BEGIN, 1));
      }
      if (i >= journal.size() / 2) {
        SpecificRecord other = Entries.content(history.get(random.nextInt(history.size())));
        loaded.at(now).load("1", "old.csv", Entries.isInput(other) ? other : NO_LOSS);
      }
      if (!(content instanceof LoadMarker || content instanceof SiteRemoved)) {
        loaded.at(now).send(content);
        plain.at(now).send(content);
      }
      if (i % 50 == 0) {
        loaded.restart();
      }
      if (i >= journal.size() / 2 && i % 10 == 0) {
        List<Figure> without = plain.tickAt(now).getFigures();
        assertThat(loaded.tickAt(now).getFigures()).as("at entry %d", i).isEqualTo(without);
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(20);
    assertThat(end(loaded).getFigures()).isNotEqualTo(plain.tick().getFigures());
  }

  /** OK with the one landing that its feed has brought, and in breach at three. */
  private static Driver watched() {
    Driver driver =
        new Driver(
            AIRPORT
                + """
                windows: [10m, 30d]
                alertOn: [10m]
                warmUp: 0
                staleAfter: 6m
                limits: {movements: 2.5, individual-risk: 1}
                """);
    assertThat(driver.send(landing(minute(-5), "A").build(), noTakeoffs()).tick().getStatus())
        .isEqualTo(Status.OK);
    driver.alerts.clear();
    return driver;
  }

  private static Driver load(Driver driver, int days, IntUnaryOperator movementsOn) {
    driver.load("1", null, new LoadMarker(LoadStage.BEGIN, 1));
    for (int day = -days; day < 0; day++) {
      int count = movementsOn.applyAsInt(day);
      for (int i = 0; i < count; i++) {
        driver.load(
            "1",
            "log.csv",
            landing(minute(1440L * day + 1440L * i / count), "A" + i)
                .setOperation(i % 2 == 0 ? Operation.landing : Operation.takeoff)
                .build());
      }
      driver.tick();
    }
    return driver;
  }

  private static Assessment end(Driver driver) {
    return driver.load("1", null, new LoadMarker(LoadStage.END, 1)).tick();
  }
}
