package dev.skymargin.app.server;

import dev.skymargin.app.cluster.Cluster;
import dev.skymargin.app.cluster.Freshness;
import dev.skymargin.app.cluster.TopicReader;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the latest assessment of every site, whichever copy of the monitor made it. */
final class LatestView implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LatestView.class);

  /** A view that has not been at the topic's end for this long may be missing a change. */
  private static final Duration OUT_OF_TOUCH = Duration.ofSeconds(8);

  private static final Duration CHECK_EVERY = Duration.ofSeconds(1);

  private final Cluster cluster;
  private final Map<String, byte[]> values = new ConcurrentHashMap<>();
  private final Thread thread = new Thread(this::follow, "latest-view");
  private volatile Instant inTouch = Instant.EPOCH;
  private volatile boolean closed;

  LatestView(Cluster cluster) {
    this.cluster = cluster;
    thread.setDaemon(true);
    thread.start();
  }

  boolean isCurrent() {
    return Duration.between(inTouch, Instant.now()).abs().compareTo(OUT_OF_TOUCH) < 0;
  }

  Optional<Assessment> get(String siteId) {
    return Optional.ofNullable(values.get(siteId))
        .map(
            value ->
                Freshness.checked(
                    cluster.codec().read(Topics.LATEST, value, Assessment.class), Instant.now()));
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }

  private void follow() {
    while (!closed) {
      try (TopicReader reader = new TopicReader(cluster, Topics.LATEST)) {
        // From the beginning again, the view is not current until it is at the end.
        inTouch = Instant.EPOCH;
        while (!closed) {
          Instant asked = Instant.now();
          reader.readToEnd(record -> TopicReader.keepLast(values, record));
          inTouch = asked;
          while (Duration.between(asked, Instant.now()).abs().compareTo(CHECK_EVERY) < 0) {
            reader.poll(record -> TopicReader.keepLast(values, record));
          }
        }
      } catch (RuntimeException e) {
        if (!closed) {
          LOG.warn(
              "The figures cannot be served: {}",
              String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
          LockSupport.parkNanos(CHECK_EVERY.toNanos());
        }
      }
    }
  }
}
