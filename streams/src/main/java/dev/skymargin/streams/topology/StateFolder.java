package dev.skymargin.streams.topology;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.state.internals.OffsetCheckpoint;

/**
 * The monitors' stores on one copy's disk, and a shadow of each that outlives a crash.
 *
 * <p>A crash leaves a store with writes that were never committed, and Kafka Streams would then
 * replay its whole changelog. A shadow takes only committed changes, so it is always a valid start.
 * {@code KafkaAssumptionsTest} holds what this assumes of Kafka Streams' folders and checkpoints.
 */
public final class StateFolder {
  static final String CHANGELOG =
      StreamsSettings.APPLICATION_ID + "-" + MonitorProcessor.STORE + "-changelog";

  /**
   * Kafka drops a changelog's deletions after a day, so an older store would keep totals that other
   * copies have since removed.
   */
  private static final Duration OLDEST = Duration.ofHours(12);

  /** Holds a shadow's place in the changelog. No site's keys start with a zero. */
  private static final Bytes PLACE = Bytes.wrap(new byte[] {0});

  private static final String CHECKPOINT = ".checkpoint";
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration STALLED = Duration.ofSeconds(10);

  private final Path tasks;
  private final Path shadows;

  public StateFolder(Path stateDirectory) {
    tasks = stateDirectory.resolve(StreamsSettings.APPLICATION_ID);
    shadows = stateDirectory.resolve("shadows");
  }

  /**
   * Puts a copy of its shadow in place of each store that cannot be used. Call it before Kafka
   * Streams starts.
   *
   * @param changelog a consumer of committed records, in no group
   */
  public void prepare(Consumer<byte[], byte[]> changelog, Instant now) throws IOException {
    for (String task : tasksIn(tasks)) {
      Path checkpoint = tasks.resolve(task).resolve(CHECKPOINT);
      if (!Files.exists(checkpoint)
          || Files.getLastModifiedTime(checkpoint).toInstant().isBefore(now.minus(OLDEST))) {
        // First, so that a crash in between leaves no checkpoint on half a store.
        Files.deleteIfExists(checkpoint);
        Utils.delete(tasks.resolve(task).toFile());
      }
    }
    for (String task : tasksIn(shadows)) {
      withShadow(
          task,
          changelog,
          now,
          (shadow, nextOffset) -> {
            if (nextOffset > 0 && !Files.exists(tasks.resolve(task))) {
              shadow.copyTo(BoundedRocksStore.folder(tasks.resolve(task), MonitorProcessor.STORE));
              new OffsetCheckpoint(tasks.resolve(task).resolve(CHECKPOINT).toFile())
                  .write(Map.of(partitionOf(task), nextOffset - 1));
            }
          });
    }
  }

  /** Brings the shadow of each store here up to its last commit, and deletes the others. */
  public void updateShadows(Consumer<byte[], byte[]> changelog, Instant now) throws IOException {
    List<String> hosted =
        tasksIn(tasks).stream()
            .filter(
                task ->
                    Files.exists(
                        BoundedRocksStore.folder(tasks.resolve(task), MonitorProcessor.STORE)))
            .toList();
    for (String task : tasksIn(shadows)) {
      if (!hosted.contains(task)) {
        deleteShadow(task);
      }
    }
    for (String task : hosted) {
      withShadow(
          task,
          changelog,
          now,
          (shadow, nextOffset) -> follow(changelog, partitionOf(task), nextOffset, shadow, now));
    }
  }

  private interface ShadowWork {
    void run(BoundedRocksStore shadow, long nextOffset) throws IOException;
  }

  /** A shadow that cannot be trusted is deleted instead. */
  private void withShadow(
      String task, Consumer<byte[], byte[]> changelog, Instant now, ShadowWork work)
      throws IOException {
    long endOffset = endOf(changelog, partitionOf(task));
    BoundedRocksStore shadow = new BoundedRocksStore(task);
    boolean usable;
    try {
      shadow.open(shadows.resolve(task));
      byte[] stored = shadow.get(PLACE);
      ByteBuffer place = stored == null ? null : ByteBuffer.wrap(stored);
      long nextOffset = place == null ? 0 : place.getLong();
      // A power cut can cost an outside broker the end of its log, which the shadow may have seen.
      usable =
          nextOffset <= endOffset
              && (place == null || place.getLong() > now.minus(OLDEST).toEpochMilli());
      if (usable) {
        work.run(shadow, nextOffset);
      }
    } catch (ProcessorStateException damaged) {
      usable = false;
    } finally {
      shadow.close();
    }
    if (!usable) {
      deleteShadow(task);
    }
  }

  private static void follow(
      Consumer<byte[], byte[]> changelog,
      TopicPartition partition,
      long fromOffset,
      BoundedRocksStore shadow,
      Instant now) {
    long endOffset = endOf(changelog, partition);
    changelog.assign(List.of(partition));
    changelog.seek(partition, fromOffset);
    long movedNs = System.nanoTime();
    while (changelog.position(partition) < endOffset
        && System.nanoTime() - movedNs < STALLED.toNanos()) {
      List<KeyValue<byte[], byte[]>> changes = new ArrayList<>();
      changelog
          .poll(POLL)
          .forEach(record -> changes.add(KeyValue.pair(record.key(), record.value())));
      movedNs = changes.isEmpty() ? movedNs : System.nanoTime();
      // In one batch with the changes, so that no crash can part them.
      changes.add(place(changelog.position(partition), now));
      shadow.restore(changes);
    }
    if (changelog.position(partition) >= endOffset) {
      shadow.restore(List.of(place(changelog.position(partition), now)));
    }
    changelog.assign(List.of());
    shadow.flush();
  }

  private static KeyValue<byte[], byte[]> place(long nextOffset, Instant now) {
    return KeyValue.pair(
        PLACE.get(),
        ByteBuffer.allocate(2 * Long.BYTES)
            .putLong(nextOffset)
            .putLong(now.toEpochMilli())
            .array());
  }

  /** Moves it away first, so that a crash in between leaves no half of one. */
  private void deleteShadow(String task) throws IOException {
    Path leaving = shadows.resolve("leaving");
    Utils.delete(leaving.toFile());
    if (Files.exists(shadows.resolve(task))) {
      Utils.delete(Files.move(shadows.resolve(task), leaving).toFile());
    }
  }

  private static long endOf(Consumer<byte[], byte[]> changelog, TopicPartition partition) {
    return changelog.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
  }

  private static TopicPartition partitionOf(String task) {
    return new TopicPartition(CHANGELOG, TaskId.parse(task).partition());
  }

  private static List<String> tasksIn(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .map(entry -> String.valueOf(entry.getFileName()))
          .filter(name -> name.matches("\\d+_\\d+"))
          .sorted()
          .toList();
    }
  }
}
