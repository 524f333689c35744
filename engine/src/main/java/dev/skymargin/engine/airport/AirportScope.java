package dev.skymargin.engine.airport;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airport.figures.AirportBounds;
import dev.skymargin.engine.airport.figures.AirportFactors;
import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.airport.figures.AirportLevers;
import dev.skymargin.engine.airport.figures.AirportModels;
import dev.skymargin.engine.airport.figures.AirportSensitivity;
import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.KnownRunways;
import dev.skymargin.engine.airport.site.Neighbours;
import dev.skymargin.engine.airport.tracks.RunwayLookout;
import dev.skymargin.engine.airport.traffic.AirportTraffic;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.kind.Assumption;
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
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.SocietalRisk;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What one airport watches. */
final class AirportScope implements Scope {

  private final Airport airport;
  private final AirportModels models;
  private final FigureCatalog figures;

  AirportScope(Airport airport) {
    this.airport = airport;
    models = AirportModels.of(airport);
    figures = models.catalog();
  }

  @Override
  public FigureCatalog figures() {
    return figures;
  }

  @Override
  public List<String> claims() {
    return airport.codes().stream().map(code -> Claims.of("airport", code)).toList();
  }

  @Override
  public Map<String, List<String>> accepts() {
    return Map.of("runway", List.copyOf(airport.endsByName().keySet()));
  }

  @Override
  public Map<String, List<String>> knownValues() {
    Map<String, List<String>> known = new TreeMap<>(accepts());
    known.put("class", AircraftClass.labels());
    known.put("airport", airport.codes());
    return known;
  }

  @Override
  public Map<String, String> rowDefaults() {
    return Map.of("airport", airport.codes().get(0));
  }

  @Override
  public Lookout lookout() {
    return new RunwayLookout(
        airport.codes().get(0), requireNonNullElse(airport.elevationFt(), 0.0), airport.runways());
  }

  @Override
  public @Nullable String trackingAdvice() {
    return airport.trackingAdvice();
  }

  @Override
  public List<Oddity.Suspicion> againstTables() {
    return KnownRunways.differences(airport);
  }

  @Override
  public String summary() {
    return Spelling.counted(airport.runways().size(), "runway")
        + ", "
        + Spelling.counted(airport.points().size(), "point");
  }

  @Override
  public List<String> covers(Snapshot figures) {
    List<String> clauses = new ArrayList<>();
    int points = airport.points().size();
    clauses.add(
        points == 0
            ? "no point is given"
            : Spelling.counted(points, "point") + (points == 1 ? " is" : " are") + " judged");
    Neighbours people = airport.neighbours();
    Integer places = people == null ? null : people.places();
    clauses.add(
        people == null
            ? "no population is given"
            : "the people inside the 1e-4 contour are judged"
                + (places == null
                    ? ""
                    : " in the " + Spelling.counted(places, "place") + " that the population lists")
                + (figures.isJudged("societal-risk")
                    ? ", and so is societal risk"
                    : ", but societal risk has no limit"));
    double covered = requireNonNullElse(figures.value("consequence-coverage", null), 1.0);
    if (covered < 0.995) {
      clauses.add(
          "local risk covers only the "
              + StrictMath.round(100 * covered)
              + "% of movements that are jet airliners");
    }
    double weighed =
        figures.amount("unknown-mass-share", null) - figures.amount("unknown-type-share", null);
    if (weighed >= 0.005) {
      clauses.add(
          StrictMath.round(100 * weighed)
              + "% of movements have no type or mass, and count at the typical mass of their"
              + " class");
    }
    if (figures.amount("unmodelled-movements", null) > 0) {
      clauses.add("helicopters, gliders and balloons are not judged");
    }
    return clauses;
  }

  @Override
  public long heapBytes() {
    Neighbours people = airport.neighbours();
    return people == null
        ? 0
        : people.population().heapBytes()
            + SocietalRisk.BYTES_A_PATH * airport.airways().all().size();
  }

  @Override
  public Growth growth() {
    return new Growth(
        "annual-movements",
        "movements a year",
        Set.of(
            "movements",
            "annual-movements",
            "crash-frequency",
            "individual-risk",
            "expected-fatalities",
            "societal-risk",
            "undershoot-frequency",
            "overrun-frequency",
            "veer-off-frequency",
            "beyond-safety-area-frequency",
            "excursion-exposure",
            "release-frequency",
            "local-risk-by-cause",
            "local-risk"),
        Set.of("annual-movements", "crash-frequency"),
        Airport.MODELLED_CLASSES);
  }

  @Override
  public void restate(Assessment present, ToDoubleFunction<String> factor, Findings findings) {
    Table scratch = Table.in(new MemoryStore(), "restated");
    AirportFigures restated = new AirportFigures(models, scratch);
    AirportBounds bounds = new AirportBounds(models, scratch.part("bounds"));
    for (Timing.Window window : findings.site().timing().windows()) {
      bounds.restate(window, restated, present, factor, findings);
    }
  }

  @Override
  public List<String> stranded(Assessment present) {
    Map<String, Double> byFlow = new TreeMap<>();
    for (Figure figure : present.getFigures()) {
      String[] flow = requireNonNullElse(figure.getSubject(), "").split("/", 2);
      if (figure.getName().equals("movements")
          && flow.length == 2
          && !airport.endsByName().containsKey(RunwayNames.normal(flow[0]))) {
        byFlow.merge(figure.getSubject(), requireNonNullElse(figure.getValue(), 0.0), Math::max);
      }
    }
    return byFlow.entrySet().stream()
        .filter(flow -> flow.getValue() > 0)
        .map(flow -> Sentences.about(flow.getValue(), "movement") + " of " + flow.getKey())
        .toList();
  }

  @Override
  public String counting() {
    return airport.codes() + airport.derivation() + airport.runwayUse().describe();
  }

  @Override
  public Map<String, Double> uncertainty() {
    return AirportSensitivity.FACTORS;
  }

  @Override
  public Sensitivity sensitivity(
      Site site, Assessment present, String window, UncertainTerms terms) {
    return new AirportSensitivity(models, site, Snapshot.of(present, window), window, terms);
  }

  @Override
  public List<Assumption> assumptions(Snapshot figures) {
    return new AirportAssumptions(airport, figures).all();
  }

  @Override
  public Levers levers() {
    return new AirportLevers(airport);
  }

  @Override
  public Factors factors(Factors.Span span) {
    return new AirportFactors(span, airport.crashRates());
  }

  @Override
  public List<Layer.About> layers() {
    return models.layers();
  }

  @Override
  public Layer layer(Layer.About about, Snapshot snapshot) {
    return models.layer(about, snapshot);
  }

  @Override
  public Traffic open(Table table, Site site, long asOfMs) {
    return new AirportTraffic(models, table, site, asOfMs);
  }
}
