package dev.skymargin.app.server.report;

import dev.skymargin.app.output.VerdictText;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** An entry in which an operator vouched that an oddity is true, or took that back. */
record Confirmed(Instant at, String author, Confirmation given, long offset) {
  /** Those before the period are listed too, as a confirmation holds until it is taken back. */
  static List<Confirmed> in(RecordFile record, Assessment closing) {
    List<Confirmed> all = new ArrayList<>();
    record.forEach(
        JournalLine.class,
        line -> {
          JournalEntry entry = line.getEntry();
          Confirmation given = entry == null ? null : entry.getConfirmation();
          if (entry != null && given != null && line.getOffset() <= closing.getJournalOffset()) {
            all.add(
                new Confirmed(
                    entry.getWrittenAt(), VerdictText.author(given), given, line.getOffset()));
          }
        });
    return all;
  }
}
