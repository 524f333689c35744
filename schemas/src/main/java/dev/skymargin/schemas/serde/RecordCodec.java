package dev.skymargin.schemas.serde;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * The serializer and deserializer that Skymargin itself uses: ours, unless configuration names
 * others.
 */
public final class RecordCodec {
  public static final String SERIALIZER_CONFIG = "value.serializer";
  public static final String DESERIALIZER_CONFIG = "value.deserializer";

  private final Serializer<SpecificRecord> serializer;
  private final AvroDeserializer ownDeserializer;
  private final @Nullable Deserializer<?> otherDeserializer;

  public RecordCodec(SchemaRegistry registry) {
    this(registry, Map.of());
  }

  /** Classes that {@code config} names are configured with all of it. */
  @SuppressWarnings("unchecked") // Whether a class writes records shows only when it is used.
  public RecordCodec(SchemaRegistry registry, Map<String, ?> config) {
    AvroBytes.trustRecords();
    Map<String, Object> settings =
        new TreeMap<>(
            Map.of("specific.avro.reader", "true", "avro.remove.java.properties", "true"));
    settings.putAll(config);
    Serializer<SpecificRecord> otherSerializer =
        instance(config, SERIALIZER_CONFIG, Serializer.class);
    if (otherSerializer != null) {
      otherSerializer.configure(settings, false);
    }
    serializer = otherSerializer != null ? otherSerializer : new AvroSerializer(registry);
    ownDeserializer = new AvroDeserializer(registry);
    otherDeserializer = instance(config, DESERIALIZER_CONFIG, Deserializer.class);
    if (otherDeserializer != null) {
      otherDeserializer.configure(settings, false);
    }
  }

  public byte[] write(String topic, SpecificRecord record) {
    return serializer.serialize(topic, record);
  }

  /**
   * Reads a value as the record of its topic.
   *
   * @throws SerializationException if the value is unusable
   * @throws RegistryUnavailableException if that cannot be told now
   */
  public <T extends SpecificRecord> T read(String topic, byte[] value, Class<T> type) {
    return read(topic, new RecordHeaders(), value, type);
  }

  /** The same, for a value whose schema may be named in a header. */
  public <T extends SpecificRecord> T read(
      String topic, Headers headers, byte[] value, Class<T> type) {
    if (otherDeserializer != null) {
      try {
        return type.cast(requireNonNull(otherDeserializer.deserialize(topic, headers, value)));
      } catch (RuntimeException e) {
        // Others throw one exception for a bad record and an absent registry. Ours tells them
        // apart.
        return ownDeserializer.read(type, headers, value);
      }
    }
    return ownDeserializer.read(type, headers, value);
  }

  private static <T> @Nullable T instance(Map<String, ?> config, String key, Class<T> role) {
    Object name = config.get(key);
    try {
      return name == null
          ? null
          : Class.forName(name.toString().strip()).asSubclass(role).getConstructor().newInstance();
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new ConfigException(
          key + ": " + name + " is not a " + role.getSimpleName() + " on the class path");
    }
  }
}
