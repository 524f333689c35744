package dev.skymargin.engine.maps;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Oddity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads GeoJSON polygons that stand in a site, or GeoJSON or KML in a file that it names. */
public final class AreaReader {
  private final Setting setting;
  private final List<List<List<GeoPoint>>> polygons = new ArrayList<>();

  /** A layer may have pins and lines beside its polygons. */
  private final boolean skipsMarks;

  private AreaReader(Setting setting, boolean skipsMarks) {
    this.setting = setting;
    this.skipsMarks = skipsMarks;
  }

  public static Area read(Setting setting, SiteSource source, Oddities oddities) {
    return MapFiles.openingIfStored(
        setting, source, oddities, files -> area(setting, files, oddities));
  }

  private static Area area(Setting setting, SiteSource source, Oddities oddities) {
    boolean gis = !source.rules().old().readMapsPlainly();
    JsonNode json;
    if (setting.isMap()) {
      json = setting.toJson();
    } else {
      String text = MapFiles.read(setting, source, null).text().stripLeading();
      json =
          text.startsWith("<")
              ? shown(setting, Kml.read(setting, text, gis), oddities)
              : parse(setting, text);
    }
    Area drawn = of(setting, json, gis);
    Area area = gis ? drawn.merged() : drawn;
    if (area == null || area.areaM2() < 1e4) {
      throw setting.error("encloses less than 0.01 km²");
    }
    if (area.areaM2() < 0.999 * drawn.areaM2()) {
      oddities.note(
          Oddity.Harmless.READ_SO,
          (setting.isMap() ? "an area" : setting.text())
              + " has polygons that overlap, and the ground that they share counts once");
    }
    return area;
  }

  /** Google Earth saves a whole drawing as hidden if its box was not ticked. */
  private static JsonNode shown(Setting file, Kml.Drawing drawing, Oddities oddities) {
    int hidden = drawing.hidden().path("coordinates").size();
    if (drawing.hasLinks()) {
      throw file.error(
          file.text()
              + " links to a layer that is not in it; name the layer's own file, or save both as"
              + " one KMZ");
    }
    if (drawing.shown().path("coordinates").isEmpty()) {
      if (hidden > 1) {
        throw file.error(
            file.text()
                + " has "
                + hidden
                + " polygons, and none is visible; switch on those that count");
      }
      return drawing.hidden();
    }
    if (hidden > 0) {
      oddities.note(
          Oddity.Harmless.READ_SO,
          file.text()
              + " is read as it shows, without "
              + (hidden == 1 ? "1 polygon that is" : hidden + " polygons that are")
              + " not visible");
    }
    return drawing.shown();
  }

  /** {@code text} is that of the file which {@code setting} names. */
  static JsonNode parse(Setting setting, String text) {

    try {
      return new ObjectMapper().readTree(text);
    } catch (IOException e) {
      throw setting.error(
          setting.text()
              + " is not GeoJSON: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  static Area of(Setting setting, JsonNode json, boolean skipsMarks) {
    AreaReader reader = new AreaReader(setting, skipsMarks);
    reader.add(json);
    if (reader.polygons.isEmpty()) {
      throw setting.error("has no polygon");
    }
    return new Area(reader.polygons);
  }

  private void add(JsonNode json) {
    if (skipsMarks
        && (json.isNull() || json.path("type").asText().matches("(Multi)?(Point|LineString)"))) {
      return;
    }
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
