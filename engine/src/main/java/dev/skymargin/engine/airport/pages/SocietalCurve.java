package dev.skymargin.engine.airport.pages;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.airport.SocietalRisk;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The F–N curve, on two logarithmic axes, with the site's limits and the Dutch guide line.
 *
 * @param worst the point that fares worst against its limit, or null if none has a limit
 */
record SocietalCurve(String window, @Nullable Figure worst, List<Figure> points) {
  private static final String FIGURE = "societal-risk";
  private static final int HIGHEST_POWER = -1;
  private static final int LOWEST_POWER = -10;
  private static final double MOST_DEATHS = 5000;

  /** That of the alerting window on which it fares worst. Empty if the site has none. */
  static List<SocietalCurve> of(Assessment site) {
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
    return curve.isEmpty()
        ? List.of()
        : List.of(new SocietalCurve(window, judged.isEmpty() ? null : judged.get(0), curve));
  }

  Pages.ShareOfLimit ofLimit() {
    return new Pages.ShareOfLimit(requireNonNull(worst).getValue(), worst.getLimit());
  }

  String verdict() {
    return switch (requireNonNull(requireNonNull(worst).getStatus())) {
      case BREACH -> "In breach of the site's limit";
      case UNKNOWN -> "Not known to be within the site's limit";
      case WARNING -> "Near the site's limit";
      case OK -> "Within the site's limit, and nearest to it";
    };
  }

  Drawing drawing() {
    Drawing svg = new Drawing(460, 260, "F–N curve");
    for (int power = LOWEST_POWER; power <= HIGHEST_POWER; power++) {
      double y = y(StrictMath.pow(10, power));
      svg.line("grid", 40, y, 450, y);
      svg.text(36, y + 4, "end", "1e" + power);
    }
    for (int deaths = 1; deaths < MOST_DEATHS; deaths *= 10) {
      svg.line("grid", x(deaths), 10, x(deaths), 235);
      svg.text(x(deaths), 250, "middle", (deaths == 1 ? "N = " : "") + deaths);
    }
    svg.line(
        "trend guide",
        x(1),
        y(SocietalRisk.guideLine(1)),
        x(3000),
        y(SocietalRisk.guideLine(3000)));
    for (Figure point : points) {
      Double limit = point.getLimit();
      if (limit != null) {
        svg.path(
            "limit",
            "M" + Drawing.point(Math.max(x(1), x(deaths(point)) - 8), y(limit)) + "h16",
            "The limit for " + deaths(point) + " or more: " + Decimals.readable(limit));
      }
    }
    List<String> corners = new ArrayList<>();
    for (Figure point : points) {
      double frequency = requireNonNull(point.getValue());
      corners.add(Drawing.point(x(deaths(point)), y(frequency)));
      if (frequency <= StrictMath.pow(10, LOWEST_POWER)) {
        break;
      }
    }
    svg.path("value", "M" + String.join(" ", corners), "");
    return svg;
  }

  private static int deaths(Figure figure) {
    return Integer.parseInt(requireNonNull(figure.getSubject()));
  }

  private static double x(double deaths) {
    return 40 + 410 * StrictMath.log(deaths) / StrictMath.log(MOST_DEATHS);
  }

  private static double y(double frequency) {
    return 10
        + 225
            * Math.max(
                0,
                Math.min(
                    1,
                    (HIGHEST_POWER - StrictMath.log10(frequency))
                        / (HIGHEST_POWER - LOWEST_POWER)));
  }
}
