package dev.skymargin.engine.corridor.figures;

import dev.skymargin.engine.deviations.EnRouteFactors;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import java.util.Set;

/**
 * A corridor's traffic as how often flights meet, what is known of gross errors, who flies, and the
 * level busts for each flight. None of them follows the time covered.
 */
public record CorridorFactors(Span span) implements EnRouteFactors {
  private static final String OCCUPANCY = "occupancy";
  private static final String EVIDENCE = "evidence";

  @Override
  public List<List<String>> groups() {
    return List.of(List.of(OCCUPANCY, EVIDENCE, FLEET, BUSTS));
  }

  @Override
  public Assessment blend(Set<String> later) {
    return new Draft(
            blend(later, OCCUPANCY, OCCUPANCY, List.of("proximate-pairs", "vertical-pairs")))
        .take(
            source(EVIDENCE, later),
            span.timing().longest().label(),
            List.of("flights", "gross-deviations"))
        .take(source(FLEET, later), span.window().label(), List.of("mean-speed", "relative-speed"))
        .build();
  }

  @Override
  public String words(String factor, boolean raised) {
    double deviations =
        span.at(true).amount("gross-deviations", null)
            - span.at(false).amount("gross-deviations", null);
    return switch (factor) {
      case OCCUPANCY -> raised ? "higher occupancy" : "lower occupancy";
      case EVIDENCE ->
          raised
              ? (deviations > 0 ? "more gross deviations" : "fewer flights monitored")
              : (deviations < 0 ? "fewer gross deviations" : "more clean flights");
      case FLEET -> "another fleet";
      default -> raised ? "more level busts" : "fewer level busts for each flight";
    };
  }
}
