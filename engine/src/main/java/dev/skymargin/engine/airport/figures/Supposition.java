package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.SafetyZones;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.models.geo.Contour;
import dev.skymargin.schemas.Figure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Runs the full model on one window's traffic, with other crash rates, areas or runway ends. */
final class Supposition {
  private final AirportModels models;
  private final Site site;
  private final Timing.Window window;
  private final long coveredMs;
  private final List<TrafficGroup> groups;
  private final @Nullable Double perYear;
  private final Map<List<Object>, Snapshot> sheets = new HashMap<>();
  private final Map<List<Object>, Double> traced = new HashMap<>();

  Supposition(AirportModels models, Site site, Snapshot present, String label) {
    this.models = models;
    this.site = site;
    window = site.timing().window(label).orElseThrow();
    coveredMs = present.coveredMs(window);
    groups = Crashes.groups(present, aircraft -> 1);
    perYear =
        Sheet.ratio(present.amount("annual-movements", null), present.amount("movements", null));
  }

  /**
   * Those whose rates count. An unknown type takes the known ones' rates, or else that of a jet.
   */
  List<AircraftClass> classes() {
    return groups.stream()
        .filter(group -> group.movements() > 0)
        .map(group -> requireNonNullElse(group.aircraftClass(), AircraftClass.JET_2_4))
        .distinct()
        .sorted()
        .toList();
  }

  /** Of the traffic that is not light, and of which there is some. */
  double crashRate(Map<AircraftClass, Double> rates) {
    return requireNonNull(new CrashFrequencies(groups, crashRates(rates), 1).crashRate());
  }

  double meanAreaM2(Map<AircraftClass, Double> rates) {
    return requireNonNull(new CrashFrequencies(groups, crashRates(rates), 1).destroyedAreaM2());
  }

  /**
   * One figure. A zone or a contour is traced alone. Any other comes with all subjects of its name,
   * which are kept.
   *
   * @param rates the multiples of some classes' crash rates
   * @param area the multiple of every destroyed area but that of a light aircraft
   * @param ends for some operations, the one runway end that has all their traffic
   */
  double value(
      Figure figure, Map<AircraftClass, Double> rates, double area, Map<Phase, String> ends) {
    String name = figure.getName();
    ToDoubleFunction<Crashes> tracing = tracing(name, requireNonNullElse(figure.getSubject(), ""));
    if (tracing != null) {
      return traced.computeIfAbsent(
          List.of(FigureValues.key(name, figure.getSubject()), rates, area, ends),
          first -> {
            Crashes crashes =
                figures(rates)
                    .writeCrashTerms(
                        findings(figure).sheet(window, coveredMs),
                        models.airport().airways().share(traffic(area, ends)),
                        perYear);
            return crashes == null ? 0 : tracing.applyAsDouble(crashes);
          });
    }
    return sheets
        .computeIfAbsent(
            List.of(name, rates, area, ends),
            first -> {
              Census traffic = new Census(models.airport(), traffic(area, ends));
              Sheet sheet = figures(rates).write(window, traffic, coveredMs, findings(figure));
              return new Snapshot(
                  sheet.readings().stream()
                      .map(Sheet.Reading::figure)
                      .filter(each -> each.getName().equals(name))
                      .toList(),
                  List.of(),
                  window.label());
            })
        .amount(name, figure.getSubject());
  }

  private @Nullable ToDoubleFunction<Crashes> tracing(String name, String subject) {
    Function<Crashes, Contour> contour =
        crashes -> crashes.field().contours(List.of(Double.valueOf(subject))).get(0);
    return switch (name) {
      case "contour-area" -> crashes -> contour.apply(crashes).areaM2() / 1e6;
      case PeopleFigures.EXPOSED ->
          crashes ->
              requireNonNull(models.airport().neighbours())
                  .population()
                  .peopleInside(contour.apply(crashes));
      case "zone-length" -> crashes -> zone(crashes, subject).lengthM();
      // As a zone comes to be as wide as it is long, its triangle widens without end.
      case "zone-half-width" ->
          crashes ->
              Math.min(
                  RiskField.REACH_M,
                  requireNonNullElse(zone(crashes, subject).halfWidthM(), RiskField.REACH_M));
      default -> null;
    };
  }

  private SafetyZones.Zone zone(Crashes crashes, String subject) {
    String[] endAndLevel = subject.split("@", 2);
    for (Runway runway : models.airport().runways()) {
      for (Runway.End end : runway.ends()) {
        if (end.name().equals(endAndLevel[0])) {
          return new SafetyZones(runway, crashes.straightOn(runway, true), end)
              .at(Double.parseDouble(endAndLevel[1]));
        }
      }
    }
    throw new IllegalArgumentException(subject);
  }

  private CrashRates crashRates(Map<AircraftClass, Double> multiples) {
    CrashRates usual = models.airport().crashRates();
    Map<AircraftClass, Double> perMillion = new HashMap<>(multiples);
    perMillion.replaceAll((aircraft, multiple) -> 1e6 * multiple * usual.perMovement(aircraft));
    return usual.withPerMillion(perMillion);
  }

  private AirportFigures figures(Map<AircraftClass, Double> rates) {
    return new AirportFigures(
        models.withCrashRates(crashRates(rates)), Table.in(new MemoryStore(), "supposed"));
  }

  /** Of the costly figures, only those with a limit are computed. */
  private Findings findings(Figure figure) {
    FigureValues limits =
        new FigureValues(
            new TreeMap<>(Map.of(figure.getName(), requireNonNull(figure.getLimit()))), Set.of());
    return new Findings(site.limited(limits), Findings.Effort.EXACT, 0, Map.of()).supposed();
  }

  private List<TrafficGroup> traffic(double area, Map<Phase, String> ends) {
    boolean anyKnown =
        groups.stream()
            .anyMatch(
                group ->
                    group.aircraftClass() != null && !group.isLight() && group.movements() > 0);
    return groups.stream()
        .map(
            group ->
                new TrafficGroup(
                    ends.getOrDefault(group.phase(), group.end()),
                    group.phase(),
                    group.aircraftClass(),
                    group.movements(),
                    areaM2(group, area, anyKnown),
                    ends.containsKey(group.phase()) ? null : group.route()))
        .toList();
  }

  /** Null where the group takes its area from the known ones, which have the multiple already. */
  private static @Nullable Double areaM2(TrafficGroup group, double multiple, boolean anyKnown) {
    if (group.aircraftClass() != null || group.destroyedAreaM2() != null) {
      return multiple * DoubtedMix.areaM2(group);
    }
    return anyKnown
        ? null
        : multiple * CrashRates.destroyedAreaM2(CrashRates.typicalMtowKg(AircraftClass.JET_2_4));
  }
}
