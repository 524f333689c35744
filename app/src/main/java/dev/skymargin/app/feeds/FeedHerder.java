package dev.skymargin.app.feeds;

import dev.skymargin.app.Failure;
import dev.skymargin.connectors.feeds.FeedConnector;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.connect.connector.policy.NoneConnectorClientConfigOverridePolicy;
import org.apache.kafka.connect.runtime.ConnectorConfig;
import org.apache.kafka.connect.runtime.TargetState;
import org.apache.kafka.connect.runtime.TaskConfig;
import org.apache.kafka.connect.runtime.Worker;
import org.apache.kafka.connect.runtime.distributed.DistributedConfig;
import org.apache.kafka.connect.runtime.distributed.DistributedHerder;
import org.apache.kafka.connect.storage.ConfigBackingStore;
import org.apache.kafka.connect.storage.MemoryConfigBackingStore;
import org.apache.kafka.connect.storage.MemoryStatusBackingStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Kafka Connect's distributed herder, which shares feeds among the members of a group. All members
 * have the same feeds, each from its own file. So no secret is written to Kafka, and no member has
 * anything to ask of another over REST.
 */
final class FeedHerder extends DistributedHerder {
  private static final Logger LOG = LoggerFactory.getLogger(FeedHerder.class);
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(1);

  private final CountDownLatch joined = new CountDownLatch(1);
  private volatile @Nullable String problem;

  FeedHerder(List<Feed> feeds, DistributedConfig config, Worker worker, String clusterId) {
    super(
        config,
        Time.SYSTEM,
        worker,
        clusterId,
        new MemoryStatusBackingStore(),
        configured(feeds, worker),
        worker.workerId(),
        null,
        new NoneConnectorClientConfigOverridePolicy(),
        List.of());
    // It would read them only when their offset moves, and in memory they have none.
    configState = configBackingStore.snapshot();
    keepReadingWhileKafkaIsAway();
  }

  /** Returns once this member's share has started, or the time is up. */
  void awaitJoined(Duration time) {
    try {
      if (!joined.await(time.toMillis(), TimeUnit.MILLISECONDS)) {
        LOG.warn("The feeds have not yet been shared out, and start when they are");
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Why it is not in its group, if Kafka has said. */
  @Nullable String problem() {
    return problem;
  }

  /** Kafka Connect would end the process, and the monitor with it. */
  @Override
  public void tick() {
    try {
      super.tick();
    } catch (RuntimeException e) {
      String cause = "the feeds cannot be shared out: " + Failure.rootMessage(e);
      if (!cause.equals(problem)) {
        LOG.warn("Trying again, as {}", cause);
      }
      problem = cause;
      LockSupport.parkNanos(PAUSE_AFTER_FAILURE.toNanos());
    }
  }

  @Override
  protected void rebalanceSuccess() {
    problem = null;
    joined.countDown();
  }

  private static ConfigBackingStore configured(List<Feed> feeds, Worker worker) {
    ConfigBackingStore store = new MemoryConfigBackingStore(worker.configTransformer());
    for (Feed feed : feeds) {
      Map<String, String> settings = new HashMap<>(feed.settings());
      // While the schema registry is away, records wait.
      settings.put(ConnectorConfig.ERRORS_RETRY_TIMEOUT_CONFIG, "-1");
      settings.put(ConnectorConfig.ERRORS_RETRY_MAX_DELAY_CONFIG, "5000");
      store.putConnectorConfig(feed.name(), settings, TargetState.STARTED);
      FeedConnector connector = feed.connector();
      connector.start(settings);
      Map<String, String> task = new HashMap<>(connector.taskConfigs(1).get(0));
      task.put(TaskConfig.TASK_CLASS_CONFIG, connector.taskClass().getName());
      store.putTaskConfigs(feed.name(), List.of(task));
    }
    return store;
  }

  /**
   * Kafka Connect stops all tasks when it has not found its coordinator for one heartbeat, and has
   * no setting for that. A radar cannot be asked again, so every restart of a broker would lose
   * traffic. Read twice, it does no harm. {@code SharedFeedsIT} holds this.
   */
  private void keepReadingWhileKafkaIsAway() {
    try {
      Object member = field(DistributedHerder.class, "member").get(this);
      Object coordinator = field(member.getClass(), "coordinator").get(member);
      field(coordinator.getClass(), "coordinatorDiscoveryTimeoutMs")
          .setInt(coordinator, Integer.MAX_VALUE);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "this is not the Kafka Connect that Skymargin was built for", e);
    }
  }

  private static Field field(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
