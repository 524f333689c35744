package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.schemas.JournalLine;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * How many records of a period there are, and how many of them the assessments of their own time
 * had to do without.
 */
final class Lateness {
  static final Duration LATE_AFTER = Duration.ofHours(1);

  long records;
  long late;

  private Instant siteTime = Instant.MIN;

  /** A period with no bound reaches as far as the record does, also beyond its assessments. */
  Lateness(RecordFile record, @Nullable Instant since, @Nullable Instant until, boolean live) {
    record.forEach(
        JournalLine.class,
        line -> {
          SpecificRecord body = RecordFile.input(line);
          if (body != null) {
            EventTime span = EventTime.of(body);
            Instant time = Instant.ofEpochMilli(span.toMs());
            siteTime =
                live
                    ? requireNonNull(line.getEntry()).getWrittenAt()
                    : Collections.max(List.of(siteTime, time));
            // A count belongs to every period that it overlaps.
            if ((since == null || time.isAfter(since) || span.fromMs() == since.toEpochMilli())
                && (until == null || !span.isAfter(until.toEpochMilli()))) {
              records++;
              late += time.plus(LATE_AFTER).isBefore(siteTime) ? 1 : 0;
            }
          }
        });
  }

  /** Whether the published history may be well off. */
  boolean matters() {
    return 100 * late > records;
  }
}
