package dev.skymargin.app.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Resources;
import dev.skymargin.app.maps.SiteMap;
import dev.skymargin.app.output.AlertText;
import dev.skymargin.app.output.AssessmentTable;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.SignatureText;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.app.output.VerificationText;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A site's safety report for a period: one page with no script and no outside file. All its figures
 * are the published ones.
 */
public final class SafetyReport {
  /** All of an airport's, or those of a region's worst drone. */
  private static final int MOST_MAPS = 3;

  private final History history;
  private final Assessment closing;
  private final Verification verification;
  private final Instant now;
  private final Glossary glossary;
  private final Html page = new Html();

  public SafetyReport(History history, Verification verification, Instant now) {
    this.history = history;
    this.verification = verification;
    this.now = now;
    closing = history.closing;
    glossary = new Glossary(closing.getKind());
  }

  public String html() {
    String name = requireNonNullElse(closing.getName(), closing.getSite());
    page.add(
            "<!doctype html><html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\""
                + " content=\"width=device-width, initial-scale=1\">")
        .add(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src"
                + " 'unsafe-inline'\">")
        .add(
            "<title>Safety report: %s</title><style>%s</style></head><body>",
            name, new Html.Safe(Resources.text(SafetyReport.class, "report.css")))
        .add("<header><p class=\"over\">Skymargin safety report</p><h1>%s</h1>", name)
        .add(
            "<p>%s <code>%s</code>, from %s to %s. All times are UTC.</p></header>",
            closing.getKind(),
            closing.getSite(),
            Numbers.time(history.start),
            Numbers.time(history.end));
    verdict();
    history.doubts.addTo(page);
    charts();
    page.add("%s", Waterfalls.section(history.explanations));
    maps();
    Breakdowns.addTo(page, closing);
    alerts();
    actions();
    history.confirmed.addTo(page);
    history.edits.addTo(page);
    terms();
    dataQuality();
    assumptions();
    evidence();
    return page.add("</body></html>").done().markup();
  }

  private void verdict() {
    page.add("<section><h2>Verdict</h2>");
    if (verification.outcome() != Verification.Outcome.VERIFIED) {
      page.add("<p class=\"banner\">%s</p>", VerificationText.headline(verification));
    }
    Instant asOf = requireNonNull(closing.getAsOf());
    page.add(
        "<p class=\"verdict\">%s as of %s. The worst status in the period was %s.</p>",
        Html.status(closing.getStatus()), Numbers.time(asOf), Html.status(history.worst));
    if (closing.getReason() != null) {
      page.add("<p>Why: %s.</p>", closing.getReason());
    }
    String covers = VerdictText.covers(closing);
    if (covers != null) {
      page.add("<p>%s.</p>", covers);
    }
    if (history.endsUnwatched()) {
      page.add(
          "<p class=\"banner\">This is the last assessment of the period, and it is %s before its"
              + " end.</p>",
          length(Duration.between(asOf, history.end)));
    }
    if (history.lateness.matters()) {
      page.add(
          "<p class=\"banner\">%s of the %s records of this period came late. What was published"
              + " before they came, and is shown here, lacks them. For the figures of any time with"
              + " all records, use <code>replay --as-of TIME --hindsight</code>.</p>",
          Numbers.whole(history.lateness.late), Numbers.whole(history.lateness.records));
    }
    double periodMs = (double) Duration.between(history.start, history.end).toMillis();
    if (periodMs > 0) {
      page.add(
          "<p>Time in each status: %s.</p>",
          history.timeInStatus.entrySet().stream()
              .filter(time -> !time.getValue().isZero())
              .map(
                  time ->
                      time.getKey()
                          + " "
                          + length(time.getValue())
                          + " ("
                          + Math.round(100.0 * time.getValue().toMillis() / periodMs)
                          + "%)")
              .collect(Collectors.joining(", ")));
    }
    page.table(
        List.of(
            "Status",
            "Figure",
            "Window",
            ">Value",
            ">Limit",
            "Unit",
            ">Of limit",
            ">Bound",
            ">Peak",
            "Largest part"),
        Verdicts.judged(closing).map(this::judgedRow).toList());
    Confirmed.addStanding(page, closing);
    page.add("</section>");
  }

  private List<Object> judgedRow(Figure figure) {
    Series series = history.series.getOrDefault(label(figure), Map.of()).get(figure.getWindow());
    return List.of(
        Html.status(figure.getStatus()),
        label(figure),
        figure.getWindow(),
        Numbers.value(figure.getValue()),
        Numbers.value(figure.getLimit()),
        requireNonNullElse(figure.getUnit(), ""),
        Numbers.shareOfLimit(figure),
        Verdicts.mayBe(closing, figure) == null
            ? Numbers.value(figure.getBound())
            : Doubts.boundText(closing, figure),
        Numbers.value(
            series == null || series.peak().isEmpty() ? null : series.peak().getAsDouble()),
        AssessmentTable.largestPart(figure));
  }

  private void charts() {
    page.add(
        "<section><h2>History</h2><p class=\"note\">Each line is the greatest value in its slice of"
            + " the period. Triangles mark alerts. Grey is time in which the figure was UNKNOWN or"
            + " was not assessed.</p><div class=\"charts\">");
    Map<String, String> units = new LinkedHashMap<>();
    Verdicts.judged(closing)
        .forEach(figure -> units.put(label(figure), requireNonNullElse(figure.getUnit(), "")));
    history.series.keySet().forEach(label -> units.putIfAbsent(label, ""));
    units.forEach(
        (label, unit) -> {
          Map<String, Series> byWindow = history.series.get(label);
          if (byWindow != null) {
            page.add("%s", new Chart(history, label, byWindow).draw(unit));
          }
        });
    page.add("</div></section>");
  }

  private void maps() {
    Site site = history.site;
    if (site == null) {
      return;
    }
    List<Html.Safe> figures = new ArrayList<>();
    for (Layer.About about :
        site.scope().layers().stream()
            .filter(each -> !each.unit().isEmpty())
            .limit(MOST_MAPS)
            .toList()) {
      SiteMap map = SiteMap.of(site, closing, about.name(), null);
      List<MapFeature> features = map.features();
      if (!features.isEmpty()) {
        figures.add(new MapFigure(map, features).draw());
      }
    }
    if (!figures.isEmpty()) {
      page.add(
          "<section><h2>Maps, as of %s</h2><p class=\"note\">Drawn from the published traffic"
              + " mix.</p>",
          Numbers.time(closing.getAsOf()));
      figures.forEach(figure -> page.add("%s", figure));
      page.add("%s</section>", SocietalCurve.draw(closing));
    }
  }

  private void alerts() {
    page.add("<section><h2>Alerts</h2>");
    if (history.alerts.isEmpty()) {
      page.add("<p>No status changed in this period.</p></section>");
      return;
    }
    page.table(
            List.of("Time", "Figure", "Change", ">Value", ">Bound", ">Limit", "Reason", ">Offset"),
            history.alerts.stream()
                .<List<Object>>map(
                    alert ->
                        List.of(
                            Html.of("<time>%s</time>", Numbers.time(alert.getAsOf())),
                            FigureValues.key(alert.getName(), alert.getSubject())
                                + (alert.getWindow() == null ? "" : ", " + alert.getWindow()),
                            Html.of(
                                "<span class=\"change\">%s → %s</span>",
                                alert.getPrevious(),
                                alert.getCause() == AlertCause.RETIRED
                                    ? "retired"
                                    : Html.status(alert.getStatus())),
                            Numbers.value(alert.getValue()),
                            AlertText.bound(alert),
                            Numbers.value(alert.getLimit()),
                            requireNonNullElse(alert.getReason(), ""),
                            alert.getJournalOffset()))
                .toList())
        .add("</section>");
  }

  private void actions() {
    if (history.actions.isEmpty()) {
      return;
    }
    page.add("<section><h2>What operators did</h2>")
        .table(
            List.of("Time", "Figure", "Status", "Action", ">Offset of the alert"),
            history.actions.stream()
                .<List<Object>>map(
                    action ->
                        List.of(
                            Html.of("<time>%s</time>", Numbers.time(action.getAt())),
                            FigureValues.key(action.getName(), action.getSubject()),
                            Html.status(action.getStatus()),
                            AlertText.line(action),
                            action.getAlertOffset()))
                .toList())
        .add("</section>");
  }

  private void terms() {
    List<String> windows = closing.getFigures().stream().map(Figure::getWindow).distinct().toList();
    Map<String, Map<String, Map<String, Figure>>> byName = new LinkedHashMap<>();
    for (Figure figure : closing.getFigures()) {
      byName
          .computeIfAbsent(figure.getName(), name -> new LinkedHashMap<>())
          .computeIfAbsent(label(figure), label -> new HashMap<>())
          .put(figure.getWindow(), figure);
    }
    List<List<Object>> rows = new ArrayList<>();
    byName.forEach(
        (name, subjects) -> {
          Glossary.Term term = glossary.term(name);
          Html.Safe about =
              term == null
                  ? Html.of("")
                  : Html.of("%s <cite>%s</cite>", term.meaning(), term.source());
          for (Map.Entry<String, Map<String, Figure>> subject : subjects.entrySet()) {
            Figure any = subject.getValue().values().iterator().next();
            List<Object> row = new ArrayList<>(List.of(subject.getKey()));
            windows.forEach(
                window ->
                    row.add(
                        subject.getValue().containsKey(window)
                            ? Numbers.value(subject.getValue().get(window).getValue())
                            : ""));
            row.add(requireNonNullElse(any.getUnit(), ""));
            row.add(any.getPinned() ? Html.of("<b>Pinned by the site.</b> %s", about) : about);
            rows.add(row);
            about = Html.of("");
          }
        });
    page.add(
        "<section class=\"terms\"><h2>Every term, as of %s</h2>", Numbers.time(closing.getAsOf()));
    if (closing.getInterim()) {
      page.add(
          "<p class=\"note\">The period ends inside recorded traffic, where costly figures without"
              + " a limit are not published.</p>");
    }
    page.table(
            Stream.of(
                    List.of("Term"),
                    windows.stream().map(window -> ">" + window).toList(),
                    List.of("Unit", "Meaning and source"))
                .flatMap(List::stream)
                .toList(),
            rows)
        .add("</section>");
  }

  private void dataQuality() {
    List<List<Object>> rows =
        new ArrayList<>(
            List.of(
                List.of("Records", Numbers.whole(history.lateness.records)),
                List.of(
                    "Records over " + length(Lateness.LATE_AFTER) + " late",
                    Numbers.whole(history.lateness.late)),
                List.of("Records rejected", Numbers.whole(history.rejected)),
                List.of("Records too old for every window", Numbers.whole(history.tooOld)),
                List.of("Time with a stale feed", length(history.staleTime)),
                List.of("Time with no current assessment", length(history.unwatchedTime)),
                List.of("Last traffic", Numbers.time(closing.getLastTrafficAt()))));
    for (Figure figure : closing.getFigures()) {
      Double share = figure.getValue();
      if (AssessmentTable.isAboutQuality(closing, figure)) {
        rows.add(
            List.of(
                figure.getName() + ", " + figure.getWindow(),
                share == null ? "-" : String.format(Locale.ROOT, "%.1f%%", 100 * share)));
      }
    }
    page.add("<section class=\"quality\"><h2>Data quality</h2>")
        .table(List.of("Measure", ">Value"), rows);
    VerdictText.notes(closing).forEach(note -> page.add("<p>%s.</p>", note));
    page.add("</section>");
  }

  private void assumptions() {
    page.add("<section><h2>Assumptions</h2><ul>");
    glossary.assumptions().forEach(assumption -> page.add("<li>%s</li>", assumption));
    page.add("</ul>");
    Site site = history.site;
    if (site != null) {
      page.add("<h3>The site file in force at the end</h3><pre>%s</pre>", site.source().text());
    }
    page.add("</section>");
  }

  private void evidence() {
    page.add(
        "<section class=\"evidence\"><h2>Evidence</h2><p>%s</p>",
        VerificationText.headline(verification));
    verification
        .differences()
        .forEach(difference -> page.add("<p class=\"note\">%s</p>", difference));
    page.add(
            "<dl><dt>Journal hash at the end of the period, offset %s</dt><dd><code>%s</code></dd>",
            closing.getJournalOffset(), closing.getJournalHash())
        .add(
            "<dt>Last hash of the record, after %s entries</dt><dd><code>%s</code></dd>",
            Numbers.whole(verification.journal().entries()), verification.journal().lastHash())
        .add(
            "<dt>Site versions in the period</dt><dd><code>%s</code></dd>",
            String.join(", ", history.siteVersions))
        .add(
            "<dt>Assessments in the period</dt><dd>%s, the last by model version %s</dd>",
            Numbers.whole(history.assessments), closing.getModelVersion())
        .add("<dt>Rules of the record</dt>");
    VerificationText.stretches(verification).forEach(stretch -> page.add("<dd>%s</dd>", stretch));
    page.add("<dt>Signatures</dt>");
    SignatureText.lines(verification).forEach(line -> page.add("<dd>%s</dd>", line));
    page.add("<dt>Written</dt><dd>%s</dd></dl>", Numbers.time(now))
        .add(
            "<p class=\"note\">To check this report against the record: <code>skymargin replay %s"
                + " --verify --expect-hash %s</code></p></section>",
            closing.getSite(), closing.getJournalHash());
  }

  private static String label(Figure figure) {
    return FigureValues.key(figure.getName(), figure.getSubject());
  }

  private static String length(Duration time) {
    return time.isZero() ? "none" : Decimals.duration(time.toMillis());
  }
}
