package dev.skymargin.app.load;

import dev.skymargin.connectors.files.Row;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import org.apache.avro.specific.SpecificRecord;

/** Takes the rows of files that are only tried, and counts their records. */
final class Nowhere implements Destination {
  long records;

  @Override
  public boolean accept(SpecificRecord record, String file, long line) {
    records++;
    return true;
  }

  @Override
  public void reject(String reason, String file, Row row) {}

  @Override
  public void lose(Rejection loss, String file) {}

  @Override
  public Receipt finish() {
    throw new IllegalStateException("files that are only tried have no figures");
  }
}
