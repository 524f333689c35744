package dev.skymargin.app.output;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.replay.Comparison;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The differences that another site file makes. */
public final class ComparisonText {
  private static final int MOST_ALERTS = 40;

  private ComparisonText() {}

  /**
   * CSV has the figures alone. Without {@code all}, the table leaves out minor terms and long lists
   * of alerts.
   */
  public static void print(Comparison comparison, Format format, boolean all, PrintWriter out) {
    switch (format) {
      case JSON -> out.println(AvroJson.pretty(json(comparison)));
      case CSV -> {
        Csv.print(
            out,
            "name",
            "subject",
            "window",
            "unit",
            "value",
            "limit",
            "status",
            "otherValue",
            "otherLimit",
            "otherStatus");
        for (Comparison.Change change : comparison.figures()) {
          Figure either = change.either();
          Figure before = requireNonNullElse(change.recorded(), new Figure());
          Figure after = requireNonNullElse(change.other(), new Figure());
          Csv.print(
              out,
              either.getName(),
              either.getSubject(),
              either.getWindow(),
              either.getUnit(),
              before.getValue(),
              before.getLimit(),
              before.getStatus(),
              after.getValue(),
              after.getLimit(),
              after.getStatus());
        }
      }
      case TABLE -> {
        Assessment recorded = comparison.recorded().assessment();
        out.println(
            comparison.other().assessment().getStatus()
                + " under the other site file, and "
                + recorded.getStatus()
                + " as recorded, as of "
                + Numbers.time(recorded.getAsOf()));
        printFigures(comparison, all, out);
        printAlerts("Raised only as recorded", comparison.alertsLost(), all, out);
        printAlerts("Raised only under the other site file", comparison.alertsGained(), all, out);
      }
    }
    out.flush();
  }

  private static void printFigures(Comparison comparison, boolean all, PrintWriter out) {
    out.println();
    if (comparison.figures().isEmpty()) {
      out.println("No figure differs.");
      return;
    }
    List<Comparison.Change> shown =
        comparison.figures().stream()
            .filter(change -> all || matters(change))
            .sorted(
                Comparator.comparing(
                    change -> status(change.recorded()).equals(status(change.other()))))
            .toList();
    Grid grid =
        new Grid(
            List.of(
                "FIGURE", "WINDOW", ">RECORDED", ">OTHER", ">CHANGE", "UNIT", "LIMIT", "STATUS"));
    for (Comparison.Change change : shown) {
      Double before = part(change.recorded(), Figure::getValue);
      Double after = part(change.other(), Figure::getValue);
      grid.add(
          List.of(
              FigureValues.key(change.either().getName(), change.either().getSubject()),
              change.either().getWindow(),
              Numbers.value(before),
              Numbers.value(after),
              before == null || after == null || before == 0 || before.equals(after)
                  ? ""
                  : String.format(Locale.ROOT, "%+.1f%%", 100 * (after / before - 1)),
              requireNonNullElse(change.either().getUnit(), ""),
              arrow(
                  Numbers.value(part(change.recorded(), Figure::getLimit)),
                  Numbers.value(part(change.other(), Figure::getLimit))),
              arrow(status(change.recorded()), status(change.other()))));
    }
    grid.print(out);
    if (shown.size() < comparison.figures().size()) {
      out.println(
          "--all shows "
              + Numbers.counted(comparison.figures().size() - shown.size(), "more term")
              + ".");
    }
  }

  /** A term that only one site has, such as one of a new window, matters only if it is judged. */
  private static boolean matters(Comparison.Change change) {
    Figure recorded = change.recorded();
    Figure other = change.other();
    return (recorded == null || other == null)
        ? change.either().getLimit() != null
        : !AssessmentTable.isDetail(recorded) || !AssessmentTable.isDetail(other);
  }

  private static void printAlerts(String title, List<Alert> alerts, boolean all, PrintWriter out) {
    out.println();
    out.println(title + ": " + Numbers.counted(alerts.size(), "alert"));
    alerts.stream()
        .limit(all ? alerts.size() : MOST_ALERTS)
        .forEach(alert -> Format.TABLE.print(alert, out));
    if (!all && alerts.size() > MOST_ALERTS) {
      out.println("--all shows the rest.");
    }
  }

  private static Map<String, Object> json(Comparison comparison) {
    List<Map<String, @Nullable Figure>> figures = new ArrayList<>();
    for (Comparison.Change change : comparison.figures()) {
      Map<String, @Nullable Figure> pair = new LinkedHashMap<>();
      pair.put("recorded", change.recorded());
      pair.put("other", change.other());
      figures.add(pair);
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("changedFigures", figures);
    fields.put("alertsOnlyRecorded", comparison.alertsLost());
    fields.put("alertsOnlyOther", comparison.alertsGained());
    fields.put("recorded", comparison.recorded().assessment());
    fields.put("other", comparison.other().assessment());
    return fields;
  }

  private static <T> @Nullable T part(
      @Nullable Figure figure, Function<Figure, @Nullable T> getter) {
    return figure == null ? null : getter.apply(figure);
  }

  private static String status(@Nullable Figure figure) {
    return Objects.toString(part(figure, Figure::getStatus), Numbers.NONE);
  }

  private static String arrow(String before, String after) {
    return !before.equals(after)
        ? before + " -> " + after
        : before.equals(Numbers.NONE) ? "" : before;
  }
}
