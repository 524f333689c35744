package dev.skymargin.app.server.report;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.server.history.FigureId;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Figure;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Why a figure changed over a report's period, as steps from its first value to its last. */
record Waterfall(Explanation why) {
  private static final int MOST_FIGURES = 4;

  /** The tightest figures, each from when it was first not UNKNOWN in the period. */
  static List<Explanation> explain(Past past, Reading closing, Map<FigureId, Instant> firstKnown) {
    Causes.Moment last = Causes.Moment.of(closing);
    if (last == null) {
      return List.of();
    }
    Map<Instant, Causes.@Nullable Moment> openings = new HashMap<>();
    List<Explanation> explanations = new ArrayList<>();
    for (Figure figure :
        Verdicts.judged(last.assessment())
            .filter(each -> each.getValue() != null)
            .limit(MOST_FIGURES)
            .toList()) {
      Instant from = firstKnown.get(FigureId.of(figure));
      Causes.Moment first =
          from == null || !from.isBefore(last.assessment().getAsOf())
              ? null
              : openings.computeIfAbsent(from, time -> Causes.Moment.of(past.inHistory(time)));
      explanations.add(
          Causes.between(first, last, FigureId.of(figure).label(), figure.getWindow()));
    }
    return explanations;
  }

  String label() {
    return FigureValues.key(why.name(), why.subject());
  }

  /** One row. Its bar starts at {@code left} and is {@code width} long, both in per cent. */
  record Bar(String label, String style, String left, String width, String number) {}

  List<Bar> bars() {
    List<Double> levels = new ArrayList<>(List.of(why.before()));
    why.causes().forEach(cause -> levels.add(levels.get(levels.size() - 1) + cause.amount()));
    double bottom = Math.min(0, Collections.min(levels));
    double span = Math.max(Double.MIN_NORMAL, Collections.max(levels)) - bottom;
    DoubleFunction<String> percent = length -> Drawing.length(100 * length / span);
    BiFunction<Instant, Double, Bar> total =
        (at, value) ->
            new Bar(
                Numbers.time(at),
                "total",
                percent.apply(-bottom),
                percent.apply(value),
                Numbers.value(value));
    List<Bar> bars = new ArrayList<>(List.of(total.apply(why.from(), why.before())));
    for (int i = 0; i < why.causes().size(); i++) {
      Explanation.Cause cause = why.causes().get(i);
      boolean up = cause.amount() > 0;
      bars.add(
          new Bar(
              cause.label(),
              up ? "up" : "down",
              percent.apply(Math.min(levels.get(i), levels.get(i + 1)) - bottom),
              percent.apply(Math.abs(cause.amount())),
              (up ? "+" : "−") + Numbers.value(Math.abs(cause.amount()))));
    }
    bars.add(total.apply(why.to(), why.after()));
    return bars;
  }
}
