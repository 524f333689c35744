package dev.skymargin.app.output;

import dev.skymargin.engine.advice.Certainty;
import dev.skymargin.engine.kind.Sensitivity;
import dev.skymargin.engine.site.Decimals;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** How sure the figures are, in words that a terminal and a report share. */
public final class CertaintyText {
  private static final int MOST_FIGURES_WITH_TERMS = 3;

  private CertaintyText() {}

  /** An interval of no width would read as certainty. */
  public static String interval(Certainty figure) {
    return figure.terms().isEmpty() ? "not varied" : range(figure.low(), figure.high());
  }

  /** The draws cannot tell a chance from 0 or from 1. */
  public static String chanceOver(Certainty figure) {
    double chance = figure.chanceOver();
    return figure.terms().isEmpty()
        ? Numbers.NONE
        : chance < 0.01 ? "<1%" : chance > 0.99 ? ">99%" : Math.round(100 * chance) + "%";
  }

  public static String reachesLimitAt(Certainty.Effect term) {
    Double multiple = term.reachesLimitAt();
    return multiple == null ? "not alone" : "× " + Decimals.rough(multiple);
  }

  public static String factor(Certainty.Effect term) {
    Double factor = term.factor();
    return factor == null
        ? "from its count"
        : Decimals.shortest(factor) + ", by " + term.factorBy();
  }

  public static String elasticity(Certainty.Effect term) {
    return String.format(Locale.ROOT, "%.2f", term.elasticity());
  }

  public static String range(double low, double high) {
    return Decimals.rough(low) + " to " + Decimals.rough(high);
  }

  public static String assumed(Certainty figure, Sensitivity.Assumed assumed) {
    return figure.figure()
        + " rests on "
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
            figure
                .assumed()
                .forEach(each -> out.println(Terminal.safe(assumed(figure, each) + "."))));
    for (Certainty figure :
        figures.stream()
            .filter(each -> !each.terms().isEmpty())
            .limit(MOST_FIGURES_WITH_TERMS)
            .toList()) {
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
      String note = figure.terms().isEmpty() ? "not varied" : "over " + figure.window();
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
