package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of an airport's maps. With {@code crashes} null, the risk is not known, and only the ground
 * is drawn.
 */
record AirportLayer(
    AirportModels models, Snapshot snapshot, Layer.About about, @Nullable Crashes crashes)
    implements Layer {
  static final Layer.About INDIVIDUAL =
      new Layer.About("individual-risk", "Individual risk", "1/year");

  @Override
  public List<MapFeature> contours() {
    return MapFeature.contours(
        crashes == null ? List.of() : traced(crashes),
        models.airport().airways().plane(),
        about.unit());
  }

  @Override
  public List<Double> inputs() {
    return crashes == null ? List.of() : crashes.inputs();
  }

  @Override
  public List<MapFeature> ground() {
    List<MapFeature> features = new ArrayList<>();
    if (about.equals(INDIVIDUAL)) {
      features.addAll(AirportMap.zones(models.airport(), snapshot));
    }
    features.addAll(
        AirportMap.ground(
            models,
            snapshot,
            about.equals(Consequences.LAYER) ? Consequences.LOCAL_RISK : INDIVIDUAL.name()));
    return features;
  }

  @Override
  public Map<String, Double> partsAt(GeoPoint place) {
    if (crashes == null
        || place.distanceM(models.airport().runways().get(0).first().position())
            > RiskField.REACH_M) {
      return Map.of();
    }
    Spot spot = models.airport().airways().plane().spot(place);
    if (about.equals(INDIVIDUAL)) {
      return crashes.field().partsAt(spot);
    }
    return about.equals(Excursions.LAYER)
        ? requireNonNull(models.excursions()).partsAt(crashes, spot)
        : requireNonNull(models.consequences()).partsAt(crashes, spot);
  }

  private List<Contour> traced(Crashes known) {
    if (about.equals(INDIVIDUAL)) {
      return known.field().contours(models.airport().zoneLevels());
    }
    return about.equals(Excursions.LAYER)
        ? requireNonNull(models.excursions()).contours(known)
        : requireNonNull(models.consequences()).contours(known, models.airport().zoneLevels());
  }
}
