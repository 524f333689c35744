package dev.skymargin.app.output;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An assessment for people: the status, each figure against its limit, then the terms. */
public final class AssessmentTable {
  private final Assessment assessment;
  private final PrintWriter out;

  private AssessmentTable(Assessment assessment, PrintWriter out) {
    this.assessment = assessment;
    this.out = out;
  }

  /**
   * Without {@code all}, the windows that do not alert and the {@linkplain #isDetail details} are
   * left out.
   */
  public static void print(Assessment assessment, boolean all, PrintWriter out) {
    AssessmentTable table = new AssessmentTable(assessment, out);
    table.printHeading();
    table.printJudged();
    table.printDoubts();
    table.printConfirmations();
    table.printTerms(all);
  }

  /** A row for each site, worst first, with what its verdict covers. */
  public static void printOverview(List<Assessment> sites, PrintWriter out) {
    Grid grid =
        new Grid(
            List.of("STATUS", "SITE", "AS OF", "TIGHTEST FIGURE", ">OF LIMIT", ">BOUND", "NOTE"));
    for (Assessment site :
        sites.stream()
            .sorted(Comparator.comparing(Assessment::getStatus, Statuses.SEVERITY).reversed())
            .toList()) {
      Optional<Figure> tightest = Verdicts.judged(site).findFirst();
      grid.add(
          List.of(
              site.getStatus().name(),
              site.getSite(),
              Numbers.time(site.getAsOf()),
              tightest
                  .map(figure -> FigureValues.key(figure.getName(), figure.getSubject()))
                  .orElse(Numbers.NONE),
              tightest.map(Numbers::shareOfLimit).orElse(Numbers.NONE),
              tightest.map(figure -> Doubts.boundText(site, figure)).orElse(""),
              note(site)));
      Optional.ofNullable(VerdictText.covers(site)).ifPresent(grid::addRemark);
    }
    grid.withoutIfEmpty("BOUND").print(out);
  }

  private static String note(Assessment site) {
    int doubts = Doubts.alerting(site).size();
    return Stream.of(
            site.getReason() != null ? site.getReason() : site.getName(),
            Doubts.isMissingTrafficNow(site) ? "traffic is missing now" : null,
            VerdictText.loading(site),
            doubts > 0 ? Numbers.counted(doubts, "doubt") : null)
        .filter(Objects::nonNull)
        .collect(Collectors.joining("; "));
  }

  /** Such as "27/landing 63%", or nothing. */
  public static String largestPart(Figure figure) {
    return figure.getContributors().stream()
        .findFirst()
        .map(part -> part.getName() + " " + Math.round(100 * part.getShare()) + "%")
        .orElse("");
  }

  private void printHeading() {
    String name = assessment.getName();
    line(
        assessment.getStatus()
            + "  "
            + (name == null ? assessment.getSite() : name + " [" + assessment.getSite() + "]"));
    if (assessment.getReason() != null) {
      line("Why: " + Doubts.byNumber(assessment, assessment.getReason()));
    }
    Optional.ofNullable(VerdictText.covers(assessment)).ifPresent(this::line);
    Optional.ofNullable(VerdictText.loading(assessment)).ifPresent(text -> line("Wait: " + text));
    line(
        assessment.getKind()
            + ", "
            + (assessment.getAsOf() == null
                ? "no traffic yet"
                : "as of " + Numbers.time(assessment.getAsOf()))
            + (assessment.getClock().equals("live")
                ? ", live; last traffic "
                    + (assessment.getLastTrafficAt() == null
                        ? "never"
                        : Numbers.time(assessment.getLastTrafficAt()))
                : "")
            + (assessment.getRejected() > 0
                ? "; " + Numbers.counted(assessment.getRejected(), "record") + " rejected"
                : ""));
    VerdictText.notes(assessment).forEach(this::line);
  }

  private void printJudged() {
    List<Figure> figures = Verdicts.judged(assessment).toList();
    if (figures.isEmpty()) {
      return;
    }
    Grid grid =
        new Grid(
            List.of(
                "STATUS",
                "FIGURE",
                "WINDOW",
                ">VALUE",
                ">LIMIT",
                "UNIT",
                ">OF LIMIT",
                ">BOUND",
                "LARGEST PART"));
    Map<String, Set<String>> labelsByReason = new LinkedHashMap<>();
    for (Figure figure : figures) {
      String label = FigureValues.key(figure.getName(), figure.getSubject());
      grid.add(
          List.of(
              String.valueOf(figure.getStatus()),
              label,
              figure.getWindow(),
              value(figure),
              Numbers.value(figure.getLimit()),
              requireNonNullElse(figure.getUnit(), ""),
              Numbers.shareOfLimit(figure),
              Doubts.boundText(assessment, figure),
              largestPart(figure)));
      if (figure.getReason() != null && !figure.getReason().equals(assessment.getReason())) {
        labelsByReason
            .computeIfAbsent(figure.getReason(), reason -> new LinkedHashSet<>())
            .add(label);
      }
    }
    out.println();
    grid.withoutIfEmpty("BOUND").print(out);
    labelsByReason.forEach(
        (reason, labels) ->
            line(String.join(", ", labels) + ": " + Doubts.byNumber(assessment, reason)));
  }

  private void printDoubts() {
    List<Doubt> doubts = Doubts.alerting(assessment);
    if (doubts.isEmpty()) {
      return;
    }
    Grid grid =
        new Grid(List.of(">DOUBT", "KIND", "WINDOW", "WHAT MAY BE WRONG, AND WHAT SETTLES IT"));
    int number = 0;
    for (Doubt doubt : doubts) {
      grid.add(
          List.of(String.valueOf(++number), doubt.getKind(), doubt.getWindow(), doubt.getReason()));
    }
    out.println();
    grid.print(out);
    Sites.pages(assessment.getKind()).remarksOnDoubts(assessment).forEach(this::line);
  }

  private void printConfirmations() {
    List<Confirmation> confirmations = VerdictText.confirmations(assessment);
    if (!confirmations.isEmpty()) {
      Grid grid = new Grid(List.of("CONFIRMED", "BY", "WHY"));
      confirmations.forEach(
          given -> grid.add(List.of(given.getKey(), VerdictText.author(given), given.getReason())));
      out.println();
      grid.print(out);
    }
  }

  private void printTerms(boolean all) {
    Map<String, Map<String, Figure>> rows = new LinkedHashMap<>();
    for (Figure figure : assessment.getFigures()) {
      if (all || assessment.getAlertOn().contains(figure.getWindow())) {
        rows.computeIfAbsent(
                FigureValues.key(figure.getName(), figure.getSubject()), label -> new HashMap<>())
            .put(figure.getWindow(), figure);
      }
    }
    // A figure with a limit comes again here only to show its trend.
    rows.values()
        .removeIf(
            row -> row.values().stream().allMatch(figure -> Verdicts.isJudged(assessment, figure)));
    int allRows = rows.size();
    rows.values()
        .removeIf(row -> !all && row.values().stream().allMatch(AssessmentTable::isDetail));
    Map<Boolean, List<String>> windows =
        assessment.getFigures().stream()
            .map(Figure::getWindow)
            .distinct()
            .collect(
                Collectors.partitioningBy(
                    window -> all || assessment.getAlertOn().contains(window)));
    if (!rows.isEmpty()) {
      printTerms(rows, requireNonNull(windows.get(true)));
    }
    List<String> more = new ArrayList<>();
    if (rows.size() < allRows) {
      more.add(Numbers.counted(allRows - rows.size(), "more term"));
    }
    List<String> trends = requireNonNull(windows.get(false));
    if (!trends.isEmpty()) {
      more.add("the trend over " + String.join(", ", trends));
    }
    if (!more.isEmpty()) {
      line("--all shows " + String.join(", and ", more) + ".");
    }
  }

  private void printTerms(Map<String, Map<String, Figure>> rows, List<String> windows) {
    Grid grid =
        new Grid(
            Stream.of(
                    List.of("TERM"),
                    windows.stream().map(window -> ">" + window).toList(),
                    List.of("UNIT"))
                .flatMap(List::stream)
                .toList());
    rows.forEach(
        (label, row) -> {
          List<String> cells = new ArrayList<>(List.of(label));
          windows.forEach(
              window -> cells.add(row.containsKey(window) ? value(row.get(window)) : ""));
          cells.add(requireNonNullElse(row.values().iterator().next().getUnit(), ""));
          grid.add(cells);
        });
    out.println();
    grid.print(out);
    if (assessment.getFigures().stream().anyMatch(Figure::getPinned)) {
      line("* pinned: the site file sets this value under `fixed`, so it is not computed");
    }
  }

  /** The coverage, or a share of traffic for which something is assumed, on an alerting window. */
  public static boolean isAboutQuality(Assessment site, Figure figure) {
    return (figure.getName().equals("coverage") || figure.getName().startsWith("unknown-"))
        && site.getAlertOn().contains(figure.getWindow());
  }

  /** A term by flow or by pair (a/b), by zone (a@b), or a part that is 0. */
  public static boolean isDetail(Figure figure) {
    String subject = figure.getSubject();
    Double value = figure.getValue();
    return subject != null
        && figure.getLimit() == null
        && !figure.getPinned()
        && (subject.contains("/")
            || subject.contains("@")
            || (value != null && value == 0 && figure.getUnit() != null));
  }

  private static String value(Figure figure) {
    return Numbers.value(figure.getValue()) + (figure.getPinned() ? "*" : "");
  }

  private void line(String text) {
    out.println(Terminal.safe(text));
  }
}
