package dev.skymargin.app.load;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.journal.Claims;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Holds each record's mass against its type's, as a wrong unit would change the risk unseen. */
final class Masses {
  /** The versions of one type differ by less. */
  private static final double FAR = 1.8;

  private final AircraftTypes types;
  private long inTonnes;
  private long far;
  private String example = "";

  Masses(AircraftTypes types) {
    this.types = types;
  }

  /** Turns into kilograms a mass that is its type's in tonnes. */
  void check(SpecificRecord record) {
    if (!(record instanceof Movement movement
        ? movement.getMtowKg() != null
        : record instanceof MovementCount)) {
      return;
    }
    Function<String, @Nullable Object> fields = Claims.fields(record);
    if (!(fields.apply("mtow_kg") instanceof Double mass
        && mass > 0
        && fields.apply("type") instanceof String type)) {
      return;
    }
    Double usualKg = types.get(type.strip().toUpperCase(Locale.ROOT)).mtowKg();
    if (usualKg == null || isNear(mass, usualKg)) {
      return;
    }
    if (isNear(1000 * mass, usualKg)) {
      record.put(record.getSchema().getField("mtow_kg").pos(), 1000 * mass);
      inTonnes++;
    } else if (far++ == 0) {
      example =
          Numbers.value(mass)
              + " kg for type "
              + type
              + ", which has "
              + Numbers.value(usualKg)
              + " kg";
    }
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (inTonnes > 0) {
      warnings.add(
          "the MTOW of "
              + Numbers.counted(inTonnes, "record")
              + " is read as tonnes, since only then does that mass fit the type; add (t) to the"
              + " column's name");
    }
    if (far > 0) {
      warnings.add(
          "the MTOW of "
              + Numbers.counted(far, "record")
              + " is a mass far from the type's, such as "
              + example
              + "; if it is in pounds, add (lb) to the column's name");
    }
    return warnings;
  }

  private static boolean isNear(double mass, double usual) {
    return mass < FAR * usual && usual < FAR * mass;
  }
}
