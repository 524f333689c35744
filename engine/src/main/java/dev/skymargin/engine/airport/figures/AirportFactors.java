package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Contributor;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An airport's traffic as a product: movements a year, times each path's share of them, times each
 * class's share of that path, times the time covered. Only a count in a window follows the last.
 */
public final class AirportFactors implements Factors {
  private static final String TRAFFIC = "traffic";
  private static final String RUNWAYS = "runways";
  private static final String AIRCRAFT = "aircraft";
  private static final String WINDOW = "window";

  private final Span span;
  private final CrashRates rates;
  private final Map<String, List<MixEntry>> pathsBefore;
  private final Map<String, List<MixEntry>> pathsAfter;

  public AirportFactors(Span span, CrashRates rates) {
    this.rates = rates;
    this.span = span;
    pathsBefore = byPath(span.at(false));
    pathsAfter = byPath(span.at(true));
  }

  @Override
  public List<List<String>> groups() {
    return List.of(List.of(TRAFFIC, RUNWAYS, AIRCRAFT, WINDOW));
  }

  @Override
  public Assessment blend(Set<String> later) {
    Snapshot traffic = span.at(later.contains(TRAFFIC));
    double movements =
        Draft.count(traffic.mix())
            * requireNonNullElse(
                Sheet.ratio(
                    span.at(later.contains(WINDOW)).amount("coverage", null),
                    traffic.amount("coverage", null)),
                0.0);
    // A time with no traffic has no use of runways, and a path with none has no fleet: the other
    // time's stands.
    boolean useLater = pathsBefore.isEmpty() || (later.contains(RUNWAYS) && !pathsAfter.isEmpty());
    Map<String, List<MixEntry>> fleets = later.contains(AIRCRAFT) ? pathsAfter : pathsBefore;
    List<MixEntry> mix = new ArrayList<>();
    (useLater ? pathsAfter : pathsBefore)
        .forEach(
            (path, own) -> {
              List<MixEntry> fleet = fleets.getOrDefault(path, own);
              double factor = movements * share(path, useLater) / Draft.count(fleet);
              fleet.forEach(group -> mix.add(Draft.times(group, factor)));
            });
    String window = span.window().label();
    return new Draft(later.contains(RUNWAYS) ? span.after() : span.before())
        .only(List.of(window))
        .take(later.contains(WINDOW) ? span.after() : span.before(), window, List.of("coverage"))
        .mix(window, mix)
        .build();
  }

  @Override
  public String words(String factor, boolean raised) {
    return switch (factor) {
      case TRAFFIC -> rate(true) > rate(false) ? "more traffic" : "less traffic";
      case RUNWAYS -> runwayWords(raised);
      case AIRCRAFT -> aircraftWords(raised);
      default ->
          span.at(true).amount("coverage", null) > span.at(false).amount("coverage", null)
              ? "more time covered"
              : "less time covered";
    };
  }

  /** Names the path whose change of share moved the figure most, in the direction that it went. */
  private String runwayWords(boolean raised) {
    Figure figure = raised ? span.figureAfter() : span.figureBefore();
    ToDoubleFunction<String> gain = path -> share(path, raised) - share(path, !raised);
    Map<String, List<MixEntry>> paths = raised ? pathsAfter : pathsBefore;
    return paths.keySet().stream()
        .filter(path -> gain.applyAsDouble(path) > 0 && partOf(figure, path) > 0)
        .max(
            Comparator.comparingDouble(
                path -> partOf(figure, path) * gain.applyAsDouble(path) / share(path, raised)))
        .map(path -> path.split("/", 3))
        .map(
            parts ->
                (raised ? "more " : "fewer ")
                    + (parts[1].equals(Phase.LANDING.label()) ? "landings" : "take-offs")
                    + " on "
                    + parts[0]
                    + (parts.length > 2 ? " by " + parts[2] : ""))
        .orElse("another use of the runways");
  }

  /**
   * A flow's movements that name no route are shared among its routes, so those parts count for it
   * too.
   */
  private static double partOf(Figure figure, String path) {
    return Sheet.total(
        figure.getContributors().stream()
            .filter(part -> (part.getName() + "/").startsWith(path + "/"))
            .map(Contributor::getShare)
            .toList());
  }

  /** By the paths that the figure comes from, as aircraft that fly elsewhere are no cause. */
  private String aircraftWords(boolean raised) {
    double sign = raised ? 1 : -1;
    boolean byParts =
        pathsAfter.keySet().stream().anyMatch(path -> partOf(span.figureAfter(), path) > 0);
    double mass = 0;
    double rate = 0;
    for (String path : pathsAfter.keySet()) {
      CrashFrequencies before = frequencies(pathsBefore.getOrDefault(path, List.of()));
      CrashFrequencies after = frequencies(requireNonNull(pathsAfter.get(path)));
      double weight = sign * (byParts ? partOf(span.figureAfter(), path) : share(path, true));
      mass += weight * growth(before.destroyedAreaM2(), after.destroyedAreaM2());
      rate += weight * growth(before.crashRate(), after.crashRate());
    }
    if (StrictMath.max(mass, rate) < 1e-6) {
      return "another mix of aircraft";
    }
    return mass > rate
        ? (raised ? "heavier aircraft" : "lighter aircraft")
        : "aircraft with a " + (raised ? "higher" : "lower") + " crash rate";
  }

  private CrashFrequencies frequencies(List<MixEntry> path) {
    return new CrashFrequencies(
        path.stream().map(group -> DoubtedMix.group(group, 1)).toList(), rates, 1);
  }

  private static double growth(@Nullable Double before, @Nullable Double after) {
    return before == null || after == null ? 0 : after / before - 1;
  }

  private double rate(boolean later) {
    return requireNonNullElse(
        Sheet.ratio(Draft.count(span.at(later).mix()), span.at(later).amount("coverage", null)),
        0.0);
  }

  private double share(String path, boolean later) {
    return requireNonNullElse(
        Sheet.ratio(
            Draft.count((later ? pathsAfter : pathsBefore).getOrDefault(path, List.of())),
            Draft.count(span.at(later).mix())),
        0.0);
  }

  private static Map<String, List<MixEntry>> byPath(Snapshot snapshot) {
    return snapshot.mix().stream()
        .filter(group -> group.getCount() > 0)
        .collect(
            Collectors.groupingBy(
                group -> group.getFlow() + (group.getRoute() == null ? "" : "/" + group.getRoute()),
                TreeMap::new,
                Collectors.toList()));
  }
}
