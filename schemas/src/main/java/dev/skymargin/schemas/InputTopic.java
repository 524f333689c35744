package dev.skymargin.schemas;

import java.util.List;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The published contract of the topics that users write to: each one's record, its Kafka key, and
 * what is a repeat. Feeds and the file reader know a record by this line alone. What a site makes
 * of it is declared by the site's kind.
 */
@SuppressWarnings("ImmutableEnumChecker") // Its functions hold no state.
public enum InputTopic {
  MOVEMENTS(Topics.MOVEMENTS, Movement::new, RepeatKey::ofMovement, "airport"),
  MOVEMENT_COUNTS(Topics.MOVEMENT_COUNTS, MovementCount::new, RepeatKey::none, "airport"),
  POSITION_REPORTS(Topics.POSITION_REPORTS, PositionReport::new, RepeatKey::ofReport, "callsign"),
  DEVIATIONS(Topics.DEVIATIONS, Deviation::new, RepeatKey::ofDeviation, "callsign"),
  REGISTRATIONS(Topics.REGISTRATIONS, Registration::new, RepeatKey::ofRegistration, "registration"),
  REGISTER_COUNTS(Topics.REGISTER_COUNTS, RegisterCount::new, RepeatKey::none, "category"),
  SURVEILLANCE(Topics.SURVEILLANCE, SurveillancePosition::new, RepeatKey::none, "icao24"),
  EXPECTED_COUNTS(Topics.EXPECTED_COUNTS, ExpectedCount::new, RepeatKey::none, "airport", "route"),
  HEIGHT_DEVIATIONS(
      Topics.HEIGHT_DEVIATIONS, HeightDeviation::new, RepeatKey::ofHeightDeviation, "callsign");

  private static final InputTopic[] ALL = values();

  private final String topic;
  private final Supplier<? extends SpecificRecord> blank;
  private final Class<? extends SpecificRecord> type;
  private final RepeatKey.Rule<SpecificRecord> repeats;
  private final List<String> keyFields;

  /** The first of {@code keyFields} that has a value is the key. */
  @SuppressWarnings("unchecked") // repeatKeyOf gives a rule only records of its own topic.
  <R extends SpecificRecord> InputTopic(
      String topic, Supplier<R> blank, RepeatKey.Rule<R> repeats, String... keyFields) {
    this.topic = topic;
    this.blank = blank;
    this.repeats = (RepeatKey.Rule<SpecificRecord>) repeats;
    this.keyFields = List.of(keyFields);
    type = blank.get().getClass();
  }

  public String topic() {
    return topic;
  }

  public Class<? extends SpecificRecord> type() {
    return type;
  }

  /** The first of the fields that may be its key. */
  public String keyField() {
    return keyFields.get(0);
  }

  /** A record with no field set. */
  public SpecificRecord newRecord() {
    return blank.get();
  }

  /** The key that keeps records which may replace each other in order. */
  public String keyOf(SpecificRecord record) {
    for (String field : keyFields) {
      Object key = record.get(record.getSchema().getField(field).pos());
      if (key != null) {
        return key.toString();
      }
    }
    return "";
  }

  /** Null if it repeats nothing. {@code aircraft} is the registration or address in its row. */
  public static @Nullable RepeatKey repeatKeyOf(SpecificRecord record, @Nullable String aircraft) {
    return of(record).repeats.of(record, aircraft);
  }

  public static InputTopic of(SpecificRecord record) {
    for (InputTopic input : ALL) {
      if (input.type.isInstance(record)) {
        return input;
      }
    }
    throw new IllegalArgumentException(record.getSchema().getName() + " is no input record");
  }

  public static InputTopic named(String topic) {
    for (InputTopic input : values()) {
      if (input.topic.equals(topic)) {
        return input;
      }
    }
    throw new IllegalArgumentException(topic + " is no input topic");
  }
}
