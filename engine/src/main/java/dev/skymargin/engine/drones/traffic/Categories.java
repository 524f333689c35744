package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.aircraft.AircraftTypes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sorts the aircraft that surveillance finds into a region's categories. */
record Categories(List<String> names, AddressTable addresses) {
  /** Most aircraft with a transponder are aeroplanes. */
  private static final String USUAL = "fixed-wing";

  /** Differs whenever the same aircraft would be sorted otherwise. */
  String digest() {
    return names + addresses.digest();
  }

  @Nullable String typeOf(LowFlight flight) {
    return flight.kind.type() != null || addresses.types().isEmpty()
        ? flight.kind.type()
        : addresses.typeOf(flight.aircraft.icao24(), null);
  }

  /** {@code given} is the feed's word, which wins. */
  String of(@Nullable String given, @Nullable String type) {
    if (given != null && names.contains(given)) {
      return given;
    }
    AircraftClass known = AircraftTypes.BUILT_IN.get(type).aircraftClass();
    if (known == null) {
      return "DRON".equals(type) ? "uas" : USUAL;
    }
    return switch (known) {
      case HELICOPTER -> "rotorcraft";
      case GLIDER -> "glider";
      case BALLOON -> "balloon";
      default -> USUAL;
    };
  }
}
