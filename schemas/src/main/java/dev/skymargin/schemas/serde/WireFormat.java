package dev.skymargin.schemas.serde;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Confluent's framing: a zero byte, a four-byte schema id, then the Avro body. */
public final class WireFormat {
  public static final int HEADER_BYTES = 5;

  /**
   * The Kafka header in which Confluent Platform 8 can name the schema, in front of a bare body.
   */
  public static final String ID_HEADER = "__value_schema_id";

  /** A one, and the 16 bytes of a GUID. */
  static final int GUID_BYTES = 17;

  private WireFormat() {}

  public static byte[] frame(int schemaId, byte[] body) {
    return ByteBuffer.allocate(HEADER_BYTES + body.length)
        .put((byte) 0)
        .putInt(schemaId)
        .put(body)
        .array();
  }

  /** Null unless the bytes start with a schema's GUID in place of its id. */
  static @Nullable UUID schemaGuid(byte[] framing) {
    ByteBuffer bytes = ByteBuffer.wrap(framing);
    return framing.length < GUID_BYTES || framing[0] != 1
        ? null
        : new UUID(bytes.getLong(1), bytes.getLong(1 + Long.BYTES));
  }

  /**
   * The id of the schema that a value was written with.
   *
   * @throws SerializationException if the value is not framed
   */
  public static int schemaId(byte[] value) {
    if (value.length < HEADER_BYTES || value[0] != 0) {
      throw new SerializationException(
          "the value is not Avro in Confluent's wire format (a zero byte, a schema id, the"
              + " record)");
    }
    return ByteBuffer.wrap(value).getInt(1);
  }
}
