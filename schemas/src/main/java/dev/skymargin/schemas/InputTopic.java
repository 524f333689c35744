package dev.skymargin.schemas;

import org.apache.avro.specific.SpecificRecord;

/** The topics that users write to, each with its record and the field that is its Kafka key. */
public enum InputTopic {
  MOVEMENTS(Topics.MOVEMENTS, Movement.class, "airport"),
  MOVEMENT_COUNTS(Topics.MOVEMENT_COUNTS, MovementCount.class, "airport"),
  POSITION_REPORTS(Topics.POSITION_REPORTS, PositionReport.class, "callsign"),
  DEVIATIONS(Topics.DEVIATIONS, Deviation.class, "callsign"),
  REGISTRATIONS(Topics.REGISTRATIONS, Registration.class, "registration"),
  REGISTER_COUNTS(Topics.REGISTER_COUNTS, RegisterCount.class, "category"),
  SURVEILLANCE(Topics.SURVEILLANCE, SurveillancePosition.class, "icao24"),
  EXPECTED_COUNTS(Topics.EXPECTED_COUNTS, ExpectedCount.class, "airport"),
  HEIGHT_DEVIATIONS(Topics.HEIGHT_DEVIATIONS, HeightDeviation.class, "callsign");

  private static final InputTopic[] ALL = values();

  private final String topic;
  private final Class<? extends SpecificRecord> type;
  private final String keyField;

  InputTopic(String topic, Class<? extends SpecificRecord> type, String keyField) {
    this.topic = topic;
    this.type = type;
    this.keyField = keyField;
  }

  public String topic() {
    return topic;
  }

  public Class<? extends SpecificRecord> type() {
    return type;
  }

  public String keyField() {
    return keyField;
  }

  /** A record with no field set. */
  public SpecificRecord newRecord() {
    return switch (this) {
      case MOVEMENTS -> new Movement();
      case MOVEMENT_COUNTS -> new MovementCount();
      case POSITION_REPORTS -> new PositionReport();
      case DEVIATIONS -> new Deviation();
      case REGISTRATIONS -> new Registration();
      case REGISTER_COUNTS -> new RegisterCount();
      case SURVEILLANCE -> new SurveillancePosition();
      case EXPECTED_COUNTS -> new ExpectedCount();
      case HEIGHT_DEVIATIONS -> new HeightDeviation();
    };
  }

  /** The key that keeps records which may replace each other in order. */
  public String keyOf(SpecificRecord record) {
    return String.valueOf(
        record instanceof ExpectedCount count && count.getAirport() == null
            ? count.getRoute()
            : record.get(record.getSchema().getField(keyField).pos()));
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
