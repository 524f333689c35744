package dev.skymargin.engine.airport.figures;

import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.models.uncertainty.Crossing;
import dev.skymargin.models.uncertainty.Draws;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.hipparchus.analysis.UnivariateFunction;

/**
 * A zone, a contour or the people inside it, which cannot be traced for every draw. The draws at
 * which such a figure has one value form a surface. Near one of them, that is the surface on which
 * some weighted risk is constant, and a weighted risk is cheap. So one is fitted where each answer
 * lies, the draws are ranked by it, and the figure is traced for a few at the rank that is wanted.
 */
final class TracedResponse implements Sensitivity.Response {
  /** Hardly a draw has a term beyond this score. */
  private static final double FAR = 3;

  /** In the logarithm of a multiple, as is the next. */
  private static final double STRIDE = 0.15;

  private static final double TOLERANCE = 5e-4;

  /** A mean over so many draws allows for a surface that bends away from the fitted one. */
  private static final int TRACED = 16;

  /** Linear in the rates, and a power of the area for all but light aircraft. */
  private final class Risk {
    /** A draw on the surface. */
    private final double[] origin;

    /** In proportion to the elasticities there. */
    private final double[] weights;

    private final double power;
    private final double byAreaAlone;

    Risk(double[] origin, double[] weights) {
      this.origin = origin;
      this.weights = weights;
      double heavy = 0;
      for (int i = 0; i < classes; i++) {
        heavy += i == light ? 0 : weights[i];
      }
      double byArea = weights.length > classes ? weights[classes] : 0;
      power = heavy > 0 ? Math.max(0, Math.min(2, byArea / heavy)) : 0;
      // What no rate explains, as where the rates are pinned.
      byAreaAlone = byArea - power * heavy;
    }

    double at(double[] draw) {
      double area = draw.length > classes ? draw[classes] / origin[classes] : 1;
      double grown = StrictMath.pow(area, power);
      double sum = byAreaAlone * area;
      for (int i = 0; i < classes; i++) {
        sum += weights[i] * draw[i] / origin[i] * (i == light ? 1 : grown);
      }
      return sum;
    }
  }

  private final ToDoubleFunction<double[]> figure;
  private final int classes;
  private final int light;

  /**
   * A draw has the multiples of so many classes' rates, and then that of the area unless it is
   * pinned. {@code light} is the place of light aircraft, or -1.
   */
  TracedResponse(ToDoubleFunction<double[]> figure, int classes, int light) {
    this.figure = figure;
    this.classes = classes;
    this.light = light;
  }

  @Override
  public double at(double[] draw) {
    return figure.applyAsDouble(draw);
  }

  @Override
  public boolean isRough() {
    return true;
  }

  @Override
  public Draws.Spread spread(Draws draws, double limit) {
    double[] centre = draws.atScore(0);
    double least = at(draws.atScore(-FAR));
    double most = at(draws.atScore(FAR));
    Optional<Risk> central =
        least == most
            ? Optional.empty()
            : fit(draws, centre, at(centre) < most ? at(centre) : least);
    if (central.isEmpty()) {
      return new Draws.Spread(
          Math.min(least, most), Math.max(least, most), at(centre) > limit ? 1 : 0);
    }
    Optional<Risk> atLimit =
        (least > limit) == (most > limit) ? Optional.empty() : fit(draws, centre, limit);
    return new Draws.Spread(
        quantile(draws, central.get(), Draws.Spread::low),
        quantile(draws, central.get(), Draws.Spread::high),
        atLimit.map(risk -> chanceOver(draws, risk, limit)).orElse(at(centre) > limit ? 1.0 : 0.0));
  }

  private double quantile(Draws draws, Risk central, ToDoubleFunction<Draws.Spread> which) {
    double[] near = typical(draws, central, which.applyAsDouble(draws.spread(central::at, 0)));
    Risk risk = fit(draws, near, at(near)).orElse(central);
    return draws.nearest(risk::at, which.applyAsDouble(draws.spread(risk::at, 0)), TRACED).stream()
            .mapToDouble(this::at)
            .reduce(0, Double::sum)
        / TRACED;
  }

  private double chanceOver(Draws draws, Risk first, double limit) {
    Risk risk = fit(draws, typical(draws, first, first.at(first.origin)), limit).orElse(first);
    double level =
        draws.nearest(risk::at, risk.at(risk.origin), TRACED).stream()
                .mapToDouble(draw -> risk.at(scaled(draw, shift(draws, draw, limit).orElse(0))))
                .reduce(0, Double::sum)
            / TRACED;
    return draws.spread(risk::at, level).chanceOver();
  }

  /** The geometric mean of the draws that put a risk at about some level. */
  private static double[] typical(Draws draws, Risk risk, double level) {
    List<double[]> near = draws.nearest(risk::at, level, 200);
    double[] logs = new double[risk.origin.length];
    near.forEach(draw -> Arrays.setAll(logs, i -> logs[i] + StrictMath.log(draw[i]) / near.size()));
    return Arrays.stream(logs).map(StrictMath::exp).toArray();
  }

  /** A term weighs as much as all terms must fall to make up for a rise in it. */
  private Optional<Risk> fit(Draws draws, double[] near, double level) {
    OptionalDouble onto = shift(draws, near, level);
    if (onto.isEmpty()) {
      return Optional.empty();
    }
    double[] origin = scaled(near, onto.getAsDouble());
    double[] weights = new double[origin.length];
    for (int i = 0; i < weights.length; i++) {
      double[] raised = origin.clone();
      raised[i] *= StrictMath.exp(STRIDE);
      weights[i] = -shift(draws, raised, level).orElse(0);
    }
    return Optional.of(new Risk(origin, weights));
  }

  /** The logarithm of the multiple of all terms that brings the figure to a level. */
  private OptionalDouble shift(Draws draws, double[] draw, double level) {
    UnivariateFunction byLog = log -> at(scaled(draw, log));
    double furthest =
        2 * STRIDE + StrictMath.log(Arrays.stream(draws.atScore(FAR)).max().orElseThrow());
    return Crossing.of(byLog, level, byLog.value(0) > level ? -furthest : furthest, TOLERANCE);
  }

  private static double[] scaled(double[] draw, double log) {
    return Arrays.stream(draw).map(term -> term * StrictMath.exp(log)).toArray();
  }
}
