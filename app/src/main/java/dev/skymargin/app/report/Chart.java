package dev.skymargin.app.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * One figure against its limit over a period, as SVG. Windows differ by their dashes, so it prints
 * in grey.
 */
final class Chart {
  private static final double LEFT = 58;
  private static final double WIDTH = 400;
  private static final double TOP = 12;
  private static final double HEIGHT = 130;
  private static final List<String> DASHES = List.of("1 2", "5 3", "8 2 2 2", "2 5");

  private final History history;
  private final String label;
  private final Map<String, Series> byWindow;
  private final Series main;
  private final boolean logarithmic;
  private final double low;
  private final double high;
  private final double step;
  private final Html svg = new Html();

  Chart(History history, String label, Map<String, Series> byWindow) {
    this.history = history;
    this.label = label;
    this.byWindow = byWindow;
    main =
        byWindow.entrySet().stream()
            .filter(window -> history.closing.getAlertOn().contains(window.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(byWindow.values().iterator().next());
    DoubleSummaryStatistics range =
        byWindow.values().stream()
            .flatMapToDouble(Series::numbers)
            .filter(number -> number > 0)
            .summaryStatistics();
    double greatest = range.getCount() == 0 ? 1 : range.getMax();
    logarithmic = range.getCount() > 0 && greatest / range.getMin() > 20;
    if (logarithmic) {
      step = 1;
      high = Math.ceil(Math.log10(greatest) + 0.01);
      low = Math.max(high - 6, Math.floor(Math.log10(range.getMin())));
    } else {
      double decade = Math.pow(10, Math.floor(Math.log10(greatest / 4)));
      step =
          DoubleStream.of(1, 2, 5, 10)
              .map(factor -> factor * decade)
              .filter(each -> 6 * each > greatest)
              .findFirst()
              .orElseThrow();
      high = step * Math.ceil(1.02 * greatest / step);
      low = 0;
    }
  }

  Html.Safe draw(String unit) {
    svg.add(
        "<figure><figcaption><b>%s</b> <span>%s%s</span></figcaption>",
        label, unit, logarithmic ? ", log scale" : "");
    svg.add(
        "<svg viewBox=\"0 0 470 182\" role=\"img\" aria-label=\"%s against its limit\">", label);
    drawUnknown();
    drawAxes();
    svg.add("<path class=\"limit\" d=\"%s\"/>", path(main::limit));
    double legendX = LEFT;
    int trend = 0;
    for (Map.Entry<String, Series> window : byWindow.entrySet()) {
      boolean isMain = window.getValue().equals(main);
      Html.Safe style =
          isMain
              ? Html.of("class=\"value\"")
              : Html.of(
                  "class=\"trend\" stroke-dasharray=\"%s\"", DASHES.get(trend++ % DASHES.size()));
      svg.add("<path %s d=\"%s\"/>", style, path(window.getValue()::greatest));
      svg.add(
          "<path %s d=\"M%.0f 174h18\"/><text x=\"%.0f\" y=\"177\">%s</text>",
          style, legendX, legendX + 22, window.getKey());
      legendX += 56;
    }
    svg.add(
        "<path class=\"limit\" d=\"M%.0f 174h18\"/><text x=\"%.0f\" y=\"177\">limit</text>",
        legendX, legendX + 22);
    drawAlerts();
    return svg.add("</svg></figure>").done();
  }

  private void drawUnknown() {
    for (int slice = 0; slice < Series.SLICES; slice++) {
      int from = slice;
      while (slice < Series.SLICES && main.isUnknown(slice)) {
        slice++;
      }
      if (slice > from) {
        svg.add(
            "<rect class=\"unknown\" x=\"%.1f\" y=\"%.0f\" width=\"%.1f\" height=\"%.0f\"/>",
            x(from), TOP, x(slice) - x(from), HEIGHT);
      }
    }
  }

  private void drawAxes() {
    int lines = (int) Math.round((high - low) / step);
    for (int i = 0; i <= lines; i++) {
      double at = low + (high - low) * i / lines;
      double value = logarithmic ? Math.pow(10, at) : at;
      svg.add(
          "<path class=\"grid\" d=\"M%.0f %.1fh%.0f\"/><text x=\"%.0f\" y=\"%.1f\""
              + " text-anchor=\"end\">%s</text>",
          LEFT, y(value), WIDTH, LEFT - 5, y(value) + 3, Numbers.value(value));
    }
    Duration length = Duration.between(history.start, history.end);
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(
                length.toDays() >= 3
                    ? "uuuu-MM-dd"
                    : length.toHours() >= 1 ? "MM-dd HH:mm" : "HH:mm:ss",
                Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    for (int i = 0; i <= 2; i++) {
      svg.add(
          "<text x=\"%.0f\" y=\"%.0f\" text-anchor=\"%s\">%s</text>",
          LEFT + WIDTH * i / 2,
          TOP + HEIGHT + 14,
          List.of("start", "middle", "end").get(i),
          format.format(history.start.plus(length.multipliedBy(i).dividedBy(2))));
    }
  }

  private void drawAlerts() {
    for (Alert alert : history.alerts) {
      if (FigureValues.key(alert.getName(), alert.getSubject()).equals(label)) {
        svg.add(
            "<path class=\"mark %s\" d=\"M%.1f %.0fl-4 -8h8z\"><title>%s at %s</title></path>",
            alert.getStatus(),
            LEFT + WIDTH * history.share(requireNonNull(alert.getAsOf())),
            TOP,
            alert.getStatus(),
            Numbers.time(alert.getAsOf()));
      }
    }
  }

  /** Steps, with a gap wherever there is no value. */
  private String path(IntToDoubleFunction valueIn) {
    StringBuilder path = new StringBuilder();
    double last = Double.NaN;
    for (int slice = 0; slice <= Series.SLICES; slice++) {
      double value = slice < Series.SLICES ? valueIn.applyAsDouble(slice) : Double.NaN;
      if (Double.compare(value, last) != 0) {
        path.append(Double.isNaN(last) ? "" : String.format(Locale.ROOT, "H%.1f", x(slice)));
        if (!Double.isNaN(value)) {
          path.append(
              Double.isNaN(last)
                  ? String.format(Locale.ROOT, "M%.1f %.1f", x(slice), y(value))
                  : String.format(Locale.ROOT, "V%.1f", y(value)));
        }
      }
      last = value;
    }
    return path.toString();
  }

  private static double x(int slice) {
    return LEFT + WIDTH * slice / Series.SLICES;
  }

  private double y(double value) {
    return TOP
        + HEIGHT
            * (1 - Math.max(0, ((logarithmic ? Math.log10(value) : value) - low) / (high - low)));
  }
}
