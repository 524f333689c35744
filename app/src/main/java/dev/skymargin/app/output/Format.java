package dev.skymargin.app.output;

import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The forms in which figures and alerts are printed. */
public enum Format {
  TABLE,
  JSON,
  CSV;

  private static final String ALERT_FIELDS =
      "id,site,asOf,cause,name,subject,window,previous,status,value,unit,limit,reason,"
          + "journalOffset,bound,changedKeys";
  private static final String FIGURE_FIELDS =
      "name,subject,window,value,unit,limit,status,reason,pinned,bound";

  /** {@code all} makes the table show every term, as the other forms always do. */
  public void print(Assessment assessment, boolean all, PrintWriter out) {
    switch (this) {
      case TABLE -> AssessmentTable.print(assessment, all, out);
      case JSON -> out.println(AvroJson.pretty(assessment));
      case CSV -> printFigures(List.of(assessment), out);
    }
    out.flush();
  }

  public void print(List<Assessment> sites, PrintWriter out) {
    switch (this) {
      case TABLE -> AssessmentTable.printOverview(sites, out);
      case JSON -> out.println(AvroJson.pretty(sites));
      case CSV -> printFigures(sites, out);
    }
    out.flush();
  }

  public void printAlertHeader(PrintWriter out) {
    if (this == CSV) {
      out.print(ALERT_FIELDS + "\n");
      out.flush();
    }
  }

  /** One line. */
  public void print(Alert alert, PrintWriter out) {
    switch (this) {
      case TABLE -> out.println(Terminal.safe(sentence(alert)));
      case JSON -> out.println(AvroJson.compact(alert));
      case CSV -> Csv.printFields(out, List.of(), alert, ALERT_FIELDS);
    }
    out.flush();
  }

  private static void printFigures(List<Assessment> sites, PrintWriter out) {
    out.print("site,asOf," + FIGURE_FIELDS + "\n");
    for (Assessment site : sites) {
      for (Figure figure : site.getFigures()) {
        Csv.printFields(out, Arrays.asList(site.getSite(), site.getAsOf()), figure, FIGURE_FIELDS);
      }
    }
  }

  private static String sentence(Alert alert) {
    String status = alert.getCause() == AlertCause.RETIRED ? "RETIRED" : alert.getStatus().name();
    return String.format(
            Locale.ROOT,
            "%-20s  %-7s  %s  %s",
            Numbers.time(alert.getAsOf()),
            status,
            alert.getSite(),
            FigureValues.key(alert.getName(), alert.getSubject()))
        + (alert.getWindow() == null || alert.getWindow().equals(Site.NOW)
            ? ""
            : " over " + alert.getWindow())
        + (alert.getValue() == null
            ? ""
            : ": "
                + Numbers.value(alert.getValue())
                + (AlertText.bound(alert).isEmpty()
                    ? ""
                    : " (bound " + AlertText.bound(alert) + ")")
                + " against "
                + Numbers.value(alert.getLimit())
                + (alert.getUnit() == null ? "" : " " + alert.getUnit()))
        + " (was "
        + alert.getPrevious()
        + ")"
        + (alert.getReason() == null ? "" : "; " + alert.getReason());
  }
}
