package dev.skymargin.engine.airspace;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airspace.figures.AirspaceBounds;
import dev.skymargin.engine.airspace.figures.AirspaceFactors;
import dev.skymargin.engine.airspace.figures.AirspaceFigures;
import dev.skymargin.engine.airspace.figures.AirspaceSensitivity;
import dev.skymargin.engine.airspace.figures.Sample;
import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.airspace.tracks.AirspaceLookout;
import dev.skymargin.engine.airspace.traffic.AirspaceTraffic;
import dev.skymargin.engine.deviations.EnRouteLevers;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.kind.Draft;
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
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.models.airspace.Minima;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** What one airspace watches. */
final class AirspaceScope implements Scope {
  private final Airspace airspace;
  private final FigureCatalog figures = AirspaceFigures.catalog();
  private final Lookout lookout;

  AirspaceScope(Airspace airspace) {
    this.airspace = airspace;
    lookout = new AirspaceLookout(airspace.survey());
  }

  @Override
  public FigureCatalog figures() {
    return figures;
  }

  @Override
  public Lookout lookout() {
    return lookout;
  }

  /** Height deviations and a second source name it as their route. */
  @Override
  public List<String> claims() {
    return List.of(Claims.of("route", airspace.code()), Claims.of("airspace", airspace.code()));
  }

  @Override
  public List<String> covers(Snapshot judged) {
    Minima minima = airspace.survey().minima();
    String losses =
        "losses of separation, under "
            + minimaInWords()
            + " less "
            + Decimals.readable(minima.toleranceFt())
            + " ft of tolerance,";
    return List.of(
        "technical vertical risk is judged for every pair" + airspace.levels().words(),
        LevelBustFigures.covers(judged),
        judged.isJudged(AirspaceFigures.LOSSES) || judged.isJudged(AirspaceFigures.LOSS_RATE)
            ? losses + " are judged"
            : losses + " are counted, and not judged: the site sets no limit");
  }

  @Override
  public String summary() {
    return Decimals.readable(airspace.survey().volume().boundary().areaM2() / 1e6)
        + " km²"
        + airspace.levels().words()
        + ", minima "
        + minimaInWords();
  }

  private String minimaInWords() {
    Minima minima = airspace.survey().minima();
    return Decimals.shortest(minima.horizontalNm())
        + " NM and "
        + Decimals.readable(minima.verticalFt())
        + " ft";
  }

  /** Encounters grow with the square of the flight hours, and so each rate in step with them. */
  @Override
  public Growth growth() {
    return new Growth(
        LevelBustFigures.HOURS,
        "flight hours in the window",
        Set.of(
            LevelBustFigures.HOURS,
            AirspaceFigures.FREQUENCY,
            AirspaceFigures.RISK,
            AirspaceFigures.LOSS_RATE,
            LevelBustFigures.OPERATIONAL,
            LevelBustFigures.TOTAL),
        Set.of(LevelBustFigures.HOURS),
        List.of());
  }

  @Override
  public void restate(Assessment present, ToDoubleFunction<String> factor, Findings findings) {
    for (Timing.Window window : findings.site().timing().windows()) {
      Snapshot snapshot = Snapshot.of(present, window.label());
      Sample sample = Sample.grown(present, window.label(), factor);
      double growth =
          requireNonNullElse(Sheet.ratio(sample.hours(), Draft.count(snapshot.mix())), 1.0);
      new AirspaceBounds(airspace, window, snapshot.coveredMs(window), findings)
          .write(sample, Findings.grownDoubts(present, window.label(), doubt -> growth));
    }
  }

  @Override
  public String counting() {
    return airspace.code() + " " + airspace.settings() + " " + airspace.knownTypes();
  }

  /** It has no dial, as other minima would need the positions again. */
  @Override
  public Levers levers() {
    return new EnRouteLevers("flight hour");
  }

  @Override
  public Map<String, Double> uncertainty() {
    return AirspaceSensitivity.FACTORS;
  }

  @Override
  public Sensitivity sensitivity(
      Site site, Assessment present, String window, UncertainTerms terms) {
    return AirspaceSensitivity.of(present, window, terms);
  }

  @Override
  public Factors factors(Factors.Span span) {
    return new AirspaceFactors(span);
  }

  @Override
  public List<Layer.About> layers() {
    return List.of(new Layer.About("boundary", "Boundary", ""));
  }

  @Override
  public Layer layer(Layer.About about, Snapshot snapshot) {
    return () ->
        List.of(
            new MapFeature(
                "boundary",
                airspace.code(),
                MapFeature.Shape.POLYGONS,
                airspace.survey().volume().boundary().polygons(),
                Map.of()));
  }

  @Override
  public Traffic open(Table table, Site site, long asOfMs) {
    return new AirspaceTraffic(airspace, table, site, asOfMs);
  }
}
