package dev.skymargin.engine.maps;

import dev.skymargin.models.geo.GeoPoint;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;

/**
 * A GeoTIFF's own coordinates to WGS 84, and back. Proj4J computes with {@link Math}, so this
 * serves only before the journal.
 */
final class Projection {
  // Tags and keys, from OGC GeoTIFF 1.1.
  private static final int KEY_TEXTS = 34737;
  private static final int MODEL_KEY = 1024;
  private static final int GEOGRAPHIC_KEY = 2048;
  private static final int ANGLE_UNIT_KEY = 2054;
  private static final int PROJECTED_KEY = 3072;
  private static final int GEOGRAPHIC = 2;
  private static final int USER_DEFINED = 32767;
  private static final int FIRST_ESRI_CODE = 53000;

  /** None, WGS 84, and ETRS89 and NAD83, which are within 2 m of it. */
  private static final List<Integer> AS_WGS_84 = List.of(0, USER_DEFINED, 4326, 4258, 4269);

  /** EPSG's radian, minute, second, grad and gon. */
  private static final List<Integer> NOT_DEGREES = List.of(9101, 9103, 9104, 9105, 9106);

  private static final double WGS_84_RADIUS_M = 6_378_137;
  private static final String CONVERT =
      "; convert it with gdalwarp -t_srs EPSG:4326 -r sum, or -r average for densities";
  private static final String LAT_LON = "+proj=longlat +datum=WGS84";

  private final CoordinateTransform toWgs84;
  private final CoordinateTransform fromWgs84;

  private Projection(CoordinateReferenceSystem own) {
    CoordinateReferenceSystem wgs84 = new CRSFactory().createFromParameters("WGS 84", LAT_LON);
    toWgs84 = new CoordinateTransformFactory().createTransform(own, wgs84);
    fromWgs84 = new CoordinateTransformFactory().createTransform(wgs84, own);
  }

  /** Null if its coordinates are degrees on WGS 84 already. */
  static @Nullable Projection of(Tiff tiff) throws Tiff.Unsupported {
    boolean inDegrees = tiff.geoKey(MODEL_KEY) == GEOGRAPHIC || tiff.geoKey(MODEL_KEY) == 0;
    int code = tiff.geoKey(inDegrees ? GEOGRAPHIC_KEY : PROJECTED_KEY);
    if (inDegrees && NOT_DEGREES.contains(tiff.geoKey(ANGLE_UNIT_KEY))) {
      throw new Tiff.Unsupported("its angles are not in degrees" + CONVERT);
    }
    if (inDegrees && AS_WGS_84.contains(code)) {
      return null;
    }
    String text = tiff.text(KEY_TEXTS);
    try {
      return new Projection(
          text.contains("Mollweide")
              ? mollweide(text)
              : new CRSFactory()
                  .createFromName((code < FIRST_ESRI_CODE ? "EPSG:" : "ESRI:") + code));
    } catch (Proj4jException e) {
      if (inDegrees) {
        // A datum that is too new for the table is within metres of WGS 84.
        return null;
      }
      throw new Tiff.Unsupported("its projection has no EPSG code that is known" + CONVERT);
    }
  }

  /** GeoTIFF has no code for Mollweide, so GHSL and GDAL describe it in ESRI's words. */
  private static CoordinateReferenceSystem mollweide(String text) {
    // It is a projection of a sphere, so another radius is the same as another unit of length.
    double radiusM = number(text, "SPHEROID\\[\"[^\"]*", WGS_84_RADIUS_M);
    double unitM = number(text, "PROJECTION.*UNIT\\[\"[^\"]*", 1) * WGS_84_RADIUS_M / radiusM;
    return new CRSFactory()
        .createFromParameters(
            "Mollweide",
            String.format(
                Locale.ROOT,
                "+proj=moll +ellps=WGS84 +to_meter=%.12f +lon_0=%.9f +x_0=%.4f +y_0=%.4f",
                unitM,
                number(text, "Central_Meridian", 0),
                number(text, "False_Easting", 0) * unitM,
                number(text, "False_Northing", 0) * unitM));
  }

  /** The number after a quoted name. */
  private static double number(String text, String name, double absent) {
    Matcher value = Pattern.compile("(?i)" + name + "\", ?(-?\\d+\\.?\\d*)").matcher(text);
    return value.find() ? Double.parseDouble(value.group(1)) : absent;
  }

  /** Null beyond the edge of the projection's world, from where no place leads back. */
  @Nullable GeoPoint place(Coordinate own, double tolerance) {
    Coordinate degrees = apply(toWgs84, own);
    Coordinate back = degrees == null ? null : apply(fromWgs84, degrees);
    return degrees != null && back != null && back.distance(own) < tolerance
        ? new GeoPoint(degrees.y, degrees.x)
        : null;
  }

  /** Null if the projection does not reach the place. */
  @Nullable Coordinate own(GeoPoint place) {
    return apply(fromWgs84, new Coordinate(place.lon(), place.lat()));
  }

  private static @Nullable Coordinate apply(CoordinateTransform transform, Coordinate from) {
    try {
      ProjCoordinate to =
          transform.transform(new ProjCoordinate(from.x, from.y), new ProjCoordinate());
      return to.hasValidXandYOrdinates() ? new Coordinate(to.x, to.y) : null;
    } catch (Proj4jException | IllegalStateException e) {
      return null;
    }
  }
}
