package dev.skymargin.models.geo;

import java.util.List;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.PolygonArea;

/**
 * A place on WGS 84, in degrees.
 *
 * <p>GeographicLib computes with {@link Math}, whose last bit may differ between machines. Lengths
 * are rounded to the millimetre and areas to 100 m², far above that noise, so that a replay
 * elsewhere gets the same bits.
 */
public record GeoPoint(double lat, double lon) {
  /** A place in a plane about an origin: along a direction, and to the right of it. */
  public record Offset(double alongM, double acrossM) {}

  public double distanceM(GeoPoint other) {
    return toMillimetre(geodesicTo(other).s12);
  }

  /**
   * Where {@code place} lies from here, facing {@code ahead}. Distance and bearing from here are
   * true.
   */
  public Offset offsetOf(GeoPoint place, GeoPoint ahead) {
    GeodesicData toPlace = geodesicTo(place);
    double angle = StrictMath.toRadians(toPlace.azi1 - geodesicTo(ahead).azi1);
    return new Offset(
        toMillimetre(toPlace.s12 * StrictMath.cos(angle)),
        toMillimetre(toPlace.s12 * StrictMath.sin(angle)));
  }

  /** The reverse of {@link #offsetOf}. For maps: it is not rounded, so no figure may rest on it. */
  public GeoPoint at(Offset offset, GeoPoint ahead) {
    GeodesicData place =
        Geodesic.WGS84.Direct(
            lat,
            lon,
            geodesicTo(ahead).azi1
                + StrictMath.toDegrees(StrictMath.atan2(offset.acrossM, offset.alongM)),
            StrictMath.hypot(offset.alongM, offset.acrossM));
    return new GeoPoint(place.lat2, place.lon2);
  }

  /** The area inside a ring with geodesic sides, whichever way it winds. */
  public static double areaM2(List<GeoPoint> ring) {
    PolygonArea polygon = new PolygonArea(Geodesic.WGS84, false);
    ring.forEach(corner -> polygon.AddPoint(corner.lat, corner.lon));
    return StrictMath.rint(StrictMath.abs(polygon.Compute(false, true).area) / 100) * 100;
  }

  private GeodesicData geodesicTo(GeoPoint other) {
    return Geodesic.WGS84.Inverse(lat, lon, other.lat, other.lon);
  }

  private static double toMillimetre(double metres) {
    // Adding 0 turns -0 into 0.
    return StrictMath.rint(metres * 1000) / 1000 + 0.0;
  }
}
