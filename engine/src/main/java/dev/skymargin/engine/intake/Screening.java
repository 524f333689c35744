package dev.skymargin.engine.intake;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.journal.EventTime;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Brings an input record to one spelling, and says what makes it unusable. A field means the same
 * in every schema.
 */
public final class Screening {
  /** A later record would move an event clock on, and expire all the rest. */
  private static final Duration MOST_AHEAD = Duration.ofMinutes(10);

  private static final Instant EARLIEST = Instant.ofEpochMilli(Timing.EARLIEST_MS);
  private static final int LONGEST_TEXT = 200;

  private Screening() {}

  /** Changes the record in place. Gives the first thing that is wrong with it, or null. */
  public static @Nullable String screen(SpecificRecord record, Instant now) {
    if (record instanceof SurveillancePosition position) {
      return PositionScreening.screen(position, now);
    }
    SpecificRecordBase values = (SpecificRecordBase) record;
    String first = null;
    // Every field is visited, so that a bad record still finds its site.
    for (Schema.Field field : values.getSchema().getFields()) {
      Object given = values.get(field.pos());
      Object value = normal(record, field.name(), given);
      String problem =
          value == null
              ? (field.hasDefaultValue() ? null : "is empty")
              : problem(field.name(), value, now);
      if (value != null ? !value.equals(given) : given != null && problem == null) {
        values.put(field.pos(), value);
      }
      if (first == null && problem != null) {
        first = field.name() + " " + problem;
      }
    }
    return first != null ? first : contradiction(record);
  }

  private static @Nullable String contradiction(SpecificRecord record) {
    if (record instanceof MovementCount || record instanceof ExpectedCount) {
      EventTime period = EventTime.of(record);
      if (period.toMs() <= period.fromMs()) {
        return "to "
            + Instant.ofEpochMilli(period.toMs())
            + " is not after from "
            + Instant.ofEpochMilli(period.fromMs());
      }
    }
    if (record instanceof HeightDeviation bust
        && bust.getCallsign().equals("NIL")
        && (requireNonNullElse(bust.getSeconds(), 0.0) > 0
            || requireNonNullElse(bust.getLevelsCrossed(), 0) > 0)) {
      return "NIL is a nil return, which has no seconds and no levels; give a flight that is not"
          + " known another callsign";
    }
    if (record instanceof ExpectedCount count) {
      if ((count.getAirport() == null) == (count.getRoute() == null)) {
        return "an expected count is for all of an airport, or for one route of a corridor: give"
            + " either airport or route";
      }
      if (count.getRoute() != null && count.getOperation() != null) {
        return "a route has no operation";
      }
    }
    return null;
  }

  private static @Nullable Object normal(
      SpecificRecord record, String field, @Nullable Object value) {
    if (value instanceof String || value instanceof Utf8) {
      String text = value.toString().strip();
      if (text.isEmpty()) {
        return null;
      }
      return switch (field) {
        case "id", "source" -> text;
        // A deviation's category is free text, and mostly an agency's capital letter.
        case "class", "category" ->
            record instanceof Deviation || record instanceof HeightDeviation
                ? text.toUpperCase(Locale.ROOT)
                : text.toLowerCase(Locale.ROOT);
        case "runway" -> RunwayNames.normal(text);
        default -> text.toUpperCase(Locale.ROOT);
      };
    }
    // Feeds write 0 for a speed or a mass that they do not know.
    return value instanceof Double number
            && number == 0
            && (field.equals("speed") || field.equals("mtow_kg"))
        ? null
        : value;
  }

  static @Nullable String problem(String field, Object value, Instant now) {
    if (value instanceof Instant time) {
      if (time.isBefore(EARLIEST)) {
        return time + " is before 1900";
      }
      return !field.equals("expires") && time.isAfter(now.plus(MOST_AHEAD))
          ? time + " is over 10 minutes in the future; check the sender's clock and time zone"
          : null;
    }
    if (value instanceof Number number) {
      return switch (field) {
        case "count", "expected" -> outside(number, 0, 10_000_000, "");
        case "seconds" -> outside(number, 0, 86_400, "");
        case "levels_crossed" -> outside(number, 0, 100, "");
        case "level" -> outside(number, 0, 700, " (a flight level, such as 350)");
        case "speed" -> outside(number, 1, 2000, " kt");
        case "mtow_kg" -> outside(number, 100, 1_000_000, " kg");
        case "latitude" -> outside(number, -90, 90, "");
        case "longitude" -> outside(number, -180, 360, "");
        default -> outside(number, -1000, 1000, "");
      };
    }
    if (value == Operation.unknown) {
      return "is neither takeoff nor landing";
    }
    if (value == RegisterAction.unknown) {
      return "is neither register nor withdraw";
    }
    return value instanceof String text ? textProblem(field, text) : null;
  }

  private static @Nullable String textProblem(String field, String text) {
    if (text.length() > LONGEST_TEXT) {
      return "is over " + LONGEST_TEXT + " characters long";
    }
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        return "holds a control character";
      }
    }
    return field.equals("class") && AircraftClass.labelled(text).isEmpty()
        ? "'" + text + "' is not known; " + Spelling.hint(text, AircraftClass.labels())
        : null;
  }

  private static @Nullable String outside(Number number, long least, long most, String unit) {
    double value = number.doubleValue();
    if (!Double.isFinite(value)) {
      return "is " + value + ", not a number";
    }
    return value < least || value > most
        ? Decimals.shortest(value) + " is not between " + least + " and " + most + unit
        : null;
  }
}
