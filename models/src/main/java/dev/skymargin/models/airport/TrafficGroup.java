package dev.skymargin.models.airport;

import dev.skymargin.models.aircraft.AircraftClass;
import org.jspecify.annotations.Nullable;

/**
 * Movements of one modelled class in one phase on one runway end.
 *
 * @param end null when the runway is not known
 * @param aircraftClass null when the class is not known
 * @param destroyedAreaM2 the mean over the group, or null when no mass is known
 */
public record TrafficGroup(
    @Nullable String end,
    Phase phase,
    @Nullable AircraftClass aircraftClass,
    double movements,
    @Nullable Double destroyedAreaM2) {
  boolean isLight() {
    return aircraftClass == AircraftClass.LIGHT;
  }

  TrafficGroup on(String otherEnd, double share) {
    return new TrafficGroup(otherEnd, phase, aircraftClass, movements * share, destroyedAreaM2);
  }
}
