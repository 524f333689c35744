package dev.skymargin.engine.drones;

import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class DroneMonitorTest {
  private final Driver driver = new Driver(DRONES + EVENTS);

  @Test
  void aCountReplacesAllThatIsKnownUpToItsTime() {
    driver.send(
        registers(1, "OLD", null),
        count(2, "uas", 100),
        registers(3, "NEW", null),
        registers(4, "OLD", null),
        count(0, "uas", 7));

    assertThat(driver.value("registered/uas")).isEqualTo(101);
  }

  @Test
  void oneFirstMetInAWithdrawalWasInTheCountButIsInNoRegisterThatBeganEmpty() {
    driver.send(withdraws(5, "A"), registers(6, "B", null));
    assertThat(driver.value("registered/uas")).isEqualTo(1);

    assertThat(driver.send(count(1, "uas", 10)).value("registered/uas")).isEqualTo(10);
    assertThat(driver.send(registers(3, "A", null)).value("registered/uas")).isEqualTo(11);
  }

  @Test
  void aRegistrationLapsesByItselfOnALiveSite() {
    Driver live = new Driver(DRONES).send(registers(0, "A", hour(5)));

    assertThat(figure(live.tickAt(hour(4)), "registered/uas", "now").getValue()).isEqualTo(1);
    assertThat(figure(live.tickAt(hour(5)), "registered/uas", "now").getValue()).isZero();
    assertThat(live.tickAt(hour(5000)).getStale()).isFalse();
  }

  @Test
  void aCategoryNeverHeardOfMakesTheRateALowerBound() {
    Stream.of("fixed-wing", "rotorcraft", "balloon", "glider")
        .forEach(category -> driver.send(count(0, category, 0)));

    Figure low = driver.send(count(0, "uas", 10)).figure("mid-air-rate/matrice-600-pro");
    assertThat(low.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(low.getReason()).contains("hems");
    assertThat(driver.send(count(1, "uas", 1_000_000)).tick().getStatus()).isEqualTo(Status.BREACH);
    assertThat(driver.send(count(1, "uas", 10), count(2, "hems", 0)).tick().getStatus())
        .isEqualTo(Status.OK);
  }

  @Test
  void fatalitiesFollowTheRate() {
    driver.apply(DRONES + EVENTS + "fatalitiesPerCollision: 0.5\nfixed: {mid-air-rate: 4e-7}");

    assertThat(driver.value("fatality-rate/matrice-600-pro")).isEqualTo(2e-7);
  }

  @Property(seed = "1", tries = 200)
  void inAnyOrderAndWithRepeatsTheRegisterIsARecount(@ForAll long seed) {
    Random random = new Random(seed);
    List<Registration> events = new ArrayList<>();
    for (int hour = 0; hour < 40; hour++) {
      String mark = "M" + random.nextInt(10);
      events.add(
          random.nextInt(3) == 0
              ? withdraws(hour, mark)
              : registers(
                  hour, mark, random.nextBoolean() ? null : hour(hour + random.nextInt(20))));
    }
    int countHour = random.nextInt(39);
    List<SpecificRecord> sent = new ArrayList<>(events);
    sent.addAll(events.subList(0, 10));
    sent.addAll(List.of(count(countHour, "uas", 50), count(countHour - 5, "uas", 3)));
    Collections.shuffle(sent, random);
    Driver shuffled = new Driver(DRONES + EVENTS);
    sent.forEach(record -> shuffled.send(record).tick());

    assertThat(shuffled.value("registered/uas"))
        .isEqualTo(50 + active(events, hour(39)) - active(events, hour(countHour)));
  }

  private static long active(List<Registration> inTimeOrder, Instant time) {
    Map<String, Boolean> active = new HashMap<>();
    for (Registration event : inTimeOrder) {
      boolean registers = event.getAction() == RegisterAction.register;
      active.putIfAbsent(event.getRegistration(), !registers);
      if (!event.getTime().isAfter(time)) {
        active.put(
            event.getRegistration(),
            registers && (event.getExpires() == null || event.getExpires().isAfter(time)));
      }
    }
    return active.values().stream().filter(Boolean::booleanValue).count();
  }

  private static RegisterCount count(long hour, String category, long aircraft) {
    return new RegisterCount(hour(hour), category, aircraft, "IT");
  }

  private static Registration registers(long hour, String mark, @Nullable Instant expires) {
    return new Registration(hour(hour), mark, "uas", "IT", RegisterAction.register, expires);
  }

  private static Registration withdraws(long hour, String mark) {
    return new Registration(hour(hour), mark, "uas", "IT", RegisterAction.withdraw, null);
  }
}
