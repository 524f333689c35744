package dev.skymargin.streams.topology;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Clients whose polls get longer while nothing happens. A busy thread must look up often, to commit
 * on time. An idle one need not, as a record ends its poll at once. This halves the processor time
 * of an idle monitor.
 */
public final class RestingClients implements KafkaClientSupplier {
  private static final Duration IDLE_AFTER = Duration.ofMillis(1500);
  private static final Duration IDLE_POLL = Duration.ofMillis(500);
  private static final ThreadLocal<Long> BUSY_AT_NS = ThreadLocal.withInitial(System::nanoTime);

  /** For work that no record brings. */
  static void stayAwake() {
    BUSY_AT_NS.set(System.nanoTime());
  }

  @Override
  public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
    return new Resting(config);
  }

  @Override
  public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
    return new Resting(config);
  }

  @Override
  public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  @Override
  public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  @Override
  public Admin getAdmin(Map<String, Object> config) {
    return Admin.create(config);
  }

  private static final class Resting extends KafkaConsumer<byte[], byte[]> {
    Resting(Map<String, Object> config) {
      super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
      // Partitions are paused while their state is restored, and are taken up between two polls.
      boolean idle =
          !timeout.isZero()
              && System.nanoTime() - BUSY_AT_NS.get() > IDLE_AFTER.toNanos()
              && !assignment().isEmpty()
              && paused().isEmpty();
      ConsumerRecords<byte[], byte[]> records = super.poll(idle ? IDLE_POLL : timeout);
      if (!records.isEmpty()) {
        stayAwake();
      }
      return records;
    }
  }
}
