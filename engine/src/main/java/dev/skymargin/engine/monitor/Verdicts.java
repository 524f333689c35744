package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a published assessment: which figures decide its status, and how high each may be. */
public final class Verdicts {
  private static final Comparator<Figure> WORST_FIRST =
      Comparator.comparing((Figure figure) -> requireNonNull(figure.getStatus()), Statuses.SEVERITY)
          .thenComparingDouble(Verdicts::decidingShare)
          .thenComparingDouble(Verdicts::usedShare)
          .reversed();

  private Verdicts() {}

  /**
   * What a figure may be, where that is more than its value: infinite with no bound. Null if it is
   * not in doubt, as under model version 2, which has no bounds.
   */
  public static @Nullable Double mayBe(Assessment site, Figure figure) {
    Double value = figure.getValue();
    Double bound = figure.getBound();
    if (site.getDoubts() == null || figure.getLimit() == null || value == null) {
      return null;
    }
    if (bound == null) {
      return Double.POSITIVE_INFINITY;
    }
    return bound > value ? bound : null;
  }

  /** The figures that set a site's status, worst first. */
  public static Stream<Figure> judged(Assessment site) {
    return site.getFigures().stream().filter(figure -> isJudged(site, figure)).sorted(WORST_FIRST);
  }

  public static boolean isJudged(Assessment site, Figure figure) {
    return figure.getStatus() != null && site.getAlertOn().contains(figure.getWindow());
  }

  /** Among UNKNOWN figures the bound decides, and one that has none is the worst. */
  public static double decidingShare(Figure figure) {
    Double bound = figure.getBound();
    if (figure.getStatus() != Status.UNKNOWN || figure.getValue() == null) {
      return usedShare(figure);
    }
    if (bound == null) {
      return Double.POSITIVE_INFINITY;
    }
    return bound == 0 ? 0 : bound / requireNonNull(figure.getLimit());
  }

  private static double usedShare(Figure figure) {
    Double value = figure.getValue();
    return value == null || value == 0 ? 0 : value / requireNonNull(figure.getLimit());
  }
}
