package dev.skymargin.engine.journal;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** How things are put into a journal entry, and found there again. */
public final class Entries {
  private Entries() {}

  /**
   * The fields after the body that hold other kinds of content. The body is then a tick that only
   * fills the place, as a new branch of it would break readers.
   */
  private static final List<Schema.Field> OTHER_CONTENT =
      Stream.of("tracked", "rules", "expected", "heightDeviation")
          .map(JournalEntry.getClassSchema()::getField)
          .toList();

  /** {@code content} is a body, an operator's action, or another kind of content. */
  public static JournalEntry of(String site, Instant writtenAt, SpecificRecord content) {
    JournalEntry entry = new JournalEntry(site, writtenAt, null, null, null, new Tick());
    if (content instanceof OperatorAction action) {
      entry.setAction(action);
      return entry;
    }
    for (Schema.Field field : OTHER_CONTENT) {
      if (field.schema().getIndexNamed(content.getSchema().getFullName()) != null) {
        entry.put(field.pos(), content);
        return entry;
      }
    }
    entry.setBody(content);
    return entry;
  }

  /** What a monitor must act on. */
  public static SpecificRecord content(JournalEntry entry) {
    for (Schema.Field field : OTHER_CONTENT) {
      if (entry.get(field.pos()) instanceof SpecificRecord content) {
        return content;
      }
    }
    return (SpecificRecord) entry.getBody();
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
