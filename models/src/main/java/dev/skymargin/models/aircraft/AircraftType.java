package dev.skymargin.models.aircraft;

import org.jspecify.annotations.Nullable;

/** What is known of a type. A site's own entry, or an unknown type, may lack any part. */
public record AircraftType(
    @Nullable AircraftClass aircraftClass,
    @Nullable Double mtowKg,
    @Nullable AircraftSize size,
    @Nullable Double cruiseKt) {
  public static final AircraftType UNKNOWN = new AircraftType(null, null, null, null);

  /**
   * This type with a class or mass given from elsewhere, which wins. A mass given alone also
   * decides whether an aeroplane is light.
   */
  public AircraftType with(@Nullable AircraftClass givenClass, @Nullable Double givenMtowKg) {
    AircraftClass result = givenClass != null ? givenClass : aircraftClass;
    if (givenClass == null && givenMtowKg != null && (result == null || result.isModelled())) {
      if (givenMtowKg < AircraftClass.LIGHT_BELOW_KG) {
        result = AircraftClass.LIGHT;
      } else if (result == AircraftClass.LIGHT) {
        result = null;
      }
    }
    return new AircraftType(result, givenMtowKg != null ? givenMtowKg : mtowKg, size, cruiseKt);
  }
}
