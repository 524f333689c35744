package dev.skymargin.app.server.feeds;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Repeating;
import dev.skymargin.app.kafka.Cluster;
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
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.connect.connector.policy.NoneConnectorClientConfigOverridePolicy;
import org.apache.kafka.connect.runtime.AbstractStatus;
import org.apache.kafka.connect.runtime.ConnectorConfig;
import org.apache.kafka.connect.runtime.Herder;
import org.apache.kafka.connect.runtime.TaskStatus;
import org.apache.kafka.connect.runtime.Worker;
import org.apache.kafka.connect.runtime.WorkerConfig;
import org.apache.kafka.connect.runtime.distributed.DistributedConfig;
import org.apache.kafka.connect.runtime.isolation.Plugins;
import org.apache.kafka.connect.runtime.rest.entities.ConnectorInfo;
import org.apache.kafka.connect.runtime.standalone.StandaloneHerder;
import org.apache.kafka.connect.storage.StringConverter;
import org.apache.kafka.connect.util.ConnectorTaskId;
import org.apache.kafka.connect.util.FutureCallback;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Kafka Connect worker in this process, with no REST server, for this copy's share of the feeds.
 */
public final class FeedWorker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FeedWorker.class);
  private static final Duration SILENT_AFTER = Duration.ofMinutes(2);

  private static final Duration JOINING = Duration.ofSeconds(30);

  private final List<Feed> feeds;
  private final Worker worker;
  private final StandaloneHerder herder;
  private final FeedGroup group;
  private final Repeating follower;
  private final FeedReports reports;
  private final Map<String, Instant> hereSince = new ConcurrentHashMap<>();
  private final Repeating restarter;
  private final Repeating reporter;

  /**
   * Returns once this copy's share of the feeds has started.
   *
   * @param client the settings of {@link Cluster}
   * @param sessionTimeoutMs how long a dead copy keeps its feeds
   * @param oldOffsets where release 0.1 kept what drop folders had sent
   */
  public FeedWorker(
      List<Feed> feeds,
      Cluster cluster,
      Map<String, String> client,
      int sessionTimeoutMs,
      Path oldOffsets) {
    this.feeds = feeds;
    String groupId = Feed.groupOf(feeds);
    Map<String, String> settings = workerSettings(cluster, client);
    settings.putAll(offsetSettings(groupId));
    DistributedConfig config = new DistributedConfig(settings);
    FeedOffsets offsets = new FeedOffsets(cluster, config);
    try {
      offsets.adopt(oldOffsets, cluster, settings);
      reports = new FeedReports(cluster, groupId);
    } catch (RuntimeException e) {
      offsets.stop();
      throw e;
    }
    worker =
        new Worker(
            "skymargin",
            Time.SYSTEM,
            new Plugins(settings),
            config,
            offsets,
            new NoneConnectorClientConfigOverridePolicy());
    herder =
        new StandaloneHerder(worker, cluster.id(), new NoneConnectorClientConfigOverridePolicy());
    herder.start();
    group =
        new FeedGroup(
            cluster,
            groupId,
            sessionTimeoutMs,
            feeds.stream().map(Feed::name).toList(),
            new Connectors(cluster, herder, feeds));
    follower = new Repeating("feed-group", Duration.ofMillis(250), group::follow);
    if (!group.awaitJoined(JOINING)) {
      LOG.warn("The feeds have not yet been shared out, and start when they are");
    }
    restarter = new Repeating("feeds", Duration.ofSeconds(10), this::restartFailed);
    reporter =
        new Repeating(
            "feed-reports",
            Duration.ofSeconds(1),
            () -> reports.exchange(states().stream().filter(FeedState::here).toList()));
  }

  public List<FeedState> states() {
    return feeds.stream().map(this::state).toList();
  }

  @Override
  public void close() {
    restarter.close();
    reporter.close();
    follower.close();
    herder.stop();
    group.close();
    reports.close();
  }

  private record Connectors(Cluster cluster, Herder herder, List<Feed> feeds)
      implements FeedGroup.Runner {
    @Override
    public void start(String name) {
      Map<String, String> settings =
          new HashMap<>(
              feeds.stream()
                  .filter(feed -> feed.name().equals(name))
                  .findAny()
                  .orElseThrow()
                  .settings());
      // While the schema registry is away, records wait.
      settings.put(ConnectorConfig.ERRORS_RETRY_TIMEOUT_CONFIG, "-1");
      settings.put(ConnectorConfig.ERRORS_RETRY_MAX_DELAY_CONFIG, "5000");
      FutureCallback<Herder.Created<ConnectorInfo>> started = new FutureCallback<>();
      herder.putConnectorConfig(name, settings, true, started);
      cluster.await(started);
    }

    @Override
    public void stop(String name) {
      FutureCallback<Herder.Created<ConnectorInfo>> stopped = new FutureCallback<>();
      herder.deleteConnectorConfig(name, stopped);
      cluster.await(stopped);
    }
  }

  /** Only a distributed worker's settings can name a topic for the offsets. */
  private static Map<String, String> offsetSettings(String groupId) {
    return Map.of(
        DistributedConfig.GROUP_ID_CONFIG, groupId,
        DistributedConfig.OFFSET_STORAGE_TOPIC_CONFIG, FeedOffsets.TOPIC,
        DistributedConfig.OFFSET_STORAGE_PARTITIONS_CONFIG, "1",
        DistributedConfig.OFFSET_STORAGE_REPLICATION_FACTOR_CONFIG, "-1",
        DistributedConfig.CONFIG_TOPIC_CONFIG, "unused",
        DistributedConfig.STATUS_STORAGE_TOPIC_CONFIG, "unused");
  }

  private static Map<String, String> workerSettings(Cluster cluster, Map<String, String> client) {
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
            "2000"));
    return settings;
  }

  /** Kafka Connect leaves a failed task as it is. */
  private void restartFailed() {
    for (Feed feed : feeds) {
      String failure = failure(feed);
      if (failure != null) {
        // The herder declines if the feed has since moved to another copy.
        herder.restartTask(
            new ConnectorTaskId(feed.name(), 0),
            (declined, none) -> {
              if (declined == null) {
                LOG.warn("Feed {} had stopped, and was started again: {}", feed.name(), failure);
              }
            });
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

  private boolean isHere(Feed feed) {
    return worker.taskIds().contains(new ConnectorTaskId(feed.name(), 0));
  }

  private FeedState state(Feed feed) {
    if (!isHere(feed)) {
      hereSince.remove(feed.name());
      String problem = group.problem() != null ? group.problem() : failure(feed);
      return reports
          .of(feed.name())
          .orElseGet(
              () -> down(feed, requireNonNullElse(problem, "no copy is known to run it"), false));
    }
    Instant started = hereSince.computeIfAbsent(feed.name(), name -> Instant.now());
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
            health.getLastUndecodable(),
            true);
      }
    } catch (UndeclaredThrowableException e) {
      LOG.debug("Feed {} stopped while it was looked at", feed.name(), e);
    }
    return down(feed, requireNonNullElse(failure(feed), "it is not running"), true);
  }

  private static FeedState down(Feed feed, String problem, boolean here) {
    return new FeedState(feed.name(), feed.type(), problem, false, null, 0, 0, 0, 0, 0, null, here);
  }
}
