package dev.skymargin.app.output.projection;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Failure;
import dev.skymargin.app.output.Csv;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.Grid;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Projections as a table, JSON or CSV. */
public final class ProjectionText {
  private static final int USUAL_COLUMNS = 3;

  private ProjectionText() {}

  /**
   * {@code figures} are the table's columns, as name or name/subject; if empty, all that cross
   * their limit and the tightest.
   */
  public static void print(
      List<WhatIf.Course> courses, Format format, List<String> figures, PrintWriter out) {
    switch (format) {
      case TABLE -> courses.forEach(course -> table(course, figures, out));
      case JSON ->
          out.println(
              AvroJson.pretty(
                  courses.stream()
                      .flatMap(
                          course ->
                              IntStream.range(0, course.years().size())
                                  .mapToObj(year -> json(course, year)))
                      .toList()));
      case CSV -> {
        String fields = "name,subject,window,value,unit,limit,status,bound";
        out.print("growth,year,asOf," + fields + "\n");
        for (WhatIf.Course course : courses) {
          for (int year = 0; year < course.years().size(); year++) {
            Assessment site = course.years().get(year);
            for (Figure figure : site.getFigures()) {
              Csv.printFields(
                  out, Arrays.asList(course.growth(), year, site.getAsOf()), figure, fields);
            }
          }
        }
      }
    }
  }

  private static Map<String, @Nullable Object> json(WhatIf.Course course, int year) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("growth", course.growth());
    fields.put("year", year);
    fields.putAll(AvroJson.fields(course.years().get(year)));
    return fields;
  }

  private static void table(WhatIf.Course course, List<String> asked, PrintWriter out) {
    Assessment first = course.years().get(0);
    String window = first.getAlertOn().get(0);
    List<String> columns = asked.isEmpty() ? usualColumns(course) : asked;
    out.println(
        Terminal.safe(
            first.getSite()
                + " at "
                + Decimals.shortest(100 * course.growth())
                + "% a year"
                + (window.equals(Site.NOW) ? "" : ", over " + window)));
    Grid grid =
        new Grid(
            Stream.concat(
                    Stream.of(">YEAR", "", "STATUS"),
                    columns.stream().flatMap(column -> Stream.of(">" + column, ">BOUND")))
                .toList());
    for (int year = 0; year < course.years().size(); year++) {
      Assessment site = course.years().get(year);
      Snapshot snapshot = Snapshot.of(site, window);
      for (String column : columns) {
        if (snapshot.figure(column, null) == null) {
          throw new Failure(
              "this site has no figure " + column,
              "Name one as `assess --all` shows it, such as occupancy/same.");
        }
      }
      grid.add(
          Stream.concat(
                  Stream.of(String.valueOf(year), calendar(site), site.getStatus().name()),
                  columns.stream()
                      .map(column -> requireNonNull(snapshot.figure(column, null)))
                      .flatMap(
                          figure ->
                              Stream.of(
                                  Numbers.value(figure.getValue()),
                                  Doubts.boundText(site, figure))))
              .toList());
    }
    grid.withoutIfEmpty("BOUND").print(out);
    for (WhatIf.Crossing crossing : course.crossings()) {
      Integer year = crossing.year();
      String when =
          year == null
              ? (crossing.known()
                  ? "is not crossed in these years"
                  : "may be crossed, as the figure is UNKNOWN")
              : year == 0
                  ? "is crossed already"
                  : "is crossed in year "
                      + year
                      + ", "
                      + calendar(course.years().get(year))
                      + (crossing.known() ? "" : ", or sooner, as the figure is UNKNOWN before");
      out.println(
          Terminal.safe(
              FigureValues.key(crossing.name(), crossing.subject())
                  + (first.getAlertOn().size() > 1 ? " over " + crossing.window() : "")
                  + ": the limit of "
                  + Numbers.value(crossing.limit())
                  + " "
                  + when
                  + byTheBound(course, crossing)));
    }
    Optional.ofNullable(VerdictText.covers(first)).map(Terminal::safe).ifPresent(out::println);
    VerdictText.confirmations(first)
        .forEach(
            given ->
                out.println(
                    Terminal.safe(
                        "Confirmed: "
                            + given.getKey()
                            + ", by "
                            + VerdictText.author(given)
                            + ": "
                            + given.getReason())));
    Doubts.alerting(first)
        .forEach(doubt -> out.println(Terminal.safe("Doubt: " + doubt.getReason())));
    out.println();
  }

  private static List<String> usualColumns(WhatIf.Course course) {
    Set<String> columns = new LinkedHashSet<>();
    for (WhatIf.Crossing each : course.crossings()) {
      if (each.year() != null || columns.size() < USUAL_COLUMNS) {
        columns.add(FigureValues.key(each.name(), each.subject()));
      }
    }
    return List.copyOf(columns);
  }

  /** Nothing unless the bound is over the limit before the value is. */
  private static String byTheBound(WhatIf.Course course, WhatIf.Crossing crossing) {
    for (int year = 0; year < requireNonNullElse(crossing.year(), course.years().size()); year++) {
      Assessment site = course.years().get(year);
      Figure figure =
          Snapshot.of(site, crossing.window()).figure(crossing.name(), crossing.subject());
      Double mayBe = Verdicts.mayBe(site, requireNonNull(figure));
      if (mayBe != null && mayBe > crossing.limit()) {
        return mayBe.isInfinite()
            ? "; it has no bound"
            : "; its bound is over the limit from year " + year + ", " + calendar(site);
      }
    }
    return "";
  }

  private static String calendar(Assessment site) {
    return String.valueOf(requireNonNull(site.getAsOf()).atZone(ZoneOffset.UTC).getYear());
  }
}
