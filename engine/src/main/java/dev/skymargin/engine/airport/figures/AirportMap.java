package dev.skymargin.engine.airport.figures;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.geo.GeoPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** An airport's runways, zones and points, with one window's figures. */
final class AirportMap {
  private AirportMap() {}

  /** The widest first, so that they are drawn underneath. */
  static List<MapFeature> zones(Airport airport, Snapshot figures) {
    List<MapFeature> features = new ArrayList<>();
    for (Runway runway : airport.runways()) {
      for (double level : airport.zoneLevels().stream().sorted().toList()) {
        zone(runway.first(), runway.second(), level, figures).ifPresent(features::add);
        zone(runway.second(), runway.first(), level, figures).ifPresent(features::add);
      }
    }
    return features;
  }

  /** Each point has its value of the figure named {@code risk}. */
  static List<MapFeature> ground(AirportModels models, Snapshot figures, String risk) {
    Airport airport = models.airport();
    List<MapFeature> features = new ArrayList<>(airport.airways().features());
    for (Runway runway : airport.runways()) {
      features.add(
          MapFeature.of(
              "runway",
              runway.first().name() + "/" + runway.second().name(),
              MapFeature.Shape.LINE,
              List.of(runway.first().position(), runway.second().position())));
    }
    Consequences consequences = models.consequences();
    features.addAll(consequences == null ? List.of() : consequences.tanks());
    for (Airport.Point point : airport.points()) {
      features.add(
          MapFeature.of("point", point.name(), MapFeature.Shape.POINT, List.of(point.position()))
              .judged(figures.figure(risk, point.name())));
    }
    return features;
  }

  /** Where no triangle fits, the zone is its length alone. */
  private static Optional<MapFeature> zone(
      Runway.End end, Runway.End far, double level, Snapshot figures) {
    String subject = ZoneFigures.subject(end.name(), level);
    double lengthM = figures.amount("zone-length", subject);
    Double halfWidthM = figures.value("zone-half-width", subject);
    if (lengthM == 0) {
      return Optional.empty();
    }
    BiFunction<Double, Double, GeoPoint> place =
        (outwardM, acrossM) ->
            end.position()
                .at(new GeoPoint.Offset(end.displacedM() - outwardM, acrossM), far.position());
    GeoPoint tip = place.apply(lengthM, 0.0);
    MapFeature zone =
        halfWidthM == null || halfWidthM == 0
            ? MapFeature.of(
                "zone", subject, MapFeature.Shape.LINE, List.of(place.apply(0.0, 0.0), tip))
            : MapFeature.of(
                "zone",
                subject,
                MapFeature.Shape.POLYGON,
                List.of(place.apply(0.0, -halfWidthM), place.apply(0.0, halfWidthM), tip));
    return Optional.of(
        zone.with("zoneLevel", level).with("lengthM", lengthM).with("halfWidthM", halfWidthM));
  }
}
