package dev.skymargin.engine.site;

import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.aircraft.AircraftType;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.corridor.AltimetryError;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The built-in aircraft types and altimetry errors, under a site's own {@code aircraft} entries.
 */
public record Fleet(AircraftTypes types, SortedMap<String, AltimetryError> altimetry) {
  /** Metres for feet give 0.3 of a size, and a lost digit 0.1. */
  private static final double LEAST_SHARE = 0.5;

  /** Metres a second give 0.51 of a speed in knots. */
  private static final double LEAST_SPEED_SHARE = 0.6;

  private static final double LEAST_ALTIMETRY_SD_FT =
      AltimetryError.published().values().stream()
          .mapToDouble(AltimetryError::sdFt)
          .min()
          .orElseThrow();

  public static Fleet read(Setting aircraft, Oddities oddities) {
    Map<String, AircraftType> types = new TreeMap<>();
    SortedMap<String, AltimetryError> altimetry = AltimetryError.published();
    aircraft
        .entries()
        .forEach(
            (key, entry) -> {
              String designator = key.toUpperCase(Locale.ROOT);
              entry.only("class", "mtowKg", "lengthFt", "spanFt", "heightFt", "speedKt", "ase");
              if (types.put(designator, type(entry, AircraftTypes.BUILT_IN.get(designator)))
                  != null) {
                throw entry.error("the type is given twice");
              }
              refuseTooSmall(designator, entry, oddities);
              if (entry.get("ase").isPresent()) {
                altimetry.put(designator, altimetryError(entry.get("ase")));
              }
            });
    return new Fleet(AircraftTypes.BUILT_IN.overlaidWith(types), altimetry);
  }

  private static void refuseTooSmall(String designator, Setting entry, Oddities oddities) {
    AircraftType builtIn = AircraftTypes.BUILT_IN.get(designator);
    Reference type =
        new Reference("aircraft/" + designator, "the built-in " + designator, oddities);
    type.refuseBelow(LEAST_SHARE, builtIn.mtowKg(), "kg", entry.get("mtowKg"));
    type.refuseBelow(LEAST_SPEED_SHARE, builtIn.cruiseKt(), "kt", entry.get("speedKt"));
    AircraftSize size = builtIn.size();
    if (size != null) {
      type.refuseBelow(LEAST_SHARE, size.lengthFt(), "ft", entry.get("lengthFt"));
      type.refuseBelow(LEAST_SHARE, size.spanFt(), "ft", entry.get("spanFt"));
      type.refuseBelow(LEAST_SHARE, size.heightFt(), "ft", entry.get("heightFt"));
    }
    new Reference("altimetry/" + designator, "the best altimeters in our table", oddities)
        .refuseBelow(LEAST_SHARE, LEAST_ALTIMETRY_SD_FT, "ft", entry.get("ase").get("sdFt"));
  }

  private static AircraftType type(Setting entry, AircraftType builtIn) {
    Setting label = entry.get("class");
    AircraftType weighed =
        builtIn.with(
            label.isPresent()
                ? AircraftClass.labelled(label.oneOf(AircraftClass.labels())).orElseThrow()
                : null,
            entry.get("mtowKg").optionalNumber(100, 1e6));
    Double speedKt = entry.get("speedKt").optionalNumber(10, 2000);
    return new AircraftType(
        weighed.aircraftClass(),
        weighed.mtowKg(),
        size(entry, builtIn.size()),
        speedKt != null ? speedKt : builtIn.cruiseKt());
  }

  private static @Nullable AircraftSize size(Setting entry, @Nullable AircraftSize builtIn) {
    Setting length = entry.get("lengthFt");
    Setting span = entry.get("spanFt");
    Setting height = entry.get("heightFt");
    if (builtIn != null) {
      return new AircraftSize(
          length.numberOr(builtIn.lengthFt(), 1, 1000),
          span.numberOr(builtIn.spanFt(), 1, 1000),
          height.numberOr(builtIn.heightFt(), 1, 1000));
    }
    return length.isPresent() || span.isPresent() || height.isPresent()
        ? new AircraftSize(length.number(1, 1000), span.number(1, 1000), height.number(1, 1000))
        : null;
  }

  private static AltimetryError altimetryError(Setting ase) {
    ase.only("law", "meanFt", "sdFt");
    ase.get("law").oneOf(List.of("normal", "laplace", "Normal", "Laplace"));
    return new AltimetryError(
        AltimetryError.Law.valueOf(ase.get("law").code()),
        ase.get("meanFt").number(-500, 500),
        ase.get("sdFt").number(1, 500));
  }
}
