package dev.skymargin.schemas.serde;

import java.nio.ByteBuffer;
import org.apache.kafka.common.errors.SerializationException;

/** Confluent's framing: a zero byte, a four-byte schema id, then the Avro body. */
public final class WireFormat {
  public static final int HEADER_BYTES = 5;

  private WireFormat() {}

  public static byte[] frame(int schemaId, byte[] body) {
    return ByteBuffer.allocate(HEADER_BYTES + body.length)
        .put((byte) 0)
        .putInt(schemaId)
        .put(body)
        .array();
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
