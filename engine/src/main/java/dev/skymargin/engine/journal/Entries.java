package dev.skymargin.engine.journal;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;

/** How things are put into a journal entry, and found there again. */
public final class Entries {
  private Entries() {}

  /** {@code content} is a body, an operator's action, or what the tracker made. */
  public static JournalEntry of(String site, Instant writtenAt, SpecificRecord content) {
    OperatorAction action = content instanceof OperatorAction answer ? answer : null;
    Tracked tracked = content instanceof Tracked event ? event : null;
    Object body = action != null || tracked != null ? new Tick() : content;
    return new JournalEntry(site, writtenAt, null, null, null, body, action, tracked);
  }

  /** What a monitor must act on. */
  public static SpecificRecord content(JournalEntry entry) {
    return entry.getTracked() != null ? entry.getTracked() : (SpecificRecord) entry.getBody();
  }

  /** Whether some content is traffic. */
  public static boolean isInput(SpecificRecord content) {
    return content instanceof Tracked || InputTopic.isInput(content);
  }

  /** An input without the tracker's wrapping. */
  public static SpecificRecord event(SpecificRecord input) {
    return input instanceof Tracked tracked ? (SpecificRecord) tracked.getEvent() : input;
  }
}
