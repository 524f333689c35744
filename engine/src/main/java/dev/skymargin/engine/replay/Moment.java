package dev.skymargin.engine.replay;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.ZoneTable;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Where a time falls in a journal, and what was in force there. */
final class Moment {
  private final @Nullable Instant time;
  private final SiteMonitor versions;
  private @Nullable Boolean afterFirstEntry;
  private boolean found;

  /** The last entry that was known at the time, or −1. */
  private long knownOffset = -1;

  /** The last of those that published an assessment. */
  private long publishedOffset = -1;

  /** The last assessment of that time that the record has. */
  @Nullable Assessment lastInRecord;

  /** The entry that began the site, or began it again. */
  long bornOffset;

  /** The version in force then; for a time before the journal began, the first. */
  @Nullable Site site;

  @Nullable Instant appliedAt;

  /**
   * True when the time is that of recorded traffic, and no wall clock ever showed it to the
   * monitor.
   */
  boolean inRecordedTraffic;

  /** A null time is that of the entry at {@code lastOffset}, or the record's end. */
  Moment(RecordFile record, @Nullable Instant time, long lastOffset) {
    this.time = time;
    versions =
        new SiteMonitor(
            record.siteId(), WriteBehind.inMemory(), Sites::parse, new SiteMonitor.Output() {});
    record.forEach(
        JournalLine.class,
        line -> {
          if (line.getEntry() != null && !found && line.getOffset() <= lastOffset) {
            visit(line, line.getEntry());
          }
        });
    record.forEach(
        Assessment.class,
        assessment -> {
          if (!assessment.getInterim() && assessment.getJournalOffset() <= knownOffset) {
            publishedOffset = Math.max(publishedOffset, assessment.getJournalOffset());
            lastInRecord = assessment;
          }
        });
  }

  /** The last entry that the figures of that time rest on, or −1. */
  long cutOffset() {
    return inRecordedTraffic ? knownOffset : publishedOffset;
  }

  private void visit(JournalLine line, JournalEntry entry) {
    SpecificRecord body = Entries.content(entry);
    found = time != null && isLater(entry, body, time);
    if (found) {
      return;
    }
    knownOffset = line.getOffset();
    if (body instanceof Tick tick && !Boolean.TRUE.equals(tick.getBrief()) && site != null) {
      // Its assessment may have passed without being kept.
      publishedOffset = knownOffset;
    }
    if (body instanceof SiteChunk
        || body instanceof SiteApplied
        || body instanceof SiteRemoved
        || body instanceof ZoneTable
        || body instanceof RulesRaised) {
      Site before = versions.site();
      versions.apply(line.getOffset(), entry);
      site = versions.site();
      if (site != null && (before == null || !before.kind().name().equals(site.kind().name()))) {
        bornOffset = line.getOffset();
      }
      if (site != null && (before == null || !before.version().equals(site.version()))) {
        appliedAt = entry.getWrittenAt();
      }
    }
  }

  private boolean isLater(JournalEntry entry, SpecificRecord body, Instant asked) {
    if (afterFirstEntry == null) {
      afterFirstEntry = !entry.getWrittenAt().isAfter(asked);
    }
    if (afterFirstEntry) {
      return entry.getWrittenAt().isAfter(asked);
    }
    // Before the journal began, only recorded traffic has a time of its own to go by.
    inRecordedTraffic = site != null && !site.timing().live();
    if (site == null) {
      return false;
    }
    if (!inRecordedTraffic) {
      knownOffset = -1;
      publishedOffset = -1;
      return true;
    }
    return body instanceof SiteRemoved
        || (Entries.isInput(body) && EventTime.of(body).toMs() > asked.toEpochMilli());
  }
}
