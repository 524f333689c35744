package dev.skymargin.engine.site;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.models.geo.GeoPoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads GeoJSON polygons that stand in a site, or GeoJSON or KML in a file that it names. */
public final class AreaReader {
  private final Setting setting;
  private final List<List<List<GeoPoint>>> polygons = new ArrayList<>();

  private AreaReader(Setting setting) {
    this.setting = setting;
  }

  public static Area read(Setting setting, SiteSource source) {
    Area area =
        of(
            setting,
            setting.isMap()
                ? setting.toJson()
                : parse(setting, MapFiles.text(setting, source, null)));
    if (area.areaM2() < 1e4) {
      throw setting.error("encloses less than 0.01 km²");
    }
    return area;
  }

  /** {@code text} is that of the file which {@code setting} names. */
  static JsonNode parse(Setting setting, String text) {
    if (text.startsWith("<")) {
      return Kml.polygons(setting, text);
    }
    try {
      return new ObjectMapper().readTree(text);
    } catch (IOException e) {
      throw setting.error(
          setting.text()
              + " is not GeoJSON: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  static Area of(Setting setting, JsonNode json) {
    AreaReader reader = new AreaReader(setting);
    reader.add(json);
    if (reader.polygons.isEmpty()) {
      throw setting.error("has no polygon");
    }
    return new Area(reader.polygons);
  }

  private void add(JsonNode json) {
    switch (json.path("type").asText()) {
      case "FeatureCollection" -> json.path("features").forEach(this::add);
      case "GeometryCollection" -> json.path("geometries").forEach(this::add);
      case "Feature" -> add(json.path("geometry"));
      case "MultiPolygon" -> json.path("coordinates").forEach(this::addPolygon);
      case "Polygon" -> addPolygon(json.path("coordinates"));
      default ->
          throw setting.error(
              "expected a GeoJSON Polygon or MultiPolygon, not '"
                  + json.path("type").asText()
                  + "'");
    }
  }

  private void addPolygon(JsonNode rings) {
    polygons.add(
        IntStream.range(0, StrictMath.max(1, rings.size()))
            .mapToObj(i -> ring(rings.path(i)))
            .toList());
  }

  private List<GeoPoint> ring(JsonNode ring) {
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
    return corners;
  }
}
