package dev.skymargin.engine.drones.figures;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MissionTraffic;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A region's traffic by category. Their rates add up, so each is a group of its own. */
public record DroneFactors(DroneRegion region, Span span) implements Factors {
  @Override
  public List<List<String>> groups() {
    return region.categories().stream().map(category -> List.of(category.name())).toList();
  }

  @Override
  public Assessment blend(Set<String> later) {
    Assessment blend = new Draft(span.before()).build();
    blend.setFigures(
        Stream.concat(
                span.before().getFigures().stream().filter(figure -> !isOf(figure, later)),
                span.after().getFigures().stream().filter(figure -> isOf(figure, later)))
            .toList());
    blend.setMissions(region.missions().stream().map(air -> blend(air, later)).toList());
    return blend;
  }

  private MissionTraffic blend(MissionAir air, Set<String> later) {
    MissionTraffic before =
        MissionSurvey.in(span.before(), air.name()).orElse(MissionSurvey.none(air).traffic());
    MissionTraffic after = MissionSurvey.in(span.after(), air.name()).orElse(before);
    return MissionSurvey.with(
        after,
        Stream.concat(
                before.getGroups().stream().filter(group -> !later.contains(group.getCategory())),
                after.getGroups().stream().filter(group -> later.contains(group.getCategory())))
            .toList());
  }

  @Override
  public String words(String category, boolean raised) {
    return (raised ? "more " : "fewer ") + category;
  }

  private static boolean isOf(Figure figure, Set<String> categories) {
    return figure.getSubject() != null && categories.contains(figure.getSubject());
  }
}
