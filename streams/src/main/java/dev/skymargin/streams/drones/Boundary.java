package dev.skymargin.streams.drones;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.streams.site.Setting;
import dev.skymargin.streams.site.SiteSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The area of a region's GeoJSON boundary, which stands in the site or in a file that it names. */
final class Boundary {
  private final Setting setting;

  private Boundary(Setting setting) {
    this.setting = setting;
  }

  static double areaKm2(Setting setting, SiteSource source) {
    JsonNode json;
    try {
      json =
          setting.isMap()
              ? setting.toJson()
              : new ObjectMapper().readTree(source.fileNamedBy(setting));
    } catch (IOException e) {
      throw setting.error(
          setting.text()
              + " is not GeoJSON: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
    double areaKm2 = new Boundary(setting).areaM2(json) / 1e6;
    if (areaKm2 < 0.01) {
      throw setting.error("encloses less than 0.01 km²");
    }
    return areaKm2;
  }

  private double areaM2(JsonNode json) {
    return switch (json.path("type").asText()) {
      case "FeatureCollection" -> sum(json.path("features"), this::areaM2);
      case "GeometryCollection" -> sum(json.path("geometries"), this::areaM2);
      case "Feature" -> areaM2(json.path("geometry"));
      case "MultiPolygon" -> sum(json.path("coordinates"), this::polygonM2);
      case "Polygon" -> polygonM2(json.path("coordinates"));
      default ->
          throw setting.error(
              "expected a GeoJSON Polygon or MultiPolygon, not '"
                  + json.path("type").asText()
                  + "'");
    };
  }

  /** The first ring, less the others, which are holes in it. */
  private double polygonM2(JsonNode rings) {
    double areaM2 = ringM2(rings.path(0));
    for (int i = 1; i < rings.size(); i++) {
      areaM2 -= ringM2(rings.path(i));
    }
    return areaM2;
  }

  private double ringM2(JsonNode ring) {
    List<GeoPoint> corners = new ArrayList<>();
    for (JsonNode corner : ring) {
      double lon = corner.path(0).asDouble(Double.NaN);
      double lat = corner.path(1).asDouble(Double.NaN);
      if (!(StrictMath.abs(lat) <= 90 && StrictMath.abs(lon) <= 360)) {
        throw setting.error(
            "a corner is not [longitude, latitude] in degrees; is the file projected, or are the"
                + " two swapped?");
      }
      corners.add(new GeoPoint(lat, lon));
    }
    if (corners.size() < 3) {
      throw setting.error("a ring needs at least 3 corners");
    }
    return GeoPoint.areaM2(corners);
  }

  private static double sum(JsonNode items, ToDoubleFunction<JsonNode> areaM2) {
    double sum = 0;
    for (JsonNode item : items) {
      sum += areaM2.applyAsDouble(item);
    }
    return sum;
  }
}
