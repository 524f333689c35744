package dev.skymargin.app.server.report;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.server.history.FigureId;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.replay.LookBack;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Why a figure changed over a report's period, as steps from its first value to its last. */
record Waterfall(Explanation why) {
  private static final int MOST_FIGURES = 4;
  private static final int WIDTH = 480;
  private static final int ROW = 20;
  private static final int LABELS = 200;
  private static final int NUMBERS = 62;

  /** The tightest figures, each from its first assessment in the period that was not UNKNOWN. */
  static List<Explanation> explain(
      RecordFile record, Instant start, Assessment closing, Site site) {
    List<Figure> figures =
        Verdicts.judged(closing)
            .filter(figure -> figure.getValue() != null)
            .limit(MOST_FIGURES)
            .toList();
    Map<FigureId, Assessment> openings = new HashMap<>();
    record.forEach(
        Assessment.class,
        assessment -> {
          Instant asOf = assessment.getAsOf();
          if (asOf != null && assessment.getJournalOffset() < closing.getJournalOffset()) {
            for (Figure figure : figures) {
              // One from before the period still stands at its start.
              if (!asOf.isAfter(start) || !openings.containsKey(FigureId.of(figure))) {
                Figure then =
                    Snapshot.of(assessment, figure.getWindow())
                        .figure(figure.getName(), figure.getSubject());
                boolean known =
                    then != null && then.getValue() != null && then.getStatus() != Status.UNKNOWN;
                openings.compute(FigureId.of(figure), (id, older) -> known ? assessment : null);
              }
            }
          }
        });
    Map<String, @Nullable Site> sites =
        new HashMap<>(Map.of(closing.getSiteVersion() + closing.getModelVersion(), site));
    List<Explanation> explanations = new ArrayList<>();
    for (Figure figure : figures) {
      Assessment opening = openings.get(FigureId.of(figure));
      Site then =
          opening == null
              ? null
              : sites.computeIfAbsent(
                  opening.getSiteVersion() + opening.getModelVersion(),
                  absent -> LookBack.siteAt(record, opening.getJournalOffset()));
      if (opening != null && then != null) {
        explanations.add(
            Causes.between(
                new Causes.Moment(then, opening),
                new Causes.Moment(site, closing),
                FigureId.of(figure).label(),
                figure.getWindow()));
      }
    }
    return explanations;
  }

  String label() {
    return FigureValues.key(why.name(), why.subject());
  }

  Drawing drawing() {
    List<Double> levels = new ArrayList<>(List.of(why.before()));
    List<Bar> bars = new ArrayList<>(List.of(Bar.total(why.from(), why.before())));
    for (Explanation.Cause cause : why.causes()) {
      double from = levels.get(levels.size() - 1);
      boolean up = cause.amount() > 0;
      String number = (up ? "+" : "−") + Numbers.value(Math.abs(cause.amount()));
      bars.add(new Bar(cause.label(), up ? "up" : "down", from, from + cause.amount(), number));
      levels.add(from + cause.amount());
    }
    bars.add(Bar.total(why.to(), why.after()));
    double top = Math.max(Double.MIN_NORMAL, Collections.max(levels));
    double bottom = Math.min(0, Collections.min(levels));
    DoubleUnaryOperator x =
        value -> LABELS + (WIDTH - LABELS - NUMBERS) * (value - bottom) / (top - bottom);
    Drawing svg = new Drawing(WIDTH, ROW * bars.size() + 4, why.sentence());
    int y = 4;
    for (Bar bar : bars) {
      double fromX = x.applyAsDouble(bar.from);
      double toX = x.applyAsDouble(bar.to);
      svg.text(0, y + 11, "start", bar.label);
      svg.rectangle(bar.style, Math.min(fromX, toX), y, Math.max(1, Math.abs(toX - fromX)), 14);
      svg.text(WIDTH, y + 11, "end", bar.number);
      y += ROW;
    }
    return svg;
  }

  private record Bar(String label, String style, double from, double to, String number) {
    static Bar total(Instant at, double value) {
      return new Bar(Numbers.time(at), "total", 0, value, Numbers.value(value));
    }
  }
}
