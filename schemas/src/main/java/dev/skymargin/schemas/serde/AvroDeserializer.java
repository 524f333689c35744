package dev.skymargin.schemas.serde;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Topics;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads Confluent's wire format as the record of its topic, from any schema that Avro can resolve
 * to that.
 */
public final class AvroDeserializer implements Deserializer<SpecificRecord> {
  private record Use(int schemaId, Class<?> type) {}

  private final Map<Use, AvroBytes.Decoder<?>> decoders = new ConcurrentHashMap<>();
  private @Nullable SchemaRegistry registry;

  /** For Kafka, which then calls {@link #configure} with the settings of {@link RestRegistry}. */
  public AvroDeserializer() {}

  public AvroDeserializer(SchemaRegistry registry) {
    this.registry = registry;
  }

  @Override
  public void configure(Map<String, ?> config, boolean isKey) {
    registry = new RestRegistry(config);
  }

  @Override
  public @Nullable SpecificRecord deserialize(String topic, byte @Nullable [] value) {
    if (value == null) {
      return null;
    }
    Class<? extends SpecificRecord> type = Topics.recordOf(topic);
    return decoders
        .computeIfAbsent(
            new Use(WireFormat.schemaId(value), type),
            use ->
                new AvroBytes.Decoder<>(
                    requireNonNull(registry, "not configured").schema(use.schemaId), type))
        .decode(value, WireFormat.HEADER_BYTES);
  }
}
