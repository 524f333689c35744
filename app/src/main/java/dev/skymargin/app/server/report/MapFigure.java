package dev.skymargin.app.server.report;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.maps.SiteMap;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.schemas.Assessment;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** One layer of a site's map as SVG, with its legend and a scale bar. */
final class MapFigure {
  private static final int MOST_MAPS = 3;
  private static final double WIDTH = Drawing.PAGE;
  private static final double TALLEST = 420;
  private static final double MARGIN = 60;

  /** The room for a place's number, to its right. */
  private static final double NUMBER_WIDTH = 28;

  private static final double NUMBER_HEIGHT = 16;

  record Level(String style, String name, String unit) {}

  /**
   * Points too close for a number each share one. The legend has their names, which may be long.
   */
  record Place(int number, Spot spot, List<String> names) {}

  final SiteMap map;
  private final List<MapFeature> features;
  private final List<MapFeature> contours;
  private final Graticule flat;
  private final Spot middle;
  private final double height;
  private final double unitsPerM;

  /** A site's first layers, which are its most telling ones. */
  static List<MapFigure> all(Site site, Assessment figures) {
    return site.scope().layers().stream()
        .filter(layer -> !layer.unit().isEmpty())
        .limit(MOST_MAPS)
        .flatMap(layer -> of(SiteMap.of(site, figures, layer.name(), null)).stream())
        .toList();
  }

  /** Empty if the map has nothing on it. */
  static Optional<MapFigure> of(SiteMap map) {
    List<MapFeature> features = map.features();
    return features.isEmpty() ? Optional.empty() : Optional.of(new MapFigure(map, features));
  }

  private MapFigure(SiteMap map, List<MapFeature> features) {
    this.map = map;
    this.features = features;
    contours = features.stream().filter(feature -> feature.role().equals("contour")).toList();
    flat = new Graticule(features.get(0).points().get(0));
    List<Spot> all =
        features.stream()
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
            (TALLEST - MARGIN) / Math.max(100, north.getMax() - north.getMin()));
    height = Math.max(180, (north.getMax() - north.getMin()) * unitsPerM + MARGIN);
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
        .filter(each -> each.shape() != MapFeature.Shape.POINT && !each.role().equals("contour"))
        .map(MapFeature::role)
        .distinct()
        .toList();
  }

  List<Place> places() {
    List<Place> places = new ArrayList<>();
    for (MapFeature feature : features) {
      if (feature.shape() == MapFeature.Shape.POINT) {
        Spot spot = place(feature.points().get(0));
        Optional<Place> near =
            places.stream()
                .filter(
                    other ->
                        Math.abs(other.spot.eastM() - spot.eastM()) < NUMBER_WIDTH
                            && Math.abs(other.spot.northM() - spot.northM()) < NUMBER_HEIGHT)
                .findFirst();
        if (near.isPresent()) {
          near.get().names.add(feature.name());
        } else {
          places.add(new Place(places.size() + 1, spot, new ArrayList<>(List.of(feature.name()))));
        }
      }
    }
    return places;
  }

  Drawing drawing() {
    Drawing svg = new Drawing(WIDTH, height, "Map: " + map.about().title());
    for (MapFeature feature : features) {
      if (feature.shape() == MapFeature.Shape.POINT) {
        Spot place = place(feature.points().get(0));
        svg.dot(feature.role(), place.eastM(), place.northM());

      } else {
        svg.path(styleOf(feature), outline(feature), "");
      }
    }
    for (Place place : places()) {
      svg.text(
          place.spot.eastM() + 7, place.spot.northM() + 4, "start", String.valueOf(place.number));
    }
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

  /** The highest level is the darkest. */
  private String styleOf(MapFeature feature) {
    return feature.role().equals("contour")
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
