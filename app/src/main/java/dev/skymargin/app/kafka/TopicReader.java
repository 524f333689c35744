package dev.skymargin.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** Reads the committed records of some topics. For one thread. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  private static final Duration TOPICS_WITHIN = Duration.ofSeconds(4);

  /** A transaction that a crash left open holds up readers until it is aborted. */
  private static final Duration STALLED = Duration.ofSeconds(40);

  /** Takes a record as it is on the topic. */
  @FunctionalInterface
  public interface Visitor {
    void visit(ConsumerRecord<String, byte[]> record);
  }

  private final Cluster cluster;
  private final Consumer<String, byte[]> consumer;
  private final List<TopicPartition> partitions;

  /** Starts at the beginning. */
  public TopicReader(Cluster cluster, String... topics) {
    this(cluster, partitionsOf(cluster, List.of(topics)), Map.of());
  }

  /** For one that stays for long, and so should not keep asking while nothing comes. */
  static TopicReader patient(Cluster cluster, Duration wait, String... topics) {
    return new TopicReader(
        cluster,
        partitionsOf(cluster, List.of(topics)),
        Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) wait.toMillis()));
  }

  private TopicReader(Cluster cluster, List<TopicPartition> partitions, Map<String, ?> settings) {
    this.cluster = cluster;
    this.partitions = partitions;
    consumer = cluster.consumer(new StringDeserializer(), settings);
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
  }

  /** Reads only the partition that Kafka's default partitioner gives a key. */
  public static TopicReader forKey(Cluster cluster, String topic, String key) {
    return forKey(cluster, topic, key, Map.of());
  }

  /** The same, with the longest that a fetch waits for more. */
  static TopicReader forKey(Cluster cluster, String topic, String key, Duration wait) {
    return forKey(
        cluster,
        topic,
        key,
        Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) wait.toMillis()));
  }

  private static TopicReader forKey(
      Cluster cluster, String topic, String key, Map<String, ?> settings) {
    int hash = Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8)));
    return new TopicReader(
        cluster,
        List.of(new TopicPartition(topic, hash % partitionsOf(cluster, List.of(topic)).size())),
        settings);
  }

  /** Whether records have been deleted from the start. */
  boolean hasLostItsStart() {
    return offsets(cluster, partitions, OffsetSpec.earliest()).values().stream()
        .anyMatch(offset -> offset > 0);
  }

  static List<TopicPartition> partitionsOf(Cluster cluster, List<String> topics) {
    Map<String, TopicDescription> described = describe(cluster, topics);
    return topics.stream()
        .flatMap(
            topic ->
                requireNonNull(described.get(topic)).partitions().stream()
                    .map(partition -> new TopicPartition(topic, partition.partition())))
        .toList();
  }

  /** A monitor that is just starting has its broker a moment before its topics. */
  private static Map<String, TopicDescription> describe(Cluster cluster, List<String> topics) {
    return Failsafe.with(
            RetryPolicy.builder()
                .handleIf(failure -> failure.getCause() instanceof UnknownTopicOrPartitionException)
                .withDelay(POLL)
                .withMaxDuration(TOPICS_WITHIN)
                .withMaxAttempts(-1)
                .build())
        .get(() -> cluster.await(cluster.admin().describeTopics(topics).allTopicNames()));
  }

  /** The last value of each key of a compacted topic. */
  public static <T extends SpecificRecord> SortedMap<String, T> snapshot(
      Cluster cluster, String topic, Class<T> type) {
    SortedMap<String, byte[]> values = new TreeMap<>();
    try (TopicReader reader = new TopicReader(cluster, topic)) {
      reader.readToEnd(record -> keepLast(values, record));
    }
    SortedMap<String, T> records = new TreeMap<>();
    values.forEach((key, value) -> records.put(key, cluster.codec().read(topic, value, type)));
    return records;
  }

  /** The same for one key. */
  static <T extends SpecificRecord> @Nullable T lastOf(
      Cluster cluster, String topic, String key, Class<T> type) {
    Map<String, byte[]> values = new TreeMap<>();
    try (TopicReader reader = forKey(cluster, topic, key)) {
      reader.readToEnd(record -> keepLast(values, record));
    }
    byte[] value = values.get(key);
    return value == null ? null : cluster.codec().read(topic, value, type);
  }

  /** Applies a record of a compacted topic to its table. */
  public static void keepLast(Map<String, byte[]> values, ConsumerRecord<String, byte[]> record) {
    if (record.key() != null) {
      values.compute(record.key(), (key, old) -> record.value());
    }
  }

  /** Passes over all that is there now. */
  public TopicReader skipToEnd() {
    try {
      consumer.endOffsets(partitions).forEach(consumer::seek);
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
    return this;
  }

  /** Moves each partition for which there is an offset. */
  public void skipTo(Function<TopicPartition, @Nullable Long> offsets) {
    for (TopicPartition partition : partitions) {
      Long offset = offsets.apply(partition);
      if (offset != null) {
        consumer.seek(partition, offset);
      }
    }
  }

  /** Where the next record of each partition will go. */
  public Map<TopicPartition, Long> ends() {
    return offsets(cluster, partitions, OffsetSpec.latest());
  }

  /** Visits what has come, after a short wait if nothing has. */
  public void poll(Visitor visitor) {
    poll(POLL, visitor);
  }

  void poll(Duration wait, Visitor visitor) {
    consumer.poll(wait).forEach(visitor::visit);
  }

  /** Visits at least all that was committed before this call. */
  public void readToEnd(Visitor visitor) {
    readUntil(() -> false, visitor);
  }

  /** The same, but it may stop once there is enough. */
  public void readUntil(BooleanSupplier enough, Visitor visitor) {
    // Past open transactions too: one may be committed, and lack only its marker on this partition.
    read(this::ends, enough, visitor);
  }

  /** The same, but only up to the first open transaction, so that it waits for none. */
  void readSettled(BooleanSupplier enough, Visitor visitor) {
    read(() -> consumer.endOffsets(partitions), enough, visitor);
  }

  private void read(
      Supplier<Map<TopicPartition, Long>> upTo, BooleanSupplier enough, Visitor visitor) {
    try {
      Map<TopicPartition, Long> ends = upTo.get();
      long left = remaining(ends);
      Instant moved = Instant.now();
      while (left > 0 && !enough.getAsBoolean()) {
        poll(visitor);
        long now = remaining(ends);
        if (now != left) {
          moved = Instant.now();
        } else if (Instant.now().isAfter(moved.plus(STALLED))) {
          throw new TimeoutException("no record came for " + STALLED.toSeconds() + " s");
        }
        left = now;
      }
    } catch (TimeoutException | AuthenticationException | AuthorizationException e) {
      throw cluster.explain(e);
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  static Map<TopicPartition, Long> offsets(
      Cluster cluster, List<TopicPartition> partitions, OffsetSpec which) {
    return cluster
        .await(
            cluster
                .admin()
                .listOffsets(
                    partitions.stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> which)))
                .all())
        .entrySet()
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().offset()));
  }

  private long remaining(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
        .sum();
  }
}
