package dev.skymargin.engine.drones.figures;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.airfields.Airfields;
import dev.skymargin.models.airfields.Vicinity;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Squares;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.LowTrafficGrid;
import dev.skymargin.schemas.LowTrafficSquares;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;

/**
 * The map of where aircraft were measured below the ceiling, with the airfields and the missions.
 */
public record LowTrafficLayer(DroneRegion region, Snapshot snapshot) implements Layer {
  private static final String UNIT = "minutes a day in each km²";
  private static final int MOST_AIRFIELDS = 300;
  private static final double HELIPAD_M = 60;
  private static final GeometryFactory SHAPES = new GeometryFactory();

  public static Layer.About about(DroneRegion region) {
    return new Layer.About(
        "low-traffic",
        region.observation() == null
            ? "Low traffic, which this site does not measure"
            : "Measured low traffic",
        UNIT);
  }

  @Override
  public List<MapFeature> ground() {
    List<MapFeature> features = new ArrayList<>();
    DroneRegion.Observation observation = region.observation();
    if (observation != null) {
      features.add(
          new MapFeature(
              grids().isEmpty() ? "unmeasured" : "boundary",
              region.region(),
              MapFeature.Shape.POLYGONS,
              observation.boundary().polygons(),
              Map.of()));
    }
    List<Vicinity> near =
        region.missions().stream().flatMap(air -> air.airfields().stream()).distinct().toList();
    near.forEach(airfield -> features.add(around("vicinity", airfield, airfield.reachM())));
    Stream.of(near.stream(), region.ownAirfields().stream(), inside().stream())
        .flatMap(each -> each)
        .distinct()
        .forEach(airfield -> features.add(around("airfield", airfield, HELIPAD_M)));
    for (MissionAir air : region.missions()) {
      features.add(MapFeature.around("air", air.name(), air.path(), MissionAir.WIDTH_M, air.map()));
      features.add(
          MapFeature.of("mission", air.name(), MapFeature.Shape.LINE, air.path())
              .judged(snapshot.figure(DroneFigures.RATE, air.name())));
    }
    return features;
  }

  /**
   * Three powers of ten, the lowest of which holds every square. Finer squares take the place of
   * coarser.
   */
  @Override
  public List<MapFeature> contours() {
    List<SortedMap<Integer, Double>> values =
        grids().stream().map(LowTrafficLayer::totals).toList();
    DoubleSummaryStatistics range =
        values.stream()
            .flatMap(each -> each.values().stream())
            .mapToDouble(each -> each)
            .summaryStatistics();
    if (range.getCount() == 0) {
      return List.of();
    }
    int top = (int) StrictMath.floor(StrictMath.log10(range.getMax()));
    int bottom = (int) StrictMath.floor(StrictMath.log10(range.getMin()));
    return Stream.of(bottom, Math.floorDiv(bottom + top + 1, 2), top)
        .distinct()
        .map(power -> contour(Double.parseDouble("1e" + power), values))
        .filter(contour -> !contour.polygons().isEmpty())
        .toList();
  }

  @Override
  public List<Double> inputs() {
    List<Double> inputs = new ArrayList<>();
    grids().forEach(grid -> totals(grid).forEach((square, value) -> inputs.add(value)));
    return inputs;
  }

  @Override
  public Map<String, Double> partsAt(GeoPoint place) {
    DroneRegion.Observation observation = region.observation();
    Map<String, Double> parts = Map.of();
    for (LowTrafficGrid grid : grids()) {
      int square = squaresOf(grid).at(place.lat(), place.lon());
      Map<String, Double> own = new LinkedHashMap<>();
      for (LowTrafficSquares category : grid.getCategories()) {
        int index = category.getSquares().indexOf(square);
        if (index >= 0) {
          own.put(
              category.getCategory(), value(grid, square, category.getMilliseconds().get(index)));
        }
      }
      if (!own.isEmpty()) {
        parts = own;
      } else if (square >= 0
          && grid.getWhole()
          && observation != null
          && observation.boundary().holds(place)) {
        parts = Map.of("none", 0.0);
      }
    }
    return parts;
  }

  private List<LowTrafficGrid> grids() {
    Assessment whole = snapshot.whole();
    return whole == null ? List.of() : requireNonNullElse(whole.getLowTraffic(), List.of());
  }

  private MapFeature contour(double level, List<SortedMap<Integer, Double>> values) {
    Geometry all = SHAPES.createPolygon();
    for (int i = 0; i < values.size(); i++) {
      Squares squares = squaresOf(grids().get(i));
      if (grids().get(i).getWhole()) {
        all =
            OverlayNGRobust.overlay(
                all, box(squares, 0, 0, squares.rows(), squares.columns()), OverlayNG.DIFFERENCE);
      }
      List<Geometry> boxes = new ArrayList<>(List.of(all));
      values
          .get(i)
          .forEach(
              (square, value) -> {
                if (value >= level) {
                  boxes.add(
                      box(squares, square / squares.columns(), square % squares.columns(), 1, 1));
                }
              });
      all = OverlayNGRobust.union(boxes, SHAPES);
    }
    return new MapFeature(
            "contour",
            Decimals.shortest(level),
            MapFeature.Shape.POLYGONS,
            Area.polygonsOf(
                TopologyPreservingSimplifier.simplify(all.norm().reverse(), 1e-9),
                corner -> new GeoPoint(corner.y, corner.x)),
            Map.of())
        .with("level", level)
        .with("unit", UNIT);
  }

  /** The largest of the built-in airfields inside the boundary. No figure rests on these. */
  private List<Vicinity> inside() {
    DroneRegion.Observation observation = region.observation();
    if (observation == null) {
      return List.of();
    }
    Box box = Box.around(observation.boundary().corners(), 0);
    return Airfields.between(box.south(), box.north(), box::holds).stream()
        .filter(airfield -> observation.boundary().holds(airfield.place()))
        .map(Vicinity::of)
        .sorted(Comparator.comparing(Vicinity::kind))
        .limit(MOST_AIRFIELDS)
        .toList();
  }

  private static MapFeature around(String role, Vicinity airfield, double widthM) {
    return MapFeature.aroundAll(
        role,
        airfield.title(),
        airfield.lines(),
        widthM,
        new Graticule(airfield.lines().get(0).get(0)));
  }

  private static Geometry box(Squares squares, int row, int column, int rows, int columns) {
    GeoPoint near = squares.place(row, column);
    GeoPoint far = squares.place((double) row + rows, (double) column + columns);
    return SHAPES.toGeometry(new Envelope(near.lon(), far.lon(), near.lat(), far.lat()));
  }

  private static SortedMap<Integer, Double> totals(LowTrafficGrid grid) {
    SortedMap<Integer, Double> totals = new TreeMap<>();
    for (LowTrafficSquares category : grid.getCategories()) {
      for (int i = 0; i < category.getSquares().size(); i++) {
        int square = category.getSquares().get(i);
        totals.merge(square, value(grid, square, category.getMilliseconds().get(i)), Double::sum);
      }
    }
    return totals;
  }

  private static double value(LowTrafficGrid grid, int square, long timeMs) {
    double minutesADay = (double) timeMs / (double) grid.getCoveredMs() * Timing.DAY_MS / 60_000;
    return minutesADay / (squaresOf(grid).areaM2(square) / 1e6);
  }

  private static Squares squaresOf(LowTrafficGrid grid) {
    return new Squares(
        grid.getSouth(),
        grid.getWest(),
        grid.getHeightDeg(),
        grid.getWidthDeg(),
        grid.getRows(),
        grid.getColumns());
  }
}
