package dev.skymargin.engine.drones;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.figures.DroneBounds;
import dev.skymargin.engine.drones.figures.DroneFactors;
import dev.skymargin.engine.drones.figures.DroneFigures;
import dev.skymargin.engine.drones.figures.DroneLevers;
import dev.skymargin.engine.drones.figures.GroundRisk;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.Overflight;
import dev.skymargin.engine.drones.tracks.LowLevelLookout;
import dev.skymargin.engine.drones.traffic.DroneTraffic;
import dev.skymargin.engine.drones.traffic.LowTraffic;
import dev.skymargin.engine.drones.traffic.Register;
import dev.skymargin.engine.drones.traffic.RegisterEvidence;
import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Growth;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.models.geo.Units;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one drone region watches. */
final class DroneScope implements Scope {

  private final DroneRegion region;
  private final FigureCatalog figures;
  private final DroneRegion.@Nullable Observation observation;
  private final @Nullable Lookout lookout;
  private final @Nullable GroundRisk groundRisk;

  DroneScope(DroneRegion region) {
    this.region = region;
    figures = DroneFigures.catalog(region);
    observation = region.observation();
    lookout =
        observation == null
            ? null
            : new LowLevelLookout(
                region.region(),
                observation.boundary(),
                observation.groundElevationFt(),
                region.model().ceilingM() / Units.METRES_PER_FOOT,
                observation.sliceMs());
    groundRisk = region.overflight() == null ? null : new GroundRisk(region.overflight());
  }

  @Override
  public FigureCatalog figures() {
    return figures;
  }

  @Override
  public String counting() {
    return region.region()
        + (observation == null || lookout == null
            ? ""
            : Digests.shortHex(lookout.pack()) + observation.addresses().digest());
  }

  @Override
  public List<String> claims() {
    return List.of(Claims.of("region", region.region()));
  }

  @Override
  public Map<String, List<String>> accepts() {
    return Map.of("category", region.categories().stream().map(TrafficCategory::name).toList());
  }

  @Override
  public Map<String, String> rowDefaults() {
    return Map.of("region", region.region());
  }

  @Override
  public @Nullable Lookout lookout() {
    return lookout;
  }

  @Override
  public @Nullable String trackingAdvice() {
    return observation != null
        ? null
        : "a drone region needs a boundary and groundElevationFt to take positions";
  }

  @Override
  public List<String> covers(Snapshot judged) {
    List<String> clauses = new ArrayList<>();
    clauses.add(
        "mid-air collisions are judged for "
            + Spelling.counted(region.drones().size(), "drone")
            + ", with "
            + (observation == null ? "the register's traffic" : "registered and observed traffic")
            + " spread evenly over the region");
    Overflight overflight = region.overflight();
    if (overflight == null) {
      clauses.add("people on the ground are not judged: no groundRisk is given");
      return clauses;
    }
    List<Overflight.Mission> missions = overflight.missions();
    clauses.add(
        "people on the map are judged"
            + (missions.isEmpty()
                ? ""
                : ", and along " + Spelling.counted(missions.size(), "mission")));
    if (!missions.isEmpty()
        && missions.stream()
            .flatMap(
                mission ->
                    Stream.of("ground-risk-class", "sail")
                        .map(name -> judged.figure(name, mission.name())))
            .allMatch(figure -> figure == null || figure.getLimit() == null)) {
      clauses.add("SORA classes are not judged: no limit is set");
    }
    return clauses;
  }

  @Override
  public String summary() {
    return Spelling.counted(region.drones().size(), "drone")
        + " over "
        + Decimals.shortest(StrictMath.rint(region.model().areaKm2() * 10) / 10)
        + " km², up to "
        + Decimals.shortest(region.model().ceilingM())
        + " m";
  }

  @Override
  public long heapBytes() {
    Overflight overflight = region.overflight();
    return overflight == null ? 0 : overflight.flyers().get(0).exposure().population().heapBytes();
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
        region.categories().stream().map(TrafficCategory::name).toList());
  }

  @Override
  public void restate(Assessment present, ToDoubleFunction<String> factor, Findings findings) {
    BiFunction<@Nullable Double, String, @Nullable Double> grown =
        (amount, category) -> amount == null ? null : amount * factor.applyAsDouble(category);
    // A doubt of no category may be of the one that grows most.
    double most =
        region.categories().stream()
            .mapToDouble(category -> factor.applyAsDouble(category.name()))
            .max()
            .orElseThrow();
    ToDoubleFunction<Doubt> growth =
        doubt -> doubt.getSubject() == null ? most : factor.applyAsDouble(doubt.getSubject());
    DroneBounds restated =
        new DroneBounds(
            region, findings, requireNonNullElse(present.getAsOf(), Instant.EPOCH).toEpochMilli());
    if (observation != null) {
      for (Timing.Window window : findings.site().timing().windows()) {
        Snapshot then = Snapshot.of(present, window.label());
        restated.observe(
            window,
            then.coveredMs(window),
            category -> grown.apply(then.value(DroneFigures.OBSERVED, category), category),
            Findings.grownDoubts(present, window.label(), growth));
      }
    }
    Snapshot now = Snapshot.of(present, Site.NOW);
    restated.write(
        category -> grown.apply(now.value("registered", category), category),
        Findings.grownDoubts(present, Site.NOW, growth).stream()
            .filter(DroneBounds::isOfRecords)
            .toList());
  }

  @Override
  public Levers levers() {
    return new DroneLevers(region);
  }

  @Override
  public Factors factors(Factors.Span span) {
    return new DroneFactors(region, span);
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
  public Traffic open(Table table, Site site, long asOfMs) {
    Register register = new Register(table);
    return new DroneTraffic(
        region,
        register,
        site.rules().has(Rules.Change.DOUBT)
            ? new RegisterEvidence(region, register, table.part("evidence"), site)
            : null,
        observation == null
            ? null
            : new LowTraffic(
                region, observation.addresses(), table.part("observed"), site, asOfMs));
  }
}
