package dev.skymargin.engine.state;

import java.time.Instant;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/**
 * Stores a record whose fields are flat, in the order of its schema. A new field goes at the end,
 * and is optional.
 */
public final class FlatRecords {
  private FlatRecords() {}

  public static Packer pack(SpecificRecord record) {
    Packer out = new Packer();
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      if (value instanceof Instant time) {
        out.whole(time.toEpochMilli());
      } else if (value instanceof Long number) {
        out.whole(number);
      } else if (value instanceof Double number) {
        out.real(number);
      } else if (value instanceof Boolean flag) {
        out.flag(flag);
      } else {
        out.text(value == null ? null : value.toString());
      }
    }
    return out;
  }

  /** Only a text may be optional. */
  public static <R extends SpecificRecord> R unpack(R blank, Unpacker in) {
    for (Schema.Field field : blank.getSchema().getFields()) {
      Schema type = field.schema();
      blank.put(
          field.pos(),
          !in.hasMore()
              ? null
              : switch (type.getType()) {
                case LONG ->
                    type.getLogicalType() == null
                        ? (Object) in.whole()
                        : Instant.ofEpochMilli(in.whole());
                case DOUBLE -> in.real();
                case BOOLEAN -> in.flag();
                case ENUM -> SpecificData.get().createEnum(in.text(), type);
                default -> in.optionalText();
              });
    }
    return blank;
  }
}
