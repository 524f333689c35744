package dev.skymargin.engine.journal;

import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.PackedInput;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * How things are put into a journal entry, and found there again. The entry's schema says where
 * each goes: in the body, in a field of its own, or else packed. Where it is not in the body, a
 * tick fills that place, as a new branch of the body would break readers.
 */
public final class Entries {
  private static final Schema ENTRY = JournalEntry.getClassSchema();

  /** These fields say more of an entry whose content is elsewhere. */
  private static final Set<String> REMARKS = Set.of("action", "confirmedBy");

  /** The position of the field that takes each class of record. */
  private static final Map<Class<?>, Integer> PLACES = placesIn(ENTRY);

  private static final Set<Class<?>> TRACKED = placesIn(Tracked.getClassSchema()).keySet();

  /** The positions of the fields that may hold the content, with the body last. */
  private static final int[] CONTENTS =
      PLACES.values().stream()
          .filter(place -> !REMARKS.contains(ENTRY.getFields().get(place).name()))
          .distinct()
          .sorted(Comparator.reverseOrder())
          .mapToInt(place -> place)
          .toArray();

  private Entries() {}

  public static JournalEntry of(String site, Instant writtenAt, SpecificRecord content) {
    JournalEntry entry = new JournalEntry();
    entry.setSite(site);
    entry.setWrittenAt(writtenAt);
    entry.setBody(new Tick());
    Integer place = PLACES.get(content.getClass());
    if (place == null
        || (content instanceof Tracked tracked
            && !TRACKED.contains(tracked.getEvent().getClass()))) {
      entry.setPacked(PackedInputs.pack(content));
    } else {
      entry.put(place, content);
    }
    return entry;
  }

  /** What a monitor must act on. */
  public static SpecificRecord content(JournalEntry entry) {
    for (int place : CONTENTS) {
      if (entry.get(place) instanceof SpecificRecordBase content) {
        return content instanceof PackedInput packed ? PackedInputs.unpack(packed) : content;
      }
    }
    throw new IllegalArgumentException("a journal entry has no body");
  }

  /** Whether some content is an input record, or an event from the tracker. */
  public static boolean isInput(SpecificRecord content) {
    return Inputs.find(content) != null;
  }

  private static Map<Class<?>, Integer> placesIn(Schema schema) {
    Map<Class<?>, Integer> places = new HashMap<>();
    for (Schema.Field field : schema.getFields()) {
      for (Schema branch :
          field.schema().isUnion() ? field.schema().getTypes() : List.<Schema>of()) {
        if (branch.getType() == Schema.Type.RECORD) {
          places.put(SpecificData.get().getClass(branch), field.pos());
        }
      }
    }
    return places;
  }
}
