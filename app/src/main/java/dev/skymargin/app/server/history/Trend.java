package dev.skymargin.app.server.history;

import dev.skymargin.engine.site.Timing;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import org.hipparchus.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/** Where a figure has been, and when a straight line through that would reach its limit. */
public final class Trend {
  /** A rush of the last minutes must show, as well as the drift of a month. */
  private static final List<Duration> SPANS =
      List.of(
          Duration.ofMinutes(10),
          Duration.ofHours(2),
          Duration.ofDays(2),
          Duration.ofDays(30),
          Duration.ofDays(365));

  private static final int MOST_POINTS = 150;
  private static final int FEWEST_POINTS = 8;
  private static final double LEAST_R_SQUARED = 0.8;

  /** A line says little about a time that is many of its own lengths away. */
  private static final int FURTHEST_LENGTHS = 36;

  /** {@code share} is of the limit at that time, or null for a gap. */
  public record Point(Instant at, @Nullable Double share) {}

  /** A line through the figure from {@code from} to {@code to}, which rises by {@code perDay}. */
  public record Forecast(Instant reachesLimitAt, Instant from, Instant to, double perDay) {}

  /**
   * One site's history up to the present, in at most about so many steps. Null while it is being
   * computed.
   */
  @FunctionalInterface
  public interface Source {
    FigureHistory.@Nullable Span read(Duration length, int mostSteps);
  }

  private Trend() {}

  public static List<Point> shares(FigureHistory.Span span, FigureId figure) {
    return span.steps().stream()
        .map(
            step -> {
              Step.Peak peak = step.figures().get(figure);
              return new Point(
                  Instant.ofEpochMilli(step.timeMs()),
                  peak == null || peak.value() == null || peak.limit() == 0
                      ? null
                      : peak.value() / peak.limit());
            })
        .toList();
  }

  /**
   * The spans that a forecast rests on. Null while one is not ready, though all have been asked
   * for.
   */
  public static @Nullable List<FigureHistory.Span> spans(Source history) {
    List<FigureHistory.Span> ready =
        SPANS.stream()
            .map(length -> history.read(length, MOST_POINTS))
            .filter(Objects::nonNull)
            .toList();
    return ready.size() == SPANS.size() ? ready : null;
  }

  /**
   * The earliest that a clear rise over any span gives, from the present value on. Null if none
   * does.
   */
  public static @Nullable Forecast forecast(
      List<FigureHistory.Span> spans, FigureId figure, double value, double limit) {
    return spans.stream()
        .map(span -> forecast(span, figure, limit - value))
        .filter(Objects::nonNull)
        .min(Comparator.comparing(Forecast::reachesLimitAt))
        .orElse(null);
  }

  private static @Nullable Forecast forecast(
      FigureHistory.Span span, FigureId figure, double room) {
    SimpleRegression line = new SimpleRegression();
    LongSummaryStatistics timesMs = new LongSummaryStatistics();
    for (Step step : span.steps()) {
      Step.Peak peak = step.figures().get(figure);
      if (peak != null && peak.value() != null) {
        line.addData((double) step.timeMs(), peak.value());
        timesMs.accept(step.timeMs());
      }
    }
    double aheadMs = room / line.getSlope();
    boolean clear =
        line.getN() >= FEWEST_POINTS && line.getSlope() > 0 && line.getRSquare() >= LEAST_R_SQUARED;
    if (!clear || aheadMs > FURTHEST_LENGTHS * (double) (timesMs.getMax() - timesMs.getMin())) {
      return null;
    }
    return new Forecast(
        Instant.ofEpochMilli(timesMs.getMax() + Math.round(aheadMs)),
        Instant.ofEpochMilli(timesMs.getMin()),
        Instant.ofEpochMilli(timesMs.getMax()),
        line.getSlope() * Timing.DAY_MS);
  }
}
