package dev.skymargin.schemas.serde;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes Skymargin's records in Confluent's wire format, under the subject {@code <topic>-value}.
 */
public final class AvroSerializer implements Serializer<SpecificRecord> {
  private record Use(String topic, Class<?> type) {}

  private final Map<Use, Integer> ids = new ConcurrentHashMap<>();
  private @Nullable SchemaRegistry registry;

  /** For Kafka, which then calls {@link #configure} with the settings of {@link RestRegistry}. */
  public AvroSerializer() {}

  public AvroSerializer(SchemaRegistry registry) {
    this.registry = registry;
  }

  @Override
  public void configure(Map<String, ?> config, boolean isKey) {
    registry = new RestRegistry(config);
  }

  @Override
  public byte @Nullable [] serialize(String topic, @Nullable SpecificRecord record) {
    if (record == null) {
      return null;
    }
    int id =
        ids.computeIfAbsent(
            new Use(topic, record.getClass()),
            use ->
                requireNonNull(registry, "not configured")
                    .register(topic + "-value", record.getSchema()));
    return WireFormat.frame(id, AvroBytes.encode(record));
  }
}
