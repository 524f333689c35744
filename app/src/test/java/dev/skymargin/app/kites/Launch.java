package dev.skymargin.app.kites;

import org.apache.avro.Conversion;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.specific.SpecificRecordBase;

/** The toy kind's record, as Avro would generate it. No schema of Skymargin's knows it. */
public final class Launch extends SpecificRecordBase {
  public static final Schema SCHEMA$ =
      new Schema.Parser()
          .parse(
              """
              {"type": "record", "name": "Launch", "namespace": "dev.skymargin.app.kites", "fields": [
                {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}},
                {"name": "beach", "type": "string"},
                {"name": "kites", "type": "long"}]}
              """);

  private static final long serialVersionUID = 1;

  private final Object[] values = new Object[3];

  @Override
  public Schema getSchema() {
    return SCHEMA$;
  }

  @Override
  public Conversion<?> getConversion(int field) {
    return field == 0 ? new TimeConversions.TimestampMillisConversion() : null;
  }

  @Override
  public Object get(int field) {
    return values[field];
  }

  @Override
  public void put(int field, Object value) {
    values[field] = value;
  }
}
