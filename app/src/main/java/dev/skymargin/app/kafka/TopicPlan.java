package dev.skymargin.app.kafka;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Failure;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.AvroBytes;
import dev.skymargin.streams.topology.StreamsSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;

/** The topics that a monitor needs, and how long each keeps its records. */
public final class TopicPlan {
  private static final String FOR_EVER = "-1";

  /** What an auditor replays and compares, and what could not be used. */
  private static final List<String> THE_RECORD =
      Stream.concat(
              EventTopic.all().stream().filter(EventTopic::keptForEver).map(EventTopic::name),
              Stream.of(
                  Topics.JOURNAL,
                  Topics.ASSESSMENTS,
                  Topics.ALERTS,
                  Topics.IMPORTED_ALERTS,
                  Topics.ACTIONS,
                  Topics.CHECKPOINTS,
                  Topics.REJECTS))
          .toList();

  private static final List<String> COMPACTED = List.of(Topics.SITES, Topics.LATEST);

  private TopicPlan() {}

  /**
   * Creates the topics that are missing, and registers every schema. Those that exist stay as they
   * are.
   */
  public static void ensure(Cluster cluster, int partitions) {
    // First, so that a wrong registry address leaves the cluster untouched.
    Topics.all()
        .forEach(
            topic ->
                cluster
                    .registry()
                    .register(topic + "-value", AvroBytes.schemaOf(Topics.recordOf(topic))));
    createMissing(
        cluster,
        Topics.all().stream()
            .map(
                topic ->
                    new NewTopic(
                            topic,
                            Optional.of(
                                topic.equals(Topics.SITES) || topic.equals(Topics.RECEIPTS)
                                    ? 1
                                    : partitions),
                            Optional.empty())
                        .configs(settings(topic)))
            .toList());
  }

  public static void createMissing(Cluster cluster, List<NewTopic> topics) {
    Set<String> existing = cluster.await(cluster.admin().listTopics().names());
    List<NewTopic> missing =
        topics.stream().filter(topic -> !existing.contains(topic.name())).toList();
    for (KafkaFuture<Void> created :
        cluster
            .admin()
            .createTopics(missing, new CreateTopicsOptions().timeoutMs(60_000))
            .values()
            .values()) {
      try {
        cluster.await(created);
      } catch (Failure e) {
        // Another copy of the monitor may be starting too.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  /** One warning for each setting under which a topic would lose what must be kept. */
  public static List<String> warnings(Cluster cluster) {
    List<ConfigResource> topics =
        Stream.concat(THE_RECORD.stream(), COMPACTED.stream())
            .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic))
            .toList();
    Map<ConfigResource, Config> actual;
    try {
      actual = cluster.await(cluster.admin().describeConfigs(topics).all());
    } catch (Failure e) {
      return e.getCause() instanceof AuthorizationException
          ? List.of(
              "this client may not read the topics' settings, so their retention is not checked")
          : List.of();
    }
    List<String> warnings = new ArrayList<>();
    for (ConfigResource topic : topics) {
      retention(topic.name())
          .forEach(
              (key, wanted) -> {
                ConfigEntry entry = requireNonNull(actual.get(topic)).get(key);
                if (entry != null && !wanted.equals(entry.value())) {
                  warnings.add(
                      "topic "
                          + topic.name()
                          + " has "
                          + key
                          + "="
                          + entry.value()
                          + ", and will lose records that must be kept; set it to "
                          + wanted);
                }
              });
    }
    return warnings;
  }

  private static Map<String, String> settings(String topic) {
    Map<String, String> settings = new TreeMap<>(retention(topic));
    settings.put(
        TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(StreamsSettings.LARGEST_RECORD_BYTES));
    // A producer that stamps records with their event time must not make them expire at once.
    settings.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    if (topic.equals(Topics.ALERTS)) {
      // Not every client library can read LZ4, and every one must be able to read these.
      settings.put(TopicConfig.COMPRESSION_TYPE_CONFIG, "uncompressed");
    }
    if (COMPACTED.contains(topic)) {
      // Only closed segments are compacted, and every reader starts from the beginning.
      settings.put(TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(16 << 20));
      settings.put(TopicConfig.SEGMENT_MS_CONFIG, String.valueOf(Duration.ofHours(4).toMillis()));
    }
    return settings;
  }

  private static SortedMap<String, String> retention(String topic) {
    if (COMPACTED.contains(topic)) {
      return new TreeMap<>(
          Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT));
    }
    return new TreeMap<>(
        Map.of(
            TopicConfig.CLEANUP_POLICY_CONFIG,
            TopicConfig.CLEANUP_POLICY_DELETE,
            TopicConfig.RETENTION_BYTES_CONFIG,
            FOR_EVER,
            TopicConfig.RETENTION_MS_CONFIG,
            THE_RECORD.contains(topic)
                ? FOR_EVER
                : String.valueOf(
                    Duration.ofDays(
                            topic.equals(Topics.RECEIPTS) || topic.equals(Topics.BY_SITE) ? 1 : 30)
                        .toMillis())));
  }
}
