package dev.skymargin.streams.tracker;

import dev.skymargin.models.geo.GeoPoint;

/**
 * The plane that touches WGS 84 at one place. Within 100 km of it, lengths are true to 1 in 8,000.
 */
public final class Plane {
  private static final double EQUATOR_M = 6_378_137;
  private static final double ECCENTRICITY_SQUARED = 6.69437999014e-3;

  /** A place in the plane, or a step across it. */
  public record Spot(double eastM, double northM) {
    public Spot minus(Spot other) {
      return new Spot(eastM - other.eastM, northM - other.northM);
    }

    public double lengthM() {
      return StrictMath.sqrt(eastM * eastM + northM * northM);
    }

    /** The same direction, one metre long. */
    public Spot unit() {
      return new Spot(eastM / lengthM(), northM / lengthM());
    }

    public double along(Spot unit) {
      return eastM * unit.eastM + northM * unit.northM;
    }

    /** Positive to the right. */
    public double across(Spot unit) {
      return eastM * unit.northM - northM * unit.eastM;
    }

    /** The place that is a share of the way from here to another. */
    public Spot towards(Spot other, double share) {
      return new Spot(
          eastM + share * (other.eastM - eastM), northM + share * (other.northM - northM));
    }
  }

  private final double[] origin;
  private final double sinLat;
  private final double cosLat;
  private final double sinLon;
  private final double cosLon;

  public Plane(GeoPoint touches) {
    origin = fromCentre(touches);
    sinLat = StrictMath.sin(StrictMath.toRadians(touches.lat()));
    cosLat = StrictMath.cos(StrictMath.toRadians(touches.lat()));
    sinLon = StrictMath.sin(StrictMath.toRadians(touches.lon()));
    cosLon = StrictMath.cos(StrictMath.toRadians(touches.lon()));
  }

  public Spot spot(Fix fix) {
    return spot(fix.x(), fix.y(), fix.z());
  }

  public Spot spot(GeoPoint place) {
    double[] xyz = fromCentre(place);
    return spot(xyz[0], xyz[1], xyz[2]);
  }

  static double[] fromCentre(GeoPoint place) {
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

  private Spot spot(double x, double y, double z) {
    double dx = x - origin[0];
    double dy = y - origin[1];
    return new Spot(
        cosLon * dy - sinLon * dx, cosLat * (z - origin[2]) - sinLat * (cosLon * dx + sinLon * dy));
  }
}
