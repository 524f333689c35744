package dev.skymargin.connectors.alerts;

import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.schemas.serde.RegistryUnavailableException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers the alerts topic to one receiver, at least once, on a thread of its own. Its place is
 * the offsets of its consumer group, so copies of the monitor share the work, and a restart goes on
 * from there.
 */
public final class Courier implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final Duration POLL = Duration.ofMillis(200);

  /** The rest wait in Kafka. */
  private static final int MOST_WAITING = 100_000;

  /** What a courier must know of the monitor. It asks from its own thread. */
  public interface Watch {
    /** Whether a site is still working through recorded traffic, or may be. */
    boolean isCatchingUp(String site);

    /** Whether the monitor would raise an alert now if there were cause. */
    boolean isHealthy();

    /** False while Kafka may have given this copy's share of the alerts to another, unheard. */
    boolean isInTouch();
  }

  /**
   * How a receiver fares.
   *
   * @param failingSince null if the last attempt worked
   * @param setAside alerts that it has refused for good, since this copy started
   * @param stillSetAside those that it has not taken since, nor a later one of the same figure
   */
  public record Progress(
      String receiver,
      long delivered,
      long failures,
      long waiting,
      @Nullable Instant failingSince,
      @Nullable String problem,
      long setAside,
      long stillSetAside,
      @Nullable String lastSetAside) {}

  private final Receiver receiver;
  private final Consumer<String, byte[]> consumer;
  private final RecordCodec codec;
  private final Dispatcher dispatcher;
  private final Instant started = Instant.now();
  private final Thread thread;
  private final Map<TopicPartition, Outbox> outboxes = new LinkedHashMap<>();

  /** The ends of the partitions that have not yet been read up to the present. */
  private final Map<TopicPartition, Long> unread = new HashMap<>();

  private final Map<TopicPartition, OffsetAndMetadata> committed = new HashMap<>();

  private volatile Progress progress;
  private volatile boolean closed;

  /** The consumer is in the receiver's group, reads only what is committed, and is closed here. */
  public Courier(
      Receiver receiver, Consumer<String, byte[]> consumer, RecordCodec codec, Watch watch) {
    this.receiver = receiver;
    this.consumer = consumer;
    this.codec = codec;
    dispatcher = new Dispatcher(receiver, watch, InstantSource.system());
    progress = dispatcher.progress(List.of());
    thread = new Thread(this::run, receiver.group());
    thread.setDaemon(true);
    thread.start();
  }

  public Progress progress() {
    return progress;
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(Endpoint.TIME_OUT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    consumer.subscribe(List.of(Topics.ALERTS), new Handover());
    boolean busy = false;
    while (!closed) {
      try {
        read(busy ? Duration.ZERO : POLL);
        busy = dispatcher.send(upToDate());
        commit();
      } catch (InterruptedException | InterruptException closing) {
        break;
      } catch (RuntimeException e) {
        dispatcher.failed("Kafka or its registry fails (" + e.getClass().getSimpleName() + ")");
        LOG.debug("In detail", e);
        LockSupport.parkNanos(Attempts.FIRST_PAUSE.toNanos());
      }
      progress = dispatcher.progress(upToDate());
    }
    // An interrupted thread could not leave the group, and the next start would wait for it.
    boolean unused = Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
  }

  private void read(Duration wait) {
    for (TopicPartition partition : consumer.assignment()) {
      Outbox outbox = outboxes.get(partition);
      if (outbox == null || (outbox.size() >= MOST_WAITING && !unread.containsKey(partition))) {
        consumer.pause(List.of(partition));
      } else {
        consumer.resume(List.of(partition));
      }
    }
    ConsumerRecords<String, byte[]> records = consumer.poll(wait);
    for (TopicPartition partition : consumer.assignment()) {
      Outbox outbox = outboxes.get(partition);
      if (outbox != null) {
        take(partition, outbox, records.records(partition));
      }
    }
    for (TopicPartition partition : consumer.assignment()) {
      Outbox outbox = outboxes.get(partition);
      Long end = unread.get(partition);
      if (outbox == null) {
        open(partition);
      } else if (end != null && consumer.position(partition) >= end) {
        unread.remove(partition);
        outbox.takeDelivered().forEach(receiver::recall);
      }
    }
  }

  /** From the beginning, as only all alerts together say which still stand. */
  private void open(TopicPartition partition) {
    OffsetAndMetadata place = consumer.committed(Set.of(partition)).get(partition);
    unread.put(partition, consumer.endOffsets(Set.of(partition)).getOrDefault(partition, 0L));
    consumer.seekToBeginning(Set.of(partition));
    outboxes.put(
        partition, new Outbox(place == null ? new Place(0, started, List.of()) : Place.of(place)));
  }

  private void take(
      TopicPartition partition, Outbox outbox, List<ConsumerRecord<String, byte[]>> records) {
    for (ConsumerRecord<String, byte[]> record : records) {
      try {
        if (record.value() != null) {
          outbox.add(
              new Raised(
                  record.partition(),
                  record.offset(),
                  Instant.ofEpochMilli(record.timestamp()),
                  codec.read(Topics.ALERTS, record.value(), Alert.class)));
        }
      } catch (SerializationException e) {
        LOG.error(
            "Offset {} of {} is no alert, and is not delivered: {}",
            record.offset(),
            partition,
            e.getMessage());
      } catch (RegistryUnavailableException e) {
        consumer.seek(partition, record.offset());
        dispatcher.failed("the schema registry does not answer");
        LockSupport.parkNanos(Attempts.FIRST_PAUSE.toNanos());
        return;
      }
    }
  }

  /** Not waited for: one that is lost only means a repeat after a restart. */
  private void commit() {
    Map<TopicPartition, OffsetAndMetadata> moved = new HashMap<>();
    outboxes.forEach(
        (partition, outbox) -> {
          if (!unread.containsKey(partition)) {
            OffsetAndMetadata place = outbox.place(consumer.position(partition)).stored();
            if (!place.equals(committed.put(partition, place))) {
              moved.put(partition, place);
            }
          }
        });
    if (!moved.isEmpty()) {
      consumer.commitAsync(
          moved,
          (offsets, error) -> {
            if (error != null) {
              committed.keySet().removeAll(moved.keySet());
            }
          });
    }
  }

  /** Those that have been read up to the present. */
  private List<Outbox> upToDate() {
    return outboxes.entrySet().stream()
        .filter(each -> !unread.containsKey(each.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  private final class Handover implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      for (TopicPartition partition : partitions) {
        outboxes.remove(partition);
        unread.remove(partition);
        committed.remove(partition);
        receiver.forget(partition.partition());
      }
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      // Until each has been opened, which can fail and must then be tried again.
      consumer.pause(partitions);
    }
  }
}
