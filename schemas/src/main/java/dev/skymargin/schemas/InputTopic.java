package dev.skymargin.schemas;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A topic that users write to, with its record, its Kafka key, and what is a repeat. Feeds and the
 * file reader know a record by this alone. What a site makes of it is declared by the site's kind.
 *
 * <p>The constants are the published contract, which the Connect plugin must know without the
 * engine. Any other is declared by its kind, and is found through {@link Topics.OfKinds}.
 */
public final class InputTopic {
  private static final String PREFIX = "skymargin.";

  public static final InputTopic MOVEMENTS =
      new InputTopic(Topics.MOVEMENTS, Movement::new, RepeatKey::ofMovement, "airport");
  public static final InputTopic MOVEMENT_COUNTS =
      new InputTopic(Topics.MOVEMENT_COUNTS, MovementCount::new, RepeatKey::none, "airport");
  public static final InputTopic POSITION_REPORTS =
      new InputTopic(Topics.POSITION_REPORTS, PositionReport::new, RepeatKey::ofReport, "callsign");
  public static final InputTopic DEVIATIONS =
      new InputTopic(Topics.DEVIATIONS, Deviation::new, RepeatKey::ofDeviation, "callsign");
  public static final InputTopic REGISTRATIONS =
      new InputTopic(
          Topics.REGISTRATIONS, Registration::new, RepeatKey::ofRegistration, "registration");
  public static final InputTopic REGISTER_COUNTS =
      new InputTopic(Topics.REGISTER_COUNTS, RegisterCount::new, RepeatKey::none, "category");
  public static final InputTopic SURVEILLANCE =
      new InputTopic(Topics.SURVEILLANCE, SurveillancePosition::new, RepeatKey::none, "icao24");
  public static final InputTopic EXPECTED_COUNTS =
      new InputTopic(
          Topics.EXPECTED_COUNTS, ExpectedCount::new, RepeatKey::none, "airport", "route");
  public static final InputTopic HEIGHT_DEVIATIONS =
      new InputTopic(
          Topics.HEIGHT_DEVIATIONS, HeightDeviation::new, RepeatKey::ofHeightDeviation, "callsign");

  /** Apart, as the kinds use the constants above while they are loaded. */
  private static final class Known {
    static final List<InputTopic> ALL =
        Stream.concat(
                Stream.of(
                    MOVEMENTS,
                    MOVEMENT_COUNTS,
                    POSITION_REPORTS,
                    DEVIATIONS,
                    REGISTRATIONS,
                    REGISTER_COUNTS,
                    SURVEILLANCE,
                    EXPECTED_COUNTS,
                    HEIGHT_DEVIATIONS),
                Topics.OfKinds.found().flatMap(kinds -> kinds.inputs().stream()))
            .distinct()
            .toList();
    static final Map<Class<?>, InputTopic> BY_TYPE =
        ALL.stream().collect(Collectors.toMap(InputTopic::type, input -> input));
  }

  private final String topic;
  private final Supplier<? extends SpecificRecord> blank;
  private final Class<? extends SpecificRecord> type;
  private final RepeatKey.Rule<SpecificRecord> repeats;
  private final List<String> keyFields;

  /**
   * @param topic starts with {@code skymargin.}
   * @param keyFields the first that has a value is the key
   */
  @SuppressWarnings("unchecked") // repeatKeyOf gives a rule only records of its own topic.
  public <R extends SpecificRecord> InputTopic(
      String topic, Supplier<R> blank, RepeatKey.Rule<R> repeats, String... keyFields) {
    this.topic = topic;
    this.blank = blank;
    this.repeats = (RepeatKey.Rule<SpecificRecord>) repeats;
    this.keyFields = List.of(keyFields);
    type = blank.get().getClass();
  }

  public static List<InputTopic> all() {
    return Known.ALL;
  }

  public String topic() {
    return topic;
  }

  /** What site files and routes call it, such as movement-counts. */
  public String label() {
    return topic.substring(PREFIX.length());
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
    InputTopic input = Known.BY_TYPE.get(record.getClass());
    if (input == null) {
      throw new IllegalArgumentException(record.getSchema().getName() + " is no input record");
    }
    return input;
  }

  /** By its label, or as {@link #toString} spells that. */
  @JsonCreator
  public static InputTopic named(String name) {
    return all().stream()
        .filter(input -> input.label().equals(name) || input.toString().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(name + " is no kind of record"));
  }

  /** As a drop folder's settings have it, such as MOVEMENT_COUNTS. */
  @JsonValue
  @Override
  public String toString() {
    return label().toUpperCase(Locale.ROOT).replace('-', '_');
  }
}
