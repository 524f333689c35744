package dev.skymargin.engine.past;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.noTakeoffs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/** The limit is on the count of movements, so that each value is plain to see. */
class PastTest {
  private static final String SITE =
      AIRPORT.replaceFirst("points.*\n", "")
          + "windows: [2d]\nwarmUp: 1h\nlimits: {movements: 60}\n";

  @Test
  void anEditTakesEffectWhenItIsWrittenAndNotAtTheTickBeforeIt() {
    Driver driver = new Driver(SITE).send(noTakeoffs(), landings(hour(-9), hour(0), 70));
    driver.tickAt(minute(1));
    driver.at(minute(1).plusSeconds(50)).apply(SITE.replace("60", "600")).tickAt(minute(2));
    Past past = pastOf(driver);

    for (Reading before : List.of(past.asKnown(second(90)), past.knownNow(second(90)))) {
      assertThat(before.assessment().getStatus()).isEqualTo(Status.BREACH);
      assertThat(figure(before.assessment(), "movements", "2d").getLimit()).isEqualTo(60);
    }
    assertThat(past.asKnown(second(110)).assessment().getStatus()).isEqualTo(Status.OK);
  }

  @Test
  void aTimeInRecordedTrafficHasAllOfTheLoadThatPassedItAndNothingOfTheNext() {
    Driver driver = new Driver(SITE + EVENTS);
    driver.load("1", "in.csv", hourly(Operation.landing));
    driver.load("1", "out.csv", hourly(Operation.takeoff));
    driver.load("2", "more.csv", landing(hour(-70), "LATE").build()).tick();
    Instant time = minute(-60 * 50 + 7);

    Reading known = pastOf(driver).asKnown(time);

    assertThat(known.assessment().getAsOf()).isEqualTo(time);
    assertThat(known.assessment().getStatus()).isEqualTo(Status.BREACH);
    assertThat(movements(known)).isEqualTo(2 * 48);
    assertThat(known.basis().lateRecords()).isEqualTo(1);
    assertThat(movements(pastOf(driver).knownNow(time))).isEqualTo(2 * 48 + 1);
  }

  @Test
  void theHistoryAndTheCausesOfSeparateLoadsRestOnBothAndSaySo() {
    Driver driver = new Driver(SITE + EVENTS);
    driver.load("1", "in.csv", hourly(Operation.landing)).tick();
    driver.load("2", "out.csv", hourly(Operation.takeoff)).tick();
    Past past = pastOf(driver);
    List<Double> course = new ArrayList<>();

    past.course(
        hour(-100),
        hour(-20),
        Duration.ofHours(20),
        step -> course.add(figure(step, "movements", "2d").getValue()));
    Explanation why =
        Causes.between(
            Causes.Moment.of(past.inHistory(hour(-100))),
            Causes.Moment.of(past.latest()),
            "movements",
            "2d");

    assertThat(past.late().holds(hour(-100).toEpochMilli())).isTrue();
    assertThat(course).hasSizeGreaterThan(4).containsOnly(2 * 49.0);
    assertThat(why.after() - why.before()).isZero();
    assertThat(why.notes()).anyMatch(note -> note.contains("all that is known now"));
  }

  @Test
  void liveTrafficDoesNotOutdateASpanThatWasComputedAgainButALateRecordDoes() {
    Driver driver = new Driver(SITE).load("1", "in.csv", hourly(Operation.landing));
    Late loaded = pastOf(driver).late();

    driver.at(minute(5)).send(landing(minute(4), "LIVE").build()).tick();
    assertThat(pastOf(driver).late()).isEqualTo(loaded);

    driver.send(landing(hour(-7), "LATE").build());
    assertThat(pastOf(driver).late().revision()).isGreaterThan(loaded.revision());
  }

  @Test
  void aSiteThatLeavesTheLiveClockForALoadHasRecordedTrafficUnderItsNewFile() {
    Driver driver = new Driver(SITE);
    driver.tickAt(minute(1));
    driver.apply(SITE.replace("60", "600") + EVENTS).load("1", "in.csv", hourly(Operation.landing));
    Past past = pastOf(driver);

    assertThat(past.late()).isNull();
    assertThat(figure(past.asKnown(hour(-100)).assessment(), "movements", "2d"))
        .matches(figure -> figure.getValue() == 49 && figure.getLimit() == 600);
  }

  @Test
  void aCourseMeetsEachEditAtItsOwnTime() {
    Driver driver = new Driver(SITE).send(landings(hour(-9), hour(0), 7));
    driver.at(hour(3)).apply(SITE.replace("60", "600")).tickAt(hour(6));
    List<Double> limits = new ArrayList<>();

    pastOf(driver)
        .course(
            hour(-2),
            hour(6),
            Duration.ofHours(2),
            step -> limits.add(figure(step, "movements", "2d").getLimit()));

    assertThat(limits).containsExactly(60.0, 60.0, 60.0, 600.0, 600.0);
  }

  @Test
  void aTimeBeforeTheRecordIsToldWhereThatBegins() {
    Driver driver = new Driver(SITE + EVENTS).send(landings(hour(-9), hour(0), 7));

    assertThatThrownBy(() -> pastOf(driver).asKnown(hour(-10)))
        .isInstanceOf(NoSuchMoment.class)
        .hasMessageContaining("before the record of test, which begins at " + hour(-9));
  }

  @Test
  void aQuestionReadsAFewSectionsHoweverLongTheJournalIs() {
    Driver driver = new Driver(SITE);
    for (int at = 0; at < 40 * 50; at++) {
      driver.at(minute(at)).send(landing(minute(at), "A" + at).build());
      if (at % 50 == 0) {
        driver.apply(SITE + "# " + at).tick();
      }
    }
    ListJournal journal = new ListJournal(driver.journal);
    Past past = new Past(journal);
    past.knownNow(minute(1));
    journal.linesRead = 0;

    assertThat(movements(past.asKnown(minute(1010)))).isEqualTo(1001);
    assertThat(movements(past.knownNow(minute(1010)))).isEqualTo(1011);
    assertThat(journal.linesRead).isLessThan(driver.journal.size() / 5);
  }

  @Test
  void aFirstValueHasItsPartsAsCauses() {
    Driver driver = new Driver(AIRPORT + EVENTS).send(landings(hour(-240), hour(0), 700));
    driver.tick();

    Explanation why =
        Causes.between(
            null, Causes.Moment.of(pastOf(driver).latest()), "individual-risk/school", "365d");

    assertThat(why.sentence()).contains("no earlier value", "100% from 27");
    assertThat(why.causes()).singleElement().matches(cause -> cause.amount() == why.after());
  }

  private static SpecificRecord[] hourly(Operation operation) {
    return IntStream.range(-200, 0)
        .mapToObj(at -> landing(hour(at), "A" + at).setOperation(operation).build())
        .toArray(SpecificRecord[]::new);
  }

  private static Instant second(int seconds) {
    return Driver.START.plusSeconds(seconds);
  }

  private static Past pastOf(Driver driver) {
    return new Past(new ListJournal(driver.journal));
  }

  private static Double movements(Reading reading) {
    return figure(reading.assessment(), "movements", "2d").getValue();
  }
}
