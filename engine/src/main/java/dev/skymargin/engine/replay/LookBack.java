package dev.skymargin.engine.replay;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.alerts.AlertBook;
import dev.skymargin.engine.alerts.OpenAlert;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SiteRemoved;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Recomputes the figures of one moment from a record, under the site's own versions or under
 * another site file.
 */
public final class LookBack {
  private final RecordFile record;
  private final @Nullable Instant time;
  private final Moment moment;

  /** A null time is the record's end. */
  public LookBack(RecordFile record, @Nullable Instant time) {
    this.record = record;
    this.time = time;
    moment = new Moment(record, time, Long.MAX_VALUE);
  }

  /** The version that was in force after one entry, or null. */
  public static @Nullable Site siteAt(RecordFile record, long offset) {
    return new Moment(record, null, offset).site;
  }

  /** The version in force at that moment, or null. */
  public @Nullable Site site() {
    return moment.site;
  }

  /** What was known at that moment: the journal up to it, and nothing that came later. */
  public Reading asKnown(@Nullable Site other) {
    long lastOffset = moment.cutOffset();
    if (lastOffset < 0) {
      throw new RecordException(
          "nothing was known of "
              + record.siteId()
              + " at "
              + time
              + ": its journal began later\n--hindsight uses the history that was loaded since.");
    }
    Rerun rerun = new Rerun(record.siteId(), other, lastOffset);
    Basis basis = new Basis();
    record.forEach(
        JournalLine.class,
        line -> {
          SpecificRecord input = RecordFile.input(line);
          if (line.getOffset() <= lastOffset) {
            rerun.apply(line);
            basis.use(line, input != null && line.getOffset() >= moment.bornOffset);
          } else if (input != null
              && time != null
              && !EventTime.of(input).isAfter(time.toEpochMilli())) {
            basis.late();
          }
        });
    Assessment figures =
        moment.inRecordedTraffic
            ? rerun.concludeAt(requireNonNull(time))
            : other == null ? inPublishedWords(rerun.last()) : rerun.last();
    return new Reading(
        figures,
        other != null ? other : moment.site,
        moment.appliedAt,
        basis,
        rerun.alerts(),
        other != null || moment.inRecordedTraffic ? null : openAlerts(lastOffset));
  }

  private Assessment inPublishedWords(Assessment replayed) {
    Assessment published = moment.lastInRecord;
    return published == null ? replayed : Prose.of(published, List.of()).restore(replayed);
  }

  /**
   * From the published alerts, as those are what operators answered, whatever the model version.
   */
  private List<OpenAlert> openAlerts(long lastOffset) {
    AlertBook book = new AlertBook();
    Instant[] lastEntryAt = {Instant.EPOCH};
    record.forEach(
        Object.class,
        row -> {
          if (row instanceof Alert alert && alert.getJournalOffset() <= lastOffset) {
            book.add(alert);
          } else if (row instanceof JournalLine line
              && line.getOffset() <= lastOffset
              && line.getEntry() != null) {
            lastEntryAt[0] = line.getEntry().getWrittenAt();
            Optional.ofNullable(line.getEntry().getAction()).ifPresent(book::add);
          }
        });
    return book.open(requireNonNullElse(time, lastEntryAt[0]));
  }

  /** What is known now about that moment: every record of it or before it, whenever it came. */
  public Reading withHindsight(@Nullable Site other) {
    Site recorded = moment.site;
    Site site =
        other == null
            ? recorded
            : recorded == null ? other : Sites.parse(other.source().under(recorded.rules()));
    if (site == null) {
      throw new RecordException(record.siteId() + " had been removed by " + time);
    }
    List<Alert> alerts = new ArrayList<>();
    OfflineRun run =
        new OfflineRun(site, requireNonNull(time, "hindsight needs a time"), alerts::add);
    Basis basis = new Basis();
    try (RecordFile.Rows<JournalLine> lines = record.rows(JournalLine.class)) {
      for (JournalLine line = lines.take(); line != null; line = lines.take()) {
        if (line.getOffset() < moment.bornOffset) {
          continue;
        }
        SpecificRecord input = RecordFile.input(line);
        if (line.getEntry() != null && line.getEntry().getBody() instanceof SiteRemoved) {
          break;
        }
        if (line.getEntry() != null
            && line.getEntry().getBody() instanceof Rejection loss
            && loss.getTo() != null) {
          run.lose(loss, line.getEntry());
        }
        Optional.ofNullable(line.getEntry())
            .map(JournalEntry::getConfirmation)
            .ifPresent(run::confirm);
        boolean used = input != null && run.add(input);
        basis.use(line, used);
        if (used && line.getOffset() > moment.cutOffset()) {
          basis.late();
        }
      }
    }
    Assessment figures = requireNonNull(run.finish(0).getAssessment());
    // Those of the real journal, not of the one that this run made for itself.
    figures.setJournalOffset(basis.lastOffset());
    figures.setJournalHash(basis.lastHash());
    return new Reading(figures, site, moment.appliedAt, basis, alerts, null);
  }
}
