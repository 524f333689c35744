package dev.skymargin.engine.site;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Outlook;
import java.nio.ByteBuffer;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/** Latitudes and longitudes, in degrees. West is the greater where it holds the antimeridian. */
public record Box(double south, double north, double west, double east) {
  /** Less than any degree of latitude, so that a margin is never too small. */
  private static final double METRES_PER_DEGREE = 110_000;

  public static Box of(Outlook outlook) {
    return new Box(outlook.getSouth(), outlook.getNorth(), outlook.getWest(), outlook.getEast());
  }

  /** Holds all within a margin of some places, which span less than half the globe. */
  public static Box around(List<GeoPoint> places, double marginM) {
    double firstLon = places.get(0).lon();
    Envelope span = new Envelope();
    places.forEach(place -> span.expandToInclude(wrapped(place.lon() - firstLon), place.lat()));
    double south = StrictMath.max(-90, span.getMinY() - marginM / METRES_PER_DEGREE);
    double north = StrictMath.min(90, span.getMaxY() + marginM / METRES_PER_DEGREE);
    double marginLon =
        marginM
            / METRES_PER_DEGREE
            / StrictMath.cos(StrictMath.toRadians(StrictMath.max(-south, north)));
    return span.getWidth() + 2 * marginLon >= 180
        ? new Box(south, north, -180, 180)
        : new Box(
            south,
            north,
            wrapped(firstLon + span.getMinX() - marginLon),
            wrapped(firstLon + span.getMaxX() + marginLon));
  }

  /** The same angle, from −180 to 180. */
  public static double wrapped(double degrees) {
    return degrees - 360 * StrictMath.rint(degrees / 360);
  }

  public boolean holds(double lat, double lon) {
    return lat >= south
        && lat <= north
        && (west <= east ? lon >= west && lon <= east : lon >= west || lon <= east);
  }

  public Outlook outlook(Packer geometry) {
    return new Outlook(south, north, west, east, ByteBuffer.wrap(geometry.toBytes()));
  }
}
