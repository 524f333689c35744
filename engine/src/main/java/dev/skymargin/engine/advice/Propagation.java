package dev.skymargin.engine.advice;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.models.uncertainty.Draws;
import dev.skymargin.models.uncertainty.Law;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/** Carries the uncertain terms of one window through to its figures. */
final class Propagation {
  /** No limit is sought beyond this multiple of a term, or its inverse. */
  private static final double FURTHEST = 1e6;

  private static final double NUDGE = 1e-3;

  /** A contour is too rough for a slope over less. */
  private static final double STRIDE = 0.1;

  private static final double ROUNDING = 1e-9;

  private final Sensitivity sensitivity;
  private final List<UncertainTerms.Term> terms;
  private final double[] published;
  private @Nullable Draws draws;

  Propagation(Site site, Assessment present, String window) {
    UncertainTerms collected = new UncertainTerms(site.source().root(), site.scope());
    sensitivity = site.scope().sensitivity(site, present, window, collected);
    terms = collected.all();
    published = terms.stream().mapToDouble(UncertainTerms.Term::value).toArray();
  }

  Certainty to(Figure figure) {
    double value = requireNonNull(figure.getValue());
    double limit = requireNonNull(figure.getLimit());
    Sensitivity.Response response = figure.getPinned() ? null : sensitivity.of(figure);
    List<Certainty.Effect> effects = response == null ? List.of() : effects(response);
    Draws.Spread spread =
        response == null || effects.isEmpty()
            ? new Draws.Spread(value, value, value > limit ? 1 : 0)
            : spread(response);
    return new Certainty(
        FigureValues.key(figure.getName(), figure.getSubject()),
        figure.getWindow(),
        value,
        limit,
        spread.low(),
        spread.high(),
        spread.chanceOver(),
        effects,
        figure.getPinned() ? List.of() : sensitivity.assumed(figure));
  }

  private Draws.Spread spread(Sensitivity.Response response) {
    if (draws == null) {
      draws = new Draws(terms.stream().map(UncertainTerms.Term::law).toList());
    }
    Draws.Spread index = draws.spread(response.index(), response.indexAtLimit());
    return new Draws.Spread(
        response.figure().applyAsDouble(index.low()),
        response.figure().applyAsDouble(index.high()),
        index.chanceOver());
  }

  private List<Certainty.Effect> effects(Sensitivity.Response response) {
    DoubleUnaryOperator figure = response.figure();
    double now = response.index().applyAsDouble(published);
    double slope = logSlope(figure, now, STRIDE);
    Map<Certainty.Effect, Double> weights = new LinkedHashMap<>();
    for (int i = 0; i < terms.size(); i++) {
      UncertainTerms.Term term = terms.get(i);
      DoubleUnaryOperator alone = alone(response, i);
      double low = alone.applyAsDouble(term.law().at(-Law.Z95));
      double high = alone.applyAsDouble(term.law().at(Law.Z95));
      double doubled = alone.applyAsDouble(2 * term.value());
      Double reaches = multipleAt(alone, term.value(), response.indexAtLimit());
      if (reaches != null || Math.abs(high - low) + Math.abs(doubled - now) > ROUNDING * now) {
        double elasticity = slope * logSlope(alone, term.value(), NUDGE);
        Certainty.Effect effect =
            new Certainty.Effect(
                term.name(),
                elasticity,
                reaches,
                term.factor(),
                term.factor() == null ? null : term.siteGaveFactor() ? "the site" : "us",
                figure.applyAsDouble(low),
                figure.applyAsDouble(high));
        weights.put(effect, Math.abs(elasticity) * term.law().sigma());
      }
    }
    // A figure of 0 has no elasticities, and its terms then go by how high they can take it.
    return weights.keySet().stream()
        .sorted(
            Comparator.comparingDouble(
                    (Certainty.Effect effect) -> requireNonNull(weights.get(effect)))
                .thenComparingDouble(Certainty.Effect::high)
                .reversed())
        .toList();
  }

  /** The index by one term, with the others as published. */
  private DoubleUnaryOperator alone(Sensitivity.Response response, int term) {
    return value -> {
      double[] draw = published.clone();
      draw[term] = value;
      return response.index().applyAsDouble(draw);
    };
  }

  /** d ln f / d ln x, or 0 where f is 0. */
  private static double logSlope(DoubleUnaryOperator f, double x, double step) {
    double below = f.applyAsDouble(x * StrictMath.exp(-step));
    return below > 0
        ? StrictMath.log(f.applyAsDouble(x * StrictMath.exp(step)) / below) / (2 * step)
        : 0;
  }

  private static @Nullable Double multipleAt(
      DoubleUnaryOperator index, double value, double level) {
    if (!(level > 0 && Double.isFinite(level))) {
      return null;
    }
    // Most indices are close to a power of the term, which the search follows in a few steps.
    UnivariateFunction excess =
        log ->
            StrictMath.log(
                Math.max(
                    ROUNDING * ROUNDING, index.applyAsDouble(value * StrictMath.exp(log)) / level));
    double now = excess.value(0);
    double end = Math.copySign(StrictMath.log(FURTHEST), -now);
    return now * excess.value(end) > 0
        ? null
        : StrictMath.exp(
            new BrentSolver(1e-7).solve(200, excess, Math.min(0, end), Math.max(0, end)));
  }
}
