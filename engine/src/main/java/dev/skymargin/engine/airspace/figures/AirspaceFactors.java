package dev.skymargin.engine.airspace.figures;

import dev.skymargin.engine.deviations.EnRouteFactors;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import java.util.Set;

/**
 * An airspace's traffic as how much is flown, how often aircraft meet in an hour of it, who flies,
 * and the level busts in an hour.
 */
public record AirspaceFactors(Span span) implements EnRouteFactors {
  private static final String TRAFFIC = "traffic";
  private static final String ENCOUNTERS = "encounters";

  @Override
  public List<List<String>> groups() {
    return List.of(List.of(TRAFFIC, ENCOUNTERS, FLEET, BUSTS));
  }

  @Override
  public Assessment blend(Set<String> later) {
    return blend(
        later,
        TRAFFIC,
        ENCOUNTERS,
        List.of(
            AirspaceFigures.PASSINGS,
            AirspaceFigures.PASSING_TIME,
            AirspaceFigures.OVERLAPS,
            AirspaceFigures.OVERLAP_TIME,
            AirspaceFigures.LOSSES));
  }

  @Override
  public String words(String factor, boolean raised) {
    return switch (factor) {
      case TRAFFIC -> traffic(true) > traffic(false) ? "more flight hours" : "fewer flight hours";
      case ENCOUNTERS ->
          raised ? "more encounters for each flight hour" : "fewer encounters for each flight hour";
      case FLEET -> "another fleet";
      default -> raised ? "more level busts" : "fewer level busts for each flight hour";
    };
  }
}
