package dev.skymargin.engine.airport;

import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.FileReview;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.avro.specific.SpecificRecord;

/** Reads a mass as tonnes or as pounds, where only then does it fit the type. */
final class Masses implements FileReview {
  /** The versions of one type differ by less. */
  private static final double FAR = 1.8;

  /** Pounds lower a mass, so they must fit more closely. */
  private static final double CLOSE = 1.2;

  private static final double KG_PER_POUND = 0.45359237;

  private final AircraftTypes types;
  private long inTonnes;
  private long inPounds;

  Masses(AircraftTypes types) {
    this.types = types;
  }

  /** Turns such a mass into kilograms. */
  @Override
  public void mend(SpecificRecord record) {
    if (!(record instanceof Movement movement
        ? movement.getMtowKg() != null
        : record instanceof MovementCount)) {
      return;
    }
    Fields fields = Fields.of(record);
    if (!(fields.get("mtow_kg") instanceof Double mass
        && mass > 0
        && fields.get("type") instanceof String type)) {
      return;
    }
    Double usualKg = types.get(type.strip().toUpperCase(Locale.ROOT)).mtowKg();
    if (usualKg == null || isWithin(FAR, mass, usualKg)) {
      return;
    }
    if (isWithin(FAR, 1000 * mass, usualKg)) {
      record.put(record.getSchema().getField("mtow_kg").pos(), 1000 * mass);
      inTonnes++;
    } else if (isWithin(CLOSE, KG_PER_POUND * mass, usualKg)) {
      record.put(record.getSchema().getField("mtow_kg").pos(), KG_PER_POUND * mass);
      inPounds++;
    }
  }

  @Override
  public List<Oddity> oddities(long rejectedRows) {
    List<Oddity> notes = new ArrayList<>();
    if (inTonnes > 0) {
      notes.add(note(inTonnes, "tonnes", "t"));
    }
    if (inPounds > 0) {
      notes.add(note(inPounds, "pounds", "lb"));
    }
    return notes;
  }

  private static Oddity note(long records, String unit, String symbol) {
    return new Oddity.Note(
        Oddity.Harmless.READ_SO,
        "the MTOW of "
            + Decimals.counted(records, "record")
            + " is read as "
            + unit
            + ", since only then does that mass fit the type; add ("
            + symbol
            + ") to the column's name");
  }

  private static boolean isWithin(double factor, double mass, double usual) {
    return mass < factor * usual && usual < factor * mass;
  }
}
