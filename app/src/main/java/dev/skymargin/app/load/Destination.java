package dev.skymargin.app.load;

import dev.skymargin.schemas.Receipt;
import org.apache.avro.specific.SpecificRecord;

/** Where a load's rows go: a monitor in memory, or Kafka. */
public interface Destination extends Rows {
  /** What {@link #accept} will say of a record. */
  default boolean counts(SpecificRecord record) {
    return true;
  }

  /** Ends a load that has failed. What was sent stays. */
  default void abandon() {}

  /** Waits until all is assessed. */
  Receipt finish();
}
