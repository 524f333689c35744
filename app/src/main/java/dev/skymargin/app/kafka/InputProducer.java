package dev.skymargin.app.kafka;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.streams.topology.Enclosed;
import dev.skymargin.streams.topology.Marker;
import dev.skymargin.streams.topology.OriginHeaders;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Sends records to the input topics. A failed send fails the next call. */
public final class InputProducer implements AutoCloseable {
  private final Cluster cluster;
  private final Producer<String, byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  public InputProducer(Cluster cluster) {
    this.cluster = cluster;
    producer = cluster.producer(null);
  }

  public void send(SpecificRecord record) {
    InputTopic input = InputTopic.of(record);
    send(input.topic(), input.keyOf(record), record, Origin.NONE);
  }

  void send(String topic, String key, SpecificRecord record, Origin origin) {
    send(
        new ProducerRecord<>(
            topic, null, key, cluster.codec().write(topic, record), OriginHeaders.of(origin)));
  }

  /** Sends a record by a partition, which may be of another input topic than its own. */
  void send(TopicPartition lane, SpecificRecord record, Origin origin) {
    InputTopic input = InputTopic.of(record);
    byte[] value = cluster.codec().write(input.topic(), record);
    Headers headers = OriginHeaders.of(origin);
    boolean own = input.topic().equals(lane.topic());
    send(
        new ProducerRecord<>(
            lane.topic(),
            lane.partition(),
            input.keyOf(record),
            own ? value : null,
            own ? headers : new Enclosed(input.topic(), value).addTo(headers)));
  }

  void send(TopicPartition partition, Marker marker) {
    send(
        new ProducerRecord<>(
            partition.topic(),
            partition.partition(),
            (String) null,
            (byte[]) null,
            marker.headers()));
  }

  /** Returns once the brokers have all that was sent. */
  public void flush() {
    producer.flush();
    throwIfFailed();
  }

  @Override
  public void close() {
    producer.close(Cluster.PATIENCE);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the result.
  private void send(ProducerRecord<String, byte[]> record) {
    throwIfFailed();
    producer.send(
        record,
        (sent, error) -> {
          if (error != null) {
            failure.compareAndSet(null, error);
          }
        });
  }

  private void throwIfFailed() {
    Exception error = failure.get();
    if (error != null) {
      throw cluster.explain(error);
    }
  }
}
