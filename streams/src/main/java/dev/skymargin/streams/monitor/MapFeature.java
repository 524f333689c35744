package dev.skymargin.streams.monitor;

import dev.skymargin.models.geo.GeoPoint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One thing on a site's map.
 *
 * @param role what it is, such as runway or zone
 * @param properties in a fixed order; numbers, text or null
 */
public record MapFeature(
    String role,
    String name,
    Shape shape,
    List<GeoPoint> points,
    Map<String, @Nullable Object> properties) {

  /** How the points join. A polygon's ring is not closed. */
  public enum Shape {
    POINT,
    LINE,
    POLYGON
  }

  public static MapFeature of(String role, String name, Shape shape, List<GeoPoint> points) {
    return new MapFeature(role, name, shape, points, Map.of());
  }

  public MapFeature with(String key, @Nullable Object value) {
    Map<String, @Nullable Object> more = new LinkedHashMap<>(properties);
    more.put(key, value);
    return new MapFeature(role, name, shape, points, more);
  }
}
