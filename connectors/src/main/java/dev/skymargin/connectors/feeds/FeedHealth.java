package dev.skymargin.connectors.feeds;

import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicLong;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.kafka.common.utils.Sanitizer;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The counts of one running feed. Its own thread writes them, and any may read. */
public final class FeedHealth implements FeedMXBean {
  private static final Logger LOG = LoggerFactory.getLogger(FeedHealth.class);

  final AtomicLong records = new AtomicLong();
  final AtomicLong skipped = new AtomicLong();
  final AtomicLong dropped = new AtomicLong();
  private final AtomicLong undecodable = new AtomicLong();
  private final AtomicLong failures = new AtomicLong();
  private final String feed;
  private volatile @Nullable Long lastRecordMs;
  private volatile @Nullable String problem;
  private volatile @Nullable String lastUndecodable;

  FeedHealth(String feed) {
    this.feed = feed;
  }

  /** The feed of that name, if it runs in this process. */
  public static @Nullable FeedMXBean of(String feed) {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    return server.isRegistered(nameOf(feed))
        ? JMX.newMXBeanProxy(server, nameOf(feed), FeedMXBean.class)
        : null;
  }

  void register() {
    unregister();
    try {
      ManagementFactory.getPlatformMBeanServer().registerMBean(this, nameOf(feed));
    } catch (JMException e) {
      throw new ConnectException("the health of feed " + feed + " cannot be published", e);
    }
  }

  void unregister() {
    try {
      ManagementFactory.getPlatformMBeanServer().unregisterMBean(nameOf(feed));
    } catch (JMException e) {
      LOG.debug("Feed {} was not registered", feed, e);
    }
  }

  void passedOn() {
    records.incrementAndGet();
    lastRecordMs = System.currentTimeMillis();
  }

  void undecodable(String why) {
    lastUndecodable = why;
    if (undecodable.incrementAndGet() == 1) {
      LOG.warn(
          "Feed {} lost a message, and counts any more: {}",
          feed,
          why.replaceAll("\\p{Cntrl}", " "));
    }
  }

  void failed(String why) {
    failures.incrementAndGet();
    if (!why.equals(problem)) {
      LOG.warn("Feed {} fails, and will try again: {}", feed, why);
    }
    problem = why;
  }

  void working() {
    if (problem != null) {
      LOG.info("Feed {} works again", feed);
      problem = null;
    }
  }

  @Override
  public long getRecords() {
    return records.get();
  }

  @Override
  public long getSkipped() {
    return skipped.get();
  }

  @Override
  public long getUndecodable() {
    return undecodable.get();
  }

  @Override
  public long getDropped() {
    return dropped.get();
  }

  @Override
  public long getFailures() {
    return failures.get();
  }

  @Override
  public @Nullable Long getLastRecordMs() {
    return lastRecordMs;
  }

  @Override
  public @Nullable String getProblem() {
    return problem;
  }

  @Override
  public @Nullable String getLastUndecodable() {
    return lastUndecodable;
  }

  private static ObjectName nameOf(String feed) {
    try {
      return new ObjectName("dev.skymargin:type=Feed,name=" + Sanitizer.jmxSanitize(feed));
    } catch (JMException e) {
      throw new IllegalArgumentException(feed, e);
    }
  }
}
