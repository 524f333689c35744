package dev.skymargin.engine.maps;

import dev.skymargin.models.geo.GeoPoint;
import java.util.List;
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
  private static final int PROJECTED_KEY = 3072;
  private static final int GEOGRAPHIC = 2;
  private static final int USER_DEFINED = 32767;
  private static final int FIRST_ESRI_CODE = 53000;

  /** None, WGS 84, and ETRS89 and NAD83, which are within 2 m of it. */
  private static final List<Integer> AS_WGS_84 = List.of(0, USER_DEFINED, 4326, 4258, 4269);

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
    if (inDegrees && AS_WGS_84.contains(code)) {
      return null;
    }
    String text = tiff.text(KEY_TEXTS);
    try {
      // GeoTIFF has no code for Mollweide, so GHSL and GDAL describe it in ESRI's words.
      return new Projection(
          text.contains("Mollweide")
              ? new CRSFactory()
                  .createFromParameters(
                      "Mollweide",
                      "+proj=moll +ellps=WGS84 +lon_0="
                          + parameter(text, "Central_Meridian")
                          + " +x_0="
                          + parameter(text, "False_Easting")
                          + " +y_0="
                          + parameter(text, "False_Northing"))
              : new CRSFactory()
                  .createFromName((code < FIRST_ESRI_CODE ? "EPSG:" : "ESRI:") + code));
    } catch (Proj4jException e) {
      if (inDegrees) {
        // A datum that is too new for the table is within metres of WGS 84.
        return null;
      }
      throw new Tiff.Unsupported(
          "its projection has no EPSG code that is known; convert it with gdalwarp -t_srs EPSG:4326"
              + " -r sum, or -r average for densities");
    }
  }

  private static String parameter(String text, String name) {
    Matcher value = Pattern.compile("(?i)\"" + name + "\", ?(-?[\\d.]+)").matcher(text);
    return value.find() ? value.group(1) : "0";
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
