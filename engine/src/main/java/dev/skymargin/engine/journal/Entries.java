package dev.skymargin.engine.journal;

import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;

/** How things are put into a journal entry, and found there again. */
public final class Entries {
  private Entries() {}

  /**
   * {@code content} is a body, or has a field of its own. The body is then a tick that only fills
   * the place, as a new branch of it would break readers.
   */
  public static JournalEntry of(String site, Instant writtenAt, SpecificRecord content) {
    JournalEntry entry = new JournalEntry();
    entry.setSite(site);
    entry.setWrittenAt(writtenAt);
    entry.setBody(new Tick());
    if (content instanceof OperatorAction action) {
      entry.setAction(action);
    } else if (content instanceof Tracked tracked) {
      entry.setTracked(tracked);
    } else if (content instanceof RulesRaised raised) {
      entry.setRules(raised);
    } else if (content instanceof ExpectedCount count) {
      entry.setExpected(count);
    } else if (content instanceof HeightDeviation bust) {
      entry.setHeightDeviation(bust);
    } else if (content instanceof Confirmation confirmation) {
      entry.setConfirmation(confirmation);
    } else {
      entry.setBody(content);
    }
    return entry;
  }

  /** What a monitor must act on. */
  public static SpecificRecord content(JournalEntry entry) {
    SpecificRecord content = entry.getTracked();
    content = content != null ? content : entry.getRules();
    content = content != null ? content : entry.getExpected();
    content = content != null ? content : entry.getHeightDeviation();
    content = content != null ? content : entry.getConfirmation();
    return content != null ? content : (SpecificRecordBase) entry.getBody();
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
