package dev.skymargin.engine.replay;

import dev.skymargin.engine.alerts.AlertBook;
import dev.skymargin.engine.alerts.OpenAlert;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalLine;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a record adds to figures that its screens showed: their words, and the operators' list. */
public final class Published {
  private Published() {}

  /** Today's code may put the sentences otherwise. */
  public static Reading inItsWords(RecordFile record, Reading reading) {
    List<Assessment> last = new ArrayList<>();
    record.forEach(
        Assessment.class,
        kept -> {
          if (!kept.getInterim()
              && kept.getJournalOffset() <= reading.assessment().getJournalOffset()) {
            last.clear();
            last.add(kept);
          }
        });
    return last.isEmpty() || reading.kind() != Reading.Kind.SHOWN
        ? reading
        : reading.with(Prose.of(last.get(0), List.of()).restore(reading.assessment()));
  }

  /**
   * From the published alerts, as those are what operators answered, whatever the model version.
   * Null for figures that nobody saw. A null time is that of the reading's last entry.
   */
  public static @Nullable List<OpenAlert> openAlerts(
      RecordFile record, Reading reading, @Nullable Instant time) {
    if (reading.kind() != Reading.Kind.SHOWN) {
      return null;
    }
    long lastOffset = reading.assessment().getJournalOffset();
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
    return book.open(Objects.requireNonNullElse(time, lastEntryAt[0]));
  }
}
