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
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Figure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Runs the full model on one window's traffic, with other crash rates, areas or runway ends. */
final class Supposition {
  private final AirportModels models;
  private final Site site;
  private final Timing.Window window;
  private final long coveredMs;
  private final List<TrafficGroup> groups;
  private final Map<List<Object>, Snapshot> known = new HashMap<>();

  Supposition(AirportModels models, Site site, Snapshot present, String label) {
    this.models = models;
    this.site = site;
    window = site.timing().window(label).orElseThrow();
    coveredMs = present.coveredMs(window);
    groups = Crashes.groups(present, aircraft -> 1);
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

  /** One class's part of the ground that some classes destroy. */
  double shareOfHarm(List<AircraftClass> among, AircraftClass aircraft) {
    double own = 0;
    double all = 0;
    for (CrashFrequencies.Part part :
        new CrashFrequencies(groups, models.airport().crashRates(), 1).parts()) {
      AircraftClass its = requireNonNullElse(part.group().aircraftClass(), AircraftClass.JET_2_4);
      double harm = among.contains(its) ? part.crashesPerYear() * part.destroyedAreaM2() : 0;
      own += its == aircraft ? harm : 0;
      all += harm;
    }
    return own / all;
  }

  /**
   * One figure. The other subjects of its name are computed with it, and kept, unless it is {@code
   * alone}.
   *
   * @param rates the multiples of some classes' crash rates
   * @param area the multiple of every destroyed area but that of a light aircraft
   * @param ends for some operations, the one runway end that has all their traffic
   */
  double value(
      Figure figure,
      boolean alone,
      Map<AircraftClass, Double> rates,
      double area,
      Map<Phase, String> ends) {
    String key = FigureValues.key(figure.getName(), alone ? figure.getSubject() : null);
    return known
        .computeIfAbsent(
            List.of(key, rates, area, ends),
            first -> run(key, requireNonNull(figure.getLimit()), rates, area, ends))
        .amount(figure.getName(), figure.getSubject());
  }

  private Snapshot run(
      String key,
      double limit,
      Map<AircraftClass, Double> rates,
      double area,
      Map<Phase, String> ends) {
    CrashRates usual = models.airport().crashRates();
    Map<AircraftClass, Double> perMillion = new HashMap<>(rates);
    perMillion.replaceAll((aircraft, multiple) -> 1e6 * multiple * usual.perMovement(aircraft));
    boolean anyKnown =
        groups.stream()
            .anyMatch(
                group ->
                    group.aircraftClass() != null && !group.isLight() && group.movements() > 0);
    List<TrafficGroup> traffic =
        groups.stream()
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
    Site limited = site.limited(new FigureValues(new TreeMap<>(Map.of(key, limit)), Set.of()));
    Sheet sheet =
        new AirportFigures(
                models.withCrashRates(usual.withPerMillion(perMillion)),
                Table.in(new MemoryStore(), "supposed"))
            .write(
                window,
                traffic,
                coveredMs,
                new Findings(limited, Findings.Effort.EXACT, 0, Map.of()).supposed());
    return new Snapshot(
        sheet.readings().stream().map(Sheet.Reading::figure).toList(), List.of(), window.label());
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
