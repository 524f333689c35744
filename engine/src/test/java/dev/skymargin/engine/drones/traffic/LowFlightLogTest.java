package dev.skymargin.engine.drones.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.WriteBehind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LowFlightLogTest {
  /**
   * They come in any order over more hours than stay in memory, and one hour takes several parts.
   */
  @Test
  void everyFlightComesBackAsItWasStoredUntilItsHourIsForgotten() {
    Store store = new WriteBehind(new MemoryStore());
    LowFlightLog log = new LowFlightLog(Table.in(store, "test"));
    Random random = new Random(1);
    List<LowFlight> flights = new ArrayList<>();
    for (int i = 0; i < 8000; i++) {
      flights.add(flight(random, i < 2000 ? random.nextInt(100) : 70, i < 2000 ? 3 : 12));
      log.add(flights.get(i));
    }

    log.forget(Long.MIN_VALUE, 10 * Timing.HOUR_MS + 1);
    store.settle();

    List<String> found = new ArrayList<>();
    new LowFlightLog(Table.in(store, "test"))
        .forEach(Long.MIN_VALUE, Long.MAX_VALUE, flight -> found.add(text(flight)));
    assertThat(found.stream().sorted().toList())
        .isEqualTo(
            flights.stream()
                .filter(flight -> flight.endMs() >= 10 * Timing.HOUR_MS)
                .map(LowFlightLogTest::text)
                .sorted()
                .toList());
  }

  private static LowFlight flight(Random random, int hour, int mostCorners) {
    int[] corners = new int[LowFlight.FIELDS * random.nextInt(2, mostCorners + 1)];
    int spread = random.nextBoolean() ? 100 : 100_000;
    for (int i = 0; i < corners.length; i += LowFlight.FIELDS) {
      corners[i] = i == 0 ? LowFlight.GAP : random.nextInt(LowFlight.LEVELS);
      corners[i + 1] = i == 0 ? 0 : random.nextInt(300);
      corners[i + 2] = random.nextInt(-spread, spread);
      corners[i + 3] = random.nextInt(-spread, spread);
    }
    String address = (random.nextBoolean() ? "~" : "") + "%06x".formatted(random.nextInt(1 << 24));
    assertThat(LowFlight.Aircraft.of(address).icao24()).isEqualTo(address);
    return new LowFlight(
        LowFlight.Aircraft.of(address),
        new LowFlight.Kind(
            random.nextInt(3) << 20,
            random.nextBoolean() ? "uas" : null,
            random.nextBoolean() ? "A320" : null),
        36_000L * hour + random.nextInt(36_000),
        corners);
  }

  private static String text(LowFlight flight) {
    return flight.aircraft
        + " "
        + flight.kind
        + " "
        + flight.endMs()
        + Arrays.toString(flight.corners);
  }
}
