package dev.skymargin.streams.topology;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;

/** The Kafka Streams configuration of {@link MonitorTopology}. */
public final class StreamsSettings {
  /** Also the consumer group, and the start of the changelog topic's name. */
  public static final String APPLICATION_ID = "skymargin";

  /** Holds the largest assessment, and a reject with its original. */
  public static final int LARGEST_RECORD_BYTES = 8 << 20;

  private StreamsSettings() {}

  /** A record that the producer refuses would stop the task, and again at every start. */
  static void requireSendable(int bytes, String what) {
    if (bytes > LARGEST_RECORD_BYTES - (128 << 10)) {
      throw new IllegalStateException(what + " has " + bytes + " bytes, more than Kafka takes");
    }
  }

  /**
   * {@code client} has the brokers' address. It may change any setting but those that correctness
   * rests on.
   */
  public static Properties of(Map<String, ?> client, Path stateDirectory) {
    Properties settings = new Properties();
    settings.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, 2);
    settings.put(StreamsConfig.POLL_MS_CONFIG, 10);
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 32 << 20);
    // Nobody reads a record before its commit, which sends all that waits.
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 50);
    // With replicas, a transaction's first batches often come before the last one has ended, and
    // are sent again one by one.
    settings.put(StreamsConfig.producerPrefix(ProducerConfig.RETRY_BACKOFF_MS_CONFIG), 10);
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
    settings.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, LARGEST_RECORD_BYTES);
    settings.put(
        StreamsConfig.topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG),
        String.valueOf(LARGEST_RECORD_BYTES));
    // A copy with no state replays the whole changelog, and only its closed segments are compacted.
    settings.put(
        StreamsConfig.topicPrefix(TopicConfig.SEGMENT_MS_CONFIG),
        String.valueOf(Duration.ofMinutes(10).toMillis()));
    // One entry can be minutes of work: an edit may sum a year of traffic again.
    settings.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, (int) Duration.ofMinutes(4).toMillis());
    settings.putAll(client);

    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, APPLICATION_ID);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());
    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    // Event time is in the value. Kafka's timestamps may be anything, and must neither drop nor
    // hold back a record.
    settings.put(
        StreamsConfig.DEFAULT_TIMESTAMP_EXTRACTOR_CLASS_CONFIG, WallclockTimestampExtractor.class);
    settings.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    return settings;
  }
}
