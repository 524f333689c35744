package dev.skymargin.app.kafka;

import dev.skymargin.app.Repeating;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows some topics on a thread of its own, through outages, and knows whether it is up to date.
 */
public final class Follower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);

  /** One that has not been at the end for this long may be missing a change. */
  private static final Duration OUT_OF_TOUCH = Duration.ofSeconds(7);

  private static final Duration CHECK_EVERY = Duration.ofSeconds(1);

  /** What is made of the records. Only the follower's thread calls it. */
  public interface View extends TopicReader.Visitor {
    /** Null for the beginning. */
    @Nullable Long start(TopicPartition partition, long endOffset);

    /** After each read that leaves nothing known to be unread. */
    void settle();

    /** Once a second. What it gives is run when all that was written before has been visited. */
    default Runnable onceCaughtUp() {
      return () -> {};
    }
  }

  private final Cluster cluster;
  private final String[] topics;
  private final View view;
  private final Map<TopicPartition, Long> nextOffsets = new HashMap<>();
  private final Repeating thread;
  private volatile @Nullable Long inTouchNs;

  public Follower(String name, Cluster cluster, View view, String... topics) {
    this.cluster = cluster;
    this.topics = topics;
    this.view = view;
    thread = new Repeating(name, CHECK_EVERY, this::follow);
  }

  public boolean isCurrent() {
    Long lastNs = inTouchNs;
    return lastNs != null && System.nanoTime() - lastNs < OUT_OF_TOUCH.toNanos();
  }

  @Override
  public void close() {
    thread.close();
  }

  private void follow() {
    try (TopicReader reader = TopicReader.patient(cluster, CHECK_EVERY, topics)) {
      Map<TopicPartition, Long> ends = reader.ends();
      reader.skipTo(
          partition ->
              nextOffsets.computeIfAbsent(
                  partition, absent -> view.start(partition, ends.getOrDefault(partition, 0L))));
      while (!Thread.currentThread().isInterrupted()) {
        long askedNs = System.nanoTime();
        Runnable caughtUp = view.onceCaughtUp();
        reader.readToEnd(this::visit);
        caughtUp.run();
        view.settle();
        inTouchNs = askedNs;
        while (System.nanoTime() - askedNs < CHECK_EVERY.toNanos()) {
          reader.poll(
              CHECK_EVERY
                  .minusNanos(Math.min(CHECK_EVERY.toNanos(), System.nanoTime() - askedNs))
                  .plusMillis(1),
              this::visit);
          view.settle();
        }
      }
    }
  }

  private void visit(ConsumerRecord<String, byte[]> record) {
    try {
      view.visit(record);
    } catch (SerializationException e) {
      LOG.warn(
          "Offset {} of {}-{} cannot be read: {}",
          record.offset(),
          record.topic(),
          record.partition(),
          e.getMessage());
    }
    nextOffsets.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
  }
}
