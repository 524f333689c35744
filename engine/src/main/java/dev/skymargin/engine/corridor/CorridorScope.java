package dev.skymargin.engine.corridor;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.figures.CorridorBounds;
import dev.skymargin.engine.corridor.figures.CorridorFactors;
import dev.skymargin.engine.corridor.figures.CorridorFigures;
import dev.skymargin.engine.corridor.figures.CorridorLevers;
import dev.skymargin.engine.corridor.figures.CorridorSensitivity;
import dev.skymargin.engine.corridor.figures.CorridorSlips;
import dev.skymargin.engine.corridor.figures.Sample;
import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.corridor.tracks.GateLookout;
import dev.skymargin.engine.corridor.traffic.CorridorTraffic;
import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.deviations.LevelBusts;
import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Growth;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.MixEntry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What one corridor watches. */
final class CorridorScope implements Scope {

  private final Corridor corridor;
  private final FigureCatalog figures = CorridorFigures.catalog();
  private final Lookout lookout;

  CorridorScope(Corridor corridor) {
    this.corridor = corridor;
    lookout = GateLookout.of(corridor.routes(), corridor.spacingNm(), corridor.positionGapMs());
  }

  @Override
  public FigureCatalog figures() {
    return figures;
  }

  @Override
  public Lookout lookout() {
    return lookout;
  }

  @Override
  public List<String> claims() {
    return corridor.routes().stream()
        .flatMap(
            route ->
                Stream.concat(
                    Stream.of(Claims.of("route", route.name())),
                    route.fixes().stream().map(fix -> Claims.of("fix", fix))))
        .distinct()
        .toList();
  }

  @Override
  public List<String> covers(Snapshot judged) {
    return List.of(
        "lateral and technical vertical risk are judged on "
            + Spelling.counted(corridor.routes().size(), "route")
            + corridor.levels().words(),
        LevelBustFigures.covers(judged),
        "crossing and in-trail traffic is not judged");
  }

  @Override
  public String summary() {
    return Spelling.counted(corridor.routes().size(), "route")
        + ", "
        + Decimals.shortest(StrictMath.rint(corridor.spacingNm() * 10) / 10)
        + " NM apart, RNP "
        + Decimals.shortest(corridor.rnpNm());
  }

  /** Pairs grow with the square of the flights, and so occupancy in step with them. */
  @Override
  public Growth growth() {
    return new Growth(
        "flights",
        "flights in the window",
        Set.of(
            "flights",
            "occupancy",
            "lateral-risk",
            "vertical-occupancy",
            "vertical-risk",
            LevelBustFigures.OPERATIONAL,
            LevelBustFigures.TOTAL),
        Set.of(
            "flights",
            "proximate-pairs",
            "occupancy",
            "lateral-risk",
            "vertical-pairs",
            "vertical-occupancy",
            "vertical-risk"),
        List.of());
  }

  @Override
  public void restate(Assessment present, ToDoubleFunction<String> factor, Findings findings) {
    Timing timing = findings.site().timing();
    long asOfMs = requireNonNullElse(present.getAsOf(), Instant.EPOCH).toEpochMilli();
    boolean hoursPinned = findings.site().fixed().covers(LevelBustFigures.HOURS);
    for (Timing.Window window : timing.windows()) {
      Snapshot snapshot = Snapshot.of(present, window.label());
      Sample sample =
          Sample.grown(
              corridor,
              snapshot,
              Snapshot.of(present, timing.longest().label()),
              LevelBusts.in(present, window.label()),
              hoursPinned,
              factor);
      double growth =
          requireNonNullElse(
              Sheet.ratio(
                  sample.flights(),
                  Sheet.total(snapshot.mix().stream().map(MixEntry::getCount).toList())),
              1.0);
      List<Doubt> doubts =
          Findings.grownDoubts(
              present,
              window.label(),
              doubt ->
                  DeviationDoubts.LOST_DEVIATIONS.isOf(doubt)
                          || (hoursPinned && DeviationDoubts.NO_TIME.isOf(doubt))
                      ? 1
                      : growth);
      doubts.removeIf(CorridorSlips::isFoundAgain);
      new CorridorBounds(corridor, window, snapshot.coveredMs(window), asOfMs, findings)
          .write(sample, doubts);
    }
  }

  @Override
  public String counting() {
    // The RNP counts nothing, apart from giving the least gross deviation its default.
    return corridor.derivationWithoutRnp()
        + " "
        + Decimals.shortest(corridor.monitoring().grossDeviationNm())
        + " "
        + corridor.monitoring().priorDeviations();
  }

  @Override
  public Levers levers() {
    return new CorridorLevers(corridor);
  }

  @Override
  public Map<String, Double> uncertainty() {
    return CorridorSensitivity.FACTORS;
  }

  @Override
  public Sensitivity sensitivity(
      Site site, Assessment present, String window, UncertainTerms terms) {
    return new CorridorSensitivity(corridor, Snapshot.of(present, window), terms);
  }

  @Override
  public Factors factors(Factors.Span span) {
    return new CorridorFactors(span);
  }

  @Override
  public List<Layer.About> layers() {
    return List.of(new Layer.About("routes", "Routes", ""));
  }

  @Override
  public Layer layer(Layer.About about, Snapshot snapshot) {
    List<MapFeature> features = new ArrayList<>();
    for (Route route : corridor.routes()) {
      features.add(MapFeature.of("route", route.name(), MapFeature.Shape.LINE, route.positions()));
      for (int fix = 0; fix < route.fixes().size(); fix++) {
        features.add(
            MapFeature.of(
                    fix == route.gate() ? "gate" : "fix",
                    route.fixes().get(fix),
                    MapFeature.Shape.POINT,
                    List.of(route.positions().get(fix)))
                .with("route", route.name())
                .with("fromGateNm", route.alongNm().get(fix) - route.alongNm().get(route.gate())));
      }
    }
    return () -> features;
  }

  @Override
  public Traffic open(Table table, Site site, long asOfMs) {
    return new CorridorTraffic(corridor, table, site, asOfMs);
  }
}
