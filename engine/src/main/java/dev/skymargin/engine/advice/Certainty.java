package dev.skymargin.engine.advice;

import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.schemas.Assessment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one figure may be, given that the model's own numbers are uncertain. It changes no status.
 *
 * @param figure as a limit names it
 * @param low with {@code high}, its 5% and 95% points. They and {@code chanceOver} are null if no
 *     term of the model enters the figure
 * @param unvariedShare the part of the value that no term moves, as it is measured or pinned
 * @param terms the weightiest first
 */
public record Certainty(
    String figure,
    String window,
    double value,
    double limit,
    @Nullable Double low,
    @Nullable Double high,
    @Nullable Double chanceOver,
    double unvariedShare,
    List<Effect> terms,
    List<Sensitivity.Assumed> assumed) {
  /** Stands beside every interval. */
  public static final String NOTE =
      "the studies print no intervals, so the factors are ours unless the site gives its own. The"
          + " interval covers only the terms that are listed, and not missing traffic or the form"
          + " of the model. It changes no status";

  /**
   * What one term does to the figure, with the others as they are.
   *
   * @param elasticity d ln figure / d ln term
   * @param reachesLimitAt the multiple of the term at which the figure equals its limit, or null
   * @param factor null for a count or a share, which has its own law
   * @param factorBy "us" or "the site", and null with no factor
   * @param low with {@code high}, the figure at the term's 5% and 95% points, the lesser first
   */
  public record Effect(
      String term,
      double elasticity,
      @Nullable Double reachesLimitAt,
      @Nullable Double factor,
      @Nullable String factorBy,
      double low,
      double high) {}

  /** For each figure with a value and a limit on an alerting window, the worst first. */
  public static List<Certainty> of(Site site, Assessment present) {
    Map<String, Propagation> windows = new HashMap<>();
    return Verdicts.judged(present)
        .filter(figure -> figure.getValue() != null)
        .map(
            figure ->
                windows
                    .computeIfAbsent(
                        figure.getWindow(), window -> new Propagation(site, present, window))
                    .to(figure))
        .toList();
  }
}
