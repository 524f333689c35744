package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.serde.AvroBytes;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A kind of record, as a line of kinds.csv or else as its schema has it.
 *
 * @param needs the columns that a file of it must have
 * @param beside the columns that bear on it, beside its own fields and its time
 */
record Kind(InputTopic topic, Schema schema, List<String> needs, String beside) {
  private static final List<Kind> TAUGHT =
      DataFile.table("kinds.csv", ",").stream().map(Kind::from).toList();

  /** No table knows these, so their titles are the names of their fields. */
  static final List<Kind> PLAIN =
      InputTopic.all().stream()
          .filter(topic -> TAUGHT.stream().noneMatch(kind -> kind.topic == topic))
          .map(Kind::ofSchema)
          .toList();

  private static final List<Kind> ALL = Stream.concat(PLAIN.stream(), TAUGHT.stream()).toList();

  static Kind named(String label) {
    return ALL.stream().filter(kind -> kind.label().equals(label)).findFirst().orElseThrow();
  }

  /** What a draft's columns make, of the kinds that the site takes. Null if they make none. */
  static @Nullable Kind of(Draft draft) {
    Guesses guesses = new Guesses(draft);
    String stated = draft.stated.kind;
    return ALL.stream()
        .filter(kind -> draft.problem == null && !draft.plan.columns.isEmpty())
        .filter(kind -> draft.rules.takes(kind.topic) && kind.missingIn(draft).isEmpty())
        .filter(kind -> stated.isEmpty() || stated.equals(kind.label()))
        .filter(
            kind ->
                !stated.isEmpty()
                    || PLAIN.contains(kind)
                    || guesses.holds("fits", kind.label(), null))
        .findFirst()
        .orElse(null);
  }

  /** What a draft lacks for the kind that it is nearest to. */
  static List<String> missing(Draft draft) {
    String nearest =
        PLAIN.stream()
            .filter(kind -> draft.rules.kinds().contains(kind.topic))
            .map(Kind::label)
            .findFirst()
            .orElseGet(() -> new Guesses(draft).named("nearest").get(0));
    return named(draft.stated.kind.isEmpty() ? nearest : draft.stated.kind).missingIn(draft);
  }

  String label() {
    return topic.label();
  }

  boolean reads(String ours) {
    return schema.getField(ours) != null
        || Words.matches(beside + "|date|time|hour|minute|year|month|day", ours);
  }

  /** Whether its records are counts. */
  boolean isCount() {
    return needs.contains("date");
  }

  /** Whether its records are take-offs and landings, single or counted. */
  boolean isOfMovements() {
    return topic == InputTopic.MOVEMENTS || topic == InputTopic.MOVEMENT_COUNTS;
  }

  private List<String> missingIn(Draft draft) {
    Guesses guesses = new Guesses(draft);
    return needs.stream()
        .filter(need -> !draft.plan.has(need) && !guesses.holds("meets", need, null))
        .toList();
  }

  private static Kind from(List<String> line) {
    InputTopic topic = InputTopic.named(line.get(0));
    return new Kind(
        topic, AvroBytes.schemaOf(topic.type()), List.of(line.get(1).split(" ")), line.get(2));
  }

  private static Kind ofSchema(InputTopic topic) {
    Schema schema = AvroBytes.schemaOf(topic.type());
    var needed = schema.getFields().stream().filter(field -> !field.hasDefaultValue());
    return new Kind(topic, schema, needed.map(Schema.Field::name).toList(), "period");
  }
}
