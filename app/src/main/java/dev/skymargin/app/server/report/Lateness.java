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

/**
 * How many records of a period there are, and how many of them the assessments of their own time
 * had to do without.
 */
final class Lateness {
  static final Duration LATE_AFTER = Duration.ofHours(1);

  long records;
  long late;

  private Instant siteTime = Instant.MIN;

  Lateness(RecordFile record, Instant start, Instant end, boolean live) {
    record.forEach(
        JournalLine.class,
        line -> {
          SpecificRecord body = RecordFile.input(line);
          if (body != null) {
            Instant time = Instant.ofEpochMilli(EventTime.of(body).toMs());
            siteTime =
                live
                    ? requireNonNull(line.getEntry()).getWrittenAt()
                    : Collections.max(List.of(siteTime, time));
            if (!time.isBefore(start) && !time.isAfter(end)) {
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
