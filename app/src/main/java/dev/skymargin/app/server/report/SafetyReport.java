package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.samskivert.mustache.Mustache;
import dev.skymargin.app.output.AlertText;
import dev.skymargin.app.output.AssessmentTable;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.SignatureText;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.app.output.VerificationText;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Assumption;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.OperatorAction;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A site's safety report for a period: one page with no script and no outside file. All its figures
 * are the published ones.
 */
public final class SafetyReport {

  record Judged(
      Figure figure,
      String label,
      String ofLimit,
      String bound,
      @Nullable Double peak,
      String largestPart) {}

  record Standing(Confirmation given, String author) {}

  record AlertRow(Alert alert, String label, boolean retired, String bound) {}

  record ActionRow(OperatorAction action, String label, String line) {}

  record Share(Figure figure, String percent) {}

  // All that is not private here is read by report.mustache and its partials.
  final History history;
  final Assessment closing;
  final Verification verification;
  final Instant now;
  final Glossary glossary;
  final List<MapFigure> maps;
  final List<Waterfall> waterfalls;
  final Mustache.Lambda plain = Isolation.PLAIN;
  private final Pages kind;

  public SafetyReport(History history, Verification verification, Instant now) {
    this.history = history;
    this.verification = verification;
    this.now = now;
    closing = history.closing;
    glossary = new Glossary(closing.getKind());
    kind = Sites.pages(closing.getKind());
    waterfalls = history.explanations.stream().map(Waterfall::new).toList();
    Site site = history.site;
    maps = site == null ? List.of() : MapFigure.all(site, closing);
  }

  public String html() {
    return Templates.fill("report", kind, this) + "\n";
  }

  Tornado.@Nullable Section certainty() {
    Site site = history.site;
    return site == null ? null : Tornado.Section.of(site, closing);
  }

  List<Assumption> assumptions() {
    return glossary.assumptions(closing);
  }

  @Nullable ScenarioTable scenarios() {
    Site site = history.site;
    return site == null ? null : new ScenarioTable(closing, Scenarios.of(site, closing));
  }

  Object ofKind() {
    return kind.report(closing);
  }

  String siteName() {
    return requireNonNullElse(closing.getName(), closing.getSite());
  }

  boolean verified() {
    return verification.outcome() == Verification.Outcome.VERIFIED;
  }

  String headline() {
    return VerificationText.headline(verification);
  }

  List<String> stretches() {
    return VerificationText.stretches(verification);
  }

  List<String> signatures() {
    return SignatureText.lines(verification);
  }

  @Nullable String covers() {
    return VerdictText.covers(closing);
  }

  List<String> notes() {
    return VerdictText.notes(closing);
  }

  @Nullable String unwatchedEnd() {
    return history.endsUnwatched()
        ? length(Duration.between(requireNonNull(closing.getAsOf()), history.end))
        : null;
  }

  String lateAfter() {
    return length(Lateness.LATE_AFTER);
  }

  String staleTime() {
    return length(history.staleTime);
  }

  String unwatchedTime() {
    return length(history.unwatchedTime);
  }

  String timeInStatus() {
    double periodMs = (double) Duration.between(history.start, history.end).toMillis();
    return history.timeInStatus.entrySet().stream()
        .filter(time -> !time.getValue().isZero())
        .map(
            time ->
                time.getKey()
                    + " "
                    + length(time.getValue())
                    + " ("
                    + Math.round(100.0 * time.getValue().toMillis() / periodMs)
                    + "%)")
        .collect(Collectors.joining(", "));
  }

  List<Judged> judged() {
    return Verdicts.judged(closing).map(this::judgedRow).toList();
  }

  private Judged judgedRow(Figure figure) {
    Series series = history.series.getOrDefault(label(figure), Map.of()).get(figure.getWindow());
    return new Judged(
        figure,
        label(figure),
        Numbers.shareOfLimit(figure),
        Verdicts.mayBe(closing, figure) == null
            ? Numbers.value(figure.getBound())
            : Doubts.boundText(closing, figure),
        series == null || series.peak().isEmpty() ? null : series.peak().getAsDouble(),
        AssessmentTable.largestPart(figure));
  }

  List<Standing> standing() {
    return VerdictText.confirmations(closing).stream()
        .map(given -> new Standing(given, VerdictText.author(given)))
        .toList();
  }

  /** The figures of the verdict first, and in its order. */
  List<Chart> charts() {
    Map<String, String> units = new LinkedHashMap<>();
    Verdicts.judged(closing)
        .forEach(figure -> units.put(label(figure), requireNonNullElse(figure.getUnit(), "")));
    history.series.keySet().forEach(label -> units.putIfAbsent(label, ""));
    units.keySet().retainAll(history.series.keySet());
    return units.entrySet().stream()
        .map(each -> new Chart(history, each.getKey(), each.getValue()))
        .toList();
  }

  List<AlertRow> alerts() {
    return history.alerts.stream()
        .map(
            alert ->
                new AlertRow(
                    alert,
                    FigureValues.key(alert.getName(), alert.getSubject()),
                    alert.getCause() == AlertCause.RETIRED,
                    AlertText.bound(alert)))
        .toList();
  }

  List<ActionRow> actions() {
    return history.actions.stream()
        .map(
            action ->
                new ActionRow(
                    action,
                    FigureValues.key(action.getName(), action.getSubject()),
                    AlertText.line(action)))
        .toList();
  }

  TermTable termTable() {
    return new TermTable(closing, glossary);
  }

  List<Share> shares() {
    return closing.getFigures().stream()
        .filter(figure -> AssessmentTable.isAboutQuality(closing, figure))
        .map(figure -> new Share(figure, percent(figure.getValue())))
        .toList();
  }

  private static String percent(@Nullable Double share) {
    return share == null ? "-" : Math.round(1000 * share) / 10.0 + "%";
  }

  private static String label(Figure figure) {
    return FigureValues.key(figure.getName(), figure.getSubject());
  }

  private static String length(Duration time) {
    return time.isZero() ? "none" : Decimals.duration(time.toMillis());
  }
}
