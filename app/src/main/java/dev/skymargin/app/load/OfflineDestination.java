package dev.skymargin.app.load;

import dev.skymargin.connectors.files.Row;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SurveillancePosition;
import org.apache.avro.specific.SpecificRecord;

/** A load into a monitor in memory. Nothing keeps its rejects but the summary. */
public record OfflineDestination(Site site, OfflineRun run) implements Destination {
  @Override
  public boolean accept(SpecificRecord record, String file, long line) {
    boolean ours =
        record instanceof SurveillancePosition || site.claims().contains(Inputs.claimOf(record));
    return !ours || run.add(record);
  }

  @Override
  public boolean counts(SpecificRecord record) {
    return run.counts(record);
  }

  @Override
  public void reject(String reason, String file, Row row) {}

  @Override
  public void lose(Rejection loss, String file) {
    run.lose(loss);
  }

  @Override
  public Receipt finish() {
    return run.finish(0);
  }
}
