package dev.skymargin.models.airspace;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;

/**
 * Where an aircraft is at one time. The place is the one beneath it on the ellipsoid, in metres
 * from the Earth's centre, so no distance has a seam at the antimeridian or a pole.
 *
 * @param altitudeFt pressure altitude
 */
public record Position(double timeMs, double x, double y, double z, double altitudeFt) {
  public static Position of(double timeMs, GeoPoint place, double altitudeFt) {
    double[] xyz = Plane.fromCentre(place);
    return new Position(timeMs, xyz[0], xyz[1], xyz[2], altitudeFt);
  }

  public GeoPoint place() {
    return Plane.beneath(x, y, z);
  }

  /** Over the ground. */
  public double distanceM(Position other) {
    double dx = x - other.x;
    double dy = y - other.y;
    double dz = z - other.z;
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }
}
