package dev.skymargin.connectors.feeds;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.schemas.serde.RegistryUnavailableException;
import dev.skymargin.schemas.serde.RestRegistry;
import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.components.Versioned;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.errors.DataException;
import org.apache.kafka.connect.errors.RetriableException;
import org.apache.kafka.connect.storage.Converter;
import org.jspecify.annotations.Nullable;

/** Writes the feeds' records under Skymargin's own schemas, in Confluent's wire format. */
public final class SkymarginConverter implements Converter, Versioned {
  private @Nullable RecordCodec codec;

  @Override
  public String version() {
    return FeedConnector.VERSION;
  }

  @Override
  public ConfigDef config() {
    return new ConfigDef()
        .define(
            RestRegistry.URL_CONFIG,
            ConfigDef.Type.STRING,
            ConfigDef.Importance.HIGH,
            "The schema registry.")
        .define(
            RestRegistry.USER_INFO_CONFIG,
            ConfigDef.Type.PASSWORD,
            null,
            ConfigDef.Importance.LOW,
            "user:password for it.");
  }

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {
    codec = new RecordCodec(new RestRegistry(settings), settings);
  }

  @Override
  public byte @Nullable [] fromConnectData(String topic, Schema schema, @Nullable Object value) {
    if (value == null) {
      // A lost row is all headers.
      return null;
    }
    if (!(value instanceof Struct struct)) {
      throw new DataException("the value is none of Skymargin's records");
    }
    try {
      return requireNonNull(codec).write(topic, Structs.toAvro(struct));
    } catch (RegistryUnavailableException e) {
      throw new RetriableException(e);
    }
  }

  @Override
  public SchemaAndValue toConnectData(String topic, byte[] value) {
    throw new DataException(
        "this converter is for source connectors; read the topics with any Avro converter");
  }
}
