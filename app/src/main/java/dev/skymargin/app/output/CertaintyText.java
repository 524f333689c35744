package dev.skymargin.app.output;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.advice.Certainty;
import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.site.Decimals;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** How sure the figures are, in words that a terminal and a report share. */
public final class CertaintyText {
  private static final int MOST_FIGURES_WITH_TERMS = 3;

  private static final double NARROWEST = 0.01;
  private static final String NOT_VARIED = "not varied";

  /** Stands wherever such a figure does. */
  public static final String ON_NOT_VARIED =
      "A figure that is not varied is counted, measured or pinned, or comes from a model that has"
          + " no factors. It has no interval, and that does not make it certain";

  private CertaintyText() {}

  /** An interval of no width would read as certainty, unless it says that a figure stays 0. */
  public static boolean isVaried(Certainty figure) {
    Double low = figure.low();
    Double high = figure.high();
    return low != null
        && high != null
        && !figure.terms().isEmpty()
        && (high == 0 || high - low > NARROWEST * high);
  }

  public static String interval(Certainty figure) {
    return isVaried(figure)
        ? range(requireNonNull(figure.low()), requireNonNull(figure.high()))
        : NOT_VARIED;
  }

  /** The draws cannot tell a chance from 0 or from 1. */
  public static String chanceOver(Certainty figure) {
    if (!isVaried(figure)) {
      return Numbers.NONE;
    }
    double chance = requireNonNull(figure.chanceOver());
    return chance < 0.01 ? "<1%" : chance > 0.99 ? ">99%" : Math.round(100 * chance) + "%";
  }

  /** What the interval leaves out of one figure, as sentences with no last stop. */
  public static List<String> cautions(Certainty figure) {
    List<String> all = new ArrayList<>();
    figure.assumed().forEach(each -> all.add(assumed(figure, each)));
    if (isVaried(figure) && figure.unvariedShare() > 0.5) {
      all.add(
          Math.round(100 * figure.unvariedShare())
              + "% of it is measured or pinned, and the interval takes that part as exact");
    }
    return all;
  }

  public static String reachesLimitAt(Certainty.Effect term) {
    Double multiple = term.reachesLimitAt();
    return multiple == null ? "not alone" : "× " + rough(multiple);
  }

  public static String factor(Certainty.Effect term) {
    Double factor = term.factor();
    return factor == null
        ? "from its count"
        : Decimals.shortest(factor) + ", by " + term.factorBy();
  }

  public static String elasticity(Certainty.Effect term) {
    return String.format(Locale.ROOT, "%.2f", Math.rint(100 * term.elasticity()) / 100 + 0.0);
  }

  public static String range(double low, double high) {
    return rough(low) + " to " + rough(high);
  }

  private static String rough(double value) {
    return Numbers.value(Double.valueOf(Decimals.rough(value)));
  }

  private static String assumed(Certainty figure, Sensitivity.Assumed assumed) {
    return "It rests on "
        + assumed.assumption()
        + ", in place of recorded traffic. Under any other it could be "
        + range(assumed.low(), assumed.high())
        + (assumed.high() > figure.limit() ? ", which reaches over its limit" : "");
  }

  static void print(List<Certainty> figures, PrintWriter out) {
    Grid grid =
        new Grid(List.of("HOW SURE", "WINDOW", ">VALUE", ">LIMIT", "5% TO 95%", ">CHANCE OVER"));
    figures.forEach(
        figure ->
            grid.add(
                List.of(
                    figure.figure(),
                    figure.window(),
                    Numbers.value(figure.value()),
                    Numbers.value(figure.limit()),
                    interval(figure),
                    chanceOver(figure))));
    grid.print(out);
    figures.forEach(
        figure ->
            cautions(figure)
                .forEach(each -> out.println(Terminal.safe(figure.figure() + ": " + each + "."))));
    if (!figures.stream().allMatch(CertaintyText::isVaried)) {
      out.println(ON_NOT_VARIED + ".");
    }
    for (Certainty figure :
        figures.stream().filter(CertaintyText::isVaried).limit(MOST_FIGURES_WITH_TERMS).toList()) {
      Grid terms =
          new Grid(
              List.of(
                  "TERMS OF " + figure.figure(),
                  "REACHES LIMIT AT",
                  ">ELASTICITY",
                  "FACTOR",
                  "FIGURE, BY IT ALONE"));
      figure
          .terms()
          .forEach(
              term ->
                  terms.add(
                      List.of(
                          term.term(),
                          reachesLimitAt(term),
                          elasticity(term),
                          factor(term),
                          range(term.low(), term.high()))));
      out.println();
      terms.print(out);
    }
  }

  /** In the columns of advice. */
  static void printRows(List<Certainty> figures, String doubts, PrintWriter out) {
    for (Certainty figure : figures) {
      String note = isVaried(figure) ? "over " + figure.window() : NOT_VARIED;
      Csv.print(out, "low", figure.figure(), null, figure.low(), null, note, doubts);
      Csv.print(out, "high", figure.figure(), null, figure.high(), null, note, doubts);
      Csv.print(out, "chance-over", figure.figure(), null, figure.chanceOver(), null, note, doubts);
      figure
          .terms()
          .forEach(
              term ->
                  Csv.print(
                      out,
                      "reaches-limit-at",
                      term.term(),
                      null,
                      term.reachesLimitAt(),
                      figure.figure(),
                      "factor " + factor(term),
                      doubts));
      figure
          .assumed()
          .forEach(
              each ->
                  Csv.print(
                      out,
                      "assumed",
                      figure.figure(),
                      null,
                      each.high(),
                      null,
                      assumed(figure, each),
                      doubts));
    }
  }
}
