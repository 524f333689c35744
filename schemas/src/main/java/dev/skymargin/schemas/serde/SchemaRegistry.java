package dev.skymargin.schemas.serde;

import org.apache.avro.Schema;
import org.apache.kafka.common.errors.SerializationException;

/** The two things that a serializer asks of a schema registry. Safe to share between threads. */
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
}
