package dev.skymargin.streams.airport;

import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Figure;
import dev.skymargin.streams.monitor.MapFeature;
import dev.skymargin.streams.site.FigureValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** An airport's runways, zones and points, with one window's figures. */
final class AirportMap {
  private AirportMap() {}

  /** {@code figures} are by {@link FigureValues#key}. */
  static List<MapFeature> of(Airport airport, Map<String, Figure> figures) {
    List<MapFeature> features = new ArrayList<>();
    for (Runway runway : airport.runways()) {
      // The widest first, so that they are drawn underneath.
      for (double level : airport.zoneLevels().stream().sorted().toList()) {
        zone(runway.first(), runway.second(), level, figures).ifPresent(features::add);
        zone(runway.second(), runway.first(), level, figures).ifPresent(features::add);
      }
    }
    for (Runway runway : airport.runways()) {
      features.add(
          MapFeature.of(
              "runway",
              runway.first().name() + "/" + runway.second().name(),
              MapFeature.Shape.LINE,
              List.of(runway.first().position(), runway.second().position())));
    }
    for (Airport.Point point : airport.points()) {
      Figure risk = figures.get(FigureValues.key("individual-risk", point.name()));
      features.add(
          MapFeature.of("point", point.name(), MapFeature.Shape.POINT, List.of(point.position()))
              .with("value", risk == null ? null : risk.getValue())
              .with("limit", risk == null ? null : risk.getLimit())
              .with("status", risk == null ? null : risk.getStatus()));
    }
    return features;
  }

  /** Where no triangle fits, the zone is its length alone. */
  private static Optional<MapFeature> zone(
      Runway.End end, Runway.End far, double level, Map<String, Figure> figures) {
    String subject = ZoneFigures.subject(end.name(), level);
    Double lengthM = value(figures, "zone-length", subject);
    Double halfWidthM = value(figures, "zone-half-width", subject);
    if (lengthM == null || lengthM == 0) {
      return Optional.empty();
    }
    BiFunction<Double, Double, GeoPoint> place =
        (outwardM, acrossM) ->
            end.position()
                .at(new GeoPoint.Offset(end.displacedM() - outwardM, acrossM), far.position());
    GeoPoint tip = place.apply(lengthM, 0.0);
    MapFeature zone =
        halfWidthM == null
            ? MapFeature.of(
                "zone", subject, MapFeature.Shape.LINE, List.of(place.apply(0.0, 0.0), tip))
            : MapFeature.of(
                "zone",
                subject,
                MapFeature.Shape.POLYGON,
                List.of(place.apply(0.0, halfWidthM), place.apply(0.0, -halfWidthM), tip));
    return Optional.of(
        zone.with("level", level).with("lengthM", lengthM).with("halfWidthM", halfWidthM));
  }

  private static @Nullable Double value(Map<String, Figure> figures, String name, String subject) {
    Figure figure = figures.get(FigureValues.key(name, subject));
    return figure == null ? null : figure.getValue();
  }
}
