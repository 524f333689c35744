package dev.skymargin.engine.advice;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.solvers.PegasusSolver;
import org.hipparchus.exception.MathIllegalStateException;
import org.jspecify.annotations.Nullable;

/** Tries changes on the full model, and gives each judged figure as a share of its limit. */
final class Trials {
  /** For a change that the site refuses, or after which a figure has no value. */
  private static final double UNUSABLE = 1e3;

  private static final int MOST_STEPS = 40;

  private final Site site;
  private final Assessment present;

  /** The same with its assumptions written out, if it has any. A remedy must work both ways. */
  private final @Nullable Assessment spelledOut;

  private final List<Figure> judged;
  private final Map<List<Change>, double[]> tried = new HashMap<>();

  Trials(Site site, Assessment present) {
    this.site = site;
    // A drone region's one alerting window is not among its timed ones, of which the longest enters
    // the rate.
    this.present =
        new Draft(present)
            .only(
                Stream.concat(site.alertOn().stream(), Stream.of(site.timing().longest().label()))
                    .toList())
            .build();
    // Bounds cost more than values, and the search does not ask for them.
    this.present.setDoubts(null);
    Draft draft = new Draft(this.present);
    site.alertOn()
        .forEach(
            window ->
                draft.mix(
                    window, site.scope().levers().spelledOut(Snapshot.of(present, window).mix())));
    Assessment whole = draft.build();
    spelledOut = new HashSet<>(whole.getMix()).containsAll(this.present.getMix()) ? null : whole;
    judged =
        present.getFigures().stream()
            .filter(
                figure ->
                    figure.getLimit() != null
                        && figure.getValue() != null
                        && site.alertOn().contains(figure.getWindow()))
            .toList();
  }

  /** Those with a value and a limit on an alerting window. */
  List<Figure> judged() {
    return judged;
  }

  String label(int figure) {
    return FigureValues.key(judged.get(figure).getName(), judged.get(figure).getSubject());
  }

  /** In the order of {@link #judged}. The caller must not alter them. */
  double[] shares(List<Change> changes) {
    return tried.computeIfAbsent(
        changes,
        untried -> {
          try {
            double[] shares = sharesIn(Outcome.of(site, present, untried).figures());
            if (spelledOut != null) {
              double[] others = sharesIn(Outcome.of(site, spelledOut, untried).figures());
              Arrays.setAll(shares, i -> StrictMath.max(shares[i], others[i]));
            }
            return shares;
          } catch (SiteException refused) {
            return judged.stream().mapToDouble(figure -> UNUSABLE).toArray();
          }
        });
  }

  /** The same with one category of a register times a factor. */
  double[] shares(String category, double factor) {
    return sharesIn(
        new Projection(site, present, false)
            .inYear(new Scenario(0, new TreeMap<>(Map.of(0, factor - 1)), Set.of(category)), 0));
  }

  /** The place of the greatest. */
  static int tightest(double[] shares) {
    return IntStream.range(0, shares.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> shares[i]))
        .orElseThrow();
  }

  /**
   * The point nearest to {@code fails} at which an excess was found to be at most 0, as it is at
   * {@code holds}. Rounded changes and people counted by the cell make steps, so the search need
   * not converge.
   */
  static double edge(DoubleUnaryOperator excess, double holds, double fails, double tolerance) {
    if (excess.applyAsDouble(holds) >= -tolerance) {
      return holds;
    }
    double[] best = {holds};
    try {
      new PegasusSolver(1e-9, 1e-12, 0.99 * tolerance)
          .solve(
              MOST_STEPS,
              point -> {
                double over = excess.applyAsDouble(point);
                if (over <= 0 && StrictMath.abs(point - fails) < StrictMath.abs(best[0] - fails)) {
                  best[0] = point;
                }
                // Aims just inside, so that it cannot converge from the outside alone.
                return over + tolerance;
              },
              StrictMath.min(holds, fails),
              StrictMath.max(holds, fails));
    } catch (MathIllegalStateException outOfSteps) {
      return best[0];
    }
    return best[0];
  }

  private double[] sharesIn(Assessment outcome) {
    Map<String, Snapshot> windows = new HashMap<>();
    return judged.stream()
        .mapToDouble(
            figure -> {
              Double value =
                  windows
                      .computeIfAbsent(figure.getWindow(), window -> Snapshot.of(outcome, window))
                      .value(figure.getName(), figure.getSubject());
              double limit = requireNonNull(figure.getLimit());
              if (value == null) {
                return UNUSABLE;
              }
              // A limit of 0 has no shares, and only 0 meets it.
              return limit > 0
                  ? value / limit
                  : value > 0
                      ? 1 + value / StrictMath.max(value, requireNonNull(figure.getValue()))
                      : 0;
            })
        .toArray();
  }
}
