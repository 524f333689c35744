package dev.skymargin.streams.drones;

import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.streams.monitor.Claims;
import dev.skymargin.streams.monitor.Findings;
import dev.skymargin.streams.monitor.Growth;
import dev.skymargin.streams.monitor.Layer;
import dev.skymargin.streams.monitor.Scope;
import dev.skymargin.streams.monitor.Site;
import dev.skymargin.streams.monitor.SiteKind;
import dev.skymargin.streams.monitor.Snapshot;
import dev.skymargin.streams.monitor.Traffic;
import dev.skymargin.streams.site.AddressTable;
import dev.skymargin.streams.site.Decimals;
import dev.skymargin.streams.site.FigureCatalog;
import dev.skymargin.streams.site.Spelling;
import dev.skymargin.streams.site.Timing;
import dev.skymargin.streams.state.Table;
import dev.skymargin.streams.tracker.Lookout;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a drone-region site watches.
 *
 * @param region the code that its registrations carry
 * @param encounters for each drone in turn, one for each category
 */
public record DroneRegion(
    String region,
    MidAirModel model,
    List<Drone> drones,
    List<TrafficCategory> categories,
    List<List<Encounter>> encounters,
    @Nullable Double fatalitiesPerCollision,
    FigureCatalog figures,
    List<String> doubts,
    @Nullable Observation observation,
    @Nullable GroundRisk groundRisk,
    String counting)
    implements Scope {
  public static final SiteKind KIND =
      new SiteKind(
          "drone-region",
          List.of(
              "region",
              "areaKm2",
              "boundary",
              "ceilingM",
              "formulation",
              "drones",
              "traffic",
              "fatalitiesPerCollision",
              "groundElevationFt",
              "groundRisk",
              AddressTable.KEY),
          false,
          DroneRegionReader::read,
          LowLevelLookout::unpack);

  /**
   * How it uses surveillance. {@code counted} are the categories whose observed traffic may raise
   * the rate.
   */
  public record Observation(Lookout lookout, AddressTable addresses, Set<String> counted) {}

  /** The terms of one drone and one category that the register has no part in. */
  public record Encounter(
      String subject,
      TrafficCategory category,
      double horizontalRate,
      double verticalProbability) {}

  @Override
  public List<String> claims() {
    return List.of(Claims.of("region", region));
  }

  @Override
  public Map<String, List<String>> accepts() {
    return Map.of("category", categories.stream().map(TrafficCategory::name).toList());
  }

  @Override
  public Map<String, String> rowDefaults() {
    return Map.of("region", region);
  }

  @Override
  public @Nullable Lookout lookout() {
    return observation == null ? null : observation.lookout;
  }

  @Override
  public @Nullable String trackingAdvice() {
    return observation != null
        ? null
        : "a drone region needs a boundary and groundElevationFt to take positions";
  }

  @Override
  public String summary() {
    return Spelling.counted(drones.size(), "drone")
        + " over "
        + Decimals.shortest(StrictMath.rint(model.areaKm2() * 10) / 10)
        + " km², up to "
        + Decimals.shortest(model.ceilingM())
        + " m";
  }

  @Override
  public Growth growth() {
    return new Growth(
        "registered",
        "registered aircraft",
        Set.of(
            "registered",
            "mid-air-rate-by-class",
            "mid-air-rate",
            "fatality-rate",
            DroneFigures.OBSERVED),
        Set.of("registered", "mid-air-rate-by-class", "mid-air-rate", DroneFigures.OBSERVED),
        categories.stream().map(TrafficCategory::name).toList());
  }

  @Override
  public void restate(Assessment present, ToDoubleFunction<String> factor, Findings findings) {
    BiFunction<@Nullable Double, String, @Nullable Double> grown =
        (amount, category) -> amount == null ? null : amount * factor.applyAsDouble(category);
    DroneFigures restated = new DroneFigures(this, findings);
    if (observation != null) {
      restated.observe(
          window -> Snapshot.of(present, window.label()).coveredMs(window),
          (window, category) ->
              grown.apply(
                  Snapshot.of(present, window.label()).value(DroneFigures.OBSERVED, category),
                  category));
    }
    Snapshot now = Snapshot.of(present, Site.NOW);
    restated.write(category -> grown.apply(now.value("registered", category), category));
  }

  @Override
  public List<Layer.About> layers() {
    return groundRisk == null
        ? List.of(new Layer.About("none", "Nothing, as the site has no groundRisk", ""))
        : groundRisk.layers();
  }

  @Override
  public Layer layer(Layer.About about, Snapshot snapshot) {
    return groundRisk == null ? List::of : groundRisk.layer(about, snapshot);
  }

  @Override
  public Traffic open(Table table, Timing timing, long asOfMs) {
    return new DroneTraffic(
        this,
        new Register(table),
        timing,
        observation == null
            ? null
            : new LowTraffic(this, observation.addresses, table.part("observed"), timing, asOfMs));
  }
}
