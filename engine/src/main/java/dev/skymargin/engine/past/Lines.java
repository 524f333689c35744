package dev.skymargin.engine.past;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.Rejection;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** What a line of the journal says about the time of the traffic, whenever it was written. */
final class Lines {
  /** A confirmation holds for all times. */
  private static final EventTime ALWAYS = new EventTime(Long.MIN_VALUE, Long.MIN_VALUE);

  private Lines() {}

  /** Null for one that could not be decoded. */
  static @Nullable SpecificRecord content(JournalLine line) {
    JournalEntry entry = line.getEntry();
    return entry == null ? null : Entries.content(entry);
  }

  /** The time that an entry tells of. Null for one that only acts at its place, as a tick does. */
  static @Nullable EventTime about(@Nullable SpecificRecord content) {
    if (content instanceof Rejection loss) {
      Instant from = loss.getFrom();
      Instant to = loss.getTo();
      // At its start, as a monitor takes a loss that has begun.
      long timeMs = from == null ? Long.MIN_VALUE : from.toEpochMilli();
      return to == null ? null : new EventTime(timeMs, timeMs);
    }
    if (content instanceof Confirmation) {
      return ALWAYS;
    }
    return content != null && Entries.isInput(content) ? EventTime.of(content) : null;
  }
}
