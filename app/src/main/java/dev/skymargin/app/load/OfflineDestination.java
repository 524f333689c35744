package dev.skymargin.app.load;

import dev.skymargin.connectors.files.Row;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SurveillancePosition;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** A load into a monitor in memory. Nothing keeps its rejects but the summary. */
public final class OfflineDestination implements Destination {
  /** The reader and the monitor take turns, as the processor's caches hold the code of only one. */
  private static final int RECORDS_IN_A_TURN = 512;

  private final Site site;
  private final OfflineRun run;
  private final List<SpecificRecord> waiting = new ArrayList<>();

  public OfflineDestination(Site site, OfflineRun run) {
    this.site = site;
    this.run = run;
  }

  @Override
  public boolean accept(SpecificRecord record, String file, long line) {
    boolean ours =
        record instanceof SurveillancePosition || site.claims().contains(Inputs.claimOf(record));
    if (ours && waiting.add(record) && waiting.size() == RECORDS_IN_A_TURN) {
      passOn();
    }
    return !ours || run.counts(record);
  }

  @Override
  public boolean counts(SpecificRecord record) {
    return run.counts(record);
  }

  @Override
  public void reject(String reason, String file, Row row) {}

  @Override
  public void lose(Rejection loss, String file) {
    passOn();
    run.lose(loss);
  }

  @Override
  public Receipt finish() {
    passOn();
    return run.finish(0);
  }

  private void passOn() {
    waiting.forEach(run::add);
    waiting.clear();
  }
}
