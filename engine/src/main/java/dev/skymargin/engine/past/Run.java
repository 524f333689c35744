package dev.skymargin.engine.past;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A monitor that publishes nothing, with another site file in place of each version if given. */
final class Run implements SiteMonitor.Output {
  final List<Alert> alerts = new ArrayList<>();

  /** The first entry whose assessment is wanted. Those before it are spared their costly parts. */
  long looksFrom = Long.MAX_VALUE;

  /** The last that was wanted, but for the steps through recorded traffic. */
  @Nullable Assessment last;

  private final String siteId;
  private final Store store;
  private final Function<SiteSource, Site> parser;
  private final @Nullable Site other;
  private SiteMonitor monitor;

  /** Null to leave each version its own clock. */
  private @Nullable Boolean live;

  Run(String siteId, Store store, Function<SiteSource, Site> parser, @Nullable Site other) {
    this.siteId = other == null ? siteId : other.id();
    this.store = new WriteBehind(store);
    this.parser = parser;
    this.other = other;
    monitor = new SiteMonitor(this.siteId, this.store, this::parse, this);
  }

  /** Takes the next line of the journal, which lies in that section. */
  void apply(JournalLine line, Section section) {
    JournalEntry entry = line.getEntry();
    if (entry == null) {
      monitor.skip(
          line.getOffset(),
          Objects.requireNonNullElse(line.getUnreadable(), ByteBuffer.allocate(0)));
    } else if (other != null && entry.getBody() instanceof SiteApplied) {
      // It keeps the record's clock, as the ticks and the times of the traffic belong to that.
      live = section.live;
      tell(line.getOffset(), entry.getWrittenAt(), other.journalBodies());
    } else if (other == null || !(entry.getBody() instanceof SiteChunk)) {
      monitor.apply(line.getOffset(), entry);
    }
  }

  /** Takes an entry out of its turn. */
  void tell(JournalLine line) {
    monitor.apply(line.getOffset(), requireNonNull(line.getEntry()));
  }

  void tell(long offset, Instant writtenAt, List<? extends SpecificRecord> contents) {
    contents.forEach(content -> monitor.apply(offset, Entries.of(siteId, writtenAt, content)));
  }

  /** For a time before a live site began, of which only its loaded traffic can tell. */
  void goByEvents() {
    live = false;
    settle();
    monitor = new SiteMonitor(siteId, store, this::parse, this);
  }

  /** From now on a record after this time only takes back the one that it corrects. */
  void endAt(long timeMs) {
    monitor.endAt(timeMs);
  }

  Assessment conclude(Findings.Effort effort) {
    return requireNonNull(monitor.conclude(effort), "a site is in force");
  }

  @Nullable Site site() {
    return monitor.site();
  }

  boolean hasCorrected() {
    return monitor.hasCorrected();
  }

  void settle() {
    store.settle();
  }

  @Override
  public boolean looksAt(long offset) {
    return offset >= looksFrom;
  }

  @Override
  public void assessment(Assessment assessment) {
    if (looksAt(assessment.getJournalOffset()) && !assessment.getInterim()) {
      last = assessment;
    }
  }

  @Override
  public void passing(Assessment assessment) {
    assessment(assessment);
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }

  private Site parse(SiteSource source) {
    Site site = parser.apply(other == null ? source : other.source().under(source.rules()));
    return live == null ? site : site.onClock(live);
  }
}
