package dev.skymargin.app.report;

import dev.skymargin.app.maps.SiteMap;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/** One layer of a site's map as SVG, with its legend and a scale bar. */
final class MapFigure {
  private static final double WIDTH = 900;
  private static final double TALLEST = 560;
  private static final double MARGIN = 60;

  private final SiteMap map;
  private final List<MapFeature> features;
  private final List<MapFeature> contours;
  private final Graticule flat;
  private final Spot middle;
  private final double height;
  private final double unitsPerM;

  /** The map must have something on it. */
  MapFigure(SiteMap map, List<MapFeature> features) {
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

  Html.Safe draw() {
    Html svg = new Html();
    svg.add(
        "<figure class=\"map\"><figcaption><b>%s</b> <span>%s. North is up.</span></figcaption>",
        map.about().title(), map.window().equals(Site.NOW) ? "Now" : "Over " + map.window());
    svg.add(
        "<svg viewBox=\"0 0 %.0f %.0f\" role=\"img\" aria-label=\"Map: %s\">",
        WIDTH, height, map.about().title());
    for (MapFeature feature : features) {
      if (feature.shape() == MapFeature.Shape.POINT) {
        Spot place = place(feature.points().get(0));
        svg.add(
            "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"/><text x=\"%.1f\""
                + " y=\"%.1f\">%s</text>",
            feature.role(),
            place.eastM(),
            place.northM(),
            place.eastM() + 7,
            place.northM() + 4,
            feature.name());
      } else {
        svg.add("<path class=\"%s\" d=\"%s\"/>", styleOf(feature), outline(feature));
      }
    }
    double roughM = WIDTH / 5 / unitsPerM;
    double decadeM = Math.pow(10, Math.floor(Math.log10(roughM)));
    double barM = decadeM * (roughM >= 5 * decadeM ? 5 : roughM >= 2 * decadeM ? 2 : 1);
    svg.add(
        "<path class=\"scale\" d=\"M10 %.0fv5h%.1fv-5\"/><text x=\"14\""
            + " y=\"%.0f\">%s</text></svg><p class=\"legend\">",
        height - 15,
        barM * unitsPerM,
        height - 15,
        barM >= 1000 ? Numbers.value(barM / 1000) + " km" : Numbers.value(barM) + " m");
    contours.forEach(
        contour ->
            svg.add(
                "<span><i class=\"%s\"></i>%s %s or more</span>",
                styleOf(contour), contour.name(), map.about().unit().replaceFirst("^1/", "/ ")));
    features.stream()
        .filter(
            feature ->
                feature.shape() != MapFeature.Shape.POINT && !feature.role().equals("contour"))
        .map(MapFeature::role)
        .distinct()
        .forEach(role -> svg.add("<span><i class=\"%s\"></i>%s</span>", role, role));
    return svg.add(
            "%s</p></figure>",
            contours.isEmpty() ? "No contour: no level is reached, or the risk is not known." : "")
        .done();
  }

  /** The highest level is the darkest. */
  private String styleOf(MapFeature feature) {
    return feature.role().equals("contour")
        ? "contour level-" + Math.min(2, contours.size() - 1 - contours.indexOf(feature))
        : feature.role();
  }

  private String outline(MapFeature feature) {
    StringBuilder path = new StringBuilder();
    feature.polygons().stream()
        .flatMap(List::stream)
        .forEach(
            ring -> {
              List<String> corners =
                  ring.stream()
                      .map(this::place)
                      .map(
                          place ->
                              String.format(
                                  Locale.ROOT, "%.1f %.1f", place.eastM(), place.northM()))
                      .toList();
              path.append('M')
                  .append(String.join(" ", corners))
                  .append(feature.shape() == MapFeature.Shape.LINE ? "" : "Z");
            });
    return path.toString();
  }

  /** On the page, where y runs down. */
  private Spot place(GeoPoint point) {
    Spot from = flat.spot(point).minus(middle);
    return new Spot(WIDTH / 2 + from.eastM() * unitsPerM, height / 2 - from.northM() * unitsPerM);
  }
}
