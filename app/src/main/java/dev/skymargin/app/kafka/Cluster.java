package dev.skymargin.app.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Failure;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.schemas.serde.RestRegistry;
import dev.skymargin.schemas.serde.SchemaRegistry;
import dev.skymargin.streams.topology.StreamsSettings;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** A Kafka cluster and its schema registry, and the clients of both. */
public final class Cluster implements AutoCloseable {
  /** How long a call waits for a broker. A wrong address must be an error well within 15 s. */
  static final Duration PATIENCE = Duration.ofSeconds(8);

  private final Map<String, Object> kafka = new TreeMap<>();
  private final SchemaRegistry registry;
  private final RecordCodec codec;
  private final Admin admin;
  private final String id;

  /**
   * Connects, and fails unless a broker answers.
   *
   * @param settings those of Kafka's clients, of {@link RestRegistry} and of {@link RecordCodec}
   */
  public Cluster(Map<String, ?> settings) {
    registry = new RestRegistry(settings);
    codec = new RecordCodec(registry, settings);
    kafka.putAll(settings);
    // Kafka's clients do not know that one of these is a secret.
    kafka
        .keySet()
        .removeIf(
            key ->
                key.startsWith("schema.registry.")
                    || key.startsWith("basic.auth.")
                    || key.startsWith("bearer.auth."));
    kafka
        .keySet()
        .removeAll(List.of(RecordCodec.SERIALIZER_CONFIG, RecordCodec.DESERIALIZER_CONFIG));
    Map<String, Object> adminSettings = new HashMap<>(kafka);
    adminSettings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    adminSettings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    try {
      admin = Admin.create(adminSettings);
    } catch (KafkaException e) {
      // The message of a bad JAAS line quotes a part of it, which may be the password.
      boolean mayQuoteSecret =
          Arrays.stream(rootOf(e).getStackTrace())
              .anyMatch(frame -> frame.getClassName().contains("Jaas"));
      throw new Failure(
          "cannot connect to Kafka at "
              + address()
              + ": "
              + (mayQuoteSecret
                  ? "sasl.jaas.config is missing or not valid"
                  : Failure.rootMessage(e)),
          "Check --bootstrap-servers, which is HOST:PORT, and --kafka-config.",
          mayQuoteSecret ? null : e);
    }
    try {
      id = await(admin.describeCluster().clusterId());
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public String id() {
    return id;
  }

  public String address() {
    return String.valueOf(kafka.get(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG));
  }

  /** The settings for Kafka's own clients. */
  public Map<String, Object> clientSettings() {
    return Collections.unmodifiableMap(kafka);
  }

  public RecordCodec codec() {
    return codec;
  }

  public SchemaRegistry registry() {
    return registry;
  }

  public Admin admin() {
    return admin;
  }

  /** A monitor of an earlier release has not made them all. */
  public boolean hasTopic(String topic) {
    return await(admin.listTopics().names()).contains(topic);
  }

  /** A null value is a tombstone. */
  public ProducerRecord<String, byte[]> record(
      String topic, String key, @Nullable SpecificRecord value) {
    return new ProducerRecord<>(topic, key, value == null ? null : codec.write(topic, value));
  }

  /** Idempotent, and transactional if it is given an id. */
  public Producer<String, byte[]> producer(@Nullable String transactionalId) {
    Map<String, Object> settings =
        new HashMap<>(
            Map.of(
                ProducerConfig.LINGER_MS_CONFIG,
                10,
                ProducerConfig.BATCH_SIZE_CONFIG,
                128 << 10,
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                "lz4",
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                StreamsSettings.LARGEST_RECORD_BYTES,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                30_000,
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                60_000));
    settings.putAll(kafka);
    settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
    settings.put(ProducerConfig.ACKS_CONFIG, "all");
    if (transactionalId != null) {
      settings.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
      // Until it times out, the transaction of a client that died holds up every reader of the
      // journal.
      settings.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 15_000);
    }
    return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
  }

  /** Blind to aborted transactions, and in no group unless {@code overrides} name one. */
  public <K> Consumer<K, byte[]> consumer(Deserializer<K> keys, Map<String, ?> overrides) {
    Map<String, Object> settings = new HashMap<>(kafka);
    settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    // Other requests, and closing, queue behind a fetch that waits.
    settings.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
    settings.putAll(overrides);
    return new KafkaConsumer<>(settings, keys, new ByteArrayDeserializer());
  }

  /** The result of a call, or a failure that says what to do. */
  public <T> T await(Future<T> call) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      throw explain(requireNonNullElse(e.getCause(), e));
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  public Failure explain(Throwable error) {
    if (error instanceof TimeoutException) {
      return new Failure(
          "no Kafka broker answers at " + address(),
          "Start one with `skymargin run`, or check --bootstrap-servers, and --kafka-config for TLS"
              + " or SASL.",
          error);
    }
    if (error instanceof UnknownTopicOrPartitionException) {
      return new Failure(
          "the cluster at " + address() + " has no Skymargin topics",
          "Start `skymargin run` on it first.",
          error);
    }
    boolean refused =
        error instanceof AuthenticationException || error instanceof AuthorizationException;
    return new Failure(
        "Kafka at "
            + address()
            + (refused ? " refuses this client: " : " failed: ")
            + Failure.rootMessage(error),
        refused
            ? "Check the credentials in --kafka-config, and their rights."
            : "Check the cluster, and try again.",
        error);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private static Throwable rootOf(Throwable error) {
    return error.getCause() == null ? error : rootOf(error.getCause());
  }
}
