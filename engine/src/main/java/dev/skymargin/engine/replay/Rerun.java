package dev.skymargin.engine.replay;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A monitor in memory that takes a record's journal, with another site file in place of each
 * version if one is given.
 */
final class Rerun implements SiteMonitor.Output {
  private final @Nullable Site other;
  private final long lastOffset;
  private final SiteMonitor monitor;
  private final SiteMonitor recordedVersions;
  private final List<Alert> alerts = new ArrayList<>();
  private @Nullable Assessment last;

  /** Only the assessment at {@code lastOffset} is sure to be whole. */
  Rerun(String siteId, @Nullable Site other, long lastOffset) {
    this.lastOffset = lastOffset;
    this.other = other;
    recordedVersions =
        new SiteMonitor(siteId, WriteBehind.inMemory(), Sites::parse, new SiteMonitor.Output() {});
    monitor =
        new SiteMonitor(
            other == null ? siteId : other.id(), WriteBehind.inMemory(), this::parse, this);
  }

  void apply(JournalLine line) {
    JournalEntry entry = line.getEntry();
    Object body = entry == null ? null : entry.getBody();
    if (other == null
        || entry == null
        || !(body instanceof SiteChunk || body instanceof SiteApplied)) {
      RecordFile.apply(line, monitor);
      return;
    }
    recordedVersions.apply(line.getOffset(), entry);
    if (body instanceof SiteApplied) {
      other
          .journalBodies()
          .forEach(
              instead ->
                  monitor.apply(
                      line.getOffset(), Entries.of(other.id(), entry.getWrittenAt(), instead)));
    }
  }

  Assessment concludeAt(Instant time) {
    monitor.endAt(time.toEpochMilli());
    monitor.conclude();
    return last();
  }

  Assessment last() {
    return requireNonNull(last, "an intact journal has an assessment");
  }

  List<Alert> alerts() {
    return alerts;
  }

  @Override
  public boolean looksAt(long offset) {
    // Under another file, a brief tick at the end may give no assessment.
    return offset == lastOffset || other != null;
  }

  @Override
  public void assessment(Assessment assessment) {
    last = assessment;
  }

  @Override
  public void passing(Assessment assessment) {
    last = assessment;
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }

  /**
   * The other file keeps the record's clock, as the ticks and the times of the traffic belong to
   * that, and the record's rules, so that only the file differs.
   */
  private Site parse(SiteSource source) {
    Site recorded = recordedVersions.site();
    return other == null
        ? Sites.parse(source)
        : Sites.parse(other.source().under(source.rules()))
            .onClock(recorded != null && recorded.timing().live());
  }
}
