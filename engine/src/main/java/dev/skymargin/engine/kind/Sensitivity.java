package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Figure;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** How the figures of one window follow the model's own uncertain numbers. */
@FunctionalInterface
public interface Sensitivity {
  /**
   * A figure as a rising function of an index, which is cheap to compute from the terms. So a
   * figure that is costly is computed only at the index's quantiles.
   *
   * @param index from the terms, in the order of {@link UncertainTerms#all}
   * @param indexAtLimit above which the figure is over its limit. It may be infinite
   */
  record Response(
      ToDoubleFunction<double[]> index, DoubleUnaryOperator figure, double indexAtLimit) {
    /** Of a figure that is its own index. Null with no formula. */
    public static @Nullable Response of(
        Figure figure, @Nullable ToDoubleFunction<double[]> formula) {
      return formula == null
          ? null
          : new Response(formula, index -> index, requireNonNull(figure.getLimit()));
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
