package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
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
  private static final double LEFT = 60;
  private static final double WIDTH = Drawing.COLUMN - LEFT - 6;
  private static final double TOP = 12;
  private static final double HEIGHT = 110;
  private static final int DASHES = 4;

  record Key(String style, String name) {}

  final List<Key> keys = new ArrayList<>();
  final String label;
  final String unit;
  final boolean logarithmic;
  final Drawing drawing;
  private final History history;
  private final Map<String, Series> byWindow;
  private final Series main;

  private final double low;
  private final double high;
  private final double step;

  Chart(History history, String label, String unit) {
    this.history = history;
    this.label = label;
    this.unit = unit;
    drawing = new Drawing(Drawing.COLUMN, TOP + HEIGHT + 20, label + " against its limit");
    byWindow = requireNonNull(history.series.get(label));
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
    drawUnknown();
    drawAxes();
    drawWindows();
    drawAlerts();
  }

  private void drawWindows() {
    draw("limit", "limit", main::limit);
    int trends = 0;
    for (Map.Entry<String, Series> window : byWindow.entrySet()) {
      String style = window.getValue().equals(main) ? "value" : "trend dash-" + trends++ % DASHES;
      draw(style, window.getKey(), window.getValue()::greatest);
    }
    draw("bound", "bound", main::bound);
  }

  private void draw(String style, String name, IntToDoubleFunction valueIn) {
    String path = path(valueIn);
    if (!path.isEmpty()) {
      drawing.path(style, path, "");
      keys.add(new Key(style, name));
    }
  }

  private void drawUnknown() {
    for (int slice = 0; slice < Series.SLICES; slice++) {
      int from = slice;
      while (slice < Series.SLICES && main.isUnknown(slice)) {
        slice++;
      }
      if (slice > from) {
        drawing.rectangle("unknown", x(from), TOP, x(slice) - x(from), HEIGHT);
      }
    }
  }

  private void drawAxes() {
    int lines = (int) Math.round((high - low) / step);
    for (int i = 0; i <= lines; i++) {
      double at = low + (high - low) * i / lines;
      double value = logarithmic ? Math.pow(10, at) : at;
      drawing.line("grid", LEFT, y(value), LEFT + WIDTH, y(value));
      drawing.text(LEFT - 5, y(value) + 4, "end", tick(value));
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
      drawing.text(
          LEFT + WIDTH * i / 2,
          TOP + HEIGHT + 16,
          List.of("start", "middle", "end").get(i),
          format.format(history.start.plus(length.multipliedBy(i).dividedBy(2))));
    }
  }

  /** From a million on, all digits would not fit beside the axis. */
  private static String tick(double value) {
    int power = (int) Math.log10(value);
    return value < 1e6
        ? Numbers.value(value)
        : Numbers.value(value / Math.pow(10, power)) + "e" + power;
  }

  private void drawAlerts() {
    for (Alert alert : history.alerts) {
      if (FigureValues.key(alert.getName(), alert.getSubject()).equals(label)) {
        double x = LEFT + WIDTH * history.share(requireNonNull(alert.getAsOf()));
        drawing.path(
            "mark " + alert.getStatus(),
            "M" + Drawing.point(x, TOP) + "l-4 -8h8z",
            alert.getStatus() + " at " + Numbers.time(alert.getAsOf()));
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
        path.append(Double.isNaN(last) ? "" : "H" + Drawing.length(x(slice)));
        if (!Double.isNaN(value)) {
          path.append(
              Double.isNaN(last)
                  ? "M" + Drawing.point(x(slice), y(value))
                  : "V" + Drawing.length(y(value)));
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
