package dev.skymargin.engine.airport;

import dev.skymargin.engine.input.FieldRule;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.FileReview;
import dev.skymargin.engine.input.FileSummary;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Operation;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The records that an airport takes. */
final class AirportInputs {
  private static final FieldRule RUNWAY = FieldRule.spelled(RunwayNames::normal);
  private static final FieldRule CLASS = FieldRule.oneOf(AircraftClass.labels());
  private static final FieldRule MASS = FieldRule.between(100, 1_000_000, " kg").orZeroIfUnknown();

  static final Input MOVEMENTS = new Movements();
  static final Input COUNTS = new Counts();

  private AirportInputs() {}

  private abstract static class AtAnAirport extends Input {
    AtAnAirport(InputTopic topic, String ownField, FieldRule itsRule) {
      super(
          topic,
          List.of("airport"),
          Map.of("runway", RUNWAY, "class", CLASS, "mtow_kg", MASS, ownField, itsRule));
    }

    @Override
    public boolean isWellFormed(String claim) {
      return claim.matches("airport:[A-Z]{3,4}");
    }

    @Override
    public FileReview review(AircraftTypes types) {
      return new Masses(types);
    }

    @Override
    public List<Oddity> remarksOnClaims(long airports) {
      return airports <= 1
          ? List.of()
          : List.of(
              new Oddity.Note(
                  Oddity.Harmless.NOT_JUDGED,
                  "it has movements at "
                      + Decimals.counted(airports, "airport")
                      + "; give a site, and only its own count"));
    }
  }

  private static final class Movements extends AtAnAirport {
    Movements() {
      super(InputTopic.MOVEMENTS, "id", FieldRule.AS_GIVEN);
    }

    @Override
    public long sameWithinMs() {
      return 3 * 60_000;
    }

    @Override
    public @Nullable String nameAtAnyTime(SpecificRecord record) {
      Movement movement = (Movement) record;
      String id = movement.getId();
      // Every file has a first row, so its number names a movement only with these.
      return id == null || !id.startsWith("row:")
          ? id
          : id + " " + movement.getOperation() + " " + movement.getCallsign();
    }

    @Override
    public void nameByPlace(SpecificRecord record, int partition, long offset) {
      Movement movement = (Movement) record;
      if (movement.getId() == null && movement.getCallsign() == null) {
        movement.setId(
            "kafka-" + partition + "-" + offset + "-" + movement.getTime().toEpochMilli());
      }
    }

    @Override
    public Long amountIn(Fields row) {
      return Boolean.TRUE.equals(row.get("cancelled")) || isUnmodelled(row) ? 0L : 1L;
    }

    @Override
    public void summarise(SpecificRecord record, FileSummary summary) {
      Movement movement = (Movement) record;
      if (movement.getCancelled()) {
        summary.aside("cancelled or diverted");
      } else {
        super.summarise(record, summary);
        count(movement.getOperation(), 1, summary);
      }
    }
  }

  private static final class Counts extends AtAnAirport {
    Counts() {
      super(InputTopic.MOVEMENT_COUNTS, "count", FieldRule.COUNT);
    }

    @Override
    public @Nullable Long amountIn(Fields row) {
      return isUnmodelled(row) ? Long.valueOf(0) : row.count("count");
    }

    @Override
    public void summarise(SpecificRecord record, FileSummary summary) {
      MovementCount count = (MovementCount) record;
      super.summarise(record, summary);
      count(count.getOperation(), count.getCount(), summary);
    }
  }

  private static void count(Operation operation, long movements, FileSummary summary) {
    summary.counts("take-off", operation == Operation.takeoff ? movements : 0);
    summary.counts("landing", operation == Operation.landing ? movements : 0);
  }

  private static boolean isUnmodelled(Fields row) {
    String label = row.code("class");
    AircraftClass aircraftClass =
        label == null
            ? AircraftTypes.BUILT_IN.get(row.code("type")).aircraftClass()
            : AircraftClass.labelled(label.toLowerCase(Locale.ROOT)).orElse(null);
    return aircraftClass != null && !aircraftClass.isModelled();
  }
}
