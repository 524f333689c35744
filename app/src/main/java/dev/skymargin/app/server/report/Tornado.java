package dev.skymargin.app.server.report;

import dev.skymargin.app.output.CertaintyText;
import dev.skymargin.engine.advice.Certainty;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * How sure one figure is, with a bar for each term that spans the figure between its 5% and 95%
 * points.
 */
record Tornado(Certainty of) {
  private static final int MOST_CHARTS = 4;

  /** {@code left} and {@code width} are in per cent. */
  record Bar(
      String term,
      String reaches,
      String left,
      String width,
      String range,
      String elasticity,
      String factor) {}

  /** A report's part on certainty. */
  record Section(List<Tornado> figures) {
    static Section of(Site site, Assessment assessment) {
      return new Section(Certainty.of(site, assessment).stream().map(Tornado::new).toList());
    }

    List<Tornado> charts() {
      return figures.stream()
          .filter(each -> !each.of.terms().isEmpty())
          .limit(MOST_CHARTS)
          .toList();
    }

    List<String> assumed() {
      return figures.stream()
          .flatMap(
              each ->
                  CertaintyText.cautions(each.of).stream()
                      .map(text -> each.of.figure() + ": " + text))
          .toList();
    }

    boolean anyNotVaried() {
      return figures.stream().anyMatch(each -> each.of.terms().isEmpty());
    }

    String note() {
      return StringUtils.capitalize(Certainty.NOTE);
    }
  }

  String interval() {
    return CertaintyText.interval(of);
  }

  String chanceOver() {
    return CertaintyText.chanceOver(of);
  }

  String valueAt() {
    return percent(of.value());
  }

  /** Null if it is so far off that the bars would vanish. */
  @Nullable String limitAt() {
    return of.limit() < top() ? percent(of.limit()) : null;
  }

  List<Bar> bars() {
    return of.terms().stream()
        .map(
            term ->
                new Bar(
                    term.term(),
                    CertaintyText.reachesLimitAt(term),
                    percent(term.low()),
                    percent(term.high() - term.low()),
                    CertaintyText.range(term.low(), term.high()),
                    CertaintyText.elasticity(term),
                    CertaintyText.factor(term)))
        .toList();
  }

  private String percent(double amount) {
    return Drawing.length(amount > 0 ? 100 * amount / top() : 0);
  }

  private double top() {
    double highest =
        of.terms().stream().mapToDouble(Certainty.Effect::high).reduce(of.value(), Math::max);
    return 1.05 * (of.limit() < 3 * highest ? Math.max(of.limit(), highest) : highest);
  }
}
