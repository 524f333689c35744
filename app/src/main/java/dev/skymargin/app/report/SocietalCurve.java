package dev.skymargin.app.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.models.airport.SocietalRisk;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The F–N curve as SVG, on two logarithmic axes, with the site's limits and the Dutch guide line.
 */
final class SocietalCurve {
  private static final String FIGURE = "societal-risk";
  private static final int HIGHEST_POWER = -1;
  private static final int LOWEST_POWER = -10;
  private static final double MOST_DEATHS = 5000;

  private SocietalCurve() {}

  /** That of the alerting window on which it fares worst. Empty if the site has none. */
  static Html.Safe draw(Assessment site) {
    List<Figure> judged =
        Verdicts.judged(site).filter(figure -> figure.getName().equals(FIGURE)).toList();
    String window =
        Stream.concat(judged.stream().map(Figure::getWindow), site.getAlertOn().stream())
            .findFirst()
            .orElse("");
    List<Figure> curve =
        site.getFigures().stream()
            .filter(
                figure ->
                    figure.getName().equals(FIGURE)
                        && figure.getWindow().equals(window)
                        && figure.getValue() != null)
            .toList();
    if (curve.isEmpty()) {
      return Html.of("");
    }
    Html svg = new Html();
    svg.add(
        "<figure class=\"curve\"><figcaption><b>F–N curve</b> <span>Crashes a year that kill N or"
            + " more, over %s.%s Dashed: the Dutch guide line,"
            + " 1e-3/N².</span></figcaption><p>%s</p>",
        window, judged.isEmpty() ? "" : " Red bars: the site's limits.", verdict(judged));
    svg.add("<svg viewBox=\"0 0 460 260\" role=\"img\" aria-label=\"F–N curve\">");
    for (int power = LOWEST_POWER; power <= HIGHEST_POWER; power++) {
      double y = y(Math.pow(10, power));
      svg.add(
          "<path class=\"grid\" d=\"M40 %.1fH450\"/><text x=\"36\" y=\"%.1f\""
              + " text-anchor=\"end\">1e%s</text>",
          y, y + 3, power);
    }
    for (int deaths = 1; deaths < MOST_DEATHS; deaths *= 10) {
      svg.add(
          "<path class=\"grid\" d=\"M%.1f 10V235\"/><text x=\"%.1f\" y=\"250\""
              + " text-anchor=\"middle\">%s</text>",
          x(deaths), x(deaths), deaths == 1 ? "N = 1" : deaths);
    }
    svg.add(
        "<path class=\"trend\" stroke-dasharray=\"6 4\" d=\"M%.1f %.1fL%.1f %.1f\"/>",
        x(1), y(SocietalRisk.guideLine(1)), x(3000), y(SocietalRisk.guideLine(3000)));
    for (Figure figure : curve) {
      Double limit = figure.getLimit();
      if (limit != null) {
        svg.add(
            "<path class=\"limit\" d=\"M%.1f %.1fh16\"><title>The limit for %s or more:"
                + " %s</title></path>",
            Math.max(x(1), x(deaths(figure)) - 8), y(limit), deaths(figure), Numbers.value(limit));
      }
    }
    List<String> corners = new ArrayList<>();
    for (Figure figure : curve) {
      double frequency = requireNonNull(figure.getValue());
      corners.add(String.format(Locale.ROOT, "%.1f %.1f", x(deaths(figure)), y(frequency)));
      if (frequency <= Math.pow(10, LOWEST_POWER)) {
        break;
      }
    }
    return svg.add("<path class=\"value\" d=\"M%s\"/></svg></figure>", String.join(" ", corners))
        .done();
  }

  /** {@code judged} are the worst first. */
  private static Html.Safe verdict(List<Figure> judged) {
    if (judged.isEmpty()) {
      return Html.of("The site sets no limit on this curve, so it is not judged.");
    }
    Figure worst = judged.get(0);
    Status status = requireNonNull(worst.getStatus());
    return Html.of(
        "%s %s at N = %s: %s of it.",
        Html.status(status),
        switch (status) {
          case BREACH -> "In breach of the site's limit";
          case UNKNOWN -> "Not known to be within the site's limit";
          case WARNING -> "Near the site's limit";
          case OK -> "Within the site's limit, and nearest to it";
        },
        deaths(worst),
        Numbers.shareOfLimit(worst));
  }

  private static int deaths(Figure figure) {
    return Integer.parseInt(requireNonNull(figure.getSubject()));
  }

  private static double x(double deaths) {
    return 40 + 410 * Math.log(deaths) / Math.log(MOST_DEATHS);
  }

  private static double y(double frequency) {
    return 10
        + 225
            * Math.max(
                0,
                Math.min(
                    1, (HIGHEST_POWER - Math.log10(frequency)) / (HIGHEST_POWER - LOWEST_POWER)));
  }
}
