package dev.skymargin.engine.site;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.geo.GeoPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/**
 * A part of the map: polygons with holes, whose sides are straight in latitude and longitude.
 * Immutable.
 */
public final class Area {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  /** So that it fits in one Kafka record. */
  private static final int MOST_PACKED_CORNERS = 20_000;

  /** Each is an outer ring, then its holes. */
  private final List<List<List<GeoPoint>>> polygons;

  /** Longitudes are taken from this one, so that an area may lie across the antimeridian. */
  private final double firstLon;

  private final Geometry geometry;
  private final List<IndexedPointInAreaLocator> locators = new ArrayList<>();

  public Area(List<List<List<GeoPoint>>> polygons) {
    this.polygons = polygons;
    firstLon = polygons.get(0).get(0).get(0).lon();
    Polygon[] parts = polygons.stream().map(this::polygon).toArray(Polygon[]::new);
    geometry = FACTORY.createMultiPolygon(parts);
    // One each, as polygons that overlap would otherwise cancel.
    Stream.of(parts).forEach(part -> locators.add(new IndexedPointInAreaLocator(part)));
  }

  public static Area unpack(Unpacker in) {
    return new Area(
        list(in, () -> list(in, () -> list(in, () -> new GeoPoint(in.real(), in.real())))));
  }

  /** A very detailed one is thinned. */
  public Packer packInto(Packer out) {
    List<List<List<GeoPoint>>> packed = polygons;
    for (double degrees = 1e-5;
        cornersOf(packed).size() > MOST_PACKED_CORNERS && degrees < 1;
        degrees *= 2) {
      packed = polygonsOf(DouglasPeuckerSimplifier.simplify(geometry, degrees), this::place);
    }
    out.whole(packed.size());
    for (List<List<GeoPoint>> rings : packed) {
      out.whole(rings.size());
      for (List<GeoPoint> ring : rings) {
        out.whole(ring.size());
        ring.forEach(corner -> out.real(corner.lat()).real(corner.lon()));
      }
    }
    return out;
  }

  public List<List<List<GeoPoint>>> polygons() {
    return polygons;
  }

  public List<GeoPoint> corners() {
    return cornersOf(polygons);
  }

  public boolean holds(GeoPoint place) {
    Coordinate point = coordinate(place);
    for (int i = 0; i < locators.size(); i++) {
      if (geometry.getGeometryN(i).getEnvelopeInternal().contains(point)
          && locators.get(i).locate(point) != Location.EXTERIOR) {
        return true;
      }
    }
    return false;
  }

  /** With the ground that its polygons share only once. Null if they enclose none. */
  public @Nullable Area merged() {
    if (geometry.isValid()) {
      return this;
    }
    List<List<List<GeoPoint>>> merged = polygonsOf(GeometryFixer.fix(geometry), this::place);
    return merged.isEmpty() ? null : new Area(merged);
  }

  /** A test of whether its edge passes through a box, for one thread. */
  public Predicate<Box> edgeCrosses() {
    PreparedGeometry edge = PreparedGeometryFactory.prepare(geometry.getBoundary());
    return box ->
        edge.intersects(
            FACTORY.toGeometry(
                new Envelope(
                    coordinate(new GeoPoint(box.south(), box.west())),
                    coordinate(new GeoPoint(box.north(), box.east())))));
  }

  /** The places inside it, of a lattice with so many along each side of its bounds. */
  public List<GeoPoint> sample(int along) {
    Envelope bounds = geometry.getEnvelopeInternal();
    return IntStream.range(0, along * along)
        .mapToObj(
            i ->
                place(
                    new Coordinate(
                        bounds.getMinX() + bounds.getWidth() * (i % along + 0.5) / along,
                        bounds.getMinY()
                            + bounds.getHeight() * (Math.floorDiv(i, along) + 0.5) / along)))
        .filter(this::holds)
        .toList();
  }

  /** With geodesic sides, on WGS 84. */
  public double areaM2() {
    double areaM2 = 0;
    for (List<List<GeoPoint>> rings : polygons) {
      double polygonM2 = GeoPoint.areaM2(rings.get(0));
      for (List<GeoPoint> hole : rings.subList(1, rings.size())) {
        polygonM2 -= GeoPoint.areaM2(hole);
      }
      areaM2 += polygonM2;
    }
    return areaM2;
  }

  private Polygon polygon(List<List<GeoPoint>> rings) {
    Polygon polygon =
        FACTORY.createPolygon(
            ring(rings.get(0)), rings.stream().skip(1).map(this::ring).toArray(LinearRing[]::new));
    // JTS caches this on first use, which must not happen on two threads.
    polygon.getEnvelopeInternal();
    return polygon;
  }

  private LinearRing ring(List<GeoPoint> corners) {
    return FACTORY.createLinearRing(
        Stream.concat(corners.stream(), Stream.of(corners.get(0)))
            .map(this::coordinate)
            .toArray(Coordinate[]::new));
  }

  private GeoPoint place(Coordinate point) {
    return new GeoPoint(point.y, Box.wrapped(point.x + firstLon));
  }

  private Coordinate coordinate(GeoPoint place) {
    return new Coordinate(Box.wrapped(place.lon() - firstLon), place.lat());
  }

  /** Each is an outer ring and then its holes, none closed. */
  public static List<List<List<GeoPoint>>> polygonsOf(
      Geometry thinned, Function<Coordinate, GeoPoint> place) {
    List<List<List<GeoPoint>>> found = new ArrayList<>();
    for (int i = 0; i < thinned.getNumGeometries(); i++) {
      if (thinned.getGeometryN(i) instanceof Polygon polygon && !polygon.isEmpty()) {
        found.add(
            Stream.concat(
                    Stream.of(polygon.getExteriorRing()),
                    IntStream.range(0, polygon.getNumInteriorRing())
                        .mapToObj(polygon::getInteriorRingN))
                .map(ring -> Stream.of(ring.getCoordinates()).skip(1).map(place).toList())
                .toList());
      }
    }
    return found;
  }

  private static List<GeoPoint> cornersOf(List<List<List<GeoPoint>>> polygons) {
    return polygons.stream().flatMap(List::stream).flatMap(List::stream).toList();
  }

  private static <T> List<T> list(Unpacker in, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (long left = in.whole(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }
}
