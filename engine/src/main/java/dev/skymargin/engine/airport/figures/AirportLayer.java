package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Neighbours;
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

  private static final double BLOCK_M = 250;

  /** To each side of the first runway's start: 10 km. */
  private static final int BLOCKS_OUT = 40;

  @Override
  public List<MapFeature> contours() {
    return MapFeature.contours(
        crashes == null ? List.of() : traced(crashes),
        models.airport().airways().plane(),
        about.unit());
  }

  @Override
  public List<Block> people() {
    Neighbours neighbours = models.airport().neighbours();
    List<Block> blocks = new ArrayList<>();
    if (neighbours == null) {
      return blocks;
    }
    for (int row = -BLOCKS_OUT; row <= BLOCKS_OUT; row++) {
      for (int column = -BLOCKS_OUT; column <= BLOCKS_OUT; column++) {
        double eastM = column * BLOCK_M;
        double northM = row * BLOCK_M;
        double halfM = BLOCK_M / 2;
        double[] people = {0};
        neighbours
            .population()
            .forEachIn(
                eastM - halfM,
                eastM + halfM,
                northM - halfM,
                northM + halfM,
                cell -> people[0] += cell.of().perM2() * cell.overlapM2(eastM, northM, halfM));
        if (people[0] >= 0.5) {
          GeoPoint centre = models.airport().airways().plane().place(new Spot(eastM, northM));
          blocks.add(new Block(centre.lat(), centre.lon(), BLOCK_M, StrictMath.rint(people[0])));
        }
      }
    }
    return blocks;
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
