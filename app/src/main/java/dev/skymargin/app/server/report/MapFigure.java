package dev.skymargin.app.server.report;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.maps.SiteMap;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** One layer of a site's map as SVG, with its legend and a scale bar. */
final class MapFigure {
  private static final int MOST_MAPS = 3;
  private static final double WIDTH = Drawing.PAGE;
  private static final double TALLEST = 560;
  private static final double TALLEST_OVERVIEW = 260;
  private static final double MARGIN = 70;

  /** The room that a place's number takes. */
  private static final double NUMBER_WIDTH = 20;

  private static final double NUMBER_HEIGHT = 13;

  /** Where the middle of a number may lie from its place, the best first. */
  private static final List<Spot> SIDES =
      List.of(new Spot(14, 0), new Spot(-14, 0), new Spot(0, -12), new Spot(0, 12));

  record Level(String style, String name, String unit) {}

  /**
   * A point with no room for its number shares that of the nearest. The legend has the names, which
   * may be long.
   */
  record Place(int number, Spot spot, Spot label, List<String> names) {}

  final SiteMap map;
  final boolean closeUp;
  private final boolean numbered;
  private final List<MapFeature> features;
  private final List<MapFeature> contours;
  private final Graticule flat;
  private final Spot middle;
  private final double height;
  private final double unitsPerM;

  /**
   * A site's first layer, and those of the next that show a risk. Where long contours would crowd
   * the places, these have a closer map of their own.
   */
  static List<MapFigure> all(Site site, Assessment figures) {
    List<MapFigure> all = new ArrayList<>();
    for (Layer.About layer : site.scope().layers().stream().limit(MOST_MAPS).toList()) {
      SiteMap map = SiteMap.of(site, figures, layer.name(), null);
      List<MapFeature> features = map.features();
      if (features.isEmpty()
          || (!all.isEmpty() && features.stream().noneMatch(MapFigure::isContour))) {
        continue;
      }
      MapFigure whole = new MapFigure(map, features, features, TALLEST, true);
      List<MapFeature> ground =
          features.stream()
              .filter(
                  each ->
                      each.shape() == MapFeature.Shape.POINT
                          || each.shape() == MapFeature.Shape.LINE)
              .toList();
      MapFigure close =
          ground.isEmpty() ? whole : new MapFigure(map, features, ground, TALLEST, true);
      if (close.unitsPerM < 2 * whole.unitsPerM) {
        all.add(whole);
      } else {
        all.add(close);
        all.add(new MapFigure(map, features, features, TALLEST_OVERVIEW, false));
      }
    }
    return all;
  }

  /** It is as large as will show all of {@code framed}. */
  private MapFigure(
      SiteMap map,
      List<MapFeature> features,
      List<MapFeature> framed,
      double tallest,
      boolean numbered) {
    this.map = map;
    this.features = features;
    this.numbered = numbered;
    closeUp = framed.size() < features.size();
    contours = features.stream().filter(MapFigure::isContour).toList();
    flat = new Graticule(framed.get(0).points().get(0));
    List<Spot> all =
        framed.stream()
            .flatMap(feature -> feature.polygons().stream())
            .flatMap(rings -> rings.get(0).stream())
            .map(flat::spot)
            .toList();
    DoubleSummaryStatistics east = all.stream().mapToDouble(Spot::eastM).summaryStatistics();
    DoubleSummaryStatistics north = all.stream().mapToDouble(Spot::northM).summaryStatistics();
    middle = new Spot((east.getMin() + east.getMax()) / 2, (north.getMin() + north.getMax()) / 2);
    unitsPerM =
        Math.min(
            (WIDTH - 2 * MARGIN) / Math.max(100, east.getMax() - east.getMin()),
            (tallest - MARGIN) / Math.max(100, north.getMax() - north.getMin()));
    height = Math.max(180, (north.getMax() - north.getMin()) * unitsPerM + MARGIN);
  }

  private static boolean isContour(MapFeature feature) {
    return feature.role().equals("contour");
  }

  boolean isOfRisk() {
    return !map.about().unit().isEmpty();
  }

  String when() {
    return map.window().equals(Site.NOW) ? "Now" : "Over " + map.window();
  }

  List<Level> levels() {
    String unit = map.about().unit().replaceFirst("^1/", "/ ");
    return contours.stream().map(each -> new Level(styleOf(each), each.name(), unit)).toList();
  }

  List<String> roles() {
    return features.stream()
        .filter(each -> each.shape() != MapFeature.Shape.POINT && !isContour(each))
        .map(MapFeature::role)
        .distinct()
        .toList();
  }

  /** The points, and whatever else is judged, such as a mission at its start. */
  private List<MapFeature> marked() {
    return features.stream()
        .filter(
            each ->
                numbered
                    && (each.shape() == MapFeature.Shape.POINT
                        || each.properties().containsKey("status")))
        .toList();
  }

  private static boolean isOver(MapFeature feature) {
    return feature.properties().get("status") == Status.BREACH;
  }

  List<Place> places() {
    List<MapFeature> points = marked();
    List<Spot> taken =
        new ArrayList<>(points.stream().map(each -> place(each.points().get(0))).toList());
    List<Place> places = new ArrayList<>();
    for (MapFeature point : points) {
      Spot spot = place(point.points().get(0));
      Optional<Spot> label =
          SIDES.stream()
              .map(side -> new Spot(spot.eastM() + side.eastM(), spot.northM() + side.northM()))
              .filter(
                  room ->
                      taken.stream()
                          .noneMatch(other -> !other.equals(spot) && overlap(room, other)))
              .findFirst();
      Optional<Place> sharing =
          places.stream()
              .filter(other -> label.isEmpty() && overlap(spot, other.spot))
              .min(Comparator.comparingDouble(other -> other.spot.minus(spot).lengthM()));
      if (sharing.isPresent()) {
        sharing.get().names.add(point.name());
      } else {
        Spot room = label.orElse(new Spot(spot.eastM() + SIDES.get(0).eastM(), spot.northM()));
        taken.add(room);
        places.add(
            new Place(places.size() + 1, spot, room, new ArrayList<>(List.of(point.name()))));
      }
    }
    return places;
  }

  private static boolean overlap(Spot one, Spot other) {
    return Math.abs(one.eastM() - other.eastM()) < NUMBER_WIDTH
        && Math.abs(one.northM() - other.northM()) < NUMBER_HEIGHT;
  }

  Drawing drawing() {
    Drawing svg = new Drawing(WIDTH, height, "Map: " + map.about().title());
    for (MapFeature feature : features) {
      if (feature.shape() != MapFeature.Shape.POINT) {
        svg.path(styleOf(feature), outline(feature), "");
      }
    }
    for (MapFeature feature : marked()) {
      Spot place = place(feature.points().get(0));
      svg.dot(isOver(feature) ? "over" : "point", place.eastM(), place.northM());
    }
    for (Place place : places()) {
      svg.text(
          place.label.eastM(), place.label.northM() + 4, "middle", String.valueOf(place.number));
    }
    nameRunwayEnds(svg);
    double roughM = WIDTH / 5 / unitsPerM;
    double decadeM = Math.pow(10, Math.floor(Math.log10(roughM)));
    double barM = decadeM * (roughM >= 5 * decadeM ? 5 : roughM >= 2 * decadeM ? 2 : 1);
    svg.path(
        "scale",
        "M" + Drawing.point(10, height - 15) + "v5h" + Drawing.length(barM * unitsPerM) + "v-5",
        "");
    svg.text(
        14,
        height - 15,
        "start",
        barM >= 1000 ? Numbers.value(barM / 1000) + " km" : Numbers.value(barM) + " m");
    return svg;
  }

  /** Each name stands on its runway, a little way in from the end, if it has room. */
  private void nameRunwayEnds(Drawing svg) {
    Map<String, Spot> labels = new TreeMap<>();
    for (MapFeature runway :
        features.stream().filter(each -> each.role().equals("runway")).toList()) {
      String[] names = runway.name().split("/", 2);
      for (int end = 0; end < names.length; end++) {
        Spot from = place(runway.points().get(end));
        Spot along = place(runway.points().get(1 - end)).minus(from);
        if (along.lengthM() > 4 * NUMBER_WIDTH) {
          labels.put(names[end], from.moved(along.unit(), NUMBER_HEIGHT, 0));
        }
      }
    }
    labels.forEach(
        (name, at) -> {
          if (labels.values().stream().filter(other -> overlap(at, other)).count() == 1) {
            svg.text(at.eastM(), at.northM() + 4, "middle", name);
          }
        });
  }

  boolean anyOver() {
    return marked().stream().anyMatch(MapFigure::isOver);
  }

  /** The highest level is the darkest. */
  private String styleOf(MapFeature feature) {
    return isContour(feature)
        ? "contour level-" + Math.min(2, contours.size() - 1 - contours.indexOf(feature))
        : feature.role();
  }

  private String outline(MapFeature feature) {
    String end = feature.shape() == MapFeature.Shape.LINE ? "" : "Z";
    return feature.polygons().stream()
        .flatMap(List::stream)
        .map(
            ring ->
                ring.stream()
                    .map(this::place)
                    .map(place -> Drawing.point(place.eastM(), place.northM()))
                    .collect(Collectors.joining(" ", "M", end)))
        .collect(Collectors.joining());
  }

  /** On the page, where y runs down. */
  private Spot place(GeoPoint point) {
    Spot from = flat.spot(point).minus(middle);
    return new Spot(WIDTH / 2 + from.eastM() * unitsPerM, height / 2 - from.northM() * unitsPerM);
  }
}
