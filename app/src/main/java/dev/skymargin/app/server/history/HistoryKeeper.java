package dev.skymargin.app.server.history;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.Follower;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.streams.topology.LocalStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Keeps a {@link FigureHistory} on disk, as a cache of the assessments topic. */
public final class HistoryKeeper implements Follower.View, AutoCloseable {
  private static final Duration SAVE_EVERY = Duration.ofSeconds(30);

  private final RecordCodec codec;
  private final Supplier<List<Assessment>> latest;
  private final LocalStore files;
  private final Table offsets;
  private final FigureHistory history;

  private final Map<Integer, Long> unsavedOffsets = new HashMap<>();
  private final Follower follower;
  private long savedNs = System.nanoTime();

  /** {@code latest} fills the time between the assessments that a live site keeps. */
  public HistoryKeeper(Cluster cluster, Path stateDirectory, Supplier<List<Assessment>> latest) {
    this.latest = latest;
    codec = cluster.codec();
    // Another layout takes another number, and is made again from the topic.
    files = open(stateDirectory.resolve("history-2"));
    deleteEarlierLayout(stateDirectory.resolve("history-1"));
    offsets = Table.in(files.store(), "offsets");
    history = new FigureHistory(files.store());

    follower = new Follower("history", cluster, this, Topics.ASSESSMENTS);
  }

  public FigureHistory history() {
    return history;
  }

  /** False while it lacks the latest assessments. */
  public boolean isComplete() {
    return follower.isCurrent();
  }

  @Override
  public @Nullable Long start(TopicPartition partition, long endOffset) {
    Unpacker stored = offsets.get(Packer.of(partition.partition()));
    return stored == null ? null : Math.min(endOffset, stored.whole());
  }

  @Override
  public void visit(ConsumerRecord<String, byte[]> record) {
    if (record.value() != null) {
      Assessment assessment = codec.read(Topics.ASSESSMENTS, record.value(), Assessment.class);
      history.addKept(assessment);
    }
    unsavedOffsets.put(record.partition(), record.offset() + 1);
    settle();
  }

  @Override
  public void settle() {
    if ((!unsavedOffsets.isEmpty() || history.hasUnsaved())
        && System.nanoTime() - savedNs > SAVE_EVERY.toNanos()) {
      save();
    }
  }

  @Override
  public Runnable onceCaughtUp() {
    List<Assessment> passing = latest.get();
    return () ->
        passing.stream()
            .filter(
                each ->
                    Freshness.isOfThinRecord(each)
                        && each.getJournalOffset() > history.journalOffset(each.getSite()))
            .forEach(history::add);
  }

  @Override
  public void close() {
    follower.close();
    try (files) {
      save();
    }
  }

  private void save() {
    history.save();
    unsavedOffsets.forEach(
        (partition, offset) -> offsets.put(Packer.of(partition), Packer.of(offset)));
    unsavedOffsets.clear();
    files.flush();
    savedNs = System.nanoTime();
  }

  private static void deleteEarlierLayout(Path folder) {
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      LoggerFactory.getLogger(HistoryKeeper.class)
          .warn("{} is no longer used, and could not be deleted", folder);
    }
  }

  static LocalStore open(Path folder) {
    try {
      return new LocalStore(folder);
    } catch (ProcessorStateException damaged) {
      try {
        Utils.delete(folder.toFile());
        return new LocalStore(folder);
      } catch (IOException | ProcessorStateException e) {
        throw new Failure(
            "cannot use " + folder + ": " + Failure.rootMessage(e),
            "Check its disk. The folder is only a cache.",
            e);
      }
    }
  }
}
