package dev.skymargin.app.report;

import dev.skymargin.app.history.FigureId;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.causes.Explanation;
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

/** Why the tightest figures changed over a report's period. */
final class Waterfalls {
  private static final int MOST_FIGURES = 4;
  private static final int WIDTH = 480;
  private static final int ROW = 20;
  private static final int LABELS = 200;
  private static final int NUMBERS = 62;

  private Waterfalls() {}

  /** Each from its first assessment in the period that was not UNKNOWN. */
  static List<Explanation> of(RecordFile record, Instant start, Assessment closing, Site site) {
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

  static Html.Safe section(List<Explanation> explanations) {
    Html page = new Html();
    if (!explanations.isEmpty()) {
      page.add(
          "<section><h2>Why the figures changed</h2><p class=\"note\">Each cause is its mean effect"
              + " over every order in which the causes could have come, so they add up.</p><div"
              + " class=\"charts\">");
      explanations.forEach(each -> draw(each, page));
      page.add("</div></section>");
    }
    return page.done();
  }

  private static void draw(Explanation why, Html page) {
    List<Double> levels = new ArrayList<>(List.of(why.before()));
    why.causes().forEach(cause -> levels.add(levels.get(levels.size() - 1) + cause.amount()));
    double top = Math.max(Double.MIN_NORMAL, Collections.max(levels));
    double bottom = Math.min(0, Collections.min(levels));
    DoubleUnaryOperator x =
        value -> LABELS + (WIDTH - LABELS - NUMBERS) * (value - bottom) / (top - bottom);
    page.add(
            "<figure><figcaption><b>%s</b> <span>%s</span><br>%s</figcaption>",
            FigureValues.key(why.name(), why.subject()), why.window(), why.sentence())
        .add(
            "<svg class=\"waterfall\" viewBox=\"0 0 %s %s\" role=\"img\" aria-label=\"%s\">",
            WIDTH, ROW * (levels.size() + 1) + 4, why.sentence());
    row(
        page,
        0,
        Numbers.time(why.from()),
        "total",
        x.applyAsDouble(0),
        x.applyAsDouble(why.before()),
        Numbers.value(why.before()));
    for (int i = 0; i < why.causes().size(); i++) {
      Explanation.Cause cause = why.causes().get(i);
      row(
          page,
          i + 1,
          cause.label(),
          cause.amount() > 0 ? "up" : "down",
          x.applyAsDouble(levels.get(i)),
          x.applyAsDouble(levels.get(i + 1)),
          (cause.amount() > 0 ? "+" : "−") + Numbers.value(Math.abs(cause.amount())));
    }
    row(
        page,
        levels.size(),
        Numbers.time(why.to()),
        "total",
        x.applyAsDouble(0),
        x.applyAsDouble(why.after()),
        Numbers.value(why.after()));
    page.add("</svg>");
    why.notes().forEach(note -> page.add("<p class=\"note\">Note: %s.</p>", note));
    page.add("</figure>");
  }

  private static void row(
      Html page, int row, String label, String kind, double fromX, double toX, String number) {
    int y = ROW * row + 4;
    page.add(
        "<text x=\"0\" y=\"%s\">%s</text><rect class=\"%s\" x=\"%.1f\" y=\"%s\" width=\"%.1f\""
            + " height=\"14\"/><text x=\"%s\" y=\"%s\" text-anchor=\"end\">%s</text>",
        y + 11,
        label,
        kind,
        Math.min(fromX, toX),
        y,
        Math.max(1, Math.abs(toX - fromX)),
        WIDTH,
        y + 11,
        number);
  }
}
