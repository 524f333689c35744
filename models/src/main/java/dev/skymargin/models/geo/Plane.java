package dev.skymargin.models.geo;

/**
 * The plane that touches WGS 84 at one place. Within 100 km of it, lengths are true to 1 in 8,000.
 */
public final class Plane implements FlatMap {
  static final double EQUATOR_M = 6_378_137;
  static final double ECCENTRICITY_SQUARED = 6.69437999014e-3;

  private final GeoPoint touches;
  private final double[] origin;
  private final double sinLat;
  private final double cosLat;
  private final double sinLon;
  private final double cosLon;

  public Plane(GeoPoint touches) {
    this.touches = touches;
    origin = fromCentre(touches);
    sinLat = StrictMath.sin(StrictMath.toRadians(touches.lat()));
    cosLat = StrictMath.cos(StrictMath.toRadians(touches.lat()));
    sinLon = StrictMath.sin(StrictMath.toRadians(touches.lon()));
    cosLon = StrictMath.cos(StrictMath.toRadians(touches.lon()));
  }

  /** A place's x, y and z, in metres from the Earth's centre. */
  public static double[] fromCentre(GeoPoint place) {
    double sinLat = StrictMath.sin(StrictMath.toRadians(place.lat()));
    double normalM = EQUATOR_M / StrictMath.sqrt(1 - ECCENTRICITY_SQUARED * sinLat * sinLat);
    double fromAxisM = normalM * StrictMath.sqrt(1 - sinLat * sinLat);
    double lon = StrictMath.toRadians(place.lon());
    return new double[] {
      fromAxisM * StrictMath.cos(lon),
      fromAxisM * StrictMath.sin(lon),
      normalM * (1 - ECCENTRICITY_SQUARED) * sinLat
    };
  }

  /** The reverse of {@link #fromCentre}, for a point within some kilometres of the ground. */
  public static GeoPoint beneath(double x, double y, double z) {
    return new GeoPoint(
        StrictMath.toDegrees(
            StrictMath.atan2(z, (1 - ECCENTRICITY_SQUARED) * StrictMath.sqrt(x * x + y * y))),
        StrictMath.toDegrees(StrictMath.atan2(y, x)));
  }

  @Override
  public Spot spot(GeoPoint place) {
    double[] xyz = fromCentre(place);
    return spot(xyz[0], xyz[1], xyz[2]);
  }

  /** The same for a place from {@link #fromCentre}. */
  public Spot spot(double x, double y, double z) {
    double dx = x - origin[0];
    double dy = y - origin[1];
    return new Spot(
        cosLon * dy - sinLon * dx, cosLat * (z - origin[2]) - sinLat * (cosLon * dx + sinLon * dy));
  }

  /** Longitudes run on past ±180, so that a shape across the antimeridian stays whole. */
  @Override
  public GeoPoint place(Spot spot) {
    // The ground falls away under the plane by this much.
    double upM = -(spot.eastM() * spot.eastM() + spot.northM() * spot.northM()) / (2 * EQUATOR_M);
    double fromAxisM =
        cosLon * origin[0] + sinLon * origin[1] - sinLat * spot.northM() + cosLat * upM;
    double z = origin[2] + cosLat * spot.northM() + sinLat * upM;
    return new GeoPoint(
        StrictMath.toDegrees(
            StrictMath.atan2(
                z, (1 - ECCENTRICITY_SQUARED) * StrictMath.hypot(fromAxisM, spot.eastM()))),
        touches.lon() + StrictMath.toDegrees(StrictMath.atan2(spot.eastM(), fromAxisM)));
  }

  @Override
  public double eastwardScale(double lat) {
    return 1;
  }
}
