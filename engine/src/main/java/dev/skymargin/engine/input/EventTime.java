package dev.skymargin.engine.input;

import java.time.Instant;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/**
 * The span of time that an input record speaks of. Its schema says which: the period between its
 * fields {@code from} and {@code to}, or else the instant of its field {@code time}.
 */
public record EventTime(long fromMs, long toMs) {
  /** The positions of the two fields, which are the same for an instant. */
  private static final ClassValue<int[]> FIELDS =
      new ClassValue<>() {
        @Override
        protected int[] computeValue(Class<?> type) {
          Schema schema = SpecificData.get().getSchema(type);
          return (isPeriodIn(schema) ? Stream.of("from", "to") : Stream.of("time", "time"))
              .mapToInt(name -> schema.getField(name).pos())
              .toArray();
        }
      };

  public static EventTime of(SpecificRecord input) {
    SpecificRecord record = Input.event(input);
    int[] fields = FIELDS.get(record.getClass());
    long fromMs = ((Instant) record.get(fields[0])).toEpochMilli();
    return new EventTime(
        fromMs, fields[0] == fields[1] ? fromMs : ((Instant) record.get(fields[1])).toEpochMilli());
  }

  static boolean isPeriodIn(Schema schema) {
    return schema.getField("from") != null;
  }

  /** Whether none of it had happened by a time. */
  public boolean isAfter(long timeMs) {
    return toMs > timeMs && fromMs >= timeMs;
  }
}
