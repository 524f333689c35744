package dev.skymargin.connectors.surveillance;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.jspecify.annotations.Nullable;

/**
 * Where a radar stands, which its plots do not say.
 *
 * @param source its system area and identification codes, as in 20/129, or null for the only radar
 */
public record Radar(double lat, double lon, double elevationFt, @Nullable String source) {
  private static final double EARTH_RADIUS_M = 6_371_000;

  public Radar {
    if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180) || (lat == 0 && lon == 0)) {
      throw new IllegalArgumentException("a radar needs its lat and lon");
    }
    source = source == null || source.isBlank() ? null : source.strip();
  }

  /** One radar, or a list of them, from JSON. */
  public static List<Radar> parseAll(String json) {
    try {
      return List.of(
          new ObjectMapper()
              .enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
              .readValue(json, Radar[].class));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e.getOriginalMessage(), e);
    }
  }

  /**
   * The place under a plot. With no altitude, the slant range is taken for the way over the ground.
   */
  GeodesicData under(double slantNm, double azimuthDeg, @Nullable Double altitudeFt) {
    double ownM = EARTH_RADIUS_M + elevationFt * 0.3048;
    double targetM = altitudeFt == null ? ownM : EARTH_RADIUS_M + altitudeFt * 0.3048;
    double slantM = slantNm * 1852;
    double chordSquared = Math.max(0, slantM * slantM - (targetM - ownM) * (targetM - ownM));
    double angle = 2 * StrictMath.asin(Math.sqrt(chordSquared / (4 * ownM * targetM)));
    return Geodesic.WGS84.Direct(lat, lon, azimuthDeg, EARTH_RADIUS_M * angle);
  }
}
