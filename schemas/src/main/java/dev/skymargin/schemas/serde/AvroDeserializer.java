package dev.skymargin.schemas.serde;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Topics;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads Confluent's wire format as the record of its topic, from any schema that Avro can resolve
 * to that. The schema's id or GUID may be in front of the value, or in {@link
 * WireFormat#ID_HEADER}.
 */
public final class AvroDeserializer implements Deserializer<SpecificRecord> {
  private record Use(int schemaId, @Nullable UUID guid, Class<?> type) {}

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
    return value == null ? null : decode(Topics.recordOf(topic), value, null);
  }

  @Override
  public @Nullable SpecificRecord deserialize(
      String topic, @Nullable Headers headers, byte @Nullable [] value) {
    return value == null ? null : read(Topics.recordOf(topic), headers, value);
  }

  <T extends SpecificRecord> T read(Class<T> type, @Nullable Headers headers, byte[] value) {
    Header id = headers == null ? null : headers.lastHeader(WireFormat.ID_HEADER);
    return type.cast(decode(type, value, id == null ? null : id.value()));
  }

  private SpecificRecord decode(
      Class<? extends SpecificRecord> type, byte[] value, byte @Nullable [] header) {
    byte[] framing = header != null ? header : value;
    UUID guid = WireFormat.schemaGuid(framing);
    int framingBytes = guid != null ? WireFormat.GUID_BYTES : WireFormat.HEADER_BYTES;
    if (header != null && (header.length != framingBytes || (guid == null && header[0] != 0))) {
      throw new SerializationException(
          "the header " + WireFormat.ID_HEADER + " holds neither a schema's id nor its GUID");
    }

    SchemaRegistry schemas = requireNonNull(registry, "not configured");
    return decoders
        .computeIfAbsent(
            new Use(guid != null ? 0 : WireFormat.schemaId(framing), guid, type),
            use ->
                new AvroBytes.Decoder<>(
                    use.guid != null
                        ? schemas.schemaWithGuid(use.guid)
                        : schemas.schema(use.schemaId),
                    type))
        .decode(value, header != null ? 0 : framingBytes);
  }
}
