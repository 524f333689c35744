package dev.skymargin.app.output;

import dev.skymargin.streams.monitor.MapFeature;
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

  private record FeatureCollection(String type, List<Feature> features) {}

  private GeoJson() {}

  public static Object collection(List<MapFeature> features) {
    return new FeatureCollection(
        "FeatureCollection", features.stream().map(GeoJson::feature).toList());
  }

  private static Feature feature(MapFeature feature) {
    Map<String, @Nullable Object> properties = new LinkedHashMap<>();
    properties.put("role", feature.role());
    properties.put("name", feature.name());
    properties.putAll(feature.properties());
    List<List<Double>> positions =
        feature.points().stream().map(point -> List.of(point.lon(), point.lat())).toList();
    return new Feature(
        "Feature",
        switch (feature.shape()) {
          case POINT -> new Geometry("Point", positions.get(0));
          case LINE -> new Geometry("LineString", positions);
          case POLYGON ->
              new Geometry(
                  "Polygon",
                  List.of(Stream.concat(positions.stream(), Stream.of(positions.get(0))).toList()));
        },
        properties);
  }
}
