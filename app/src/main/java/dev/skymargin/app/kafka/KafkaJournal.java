package dev.skymargin.app.kafka;

import dev.skymargin.engine.journal.Journal;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.ImportPart;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** One site's journal, as its monitor takes it from the topic: with its import, if it had one. */
public final class KafkaJournal implements Journal, AutoCloseable {
  /** A fetch that waits at the topic's end would hold up the next read. */
  private static final Duration FETCH_WAIT = Duration.ofMillis(10);

  private static final int LINES_A_MARK = 1000;

  /** Takes an entry. {@code readable} is false for one that must not be decoded. */
  @FunctionalInterface
  interface Visitor {
    void visit(long offset, boolean readable, byte[] value);
  }

  /**
   * The record with which a site's journal came to be.
   *
   * @param commit null unless the site was imported
   */
  record Start(long kafkaOffset, @Nullable ImportPart commit) {}

  private final Cluster cluster;
  private final String siteId;
  private @Nullable Start start;

  /** The Kafka offset before which there is known to be no start. */
  private long searchedTo;

  /** For each attempt at an import, the Kafka offsets of some of its entries, by their own. */
  private final Map<String, NavigableMap<Long, Long>> staged = new HashMap<>();

  private @Nullable TopicReader open;

  public KafkaJournal(Cluster cluster, String siteId) {
    this.cluster = cluster;
    this.siteId = siteId;
  }

  @Override
  public String siteId() {
    return siteId;
  }

  @Override
  public void read(long fromOffset, Predicate<JournalLine> visitor) {
    Start first = start();
    if (first == null) {
      return;
    }
    if (open == null) {
      open = TopicReader.forKey(cluster, Topics.JOURNAL, siteId, FETCH_WAIT);
    }
    boolean[] enough = {false};
    TopicReader.Visitor entries =
        entries(
            (offset, readable, value) -> {
              if (offset >= fromOffset) {
                enough[0] = !visitor.test(line(offset, readable, value));
              }
            });
    long place = placeOf(fromOffset, first);
    open.skipTo(partition -> place);
    open.readUntil(
        () -> enough[0],
        record -> {
          if (!enough[0] && siteId.equals(record.key()) && record.value() != null) {
            entries.visit(record);
          }
        });
  }

  /** Lets go of its connection, which the next read makes again. */
  @Override
  public void close() {
    if (open != null) {
      open.close();
      open = null;
    }
  }

  /** Its hash is left empty. */
  JournalLine line(long offset, boolean readable, byte[] value) {
    JournalEntry entry = readable ? decode(value) : null;
    return new JournalLine(offset, entry, entry == null ? ByteBuffer.wrap(value) : null, "", null);
  }

  private @Nullable JournalEntry decode(byte[] value) {
    try {
      return cluster.codec().read(Topics.JOURNAL, value, JournalEntry.class);
    } catch (SerializationException e) {
      return null;
    }
  }

  /** A Kafka offset that is not after an entry. */
  private long placeOf(long offset, Start first) {
    ImportPart commit = first.commit;
    if (commit == null || offset > commit.offset()) {
      return Math.max(
          first.kafkaOffset, offset - (commit == null ? 0 : commit.shift(first.kafkaOffset)));
    }
    Map.Entry<Long, Long> mark =
        staged.getOrDefault(commit.attempt(), new TreeMap<>()).floorEntry(offset);
    return mark == null ? 0 : mark.getValue();
  }

  /** Null while the site has never existed here. An abandoned import does not count. */
  @Nullable Start start() {
    if (start == null) {
      try (TopicReader reader = TopicReader.forKey(cluster, Topics.JOURNAL, siteId)) {
        reader.skipTo(partition -> searchedTo > 0 ? searchedTo : null);
        reader.readUntil(() -> start != null, this::search);
      }
    }
    return start;
  }

  /** For the site's records on the topic, all of which it must be given. */
  TopicReader.Visitor entries(Visitor visitor) {
    return record -> {
      ImportPart part = ImportPart.of(record.headers());
      // Only a site that has staged entries pays for the search.
      Start first = part == null ? start : start();
      ImportPart commit = first == null ? null : first.commit;
      if (part == null) {
        long shift = first == null || commit == null ? 0 : commit.shift(first.kafkaOffset);
        visitor.visit(record.offset() + shift, true, record.value());
      } else if (commit != null && part.isEntry() && part.attempt().equals(commit.attempt())) {

        visitor.visit(part.offset(), part.kind() == ImportPart.Kind.ENTRY, record.value());
      }
    };
  }

  private void search(ConsumerRecord<String, byte[]> record) {
    searchedTo = record.offset() + 1;
    if (start == null && siteId.equals(record.key()) && record.value() != null) {
      ImportPart part = ImportPart.of(record.headers());
      if (part == null || part.kind() == ImportPart.Kind.COMMIT) {
        start = new Start(record.offset(), part);
      } else if (part.isEntry() && record.offset() % LINES_A_MARK == 0) {
        staged
            .computeIfAbsent(part.attempt(), absent -> new TreeMap<>())
            .put(part.offset(), record.offset());
      }
    }
  }
}
