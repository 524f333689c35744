package dev.skymargin.models.airport;

import dev.skymargin.models.aircraft.AircraftClass;
import org.jspecify.annotations.Nullable;

/**
 * Movements of one modelled class in one phase on one runway end.
 *
 * @param end null when the runway is not known
 * @param aircraftClass null when the class is not known
 * @param destroyedAreaM2 the mean over the group, or null when no mass is known
 * @param route null when it flies straight, or has not been given one
 */
public record TrafficGroup(
    @Nullable String end,
    Phase phase,
    @Nullable AircraftClass aircraftClass,
    double movements,
    @Nullable Double destroyedAreaM2,
    @Nullable String route) {
  public TrafficGroup(
      @Nullable String end,
      Phase phase,
      @Nullable AircraftClass aircraftClass,
      double movements,
      @Nullable Double destroyedAreaM2) {
    this(end, phase, aircraftClass, movements, destroyedAreaM2, null);
  }

  /** A multiple of it, on a route. */
  public TrafficGroup along(@Nullable String otherRoute, double share) {
    return new TrafficGroup(
        end, phase, aircraftClass, movements * share, destroyedAreaM2, otherRoute);
  }

  /** With another of its class, at their mean area. Both have an area, or neither. */
  public TrafficGroup plus(TrafficGroup other) {
    double sum = movements + other.movements;
    return new TrafficGroup(
        end,
        phase,
        aircraftClass,
        sum,
        destroyedAreaM2 == null || other.destroyedAreaM2 == null
            ? null
            : (destroyedAreaM2 * movements + other.destroyedAreaM2 * other.movements) / sum,
        route);
  }

  public boolean isLight() {
    return aircraftClass == AircraftClass.LIGHT;
  }

  /** A multiple of it, on a runway end or on none. */
  public TrafficGroup on(@Nullable String otherEnd, double share) {
    return new TrafficGroup(otherEnd, phase, aircraftClass, movements * share, destroyedAreaM2);
  }
}
