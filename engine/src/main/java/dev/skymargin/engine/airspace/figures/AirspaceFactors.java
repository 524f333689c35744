package dev.skymargin.engine.airspace.figures;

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
import java.util.stream.Stream;

/**
 * An airspace's traffic as how much is flown, how often aircraft meet in an hour of it, who flies,
 * and the level busts in an hour.
 */
public record AirspaceFactors(Span span) implements Factors {
  private static final String TRAFFIC = "traffic";
  private static final String ENCOUNTERS = "encounters";
  private static final String FLEET = "fleet";
  private static final String BUSTS = "level-busts";

  @Override
  public List<List<String>> groups() {
    return List.of(List.of(TRAFFIC, ENCOUNTERS, FLEET, BUSTS));
  }

  @Override
  public Assessment blend(Set<String> later) {
    Function<String, Assessment> source =
        factor -> later.contains(factor) ? span.after() : span.before();
    String window = span.window().label();
    // Reports of level busts are whole numbers, so for their figures all else is brought to their
    // hours.
    double hours =
        hours(
            later.contains(
                LevelBustFigures.RISKS.contains(span.figureAfter().getName()) ? BUSTS : TRAFFIC));
    ToDoubleFunction<String> toHours =
        factor -> requireNonNullElse(Sheet.ratio(hours, hours(later.contains(factor))), 0.0);
    Draft draft = new Draft(source.apply(ENCOUNTERS)).only(List.of(window));
    Stream.of(
            AirspaceFigures.PASSINGS,
            AirspaceFigures.PASSING_TIME,
            AirspaceFigures.OVERLAPS,
            AirspaceFigures.OVERLAP_TIME,
            AirspaceFigures.LOSSES)
        .forEach(name -> draft.scale(window, name, toHours.applyAsDouble(ENCOUNTERS)));
    Assessment blend =
        draft
            .mix(
                window,
                span.at(later.contains(FLEET)).mix().stream()
                    .map(group -> Draft.times(group, toHours.applyAsDouble(FLEET)))
                    .toList())
            .take(source.apply(BUSTS), window, List.of(LevelBustFigures.TIME))
            .build();
    blend.setBreakdowns(source.apply(BUSTS).getBreakdowns());
    return blend;
  }

  @Override
  public String words(String factor, boolean raised) {
    return switch (factor) {
      case TRAFFIC -> hours(true) > hours(false) ? "more flight hours" : "fewer flight hours";
      case ENCOUNTERS ->
          raised ? "more encounters for each flight hour" : "fewer encounters for each flight hour";
      case FLEET -> "another fleet";
      default -> raised ? "more level busts" : "fewer level busts for each flight hour";
    };
  }

  private double hours(boolean later) {
    return Draft.count(span.at(later).mix());
  }
}
