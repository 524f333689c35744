package dev.skymargin.engine.kind;

import dev.skymargin.models.geo.GeoPoint;
import java.util.List;
import java.util.Map;

/**
 * One quantity over a site's ground, as one window's traffic gives it. It is computed when it is
 * asked for.
 */
public interface Layer {
  /** What a layer is called in options and in words, and the unit of its levels. */
  record About(String name, String title, String unit) {}

  /** Runways, points, routes and the like. They cost nothing. */
  List<MapFeature> ground();

  /** The people of one square, for a picture of where they are. */
  record Block(double lat, double lon, double sideM, double people) {}

  /** The people nearby, in a few thousand squares at most. */
  default List<Block> people() {
    return List.of();
  }

  /** The lowest level first. */
  default List<MapFeature> contours() {
    return List.of();
  }

  /** All that the contours rest on, apart from the site's settings. */
  default List<Double> inputs() {
    return List.of();
  }

  /** The value at a place, by where it comes from. Empty when it is not known. */
  default Map<String, Double> partsAt(GeoPoint place) {
    return Map.of();
  }
}
