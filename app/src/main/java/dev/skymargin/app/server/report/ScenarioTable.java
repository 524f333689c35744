package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.app.output.projection.WhatIf;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A site's scenarios side by side: each judged figure today, and in the last year of each. */
record ScenarioTable(Assessment today, List<Scenarios.Result> results) {
  private static final int COLUMNS_ON_A_PAGE = 4;

  record Column(String name, WhatIf.Course course) {
    Assessment last() {
      return course.years().get(course.years().size() - 1);
    }

    String year() {
      return calendar(course, course.years().size() - 1);
    }
  }

  record Cell(Status status, String ofLimit, String note) {}

  record Row(String label, List<Cell> cells) {}

  record Part(List<Column> columns, List<Row> rows) {}

  boolean anyCloses() {
    return results.stream().anyMatch(result -> !result.scenario().closed().isEmpty());
  }

  List<Part> parts() {
    List<Column> all =
        results.stream()
            .flatMap(
                result ->
                    result.courses().stream()
                        .map(
                            course ->
                                new Column(
                                    result.scenario().name()
                                        + (result.courses().size() > 1
                                            ? ", " + Decimals.shortest(100 * course.growth()) + "%"
                                            : ""),
                                    course)))
            .toList();
    // A scenario may judge a figure that the site does not.
    Map<List<String>, Figure> figures = new LinkedHashMap<>();
    Stream.concat(Stream.of(today), all.stream().map(Column::last))
        .flatMap(Verdicts::judged)
        .forEach(figure -> figures.putIfAbsent(List.of(label(figure), figure.getWindow()), figure));
    List<Part> parts = new ArrayList<>();
    for (int first = 0; first < all.size(); first += COLUMNS_ON_A_PAGE) {
      List<Column> columns = all.subList(first, Math.min(all.size(), first + COLUMNS_ON_A_PAGE));
      parts.add(
          new Part(
              columns, figures.values().stream().map(figure -> row(figure, columns)).toList()));
    }
    return parts;
  }

  private Row row(Figure figure, List<Column> columns) {
    return new Row(
        label(figure) + (today.getAlertOn().size() > 1 ? ", " + figure.getWindow() : ""),
        Stream.concat(
                Stream.of(cell(today, figure, "")),
                columns.stream()
                    .map(column -> cell(column.last(), figure, crossing(column.course, figure))))
            .toList());
  }

  private static Cell cell(Assessment site, Figure like, String crossing) {
    Figure figure = Snapshot.of(site, like.getWindow()).figure(like.getName(), like.getSubject());
    if (figure == null || figure.getStatus() == null) {
      return new Cell(Status.UNKNOWN, "", "not judged");
    }
    Double mayBe = Verdicts.mayBe(site, figure);
    String bound =
        mayBe == null
            ? ""
            : mayBe.isInfinite()
                ? "no bound"
                : "bound " + Numbers.shareOfLimit(mayBe, figure.getLimit());
    return new Cell(
        requireNonNull(figure.getStatus()),
        Numbers.shareOfLimit(figure),
        Stream.of(crossing, bound)
            .filter(text -> !text.isEmpty())
            .collect(Collectors.joining("; ")));
  }

  private static String crossing(WhatIf.Course course, Figure figure) {
    return course.crossings().stream()
        .filter(
            each ->
                each.year() != null
                    && each.year() > 0
                    && each.window().equals(figure.getWindow())
                    && FigureValues.key(each.name(), each.subject()).equals(label(figure)))
        .map(
            each ->
                (each.known() ? "over from " : "over by ")
                    + calendar(course, requireNonNull(each.year())))
        .findFirst()
        .orElse("");
  }

  private static String calendar(WhatIf.Course course, int year) {
    return String.valueOf(
        requireNonNull(course.years().get(year).getAsOf()).atZone(ZoneOffset.UTC).getYear());
  }

  private static String label(Figure figure) {
    return FigureValues.key(figure.getName(), figure.getSubject());
  }
}
