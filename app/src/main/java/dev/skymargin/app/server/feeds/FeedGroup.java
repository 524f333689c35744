package dev.skymargin.app.server.feeds;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * This copy's place in a consumer group that shares feeds, and reads no topic. Each copy has the
 * feeds from its own file, so only their names are written to Kafka.
 *
 * <p>A copy keeps its share while Kafka is away. Kafka Connect's distributed mode would stop every
 * feed then, and a radar cannot be asked again.
 */
final class FeedGroup implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(250);

  /** Both calls return once it is done. */
  interface Runner {
    void start(String feed);

    void stop(String feed);
  }

  private final List<String> feeds;
  private final Runner runner;
  private final Consumer<byte[], byte[]> member;
  private final List<String> running = new ArrayList<>();
  private final CountDownLatch joined = new CountDownLatch(1);
  private @Nullable List<String> share;
  private volatile @Nullable String problem;

  FeedGroup(Cluster cluster, String id, int sessionTimeoutMs, List<String> feeds, Runner runner) {
    this.feeds = feeds;
    this.runner = runner;
    member =
        cluster.consumer(
            new ByteArrayDeserializer(),
            Map.of(
                ConsumerConfig.GROUP_ID_CONFIG,
                id,
                ConsumerConfig.GROUP_PROTOCOL_CONFIG,
                "classic",
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                sessionTimeoutMs,
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                500,
                ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
                List.of(FeedAssignor.class),
                FeedAssignor.GROUP_CONFIG,
                this));
    // A consumer joins its group only once it has subscribed.
    member.subscribe(List.of(FeedReports.TOPIC));
  }

  /** Hears the group, and starts and stops feeds to match. One thread calls it again and again. */
  void follow() {
    try {
      member.poll(POLL);
      if (share != null) {
        take(share);
        share = null;
        problem = null;
        joined.countDown();
      }
    } catch (RuntimeException e) {
      problem = "the feeds cannot be shared out: " + Failure.rootMessage(e);
      throw e;
    }
  }

  /** Whether this copy's share has started in time. */
  boolean awaitJoined(Duration time) {
    try {
      return joined.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Why it is not in its group, if Kafka has said. */
  @Nullable String problem() {
    return problem;
  }

  List<String> feeds() {
    return feeds;
  }

  List<String> running() {
    return running;
  }

  void assigned(List<String> names) {
    share = names;
  }

  /** Leaving hands the feeds to another copy at once. */
  @Override
  public void close() {
    member.close(CloseOptions.timeout(Duration.ofSeconds(2)));
  }

  private void take(List<String> wanted) {
    for (String feed : feeds) {
      if (running.contains(feed) && !wanted.contains(feed)) {
        runner.stop(feed);
        running.remove(feed);
        member.enforceRebalance("a feed is free to move");
      } else if (!running.contains(feed) && wanted.contains(feed)) {
        runner.start(feed);
        running.add(feed);
      }
    }
  }
}
