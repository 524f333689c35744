package dev.skymargin.engine.journal;

import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Presence;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * The span of time that an input record speaks of. It is an instant for all but a count and a
 * presence.
 */
public record EventTime(long fromMs, long toMs) {
  public static EventTime of(SpecificRecord input) {
    SpecificRecord record = Entries.event(input);
    if (record instanceof Presence spell) {
      return new EventTime(spell.getFrom().toEpochMilli(), spell.getTo().toEpochMilli());
    }
    if (record instanceof MovementCount count) {
      return new EventTime(count.getFrom().toEpochMilli(), count.getTo().toEpochMilli());
    }
    if (record instanceof ExpectedCount count) {
      return new EventTime(count.getFrom().toEpochMilli(), count.getTo().toEpochMilli());
    }
    long timeMs =
        (record instanceof Movement movement
                ? movement.getTime()
                : (Instant) ((SpecificRecordBase) record).get("time"))
            .toEpochMilli();
    return new EventTime(timeMs, timeMs);
  }

  /** Whether none of it had happened by a time. */
  public boolean isAfter(long timeMs) {
    return toMs > timeMs && fromMs >= timeMs;
  }
}
