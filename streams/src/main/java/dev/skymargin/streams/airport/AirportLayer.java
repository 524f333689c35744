package dev.skymargin.streams.airport;

import static java.util.Objects.requireNonNull;

import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.streams.monitor.Layer;
import dev.skymargin.streams.monitor.MapFeature;
import dev.skymargin.streams.monitor.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of an airport's maps. With {@code crashes} null, the risk is not known, and only the ground
 * is drawn.
 */
record AirportLayer(
    Airport airport, Snapshot snapshot, Layer.About about, @Nullable Crashes crashes)
    implements Layer {
  static final Layer.About INDIVIDUAL =
      new Layer.About("individual-risk", "Individual risk", "1/year");

  @Override
  public List<MapFeature> contours() {
    return MapFeature.contours(
        crashes == null ? List.of() : traced(crashes), airport.airways().plane(), about.unit());
  }

  @Override
  public List<Double> inputs() {
    return crashes == null ? List.of() : crashes.inputs();
  }

  @Override
  public List<MapFeature> ground() {
    List<MapFeature> features = new ArrayList<>();
    if (about.equals(INDIVIDUAL)) {
      features.addAll(AirportMap.zones(airport, snapshot));
    }
    features.addAll(
        AirportMap.ground(
            airport,
            snapshot,
            about.equals(Consequences.LAYER) ? Consequences.LOCAL_RISK : INDIVIDUAL.name()));
    return features;
  }

  @Override
  public Map<String, Double> partsAt(GeoPoint place) {
    if (crashes == null
        || place.distanceM(airport.runways().get(0).first().position()) > RiskField.REACH_M) {
      return Map.of();
    }
    Spot spot = airport.airways().plane().spot(place);
    if (about.equals(INDIVIDUAL)) {
      return crashes.field().partsAt(spot);
    }
    return about.equals(Excursions.LAYER)
        ? requireNonNull(airport.excursions()).partsAt(crashes, spot)
        : requireNonNull(airport.consequences()).partsAt(crashes, spot);
  }

  private List<Contour> traced(Crashes known) {
    if (about.equals(INDIVIDUAL)) {
      return known.field().contours(airport.zoneLevels());
    }
    return about.equals(Excursions.LAYER)
        ? requireNonNull(airport.excursions()).contours(known)
        : requireNonNull(airport.consequences()).contours(known, airport.zoneLevels());
  }
}
