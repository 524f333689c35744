package dev.skymargin.engine.doubt;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.noTakeoffs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.data.Percentage.withPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Suspected;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.Tracked;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What files and feeds say of themselves. The limit is on the count of movements. */
class InputDoubtTest {
  private static final String SITE =
      AIRPORT.replaceFirst("points.*\n", "")
          + EVENTS
          + "elevationFt: 0\n"
          + "limits: {movements: 1000}\n"
          + "warmUp: 1h\n"
          + "windows: [1d, 4d]\n"
          + "alertOn: [4d]\n";

  private final Driver driver = new Driver(SITE);

  @Test
  void aSuspicionTakesTheBoundFromTheWindowsThatItTouchesUntilTheyLeaveIt() {
    days(0, 3).load("first", "log.csv", suspicion(0, 24)).restart();
    Assessment now = driver.tick();
    assertThat(now.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(now.getReason()).contains("it is odd", "odd/log.csv");
    assertThat(Driver.figure(now, "movements", "4d").getBound()).isNull();
    assertThat(Driver.figure(now, "movements", "1d").getBound()).isEqualTo(100);
    assertThat(days(3, 6).tick().getStatus()).isEqualTo(Status.OK);
  }

  @ParameterizedTest
  @CsvSource({
    "second, log.csv, 0, 24, OK",
    "second, log.csv, 2, 26, OK",
    "second, log.csv, 0, 12, UNKNOWN",
    "second, log.csv, 24, 48, UNKNOWN",
    "second, other.csv, 0, 24, UNKNOWN",
    "first, log.csv, 0, 24, UNKNOWN"
  })
  void onlyALaterLoadOfItsFileAndPeriodSettlesIt(
      String load, String file, int fromHour, int toHour, Status status) {
    days(0, 3)
        .load("first", "log.csv", suspicion(0, 24))
        .load(load, file, period(fromHour, toHour));
    assertThat(driver.tick().getStatus()).isEqualTo(status);
  }

  @Test
  void aConfirmationSettlesItAndCanBeWithdrawn() {
    days(0, 3).load("first", "log.csv", suspicion(0, 24));
    assertThat(
            driver
                .send(new Confirmation("odd/log.csv", "it is so", false, null, null))
                .tick()
                .getStatus())
        .isEqualTo(Status.OK);
    assertThat(
            driver
                .send(new Confirmation("odd/log.csv", "it is not", true, null, null))
                .tick()
                .getStatus())
        .isEqualTo(Status.UNKNOWN);
  }

  @Test
  void aFileThatWasNotReadIsSettledByAnyLaterReadingOfIt() {
    Rejection unread = suspicion(0, 0);
    unread.setFrom(null);
    unread.setTo(null);
    driver.load("first", "log.csv", unread);
    assertThat(days(0, 3).tick().getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(driver.load("second", "log.csv", period(30, 40)).tick().getStatus())
        .isEqualTo(Status.OK);
  }

  @Test
  void aCountWithNoReadableNumberLeavesNoBoundAndOneWithANumberItsCount() {
    Map<String, Object> row = Map.of("from", hour(0), "to", hour(24), "count", 30L);
    days(0, 3)
        .load("first", "log.csv", Losses.of(Inputs.on(Topics.MOVEMENT_COUNTS), row::get, hour(99)));
    assertThat(driver.figure("movements").getBound()).isCloseTo(330, withPercentage(1e-6));
    driver.load(
        "second",
        "log.csv",
        Losses.of(
            Inputs.on(Topics.MOVEMENT_COUNTS),
            name -> name.equals("count") ? null : row.get(name),
            hour(99)));
    assertThat(driver.figure("movements").getBound()).isNull();
    assertThat(driver.load("third", "log.csv", period(0, 72)).figure("movements").getBound())
        .isEqualTo(300);
  }

  @Test
  void aRegistersSuspicionNeverExpires() {
    Driver region = new Driver(DRONES + EVENTS);
    Rejection odd = suspicion(0, 0);
    odd.setTopic(Topics.REGISTER_COUNTS);
    region
        .load("first", "log.csv", odd)
        .send(new RegisterCount(hour(24 * 900), "glider", 5L, "IT"));
    assertThat(region.tick().getDoubts()).extracting(Doubt::getKey).contains("odd/log.csv");
  }

  @Test
  void olderRulesKnowNoSuspicion() {
    Driver old =
        new Driver(SITE, new MemoryStore(), Rules.V3)
            .send(noTakeoffs(), landings(hour(0), hour(24), 100));
    assertThat(old.load("first", "log.csv", suspicion(0, 24)).tick().getStatus())
        .isEqualTo(Status.OK);
  }

  /** Of 600 flights that were found, with a share s lost, 600 s / (1 − s) are missing. */
  @ParameterizedTest
  @CsvSource({"0.0005, 600, OK", "0.01, 606, OK", "0.25, 800, OK", "0.5, 1200, UNKNOWN"})
  void lostPositionsPutBackTheirShareOfTheFlightsInEitherOrder(
      double share, double bound, Status status) {
    Rejection lost = period(0, 10);
    lost.setTopic(Topics.SURVEILLANCE);
    lost.setLostShare(share);
    SpecificRecord[] flights =
        IntStream.range(0, 600)
            .mapToObj(
                i ->
                    new Tracked(
                        "%06x".formatted(i + 1),
                        landing(minute(i), "A" + i)
                            .setOperation(i % 2 == 0 ? Operation.landing : Operation.takeoff)
                            .build(),
                        null,
                        null))
            .toArray(SpecificRecord[]::new);
    Driver lossFirst =
        driver.fork().load("first", "day.sbs", lost).load("first", "day.sbs", flights);
    driver.load("first", "day.sbs", flights).load("first", "day.sbs", lost);
    for (Driver each : List.of(driver, lossFirst)) {
      assertThat(each.figure("movements").getBound()).isCloseTo(bound, withPercentage(0.01));
      assertThat(each.tick().getStatus()).isEqualTo(status);
    }
    Rejection mended = period(0, 10);
    mended.setTopic(Topics.SURVEILLANCE);
    assertThat(driver.load("second", "day.sbs", mended).figure("movements").getBound())
        .isEqualTo(600);
  }

  @Test
  void lostPositionsCostASiteThatHasItsOwnLogNothing() {
    Rejection lost = period(0, 72);
    lost.setTopic(Topics.SURVEILLANCE);
    lost.setLostShare(0.8);
    assertThat(days(0, 3).send(lost).figure("movements").getBound()).isEqualTo(300);
  }

  private Driver days(int first, int end) {
    for (int day = first; day < end; day++) {
      MovementCount landings = landings(hour(24 * day), hour(24 * day + 24), 50);
      driver.send(
          landings, MovementCount.newBuilder(landings).setOperation(Operation.takeoff).build());
    }
    return driver;
  }

  private static Rejection period(int fromHour, int toHour) {
    return Rejection.newBuilder()
        .setCount(0L)
        .setTopic(Topics.MOVEMENT_COUNTS)
        .setAmount(0L)
        .setFrom(hour(fromHour))
        .setTo(hour(toHour))
        .build();
  }

  private static Rejection suspicion(int fromHour, int toHour) {
    return Rejection.newBuilder(period(fromHour, toHour))
        .setSuspected(new Suspected("odd/log.csv", "it is odd"))
        .build();
  }
}
