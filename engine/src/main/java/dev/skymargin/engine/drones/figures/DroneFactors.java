package dev.skymargin.engine.drones.figures;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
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
    return blend;
  }

  @Override
  public String words(String category, boolean raised) {
    return (raised ? "more " : "fewer ") + category;
  }

  private static boolean isOf(Figure figure, Set<String> categories) {
    return figure.getSubject() != null && categories.contains(figure.getSubject());
  }
}
