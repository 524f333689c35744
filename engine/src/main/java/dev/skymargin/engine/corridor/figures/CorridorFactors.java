package dev.skymargin.engine.corridor.figures;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * A corridor's traffic as how often flights meet, what is known of gross errors, who flies, and the
 * level busts for each flight. None of them follows the time covered.
 */
public record CorridorFactors(Span span) implements Factors {
  private static final String OCCUPANCY = "occupancy";
  private static final String EVIDENCE = "evidence";
  private static final String FLEET = "fleet";
  private static final String BUSTS = "level-busts";

  @Override
  public List<List<String>> groups() {
    return List.of(List.of(OCCUPANCY, EVIDENCE, FLEET, BUSTS));
  }

  @Override
  public Assessment blend(Set<String> later) {
    Function<String, Assessment> source =
        factor -> later.contains(factor) ? span.after() : span.before();
    String window = span.window().label();
    // Reports of level busts are whole numbers, so for their figures all else is brought to their
    // number of flights.
    boolean busts = LevelBustFigures.RISKS.contains(span.figureAfter().getName());
    double flights = flights(later.contains(busts ? BUSTS : OCCUPANCY));
    ToDoubleFunction<String> toFlights =
        factor -> requireNonNullElse(Sheet.ratio(flights, flights(later.contains(factor))), 0.0);
    Assessment blend =
        new Draft(source.apply(OCCUPANCY))
            .only(List.of(window))
            .scale(window, "proximate-pairs", toFlights.applyAsDouble(OCCUPANCY))
            .scale(window, "vertical-pairs", toFlights.applyAsDouble(OCCUPANCY))
            .take(
                source.apply(EVIDENCE),
                span.timing().longest().label(),
                List.of("flights", "gross-deviations"))
            .take(source.apply(FLEET), window, List.of("mean-speed", "relative-speed"))
            .mix(
                window,
                span.at(later.contains(FLEET)).mix().stream()
                    .map(group -> Draft.times(group, toFlights.applyAsDouble(FLEET)))
                    .toList())
            .take(source.apply(BUSTS), window, List.of(LevelBustFigures.TIME))
            .build();
    blend.setBreakdowns(source.apply(BUSTS).getBreakdowns());
    return blend;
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

  private double flights(boolean later) {
    return Draft.count(span.at(later).mix());
  }
}
