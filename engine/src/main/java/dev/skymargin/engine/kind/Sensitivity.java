package dev.skymargin.engine.kind;

import dev.skymargin.models.uncertainty.Draws;
import dev.skymargin.schemas.Figure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the figures of one window follow the model's own uncertain numbers. */
@FunctionalInterface
public interface Sensitivity {
  /** One figure as a function of the terms. */
  @FunctionalInterface
  interface Response {
    /** {@code draw} has the terms in the order of {@link UncertainTerms#all}. */
    double at(double[] draw);

    /** A figure that is too costly to compute for every draw finds this in its own way. */
    default Draws.Spread spread(Draws draws, double limit) {
      return draws.spread(this::at, limit);
    }

    /** Whether it moves in steps, which a difference must span. */
    default boolean isRough() {
      return false;
    }
  }

  /**
   * What stands in for traffic that was not recorded, and the figure's range over all that it could
   * be.
   */
  record Assumed(String assumption, double low, double high) {}

  /** For a figure with a value and a limit, and no pin. Null if no term enters it. */
  @Nullable Response of(Figure figure);

  default List<Assumed> assumed(Figure figure) {
    return List.of();
  }
}
