package dev.skymargin.streams.topology;

import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.Topics;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * The record of one input topic, in the headers of a record with no value on another. Kafka keeps
 * an order only within a partition, so that is how a load keeps files of several kinds in order.
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
public record Enclosed(String topic, byte[] value) {
  private static final String TOPIC = "skymargin.enclosed.topic";
  private static final String VALUE = "skymargin.enclosed.value";

  /** Null unless the headers have one that intake takes. */
  static @Nullable Enclosed of(Headers headers) {
    String topic = OriginHeaders.text(headers, TOPIC);
    Header value = headers.lastHeader(VALUE);
    return topic == null
            || value == null
            || value.value() == null
            || topic.equals(Topics.SURVEILLANCE)
            || !Inputs.topics().contains(topic)
        ? null
        : new Enclosed(topic, value.value());
  }

  public Headers addTo(Headers headers) {
    OriginHeaders.put(headers, TOPIC, topic);
    return headers.add(VALUE, value);
  }
}
