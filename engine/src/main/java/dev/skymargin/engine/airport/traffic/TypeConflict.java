package dev.skymargin.engine.airport.traffic;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.aircraft.AircraftType;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.airport.CrashRates;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A record whose class or mass would count for less than its type does.
 *
 * @param key what confirms it: class/TYPE/CLASS, or mass/TYPE/SHARE with the mass in tenths of the
 *     type's
 * @param worse the record with the type's class or mass where that is worse
 */
record TypeConflict(String key, AircraftType worse) {
  /** Airlines certify lower masses to save on charges, but not this low. */
  private static final double LEAST_SHARE_OF_MASS = 0.7;

  private static final Map<AircraftClass, Double> LIGHTEST_KG = lightest();

  /** Null if there is none. {@code recorded} is the type under the record's own class and mass. */
  static @Nullable TypeConflict of(Flown flown, AircraftType recorded, Airport airport) {
    AircraftType type = airport.types().get(flown.type());
    AircraftClass given = recorded.aircraftClass();
    AircraftClass usual = type.aircraftClass() != null ? type.aircraftClass() : given;
    if (usual == null || !usual.isModelled()) {
      return null;
    }
    boolean lowClass =
        flown.classLabel() != null
            && given != null
            && countsForLess(given, usual, airport.crashRates());
    // With no type, a mass is held against the lightest of its class.
    Double usualKg = type.mtowKg() != null ? type.mtowKg() : LIGHTEST_KG.get(usual.asCargo());
    Double mtowKg = flown.mtowKg();
    double share =
        mtowKg == null || usualKg == null || usual == AircraftClass.LIGHT ? 1 : mtowKg / usualKg;
    boolean lowMass = share < LEAST_SHARE_OF_MASS;
    String name = type.equals(AircraftType.UNKNOWN) ? usual.label() : flown.type();
    return !lowClass && !lowMass
        ? null
        : new TypeConflict(
            lowClass
                ? "class/" + name + "/" + flown.classLabel()
                : "mass/" + name + "/" + Decimals.shortest(StrictMath.floor(10 * share) / 10),
            new AircraftType(
                lowClass || flown.classLabel() == null ? usual : given,
                lowMass ? type.mtowKg() : recorded.mtowKg(),
                null,
                null));
  }

  /** What is wrong, and how to mend it. */
  static String sentence(String key, double movements) {
    String name = key.substring(key.indexOf('/') + 1, key.lastIndexOf('/'));
    String given = key.substring(key.lastIndexOf('/') + 1);
    String what = Sentences.about(movements, "movement") + " of " + name;
    return key.startsWith("class/")
        ? "the class "
            + given
            + " is given for "
            + what
            + ", whose own class counts for more. Load them with the right class, or with none"
        : "the mass of "
            + what
            + " is under "
            + StrictMath.round(100 * Double.parseDouble(given) + 10)
            + "% of what such an aircraft may weigh. Load them with the maximum take-off mass in"
            + " kg, or with none";
  }

  /** Light aircraft crash often but destroy little, and elsewhere. */
  private static boolean countsForLess(AircraftClass given, AircraftClass usual, CrashRates rates) {
    return given.asCargo() != usual.asCargo()
        && (!given.isModelled()
            || given == AircraftClass.LIGHT
            || rates.perMovement(given) < rates.perMovement(usual));
  }

  /** By the cargo class, where there is one. */
  private static Map<AircraftClass, Double> lightest() {
    Map<AircraftClass, Double> lightestKg = new HashMap<>();
    for (String designator : AircraftTypes.BUILT_IN.designators()) {
      AircraftType type = AircraftTypes.BUILT_IN.get(designator);
      lightestKg.merge(
          requireNonNull(type.aircraftClass()).asCargo(), requireNonNull(type.mtowKg()), Math::min);
    }
    return lightestKg;
  }
}
