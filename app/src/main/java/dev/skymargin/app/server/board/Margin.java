package dev.skymargin.app.server.board;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.server.history.FigureHistory;
import dev.skymargin.app.server.history.FigureId;
import dev.skymargin.app.server.history.Trend;
import dev.skymargin.engine.kind.Growth;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far one figure is from its limit.
 *
 * @param trusted false while the figure is unknown, stale or only a lower bound
 * @param growth by how much traffic may grow with the doubted traffic put back, as 0.25 for a
 *     quarter, or must shrink if it is negative. Null when that cannot be told
 * @param reason why it cannot
 * @param traffic the present traffic, in {@code trafficUnit}
 * @param forecast null when no trend leads to the limit, or it is passed already
 * @param forecastPending true while the history that it needs is being computed
 */
public record Margin(
    boolean trusted,
    @Nullable Double growth,
    @Nullable String reason,
    @Nullable Double traffic,
    String trafficUnit,
    Trend.@Nullable Forecast forecast,
    boolean forecastPending) {

  /** {@code figure} has a limit. With no {@code history} there is no forecast. */
  public static Margin of(
      Assessment site, Figure figure, Growth law, Trend.@Nullable Source history) {
    List<Figure> window =
        site.getFigures().stream()
            .filter(each -> each.getWindow().equals(figure.getWindow()))
            .toList();
    double limit = requireNonNull(figure.getLimit());
    Double value = figure.getValue();
    Double traffic = traffic(window, law.measure());
    Double mayBe = Verdicts.mayBe(site, figure);
    if (value == null
        || figure.getStatus() == Status.UNKNOWN
        || site.getStale()
        || (mayBe != null && mayBe.isInfinite())
        || isLowerBound(window, law)) {
      return new Margin(
          false, null, "the figure cannot be trusted now", traffic, law.unit(), null, false);
    }
    double most = requireNonNullElse(mayBe, value);
    String reason = null;
    if (!law.proportional().contains(figure.getName())) {
      reason = "this figure does not grow in step with traffic";
    } else if (window.stream()
        .anyMatch(term -> term.getPinned() && law.links().contains(term.getName()))) {
      reason = "the site pins a term between the traffic and this figure";
    } else if (most == 0) {
      reason = "the figure is 0, so there is nothing to scale";
    }
    List<FigureHistory.Span> spans =
        most > limit || history == null ? List.of() : Trend.spans(history);
    return new Margin(
        true,
        reason == null ? limit / most - 1 : null,
        reason,
        traffic,
        law.unit(),
        spans == null ? null : Trend.forecast(spans, FigureId.of(figure), most, limit),
        spans == null);
  }

  /** A breach stays one with a part of its traffic unknown. */
  private static boolean isLowerBound(List<Figure> window, Growth law) {
    return window.stream()
        .anyMatch(term -> term.getName().equals(law.measure()) && term.getValue() == null);
  }

  private static @Nullable Double traffic(List<Figure> window, String measure) {
    Double sum = null;
    for (Figure term : window) {
      if (term.getName().equals(measure) && term.getSubject() == null) {
        return term.getValue();
      } else if (term.getName().equals(measure) && term.getValue() != null) {
        sum = requireNonNullElse(sum, 0.0) + term.getValue();
      }
    }
    return sum;
  }
}
