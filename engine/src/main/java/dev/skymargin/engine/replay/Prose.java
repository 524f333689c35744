package dev.skymargin.engine.replay;

import dev.skymargin.engine.rules.OldRules;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * The sentences of one published assessment and its alerts: all that the schema marks as prose.
 * Today's code may put them otherwise, so a replay computes all else and takes these from the
 * record.
 */
public final class Prose {
  /** For a replay that has not yet come to an assessment. */
  public static final Prose NONE = new Prose(-1);

  private interface Visitor {
    void visit(String path, SpecificRecordBase record, Schema.Field field);
  }

  private final long offset;

  /** By paths like {@code /figures/12/reason}. An alert's start with its id. */
  private final Map<String, List<String>> sentences = new LinkedHashMap<>();

  private Prose(long offset) {
    this.offset = offset;
  }

  public static Prose of(Assessment assessment, List<Alert> alerts) {
    Prose prose = new Prose(assessment.getJournalOffset());
    walk("", assessment, prose::read);
    alerts.forEach(alert -> walk(alert.getId(), alert, prose::read));
    return prose;
  }

  static boolean isProse(Schema.Field field) {
    return field.propsContainsKey("prose");
  }

  /**
   * Gives a replayed assessment these words. One that is later, and was not published, keeps its
   * own, but for the warnings under rules that would have kept it had their number changed.
   */
  public Assessment restore(Assessment replayed) {
    if (replayed.getJournalOffset() != offset) {
      if (OldRules.of(replayed.getModelVersion()).countWarnings()) {
        replayed.setWarnings(sentences.getOrDefault("/warnings", List.of()));
      }
      return replayed;
    }
    if (sentences.equals(of(replayed, List.of()).sentences)) {
      return replayed;
    }
    // The monitor may use parts of it again, such as a doubt.
    Assessment copy = Assessment.newBuilder(replayed).build();
    walk("", copy, this::write);
    return copy;
  }

  /** The same for an alert of that assessment. */
  public Alert restore(Alert replayed) {
    walk(replayed.getId(), replayed, this::write);
    return replayed;
  }

  public static Prose unpack(Unpacker in) {
    Prose prose = new Prose(in.whole());
    while (in.hasMore()) {
      prose.sentences.computeIfAbsent(in.text(), path -> new ArrayList<>()).add(in.text());
    }
    return prose;
  }

  public Packer pack() {
    Packer out = Packer.of(offset);
    sentences.forEach((path, texts) -> texts.forEach(text -> out.text(path).text(text)));
    return out;
  }

  private void read(String path, SpecificRecordBase record, Schema.Field field) {
    Object value = record.get(field.pos());
    if (value instanceof String text) {
      sentences.put(path, List.of(text));
    } else if (value instanceof List<?> texts && !texts.isEmpty()) {
      sentences.put(path, texts.stream().map(String::valueOf).toList());
    }
  }

  private void write(String path, SpecificRecordBase record, Schema.Field field) {
    List<String> texts = sentences.getOrDefault(path, List.of());
    if (field.schema().getType() == Schema.Type.ARRAY) {
      record.put(field.pos(), texts);
    } else if (!texts.isEmpty()) {
      record.put(field.pos(), texts.get(0));
    } else if (field.schema().isNullable()) {
      record.put(field.pos(), null);
    }
  }

  private static void walk(String path, SpecificRecordBase record, Visitor visitor) {
    for (Schema.Field field : record.getSchema().getFields()) {
      if (isProse(field)) {
        visitor.visit(path + "/" + field.name(), record, field);
      } else if (record.get(field.pos()) instanceof List<?> items) {
        for (int i = 0; i < items.size() && items.get(i) instanceof SpecificRecordBase item; i++) {
          walk(path + "/" + field.name() + "/" + i, item, visitor);
        }
      }
    }
  }
}
