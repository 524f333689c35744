package dev.skymargin.models.airfields;

import dev.skymargin.models.geo.GeoPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A place where aircraft take off and land.
 *
 * @param ident unique in the table, and mostly its ICAO code where it has one
 * @param town empty if it is not known
 * @param country its ISO 3166 code
 * @param runways helipads and closed runways among them. Many small airfields have none listed
 */
public record Airfield(
    String ident,
    @Nullable String icao,
    @Nullable String iata,
    Kind kind,
    String name,
    String town,
    String country,
    GeoPoint place,
    @Nullable Double elevationFt,
    List<Runway> runways) {

  /** The largest first. */
  public enum Kind {
    LARGE_AIRPORT,
    MEDIUM_AIRPORT,
    SMALL_AIRPORT,
    SEAPLANE_BASE,
    BALLOONPORT,
    HELIPORT
  }

  /** {@code low} is the end with the lower number. */
  public record Runway(End low, End high, @Nullable Double lengthFt, boolean closed) {}

  /**
   * One end of a runway.
   *
   * @param name such as 08R, in capitals, digits and hyphens. Empty if it has none
   * @param place of the end of the pavement, from which the threshold is displaced
   */
  public record End(
      String name, @Nullable GeoPoint place, @Nullable Double elevationFt, double displacedFt) {}

  /** The code that people know it by. */
  public String code() {
    return icao != null ? icao : ident;
  }

  /** Such as "London Gatwick Airport (EGKK)". */
  public String title() {
    return name + " (" + code() + ")";
  }
}
