package dev.skymargin.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.internals.OffsetCheckpoint;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateFolderTest {
  private static final TopicPartition PARTITION = new TopicPartition(StateFolder.CHANGELOG, 1);

  @TempDir Path state;
  private final MockConsumer<byte[], byte[]> changelog = new MockConsumer<>("earliest");
  private final Instant now = Instant.now();
  private Path task;

  /** The changelog sets a and b, and deletes a. The store has a write that was never committed. */
  @BeforeEach
  void crashAfterAShadowWasMade() throws IOException {
    task = state.resolve("skymargin/2_1");
    BoundedRocksStore store = open();
    store.put(key("uncommitted"), new byte[] {9});
    store.close();
    changelog.updateEndOffsets(Map.of(PARTITION, 3L));
    changelog.schedulePollTask(
        () -> {
          change(0, "a", new byte[] {1});
          change(1, "b", new byte[] {2});
          change(2, "a", null);
        });
    new StateFolder(state).updateShadows(changelog, now);
  }

  @Test
  void aCrashedStoreGoesOnFromWhatWasCommitted() throws IOException {
    new StateFolder(state).prepare(changelog, now);

    BoundedRocksStore store = open();
    assertThat(store.get(key("a"))).isNull();
    assertThat(store.get(key("b"))).containsExactly(2);
    assertThat(store.get(key("uncommitted"))).isNull();
    store.close();
    assertThat(new OffsetCheckpoint(task.resolve(".checkpoint").toFile()).read())
        .containsExactly(entry(PARTITION, 2L));
  }

  @Test
  void aCleanlyClosedStoreIsKeptForTwelveHoursAndSoIsAShadow() throws IOException {
    Files.writeString(task.resolve(".checkpoint"), "as it was");

    new StateFolder(state).prepare(changelog, now.plus(Duration.ofHours(11)));
    assertThat(task.resolve(".checkpoint")).hasContent("as it was");

    new StateFolder(state).prepare(changelog, now.plus(Duration.ofHours(13)));
    assertThat(task).doesNotExist();
  }

  @Test
  void aShadowThatIsAheadOfTheChangelogIsNotUsed() throws IOException {
    changelog.updateEndOffsets(Map.of(PARTITION, 2L));

    new StateFolder(state).prepare(changelog, now);

    assertThat(task).doesNotExist();
  }

  @Test
  void aDamagedShadowIsNotUsed() throws IOException {
    Files.writeString(state.resolve("shadows/2_1/CURRENT"), "garbage");

    new StateFolder(state).prepare(changelog, now);

    assertThat(task).doesNotExist();
    assertThat(state.resolve("shadows/2_1")).doesNotExist();
  }

  private BoundedRocksStore open() {
    BoundedRocksStore store = new BoundedRocksStore("test");
    store.open(task.resolve("rocksdb/monitors"));
    return store;
  }

  private void change(long offset, String key, byte @Nullable [] value) {
    changelog.addRecord(new ConsumerRecord<>(PARTITION.topic(), 1, offset, key(key).get(), value));
  }

  private static Bytes key(String text) {
    return Bytes.wrap(text.getBytes(UTF_8));
  }
}
