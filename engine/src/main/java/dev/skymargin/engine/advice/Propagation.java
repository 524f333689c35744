package dev.skymargin.engine.advice;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.UncertainTerms;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.models.uncertainty.Crossing;
import dev.skymargin.models.uncertainty.Draws;
import dev.skymargin.models.uncertainty.Law;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.UnivariateFunction;
import org.jspecify.annotations.Nullable;

/** Carries the uncertain terms of one window through to its figures. */
final class Propagation {
  /**
   * How a figure is searched, in the logarithm of a term.
   *
   * @param furthest beyond which no limit is sought
   * @param step to each side, for a slope
   */
  private record Search(double furthest, double step, double tolerance) {}

  private static final Search SMOOTH = new Search(StrictMath.log(1e6), 1e-3, 1e-7);
  private static final Search ROUGH = new Search(StrictMath.log(64), 0.1, 2e-3);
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
    Sensitivity.Response response = figure.getPinned() ? draw -> value : sensitivity.of(figure);
    List<Certainty.Effect> effects = response == null ? List.of() : effects(response, limit);
    Draws.Spread spread = null;
    double unvariedShare = 1;
    if (response != null && effects.isEmpty()) {
      spread = new Draws.Spread(value, value, value > limit ? 1 : 0);
    } else if (response != null) {
      spread = response.spread(draws(), limit);
      double left = response.at(Arrays.stream(published).map(term -> ROUNDING * term).toArray());
      unvariedShare = value > 0 ? Math.min(1, Math.rint(1000 * left / value) / 1000) : 0;
    }
    return new Certainty(
        FigureValues.key(figure.getName(), figure.getSubject()),
        figure.getWindow(),
        value,
        limit,
        spread == null ? null : spread.low(),
        spread == null ? null : spread.high(),
        spread == null ? null : spread.chanceOver(),
        unvariedShare,
        effects,
        figure.getPinned() ? List.of() : sensitivity.assumed(figure));
  }

  private Draws draws() {
    if (draws == null) {
      draws = new Draws(terms.stream().map(UncertainTerms.Term::law).toList());
    }
    return draws;
  }

  private List<Certainty.Effect> effects(Sensitivity.Response response, double limit) {
    Search search = response.isRough() ? ROUGH : SMOOTH;
    Map<Certainty.Effect, Double> weights = new LinkedHashMap<>();
    for (int i = 0; i < terms.size(); i++) {
      UncertainTerms.Term term = terms.get(i);
      DoubleUnaryOperator alone = alone(response, i);
      UnivariateFunction byLog = log -> alone.applyAsDouble(term.value() * StrictMath.exp(log));
      double low = alone.applyAsDouble(term.law().at(-Law.Z95));
      double high = alone.applyAsDouble(term.law().at(Law.Z95));
      double below = byLog.value(-search.step);
      double above = byLog.value(search.step);
      double elasticity =
          below > 0 && above > 0 ? StrictMath.log(above / below) / (2 * search.step) : 0;
      Double reaches = multipleAt(byLog, limit, elasticity < -ROUNDING, search);
      if (reaches != null || Math.abs(high - low) + Math.abs(above - below) > ROUNDING * high) {
        weights.put(
            new Certainty.Effect(
                term.name(),
                elasticity,
                reaches,
                term.factor(),
                term.factor() == null ? null : term.siteGaveFactor() ? "the site" : "us",
                Math.min(low, high),
                Math.max(low, high)),
            Math.abs(elasticity) * term.law().sigma());
      }
    }
    // A figure of 0 has no elasticities, and its terms then go by how high they can take it, or how
    // soon to its limit.
    return weights.keySet().stream()
        .sorted(
            Comparator.comparingDouble(
                    (Certainty.Effect effect) -> requireNonNull(weights.get(effect)))
                .thenComparingDouble(Certainty.Effect::high)
                .thenComparingDouble(
                    effect -> -requireNonNullElse(effect.reachesLimitAt(), Double.MAX_VALUE))
                .reversed())
        .toList();
  }

  /** The figure by one term, with the others as published. */
  private DoubleUnaryOperator alone(Sensitivity.Response response, int term) {
    return value -> {
      double[] draw = published.clone();
      draw[term] = value;
      return response.at(draw);
    };
  }

  private static @Nullable Double multipleAt(
      UnivariateFunction byLog, double limit, boolean falls, Search search) {
    boolean up = (byLog.value(0) > limit) == falls;
    OptionalDouble log =
        Crossing.of(byLog, limit, up ? search.furthest : -search.furthest, search.tolerance);
    return log.isPresent() ? StrictMath.exp(log.getAsDouble()) : null;
  }
}
