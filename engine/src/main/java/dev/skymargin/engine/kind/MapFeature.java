package dev.skymargin.engine.kind;

import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.FlatMap;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.schemas.Figure;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;

/**
 * One thing on a site's map.
 *
 * @param role what it is, such as runway or zone
 * @param polygons each an outer ring and then its holes, none closed. A point or a line is the one
 *     ring of one
 * @param properties in a fixed order; numbers, text or null
 */
public record MapFeature(
    String role,
    String name,
    Shape shape,
    List<List<List<GeoPoint>>> polygons,
    Map<String, @Nullable Object> properties) {

  private static final double THINNED_TO_M = 0.25;

  /** How the points join. */
  public enum Shape {
    POINT,
    LINE,
    POLYGON,
    POLYGONS
  }

  public static MapFeature of(String role, String name, Shape shape, List<GeoPoint> points) {
    return new MapFeature(role, name, shape, List.of(List.of(points)), Map.of());
  }

  /** All within a distance of a path. It has no polygon if that is 0. */
  public static MapFeature around(
      String role, String name, List<GeoPoint> path, double widthM, FlatMap map) {
    return aroundAll(role, name, List.of(path), widthM, map);
  }

  /** The same for several paths. */
  public static MapFeature aroundAll(
      String role, String name, List<List<GeoPoint>> paths, double widthM, FlatMap map) {
    GeometryFactory factory = new GeometryFactory();
    Geometry strip =
        factory
            .buildGeometry(
                paths.stream()
                    .map(
                        path ->
                            factory.createLineString(
                                path.stream()
                                    .map(map::spot)
                                    .map(spot -> new Coordinate(spot.eastM(), spot.northM()))
                                    .toArray(Coordinate[]::new)))
                    .toList())
            .buffer(widthM)
            .norm()
            .reverse();
    return new MapFeature(
            role,
            name,
            Shape.POLYGONS,
            Area.polygonsOf(strip, corner -> map.place(new Spot(corner.x, corner.y))),
            Map.of())
        .with("widthM", widthM);
  }

  /** Those that enclose anything, the lowest level first, so that it is drawn underneath. */
  public static List<MapFeature> contours(List<Contour> contours, FlatMap map, String unit) {
    return contours.stream()
        .filter(contour -> !contour.rings().isEmpty())
        .sorted(Comparator.comparingDouble(Contour::level))
        .map(
            contour ->
                new MapFeature(
                        "contour",
                        Decimals.scientific(contour.level()),
                        Shape.POLYGONS,
                        thinned(contour, map),
                        Map.of())
                    .with("level", contour.level())
                    .with("unit", unit)
                    .with("areaKm2", contour.areaM2() / 1e6))
        .toList();
  }

  /** Without the corners that nobody could see, and still valid. */
  private static List<List<List<GeoPoint>>> thinned(Contour contour, FlatMap map) {
    GeometryFactory factory = new GeometryFactory();
    Function<List<Spot>, LinearRing> closed =
        ring ->
            factory.createLinearRing(
                Stream.concat(ring.stream(), Stream.of(ring.get(0)))
                    .map(spot -> new Coordinate(spot.eastM(), spot.northM()))
                    .toArray(Coordinate[]::new));
    Geometry thin =
        TopologyPreservingSimplifier.simplify(
            factory.createMultiPolygon(
                contour.polygons().stream()
                    .map(
                        rings ->
                            factory.createPolygon(
                                closed.apply(rings.get(0)),
                                rings.stream().skip(1).map(closed).toArray(LinearRing[]::new)))
                    .toArray(Polygon[]::new)),
            THINNED_TO_M);
    return Area.polygonsOf(thin, corner -> map.place(new Spot(corner.x, corner.y)));
  }

  /** The first ring. */
  public List<GeoPoint> points() {
    return polygons.get(0).get(0);
  }

  public MapFeature with(String key, @Nullable Object value) {
    Map<String, @Nullable Object> more = new LinkedHashMap<>(properties);
    more.put(key, value);
    return new MapFeature(role, name, shape, polygons, more);
  }

  /** With a figure's value, limit and status, which are null if it is. */
  public MapFeature judged(@Nullable Figure figure) {
    return with("value", figure == null ? null : figure.getValue())
        .with("limit", figure == null ? null : figure.getLimit())
        .with("status", figure == null ? null : figure.getStatus());
  }
}
