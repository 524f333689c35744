package dev.skymargin.engine.drones;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.figures.DroneBounds;
import dev.skymargin.engine.drones.figures.DroneFactors;
import dev.skymargin.engine.drones.figures.DroneFigures;
import dev.skymargin.engine.drones.figures.DroneLevers;
import dev.skymargin.engine.drones.figures.DroneSensitivity;
import dev.skymargin.engine.drones.figures.GroundRisk;
import dev.skymargin.engine.drones.figures.LowTrafficLayer;
import dev.skymargin.engine.drones.figures.MissionSurvey;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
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
import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.models.drones.TrafficCategory;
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

  private final @Nullable GroundRisk groundRisk;

  DroneScope(DroneRegion region) {
    this.region = region;
    figures = DroneFigures.catalog(region);
    observation = region.observation();
    groundRisk = region.overflight() == null ? null : new GroundRisk(region.overflight());
  }

  @Override
  public FigureCatalog figures() {
    return figures;
  }

  @Override
  public String counting() {
    Lookout lookout = lookout();
    if (observation == null || lookout == null) {
      return region.region();
    }
    Packer measured = lookout.pack();
    if (observation.survey() != null) {
      measured.whole(observation.survey());
    }
    region.missions().forEach(air -> measured.text(air.name()).text(air.digest()));
    return region.region() + Digests.shortHex(measured) + observation.addresses().digest();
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
    return observation == null ? null : LowLevelLookout.of(region, observation);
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
            + " spread evenly: such a rate is a mean over the region, and holds for no one place");
    List<MissionAir> flown = region.missions();
    long segregated = flown.stream().filter(MissionAir::segregated).count();
    if (!flown.isEmpty()) {
      clauses.add(
          "they are also judged along "
              + Spelling.counted(flown.size(), "mission")
              + (judged.value("local-low-traffic", flown.get(0).name() + "/fixed-wing") == null
                  ? ", by that mean alone, as no traffic is measured"
                  : ", by the traffic measured there")
              + (segregated == 0
                  ? ""
                  : ", with " + segregated + " said to be in segregated airspace"));
    }
    Overflight overflight = region.overflight();
    if (overflight == null) {
      clauses.add(
          "people on the ground are not judged: no "
              + (flown.isEmpty() ? "groundRisk" : "population")
              + " is given");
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
            "local-low-traffic",
            "local-mid-air-rate",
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
            region,
            region.missions().stream()
                .map(air -> MissionSurvey.grown(air, present, factor))
                .toList(),
            findings,
            requireNonNullElse(present.getAsOf(), Instant.EPOCH).toEpochMilli());
    findings.attach(assessment -> assessment.setLowTraffic(null));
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
  public Map<String, Double> uncertainty() {
    return DroneSensitivity.factors(region);
  }

  @Override
  public Sensitivity sensitivity(
      Site site, Assessment present, String window, UncertainTerms terms) {
    return window.equals(Site.NOW)
        ? DroneSensitivity.of(
            region,
            Snapshot.of(present, window),
            Snapshot.of(present, site.timing().longest().label()),
            terms)
        : figure -> null;
  }

  @Override
  public Factors factors(Factors.Span span) {
    return new DroneFactors(region, span);
  }

  @Override
  public List<Layer.About> layers() {
    List<Layer.About> layers =
        new ArrayList<>(groundRisk == null ? List.of() : groundRisk.layers());
    if (observation != null || !region.missions().isEmpty()) {
      // A report has room for the first few.
      layers.add(Math.min(1, layers.size()), LowTrafficLayer.about(region));
    }
    return layers.isEmpty()
        ? List.of(new Layer.About("none", "Nothing, as the site has no groundRisk", ""))
        : layers;
  }

  @Override
  public Layer layer(Layer.About about, Snapshot snapshot) {
    if (about.equals(LowTrafficLayer.about(region))) {
      return new LowTrafficLayer(region, snapshot);
    }
    return groundRisk == null ? List::of : groundRisk.layer(about, snapshot);
  }

  @Override
  public Traffic open(Table table, Site site, long asOfMs) {
    Register register = new Register(table);
    return new DroneTraffic(
        region,
        register,
        region.old().knowNoDoubt()
            ? null
            : new RegisterEvidence(region, register, table.part("evidence"), site),
        observation == null
            ? null
            : new LowTraffic(region, observation, table.part("observed"), site, asOfMs));
  }
}
