package dev.skymargin.streams.offline;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.serde.AvroBytes;
import dev.skymargin.streams.monitor.EventTime;
import dev.skymargin.streams.monitor.Site;
import dev.skymargin.streams.monitor.SiteMonitor;
import dev.skymargin.streams.state.MemoryStore;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One load into a site's monitor with no broker: the journal is made in memory, on the events
 * clock.
 */
public final class OfflineRun {
  private static final String LOAD = "offline";

  private final String siteId;
  private final @Nullable Instant asOf;
  private final SiteMonitor monitor;
  private @Nullable Receipt receipt;
  private long offset;

  /** With {@code asOf}, the figures are those of that time, and later records are left out. */
  public OfflineRun(Site site, @Nullable Instant asOf) {
    this.asOf = asOf;
    siteId = site.id();
    monitor =
        new SiteMonitor(siteId, new MemoryStore(), source -> site.onEvents(), new KeepReceipt());
    if (asOf != null) {
      monitor.endAt(asOf.toEpochMilli());
    }
    site.journalBodies().forEach(this::append);
    append(new LoadMarker(LoadStage.BEGIN, 1));
  }

  /** Takes a screened record. False if it is after the time asked for. */
  public boolean add(SpecificRecord record) {
    EventTime time = EventTime.of(record);
    boolean inTime =
        asOf == null || time.toMs() <= asOf.toEpochMilli() || time.fromMs() < asOf.toEpochMilli();
    if (inTime) {
      append(record);
    }
    return inTime;
  }

  /** Ends the load, of which {@code rejected} rows were unusable. The receipt has the figures. */
  public Receipt finish(long rejected) {
    append(new Rejection(rejected));
    append(new LoadMarker(LoadStage.END, 1));
    return requireNonNull(receipt);
  }

  private void append(SpecificRecord body) {
    // No wall clock and no file name, so that the same input gives the same hash anywhere.
    JournalEntry entry = new JournalEntry(siteId, Instant.EPOCH, LOAD, null, null, body);
    monitor.apply(offset++, AvroBytes.encode(entry), entry);
  }

  private final class KeepReceipt implements SiteMonitor.Output {
    @Override
    public void receipt(Receipt last) {
      receipt = last;
    }
  }
}
