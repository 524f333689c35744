package dev.skymargin.engine.deviations;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import java.util.Set;

/** The factors that all traffic en route has: who flies, how often they meet, and level busts. */
public interface EnRouteFactors extends Factors {
  String FLEET = "fleet";
  String BUSTS = "level-busts";

  Span span();

  /** The assessment of the time that a factor is taken from. */
  default Assessment source(String factor, Set<String> later) {
    return later.contains(factor) ? span().after() : span().before();
  }

  /**
   * Brings the meetings and the fleet to one amount of traffic.
   *
   * @param amount the factor that gives that amount
   * @param meetings the factor that gives the {@code counts} of pairs, and all that is not named
   */
  default Assessment blend(Set<String> later, String amount, String meetings, List<String> counts) {
    String window = span().window().label();
    // Reports of level busts are whole numbers, so their figures take the traffic of their time.
    boolean busts = LevelBustFigures.RISKS.contains(span().figureAfter().getName());
    double traffic = traffic(later.contains(busts ? BUSTS : amount));
    Draft draft = new Draft(source(meetings, later)).only(List.of(window));
    counts.forEach(name -> draft.scale(window, name, scale(traffic, later.contains(meetings))));
    double fleetScale = scale(traffic, later.contains(FLEET));
    draft.mix(
        window,
        span().at(later.contains(FLEET)).mix().stream()
            .map(group -> Draft.times(group, fleetScale))
            .toList());
    Assessment blend =
        draft.take(source(BUSTS, later), window, List.of(LevelBustFigures.TIME)).build();
    blend.setBreakdowns(source(BUSTS, later).getBreakdowns());
    return blend;
  }

  /** In what the mix counts. */
  default double traffic(boolean later) {
    return Draft.count(span().at(later).mix());
  }

  private double scale(double toTraffic, boolean later) {
    return requireNonNullElse(Sheet.ratio(toTraffic, traffic(later)), 0.0);
  }
}
