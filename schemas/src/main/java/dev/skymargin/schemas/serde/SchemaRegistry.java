package dev.skymargin.schemas.serde;

import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;

/** What a serializer asks of a schema registry. Safe to share between threads. */
public interface SchemaRegistry {
  /**
   * The id of a schema under a subject, which registers it if need be.
   *
   * @throws SerializationException if the registry refuses the schema
   * @throws RegistryUnavailableException if it does not answer
   */
  int register(String subject, Schema schema);

  /**
   * The schema with an id.
   *
   * @throws SerializationException if there is no such Avro schema
   * @throws RegistryUnavailableException if the registry does not answer
   */
  Schema schema(int id);

  /**
   * The schema with a GUID, by which Confluent Platform 8 can name one.
   *
   * @throws SerializationException if there is no such Avro schema, or the registry has no GUIDs
   * @throws RegistryUnavailableException if the registry does not answer
   */
  default Schema schemaWithGuid(UUID guid) {
    throw new SerializationException(
        "the schema's id is a GUID, as in the header "
            + WireFormat.ID_HEADER
            + ", and this registry has none");
  }
}
