package dev.skymargin.app.feeds;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Repeating;
import dev.skymargin.app.cluster.Cluster;
import dev.skymargin.connectors.feeds.FeedHealth;
import dev.skymargin.connectors.feeds.FeedMXBean;
import dev.skymargin.connectors.feeds.SkymarginConverter;
import dev.skymargin.streams.topology.StreamsSettings;
import java.lang.reflect.UndeclaredThrowableException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.connect.connector.policy.ConnectorClientConfigOverridePolicy;
import org.apache.kafka.connect.connector.policy.NoneConnectorClientConfigOverridePolicy;
import org.apache.kafka.connect.json.JsonConverter;
import org.apache.kafka.connect.json.JsonConverterConfig;
import org.apache.kafka.connect.runtime.AbstractStatus;
import org.apache.kafka.connect.runtime.ConnectorConfig;
import org.apache.kafka.connect.runtime.Herder;
import org.apache.kafka.connect.runtime.TaskStatus;
import org.apache.kafka.connect.runtime.Worker;
import org.apache.kafka.connect.runtime.WorkerConfig;
import org.apache.kafka.connect.runtime.isolation.Plugins;
import org.apache.kafka.connect.runtime.rest.entities.ConnectorInfo;
import org.apache.kafka.connect.runtime.standalone.StandaloneConfig;
import org.apache.kafka.connect.runtime.standalone.StandaloneHerder;
import org.apache.kafka.connect.storage.FileOffsetBackingStore;
import org.apache.kafka.connect.storage.OffsetBackingStore;
import org.apache.kafka.connect.storage.StringConverter;
import org.apache.kafka.connect.util.ConnectorTaskId;
import org.apache.kafka.connect.util.FutureCallback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A standalone Kafka Connect worker in this process, with no REST server. */
public final class FeedWorker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FeedWorker.class);
  private static final Duration SILENT_AFTER = Duration.ofMinutes(2);

  private final List<Feed> feeds;
  private final StandaloneHerder herder;
  private final Instant started = Instant.now();
  private final Repeating restarter;

  /**
   * {@code client} is the settings of {@link Cluster}. {@code offsets} keeps what drop folders have
   * sent.
   */
  public FeedWorker(List<Feed> feeds, Cluster cluster, Map<String, String> client, Path offsets) {
    this.feeds = feeds;
    Map<String, String> settings = workerSettings(cluster, client, offsets);
    Plugins plugins = new Plugins(settings);
    StandaloneConfig config = new StandaloneConfig(settings);
    OffsetBackingStore store =
        new FileOffsetBackingStore(
            plugins.newInternalConverter(
                true,
                JsonConverter.class.getName(),
                Map.of(JsonConverterConfig.SCHEMAS_ENABLE_CONFIG, "false")));
    store.configure(config);
    ConnectorClientConfigOverridePolicy policy = new NoneConnectorClientConfigOverridePolicy();
    herder =
        new StandaloneHerder(
            new Worker("skymargin", Time.SYSTEM, plugins, config, store, policy),
            cluster.id(),
            policy);
    herder.start();
    feeds.forEach(this::start);
    restarter = new Repeating("feeds", Duration.ofSeconds(10), this::restartFailed);
  }

  public List<FeedState> states() {
    return feeds.stream().map(this::state).toList();
  }

  @Override
  public void close() {
    restarter.close();
    herder.stop();
  }

  private static Map<String, String> workerSettings(
      Cluster cluster, Map<String, String> client, Path offsets) {
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "producer.linger.ms",
                "10",
                "producer.compression.type",
                "lz4",
                "producer.max.request.size",
                String.valueOf(StreamsSettings.LARGEST_RECORD_BYTES)));
    cluster
        .clientSettings()
        .forEach(
            (key, value) -> {
              settings.put(key, value.toString());
              settings.put("producer." + key, value.toString());
            });
    client.forEach((key, value) -> settings.put("value.converter." + key, value));
    settings.putAll(
        Map.of(
            "producer.enable.idempotence",
            "true",
            "producer.acks",
            "all",
            WorkerConfig.KEY_CONVERTER_CLASS_CONFIG,
            StringConverter.class.getName(),
            WorkerConfig.VALUE_CONVERTER_CLASS_CONFIG,
            SkymarginConverter.class.getName(),
            WorkerConfig.PLUGIN_DISCOVERY_CONFIG,
            "service_load",
            WorkerConfig.OFFSET_COMMIT_INTERVAL_MS_CONFIG,
            "2000",
            StandaloneConfig.OFFSET_STORAGE_FILE_FILENAME_CONFIG,
            offsets.toString()));
    return settings;
  }

  private void start(Feed feed) {
    Map<String, String> settings = new HashMap<>(feed.settings());
    // While the schema registry is away, records wait.
    settings.put(ConnectorConfig.ERRORS_RETRY_TIMEOUT_CONFIG, "-1");
    settings.put(ConnectorConfig.ERRORS_RETRY_MAX_DELAY_CONFIG, "5000");
    FutureCallback<Herder.Created<ConnectorInfo>> created = new FutureCallback<>();
    herder.putConnectorConfig(feed.name(), settings, false, created);
    try {
      created.get();
    } catch (ExecutionException e) {
      herder.stop();
      throw new Failure(
          "feed " + feed.name() + " did not start: " + Failure.rootMessage(e),
          "Check it in the feeds file.",
          e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Kafka Connect leaves a failed task as it is. */
  private void restartFailed() {
    for (Feed feed : feeds) {
      String failure = failure(feed);
      if (failure != null) {
        LOG.warn("Feed {} has stopped, and is started again: {}", feed.name(), failure);
        herder.restartTask(new ConnectorTaskId(feed.name(), 0), (error, none) -> {});
      }
    }
  }

  private @Nullable String failure(Feed feed) {
    TaskStatus status = herder.statusBackingStore().get(new ConnectorTaskId(feed.name(), 0));
    return status == null || status.state() != AbstractStatus.State.FAILED
        ? null
        : String.valueOf(status.trace())
            .lines()
            .filter(line -> !line.startsWith("\t"))
            .reduce("", (earlier, cause) -> cause);
  }

  private FeedState state(Feed feed) {
    FeedMXBean health = FeedHealth.of(feed.name());
    try {
      if (health != null) {
        Long lastMs = health.getLastRecordMs();
        Instant last = lastMs == null ? null : Instant.ofEpochMilli(lastMs);
        boolean silent =
            !feed.type().equals(Feed.FOLDER)
                && Instant.now().isAfter(requireNonNullElse(last, started).plus(SILENT_AFTER));
        return new FeedState(
            feed.name(),
            feed.type(),
            health.getProblem(),
            silent,
            last,
            health.getRecords(),
            health.getSkipped(),
            health.getUndecodable(),
            health.getDropped(),
            health.getFailures(),
            health.getLastUndecodable());
      }
    } catch (UndeclaredThrowableException e) {
      LOG.debug("Feed {} stopped while it was looked at", feed.name(), e);
    }
    return new FeedState(
        feed.name(),
        feed.type(),
        requireNonNullElse(failure(feed), "it is not running"),
        false,
        null,
        0,
        0,
        0,
        0,
        0,
        null);
  }
}
