package dev.skymargin.app.output.maps;

import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A map as RFC 7946 has it, ready to be written as JSON. */
public final class GeoJson {
  private record Geometry(String type, Object coordinates) {}

  private record Feature(
      String type, Geometry geometry, Map<String, @Nullable Object> properties) {}

  /**
   * A map with no contour may be a safe one or an unknown one, so the site's status goes with it.
   */
  private record FeatureCollection(
      String type,
      String site,
      @Nullable Instant asOf,
      Status status,
      @Nullable String reason,
      String window,
      Layer.About layer,
      List<Layer.About> layers,
      List<Feature> features) {}

  private GeoJson() {}

  public static Object collection(SiteMap map, List<MapFeature> features) {
    Assessment figures = map.assessment();
    return new FeatureCollection(
        "FeatureCollection",
        map.site().id(),
        figures.getAsOf(),
        figures.getStatus(),
        figures.getReason(),
        map.window(),
        map.about(),
        map.site().scope().layers(),
        features.stream().map(GeoJson::feature).toList());
  }

  /** With nothing but the features. */
  public static Object collection(List<MapFeature> features) {
    record Bare(String type, List<Feature> features) {}
    return new Bare("FeatureCollection", features.stream().map(GeoJson::feature).toList());
  }

  private static Feature feature(MapFeature feature) {
    Map<String, @Nullable Object> properties = new LinkedHashMap<>();
    properties.put("role", feature.role());
    properties.put("name", feature.name());
    properties.putAll(feature.properties());
    return new Feature(
        "Feature",
        switch (feature.shape()) {
          case POINT -> new Geometry("Point", position(feature.points().get(0)));
          case LINE ->
              new Geometry("LineString", feature.points().stream().map(GeoJson::position).toList());
          case POLYGON -> new Geometry("Polygon", rings(feature.polygons().get(0)));
          case POLYGONS ->
              new Geometry(
                  "MultiPolygon", feature.polygons().stream().map(GeoJson::rings).toList());
        },
        properties);
  }

  private static List<List<List<Double>>> rings(List<List<GeoPoint>> polygon) {
    return polygon.stream()
        .map(
            ring ->
                Stream.concat(ring.stream(), Stream.of(ring.get(0)))
                    .map(GeoJson::position)
                    .toList())
        .toList();
  }

  /** To the millimetre. */
  private static List<Double> position(GeoPoint point) {
    return List.of(Math.rint(point.lon() * 1e8) / 1e8, Math.rint(point.lat() * 1e8) / 1e8);
  }
}
