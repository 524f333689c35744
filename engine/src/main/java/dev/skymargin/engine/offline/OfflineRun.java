package dev.skymargin.engine.offline;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.engine.tracker.Lookouts;
import dev.skymargin.engine.tracker.Stage;
import dev.skymargin.engine.tracker.Tracker;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One load into a site's monitor with no broker: the journal is made in memory, on the events
 * clock.
 */
public final class OfflineRun {
  private static final String LOAD = "offline";

  private static final Stage.Source SOURCE = new Stage.Source(LOAD, 0);

  private final String siteId;
  private final @Nullable Instant asOf;
  private final Consumer<Alert> alerts;
  private final SiteMonitor monitor;
  private final Tracker tracker;
  private final @Nullable Stage stage;
  private @Nullable Receipt receipt;
  private long offset;

  /** With {@code asOf}, the figures are those of that time, and later records are left out. */
  public OfflineRun(Site site, @Nullable Instant asOf) {
    this(site, asOf, alert -> {});
  }

  public OfflineRun(Site site, @Nullable Instant asOf, Consumer<Alert> alerts) {
    this.asOf = asOf;
    this.alerts = alerts;
    siteId = site.id();
    monitor =
        new SiteMonitor(
            siteId, WriteBehind.inMemory(), source -> site.onClock(false), new Listener());
    Lookouts lookouts = new Lookouts(List.of(site.listing()), Sites::lookout);
    Lookout staged = lookouts.staged(siteId);
    stage =
        staged == null
            ? null
            : staged.stage(
                Table.in(WriteBehind.inMemory(), siteId), (load, found) -> append(found));
    tracker = new Tracker(new Listener(), Tracker.Memory.NONE);
    tracker.watchFor(lookouts);
    if (asOf != null) {
      monitor.endAt(asOf.toEpochMilli());
    }
    site.firstJournalBodies().forEach(this::append);
    append(new LoadMarker(LoadStage.BEGIN, 1));
  }

  /** Takes a screened record. False if it is after the time asked for. */
  public boolean add(SpecificRecord record) {
    if (record instanceof SurveillancePosition position) {
      tracker.add(position, new Origin(LOAD, null, null));
    } else {
      append(record);
    }
    return counts(record);
  }

  /** False for a record after the time asked for. */
  public boolean counts(SpecificRecord record) {
    return asOf == null || !EventTime.of(record).isAfter(asOf.toEpochMilli());
  }

  /** Notes rows that were meant for the site, and could not be used. */
  public void lose(Rejection loss) {
    append(loss);
  }

  /** Ends the load, of which {@code rejected} rows were unusable. The receipt has the figures. */
  public Receipt finish(long rejected) {
    tracker.endLoad(LOAD);
    if (stage != null) {
      stage.end(SOURCE);
      stage.finishWork();
    }
    append(Rejection.newBuilder().setCount(rejected).build());
    append(new LoadMarker(LoadStage.END, 1));
    return requireNonNull(receipt);
  }

  private void append(SpecificRecord body) {
    // No wall clock and no file name, so that the same input gives the same hash anywhere.
    JournalEntry entry = Entries.of(siteId, Instant.EPOCH, body);
    entry.setLoad(LOAD);
    monitor.apply(offset++, entry);
  }

  private final class Listener implements SiteMonitor.Output, Tracker.Output {
    @Override
    public void found(String site, Origin origin, Tracked tracked) {
      append(tracked);
    }

    @Override
    public void relay(String site, Origin origin, byte[] piece) {
      requireNonNull(stage).take(SOURCE, piece);
      stage.finishWork();
    }

    @Override
    public void alert(Alert alert) {
      alerts.accept(alert);
    }

    @Override
    public void receipt(Receipt last) {
      receipt = last;
    }
  }
}
