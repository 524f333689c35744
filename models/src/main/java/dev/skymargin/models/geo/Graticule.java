package dev.skymargin.models.geo;

/**
 * Latitude and longitude as a map, true to scale at one place. A grid in degrees stays a grid on
 * it, however large.
 */
public final class Graticule implements FlatMap {
  private final GeoPoint centre;
  private final double eastM;
  private final double northM;

  public Graticule(GeoPoint centre) {
    this.centre = centre;
    eastM = metresPerDegreeEast(centre.lat());
    northM = metresPerDegreeNorth(centre.lat());
  }

  public static double metresPerDegreeEast(double lat) {
    return StrictMath.toRadians(Plane.EQUATOR_M)
        * StrictMath.cos(StrictMath.toRadians(lat))
        / flattening(lat);
  }

  public static double metresPerDegreeNorth(double lat) {
    double flattening = flattening(lat);
    return StrictMath.toRadians(Plane.EQUATOR_M)
        * (1 - Plane.ECCENTRICITY_SQUARED)
        / (flattening * flattening * flattening);
  }

  @Override
  public Spot spot(GeoPoint place) {
    double eastDeg = place.lon() - centre.lon();
    // The remainder is slow, and changes nothing within half a turn.
    return new Spot(
        eastM * (StrictMath.abs(eastDeg) < 180 ? eastDeg : StrictMath.IEEEremainder(eastDeg, 360)),
        northM * (place.lat() - centre.lat()));
  }

  @Override
  public GeoPoint place(Spot spot) {
    return new GeoPoint(centre.lat() + spot.northM() / northM, centre.lon() + spot.eastM() / eastM);
  }

  @Override
  public double eastwardScale(double lat) {
    return eastM / metresPerDegreeEast(lat);
  }

  private static double flattening(double lat) {
    double sinLat = StrictMath.sin(StrictMath.toRadians(lat));
    return StrictMath.sqrt(1 - Plane.ECCENTRICITY_SQUARED * sinLat * sinLat);
  }
}
