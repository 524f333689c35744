package dev.skymargin.streams.balloons;

import dev.skymargin.schemas.Operation;
import java.time.Instant;
import org.apache.avro.Conversion;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;

/** The toy kind's record, as Avro would generate it. No schema of Skymargin's knows it. */
public final class BalloonFlights extends SpecificRecordBase {
  public static final Schema SCHEMA$ =
      new Schema.Parser()
          .parse(
              """
              {"type": "record", "name": "BalloonFlights", "namespace": "dev.skymargin.streams.balloons",
               "fields": [
                 {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}},
                 {"name": "meadow", "type": "string"},
                 {"name": "balloons", "type": "long"},
                 {"name": "operation", "type": ["null", %s], "default": null}]}
              """
                  .formatted(Operation.getClassSchema()));

  private static final long serialVersionUID = 1;

  static {
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(), BalloonFlights.class::equals));
  }

  private final Object[] values;

  public BalloonFlights() {
    values = new Object[4];
  }

  public BalloonFlights(Instant time, String meadow, long balloons, Operation operation) {
    values = new Object[] {time, meadow, balloons, operation};
  }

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
