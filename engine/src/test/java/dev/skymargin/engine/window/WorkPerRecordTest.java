package dev.skymargin.engine.window;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.Driver.report;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import java.util.function.BiPredicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts what the monitor asks of its store, which a clock on a busy machine could not show. */
class WorkPerRecordTest {
  private static final int RECORDS = 4000;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWindowAHundredTimesAsLongCostsNoMore(boolean airport) {
    assertThat(touchesOfTheLastRecords(airport, "200d"))
        .isPositive()
        .isLessThanOrEqualTo(touchesOfTheLastRecords(airport, "2d"));
  }

  private static long touchesOfTheLastRecords(boolean airport, String window) {
    CountingStore store = new CountingStore();
    Driver driver =
        new Driver(
            (airport ? AIRPORT : CORRIDOR) + EVENTS + "windows: [1d, " + window + "]", store);
    for (int i = 0; i < RECORDS; i++) {
      store.touches = i == RECORDS - 200 ? 0 : store.touches;
      String callsign = "A" + i % 100;
      driver.send(
          airport
              ? landing(minute(20L * i), callsign).build()
              : report(minute(20L * i), callsign, i % 2 == 0 ? "AG" : "BG").build());
    }
    return store.touches;
  }

  private static final class CountingStore implements Store {
    private final Store store = new MemoryStore();
    long touches;

    @Override
    public byte[] get(byte[] key) {
      touches++;
      return store.get(key);
    }

    @Override
    public void put(byte[] key, byte[] value) {
      touches++;
      store.put(key, value);
    }

    @Override
    public void delete(byte[] key) {
      touches++;
      store.delete(key);
    }

    @Override
    public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
      touches++;
      store.scan(
          from,
          to,
          (key, value) -> {
            touches++;
            return visitor.test(key, value);
          });
    }
  }
}
