package dev.skymargin.streams.topology;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two airports on one partition take the same landings, and the second is in trouble. */
class IsolationTest extends TopologyRig {
  private static final String HEAVY = AIRPORT.replace("id: test", "id: heavy");

  private final Map<String, Assessment> latest = new HashMap<>();
  private final Queue<Thread> slowTurns = new ArrayDeque<>();
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private volatile Supplier<Boolean> beforeReading = () -> true;
  private volatile CompletableFuture<Boolean> stopped = new CompletableFuture<>();

  /** A turn has its own thread, and the driver goes on once that ends or is stuck. */
  @Override
  Workers workers() {
    return new Workers(
        work -> {
          CompletableFuture<Boolean> over = new CompletableFuture<>();
          stopped = over;
          Thread thread =
              new Thread(
                  () -> {
                    work.run();
                    over.complete(true);
                  });
          thread.setDaemon(true);
          thread.start();
          if (!over.join()) {
            slowTurns.add(thread);
          }
        },
        this::parse,
        SigningKey.generate());
  }

  @Test
  void aSlowSiteIsHeldWhileTheOtherGoesOnAndThenCatchesUpWhole() throws InterruptedException {
    beforeReading = this::stall;
    apply(HEAVY);
    land("A", "B");
    pass(Duration.ofSeconds(6));

    assertThat(movements("test")).isEqualTo(2);
    assertThat(latest).doesNotContainKey("heavy");
    assertThat(hold().getReason()).contains("behind with this site");
    assertThat(Hold.isFailure(hold())).isFalse();
    assertThat(hold().getAsOf()).isEqualTo(hour(1));
    long waiting = hold().getWaitingRecords();
    land("C");
    pass(Duration.ofSeconds(3));
    assertThat(hold().getWaitingRecords()).as("a landing and its tick").isEqualTo(waiting + 2);

    beforeReading = () -> true;
    released.complete(true);
    slowTurns.remove().join();
    pass(Duration.ofSeconds(1));

    assertThat(movements("heavy")).isEqualTo(3);
    assertThat(latest).doesNotContainKey(Hold.keyOf("heavy"));
  }

  @Test
  void aSiteThatRunsOutOfMemoryIsSetAsideAndLosesNothingOverARestart(@TempDir Path state)
      throws IOException {
    beforeReading =
        () -> {
          throw new OutOfMemoryError("simulated");
        };
    apply(HEAVY);
    land("A", "B", "C");

    assertThat(movements("test")).isEqualTo(3);
    assertThat(hold().getReason()).contains("ran out of memory");
    assertThat(Hold.isFailure(hold())).isTrue();

    restart(state);
    pass(Duration.ofSeconds(1));
    assertThat(hold().getReason()).contains("ran out of memory");

    beforeReading = () -> true;
    pass(Duration.ofMinutes(1));
    assertThat(movements("heavy")).isEqualTo(3);
    assertThat(latest).doesNotContainKey(Hold.keyOf("heavy"));
  }

  @Test
  void aSiteWhoseJournalCannotBeAppliedIsRemovedAndItsIdServesAgain() {
    apply(HEAVY);
    land("A");
    append(Entries.of("heavy", hour(1), new RulesRaised(99)));
    land("B");
    assertThat(movements("test")).isEqualTo(2);
    assertThat(hold().getReason()).contains("from a later Skymargin");

    removeAndApplyAgain();
  }

  @Test
  void aSiteWhoseTurnNeverEndsIsRemoved() {
    beforeReading = this::stall;
    apply(HEAVY);
    land("A");
    pass(Duration.ofMinutes(2));
    beforeReading = () -> true;

    removeAndApplyAgain();
    released.complete(true);
  }

  @Test
  void anEntryUnderTheNameOfOneOfTheStoresOwnTablesIsRejected() {
    for (String table : List.of("/discards", "/backlogs", "/notary", "/imports")) {
      append(Entries.of(table, hour(1), new SiteRemoved()));
    }
    land("A");
    pass(Duration.ofMinutes(1));

    assertThat(read(Topics.REJECTS, Reject.class)).hasSize(4);
    assertThat(movements("test")).isEqualTo(1);
  }

  @Test
  void filesThatWouldNotFitTheHeapAreRefusedBeforeTheyAreRead() {
    int files = (int) (Runtime.getRuntime().maxMemory() >> 20);

    assertThatThrownBy(
            () ->
                Heap.reading(
                    Collections.nCopies(files, new byte[100_000]),
                    () -> {
                      throw new AssertionError("they were read");
                    }))
        .isInstanceOf(Heap.NoRoom.class)
        .hasMessageContaining("MB to spare");
  }

  @Test
  void aSitesViewOfTheStoreIsThatOfAStoreWithItsWrites() {
    Random random = new Random(1);
    Store plain = new MemoryStore();
    SiteStore view = new SiteStore(new MemoryStore());
    for (int i = 0; i < 3000; i++) {
      byte[] key = {(byte) random.nextInt(30)};
      byte[] value = {(byte) i};
      int choice = random.nextInt(20);
      if (choice == 0) {
        view.writeThrough();
      } else {
        for (Store each : List.of(plain, view)) {
          if (choice < 9) {
            each.delete(key);
          } else {
            each.put(key, value);
          }
        }
      }
      int from = random.nextInt(30);
      int most = 1 + random.nextInt(12);
      assertThat(rows(view, from, most)).isEqualTo(rows(plain, from, most));
      assertThat(view.get(new byte[] {(byte) from})).isEqualTo(plain.get(new byte[] {(byte) from}));
    }
  }

  private static List<String> rows(Store store, int from, int most) {
    List<String> rows = new ArrayList<>();
    store.scan(
        new byte[] {(byte) from},
        new byte[] {(byte) (from + 12)},
        (key, value) -> rows.add(key[0] + "=" + value[0]) && rows.size() < most);
    return rows;
  }

  private void removeAndApplyAgain() {
    append(Entries.of("heavy", hour(1), new SiteRemoved()));
    pass(Duration.ofSeconds(1));
    assertThat(latest).containsOnlyKeys("test");

    apply(HEAVY);
    land("Z");
    assertThat(movements("heavy")).isEqualTo(1);
    assertThat(latest).containsOnlyKeys("test", "heavy");
  }

  /** A new task on a copy of the store. Only the backlog has the records that were taken. */
  private void restart(Path state) throws IOException {
    List<KeyValue<Bytes, byte[]>> rows = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> all =
        driver.<Bytes, byte[]>getKeyValueStore(MonitorProcessor.STORE).all()) {
      all.forEachRemaining(rows::add);
    }
    driver.close();
    Path folder = state.resolve(StreamsSettings.APPLICATION_ID).resolve("0_0");
    BoundedRocksStore copy = new BoundedRocksStore(MonitorProcessor.STORE);
    copy.open(BoundedRocksStore.folder(folder, MonitorProcessor.STORE));
    copy.putAll(rows);
    copy.flush();
    copy.close();
    Files.writeString(
        folder.resolve(".checkpoint"),
        "0\n2\nskymargin-monitors-changelog 0 0\nskymargin-stages-changelog 0 0\n");
    driver =
        new TopologyTestDriver(
            topology.build(),
            StreamsSettings.of(Map.of("bootstrap.servers", "127.0.0.1:1"), state),
            hour(2));
    latest.clear();
  }

  private Site parse(SiteSource source) {
    if (source.text().contains("id: heavy")) {
      assertThat(beforeReading.get()).isTrue();
    }
    return Sites.parse(source);
  }

  private boolean stall() {
    stopped.complete(false);
    return released.join();
  }

  private void land(String... callsigns) {
    for (String callsign : callsigns) {
      send(landing(hour(0), callsign).build());
    }
    pass(Duration.ofSeconds(1));
  }

  private void pass(Duration time) {
    driver.advanceWallClockTime(time);
    for (int i = 0; i < 5; i++) {
      driver.advanceWallClockTime(Duration.ofMillis(2));
    }
    driver
        .createOutputTopic(Topics.LATEST, new StringDeserializer(), new ByteArrayDeserializer())
        .readKeyValuesToList()
        .forEach(
            each ->
                latest.compute(
                    each.key,
                    (key, old) ->
                        each.value == null
                            ? null
                            : codec.read(Topics.LATEST, each.value, Assessment.class)));
  }

  private Assessment hold() {
    return latest.get(Hold.keyOf("heavy"));
  }

  private Double movements(String site) {
    return figure(latest.get(site), "movements", "24h").getValue();
  }
}
