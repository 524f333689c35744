package dev.skymargin.app.kafka;

import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.ImportPart;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** One site's journal, as its monitor takes it from the topic: with its import, if it had one. */
final class KafkaJournal {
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

  KafkaJournal(Cluster cluster, String siteId) {
    this.cluster = cluster;
    this.siteId = siteId;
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
      }
    }
  }
}
