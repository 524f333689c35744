package dev.skymargin.engine.kind;

import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Figure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One window's figures as functions of its uncertain terms. Like a {@link Sheet}, it applies the
 * pins.
 */
public final class Formulas implements Sensitivity {
  private final Snapshot now;
  private final Map<String, ToDoubleFunction<double[]>> byKey = new HashMap<>();

  public Formulas(Snapshot now) {
    this.now = now;
  }

  /** Gives what all that follows must use: the pin, if there is one. */
  public ToDoubleFunction<double[]> put(
      String name, @Nullable String subject, ToDoubleFunction<double[]> formula) {
    double published = now.amount(name, subject);
    ToDoubleFunction<double[]> used = now.isPinned(name, subject) ? draw -> published : formula;
    byKey.put(FigureValues.key(name, subject), used);
    return used;
  }

  /** The same for a figure that is its published value times a multiple. */
  public ToDoubleFunction<double[]> times(
      String name, @Nullable String subject, ToDoubleFunction<double[]> multiple) {
    return put(name, subject, scaled(now.amount(name, subject), multiple));
  }

  @Override
  public @Nullable Response of(Figure figure) {
    ToDoubleFunction<double[]> formula =
        byKey.get(FigureValues.key(figure.getName(), figure.getSubject()));
    return formula == null ? null : formula::applyAsDouble;
  }

  public static ToDoubleFunction<double[]> scaled(
      double factor, ToDoubleFunction<double[]> formula) {
    return draw -> factor * formula.applyAsDouble(draw);
  }

  public static ToDoubleFunction<double[]> product(
      ToDoubleFunction<double[]> one, ToDoubleFunction<double[]> other) {
    return draw -> one.applyAsDouble(draw) * other.applyAsDouble(draw);
  }

  public static ToDoubleFunction<double[]> sum(List<ToDoubleFunction<double[]>> parts) {
    return draw -> {
      double sum = 0;
      for (ToDoubleFunction<double[]> part : parts) {
        sum += part.applyAsDouble(draw);
      }
      return sum;
    };
  }
}
