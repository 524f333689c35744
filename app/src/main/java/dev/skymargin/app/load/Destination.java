package dev.skymargin.app.load;

import dev.skymargin.connectors.files.Row;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import org.apache.avro.specific.SpecificRecord;

/** Where a load's rows go: a monitor in memory, or Kafka. */
public interface Destination {
  /**
   * Takes a screened record, also one that only another site might claim.
   *
   * @return false if it is left out as later than the time asked for
   */
  boolean accept(SpecificRecord record, String file, long line);

  void reject(String reason, String file, Row row);

  /**
   * Takes the sum of some rows that did not reach the site. Their counts add up to the load's
   * rejects.
   */
  void lose(Rejection loss, String file);

  /** Waits until all is assessed. */
  Receipt finish();
}
