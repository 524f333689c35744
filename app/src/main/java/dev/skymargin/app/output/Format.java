package dev.skymargin.app.output;

import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** The forms in which figures and alerts are printed. */
public enum Format {
  TABLE,
  JSON,
  CSV;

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
      Csv.print(
          out,
          "id",
          "site",
          "asOf",
          "cause",
          "name",
          "subject",
          "window",
          "previous",
          "status",
          "value",
          "unit",
          "limit",
          "reason",
          "journalOffset",
          "bound",
          "changedKeys");
      out.flush();
    }
  }

  /** One line. */
  public void print(Alert alert, PrintWriter out) {
    switch (this) {
      case TABLE -> out.println(Terminal.safe(sentence(alert)));
      case JSON -> out.println(AvroJson.compact(alert));
      case CSV ->
          Csv.print(
              out,
              alert.getId(),
              alert.getSite(),
              alert.getAsOf(),
              alert.getCause(),
              alert.getName(),
              alert.getSubject(),
              alert.getWindow(),
              alert.getPrevious(),
              alert.getStatus(),
              alert.getValue(),
              alert.getUnit(),
              alert.getLimit(),
              alert.getReason(),
              alert.getJournalOffset(),
              alert.getBound(),
              alert.getChangedKeys() == null ? null : String.join(" ", alert.getChangedKeys()));
    }
    out.flush();
  }

  private static void printFigures(List<Assessment> sites, PrintWriter out) {
    Csv.print(
        out, "site", "asOf", "name", "subject", "window", "value", "unit", "limit", "status",
        "reason", "pinned", "bound");
    for (Assessment site : sites) {
      for (Figure figure : site.getFigures()) {
        Csv.print(
            out,
            site.getSite(),
            site.getAsOf(),
            figure.getName(),
            figure.getSubject(),
            figure.getWindow(),
            figure.getValue(),
            figure.getUnit(),
            figure.getLimit(),
            figure.getStatus(),
            figure.getReason(),
            figure.getPinned(),
            figure.getBound());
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
