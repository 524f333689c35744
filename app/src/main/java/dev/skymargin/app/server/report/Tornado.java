package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.output.CertaintyText;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.advice.Certainty;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Assessment;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * How sure one figure is, with a bar for each term that spans the figure between its 5% and 95%
 * points.
 */
record Tornado(Certainty of) {
  private static final int MOST_CHARTS = 4;
  private static final int MOST_BARS = 6;

  private static final Comparator<Tornado> LEAST_SURE_FIRST =
      Comparator.comparingDouble(Tornado::chanceOtherwise).reversed();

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

    /** The worst figure, and those that are likeliest to lie on the other side of their limits. */
    List<Tornado> charts() {
      List<Tornado> chosen =
          Stream.concat(varied().limit(1), varied().sorted(LEAST_SURE_FIRST))
              .distinct()
              .limit(MOST_CHARTS)
              .toList();
      return varied().filter(chosen::contains).toList();
    }

    /** Null if no figure has even a chance of 1% to lie on the other side. */
    @Nullable Tornado leastSure() {
      return varied()
          .filter(each -> each.chanceOtherwise() >= 0.01)
          .min(LEAST_SURE_FIRST)
          .orElse(null);
    }

    boolean anyVaried() {
      return varied().findAny().isPresent();
    }

    List<String> cautions() {
      return figures.stream()
          .flatMap(
              each ->
                  CertaintyText.cautions(each.of).stream()
                      .map(text -> each.of.figure() + ": " + text))
          .toList();
    }

    boolean restsOnAssumedTraffic() {
      return figures.stream().anyMatch(each -> !each.of.assumed().isEmpty());
    }

    @Nullable String onNotVaried() {
      return varied().count() < figures.size() ? CertaintyText.ON_NOT_VARIED : null;
    }

    private Stream<Tornado> varied() {
      return figures.stream().filter(each -> CertaintyText.isVaried(each.of));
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

  private double chanceOtherwise() {
    double over = requireNonNull(of.chanceOver());
    return of.value() > of.limit() ? 1 - over : over;
  }

  /** Null if every term has a bar. */
  @Nullable String lesserTerms() {
    return of.terms().size() > MOST_BARS
        ? Numbers.counted(of.terms().size() - MOST_BARS, "term")
        : null;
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
        .limit(MOST_BARS)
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
