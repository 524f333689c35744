package dev.skymargin.models.airport;

import static java.util.Objects.requireNonNull;

import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.reference.ReferenceTable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Crashes per movement by class, and the area that a crash destroys (Cardin 2007, chapters 4 and
 * 5).
 */
public final class CrashRates {
  private static final List<ReferenceTable.Row> TABLE =
      ReferenceTable.read(CrashRates.class, "crash-rates.csv");
  private static final Map<AircraftClass, Double> TYPICAL_MTOW_KG = column("typical_mtow_kg");

  public static final CrashRates PUBLISHED =
      new CrashRates(new EnumMap<>(AircraftClass.class))
          .withPerMillion(column("per_million_movements"));

  private final EnumMap<AircraftClass, Double> perMovement;

  private CrashRates(EnumMap<AircraftClass, Double> perMovement) {
    this.perMovement = perMovement;
  }

  /** The rate of a modelled class. */
  public double perMovement(AircraftClass aircraftClass) {
    return requireNonNull(perMovement.get(aircraftClass), aircraftClass.label());
  }

  public CrashRates withPerMillion(Map<AircraftClass, Double> rates) {
    EnumMap<AircraftClass, Double> changed = new EnumMap<>(perMovement);
    rates.forEach((aircraftClass, rate) -> changed.put(aircraftClass, rate / 1e6));
    return new CrashRates(changed);
  }

  /** One rate, per movement, for every class but light aircraft. */
  public CrashRates withNonLightAt(double rate) {
    EnumMap<AircraftClass, Double> changed = new EnumMap<>(perMovement);
    changed.replaceAll((aircraftClass, old) -> aircraftClass == AircraftClass.LIGHT ? old : rate);
    return new CrashRates(changed);
  }

  /** A = 21.12 · W^0.474. */
  public static double destroyedAreaM2(double mtowKg) {
    return 21.12 * StrictMath.pow(mtowKg, 0.474);
  }

  /** The mass assumed for a modelled class when nothing more is known. */
  public static double typicalMtowKg(AircraftClass aircraftClass) {
    return requireNonNull(TYPICAL_MTOW_KG.get(aircraftClass), aircraftClass.label());
  }

  private static Map<AircraftClass, Double> column(String name) {
    Map<AircraftClass, Double> values = new EnumMap<>(AircraftClass.class);
    TABLE.forEach(
        row ->
            values.put(AircraftClass.labelled(row.text("class")).orElseThrow(), row.number(name)));
    return values;
  }
}
