package dev.skymargin.app.load;

import dev.skymargin.connectors.files.Row;
import dev.skymargin.schemas.Rejection;
import org.apache.avro.specific.SpecificRecord;

/** Takes the rows of a load's files. */
public interface Rows {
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
}
