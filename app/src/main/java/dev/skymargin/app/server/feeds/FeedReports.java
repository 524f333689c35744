package dev.skymargin.app.server.feeds;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.TopicPlan;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells a group's other copies how this one's feeds fare, so that any copy answers for any feed.
 */
final class FeedReports implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FeedReports.class);
  static final String TOPIC = "skymargin-feeds-health";
  private static final Duration BELIEVED_FOR = Duration.ofSeconds(15);
  private static final String HOUR_MS = String.valueOf(Duration.ofHours(1).toMillis());
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .registerModule(
              new SimpleModule()
                  .addDeserializer(
                      Instant.class,
                      new JsonDeserializer<>() {
                        @Override
                        public Instant deserialize(JsonParser text, DeserializationContext context)
                            throws IOException {
                          return Instant.parse(text.getText());
                        }
                      }));

  private record Heard(FeedState state, long atNs) {}

  private final String group;
  private final Producer<String, byte[]> producer;
  private final TopicReader reader;
  private final Map<String, Heard> heardByFeed = new ConcurrentHashMap<>();

  FeedReports(Cluster cluster, String group) {
    this.group = group;
    TopicPlan.createMissing(
        cluster,
        List.of(
            new NewTopic(TOPIC, Optional.of(1), Optional.empty())
                .configs(
                    Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG,
                        TopicConfig.CLEANUP_POLICY_DELETE,
                        TopicConfig.RETENTION_MS_CONFIG,
                        HOUR_MS,
                        TopicConfig.SEGMENT_MS_CONFIG,
                        HOUR_MS))));
    reader = new TopicReader(cluster, TOPIC).skipToEnd();
    producer = cluster.producer(null);
  }

  /** Sends these, and takes in what has come. For one thread. */
  void exchange(List<FeedState> own) {
    for (FeedState state : own) {
      // The next takes the place of one that is lost.
      var unused =
          producer.send(
              new ProducerRecord<>(
                  TOPIC, group, AvroJson.compact(state).getBytes(StandardCharsets.UTF_8)));
    }
    reader.poll(this::take);
  }

  /** Empty unless some copy has spoken of it lately. */
  Optional<FeedState> of(String feed) {
    return Optional.ofNullable(heardByFeed.get(feed))
        .filter(heard -> System.nanoTime() - heard.atNs < BELIEVED_FOR.toNanos())
        .map(Heard::state);
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    reader.close();
  }

  private void take(ConsumerRecord<String, byte[]> record) {
    try {
      if (group.equals(record.key())
          && record.value() != null
          && JSON.readTree(record.value()) instanceof ObjectNode report) {
        FeedState state = JSON.treeToValue(report.put("here", false), FeedState.class);
        heardByFeed.put(state.name(), new Heard(state, System.nanoTime()));
      }
    } catch (IOException | DateTimeParseException e) {
      LOG.debug("Offset {} of {} is no report", record.offset(), TOPIC, e);
    }
  }
}
