package dev.skymargin.engine.corridor;

import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.report;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.LevelUse;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CorridorPictureTest {
  private static final String SITE = CORRIDOR + EVENTS + "windows: [1d]\nwarmUp: 0\n";

  private record Flight(String callsign, int lane, int level, boolean east, long minute) {}

  @Test
  void levelsAndLatestPairsEqualARecountThroughCorrectionsExpiryAndAChangeOfSite() {
    Random random = new Random(4);
    Driver driver = new Driver(SITE);
    List<Flight> flights = new ArrayList<>();
    int withinMinutes = 10;
    for (int i = 0; i < 900; i++) {
      boolean corrects = i > 0 && random.nextInt(5) == 0;
      Flight old = corrects ? flights.remove(flights.size() - 1) : null;
      Flight flight =
          new Flight(
              corrects ? old.callsign : "F" + i,
              corrects ? old.lane : random.nextInt(3),
              330 + 20 * random.nextInt(2),
              random.nextBoolean(),
              4L * i);
      flights.add(flight);
      String route = "ABC".substring(flight.lane, flight.lane + 1);
      driver.send(
          report(minute(flight.minute), flight.callsign, route + "G")
              .setLevel(flight.level)
              .setNext(route + (flight.east ? "E" : "W"))
              .build());
      if (i == 600) {
        withinMinutes = 20;
        driver.apply(SITE + "proximityMinutes: 20\n");
      }
      if (i % 100 == 99 || i == 600) {
        assertPicture(
            driver.tick(),
            flights.stream().filter(each -> each.minute >= flight.minute - 1440).toList(),
            withinMinutes);
      }
    }
  }

  @Test
  void expiredPairsLeaveTheStore() {
    Driver paired =
        new Driver(SITE)
            .send(report(minute(0), "A", "AG").build(), report(minute(1), "B", "BG").build());
    Driver alone = new Driver(SITE);

    for (Driver driver : List.of(paired, alone)) {
      driver.send(report(hour(24 * 500), "C", "AG").build()).tick();
    }

    assertThat(paired.storedKeys()).isEqualTo(alone.storedKeys());
  }

  private static void assertPicture(
      Assessment assessment, List<Flight> flights, int withinMinutes) {
    List<List<Flight>> pairs =
        flights.stream()
            .flatMap(first -> flights.stream().map(second -> List.of(first, second)))
            .filter(
                pair ->
                    pair.get(0).level == pair.get(1).level
                        && Math.abs(pair.get(0).lane - pair.get(1).lane) == 1
                        && pair.get(1).minute > pair.get(0).minute
                        && pair.get(1).minute - pair.get(0).minute <= withinMinutes)
            .sorted(Comparator.comparingLong(pair -> -pair.get(0).minute))
            .toList();
    assertThat(assessment.getLevels())
        .isEqualTo(
            Stream.of(330, 350)
                .map(
                    level -> {
                      Map<Boolean, Long> bySameWay =
                          pairs.stream()
                              .filter(pair -> pair.get(0).level == level)
                              .collect(
                                  Collectors.partitioningBy(
                                      pair -> pair.get(0).east == pair.get(1).east,
                                      Collectors.counting()));
                      return new LevelUse(
                          "1d",
                          level,
                          flights.stream().filter(each -> each.level == level).count(),
                          bySameWay.get(true),
                          bySameWay.get(false));
                    })
                .toList());
    assertThat(assessment.getPairs())
        .extracting(
            pair ->
                pair.getFirst().getCallsign()
                    + " "
                    + pair.getSecond().getCallsign()
                    + " "
                    + pair.getSameDirection())
        .hasSize(10)
        .isEqualTo(
            pairs.stream()
                .limit(10)
                .map(
                    pair ->
                        pair.get(0).callsign
                            + " "
                            + pair.get(1).callsign
                            + " "
                            + (pair.get(0).east == pair.get(1).east))
                .toList());
  }
}
