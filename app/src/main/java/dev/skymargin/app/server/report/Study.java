package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNullElse;

import com.samskivert.mustache.Mustache;
import dev.skymargin.app.output.CertaintyText;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A study of a site from files: one page with no script and no outside file. It holds no time of
 * its own, so the same inputs give the same bytes.
 */
public final class Study {
  /** The first page has room for so many lines of figures, with their remarks. */
  private static final int LINES_IN_THE_VERDICT = 14;

  private static final int LETTERS_A_LINE = 85;

  private static final int DOUBTS_IN_THE_VERDICT = 3;

  public record Input(String name, long bytes, String sha256) {}

  /**
   * Where a study comes from.
   *
   * @param reading how the files were understood, and what became of their rows
   */
  public record Provenance(
      List<Input> inputs, List<String> reading, String version, String command) {}

  record Judged(
      Figure figure,
      String label,
      String ofLimit,
      List<String> remarks,
      String interval,
      String chanceOver) {}

  record Meaning(String name, @Nullable String unit, String text) {}

  record Part(String name, String count, String percent) {}

  record Traffic(String title, List<Part> parts) {}

  // All that is not private here is read by study.mustache and its partials.
  final Site site;
  final Assessment closing;
  final Provenance provenance;
  final Tornado.Section certainty;
  final ScenarioTable scenarios;
  final DoubtSection doubtSection;
  final TermTable termTable;
  final AssumptionTable assumptions;
  final List<MapFigure> maps;
  final List<String> againstTables;
  final Mustache.Lambda plain = Isolation.PLAIN;
  private final Glossary glossary;
  private final Pages kind;

  public Study(
      Site site, Assessment figures, List<Scenarios.Result> futures, Provenance provenance) {
    this.site = site;
    this.provenance = provenance;
    closing = figures;
    kind = site.kind().pages();
    glossary = new Glossary(figures.getKind());
    certainty = Tornado.Section.of(site, figures);
    scenarios = new ScenarioTable(figures, futures);
    doubtSection = new DoubtSection(figures);
    termTable = new TermTable(figures, glossary);
    assumptions = new AssumptionTable(site, figures, glossary, certainty);
    maps = MapFigure.all(site, figures);
    againstTables = site.againstTables();
  }

  public String html() {
    return Templates.fill("study", kind, this) + "\n";
  }

  Object ofKind() {
    return kind.report(closing);
  }

  String mixHeading() {
    return kind.mixHeading();
  }

  String siteName() {
    return requireNonNullElse(site.name(), site.id());
  }

  String window() {
    return site.alertOn().get(0);
  }

  String windowInWords() {
    return inWords(window());
  }

  /** Null where the figures have no window. */
  @Nullable String covered() {
    return site.timing().windows().stream()
        .filter(each -> each.label().equals(window()))
        .map(each -> inWords(Decimals.duration(Snapshot.of(closing, window()).coveredMs(each))))
        .findFirst()
        .orElse(null);
  }

  boolean isPartlyCovered() {
    return Snapshot.of(closing, window()).amount("coverage", null) < 0.99;
  }

  List<Judged> judged() {
    List<Judged> rows = new ArrayList<>();
    int lines = 0;
    for (Judged row :
        Verdicts.judged(closing).limit(LINES_IN_THE_VERDICT).map(this::row).toList()) {
      lines += 1 + (String.join(". ", row.remarks).length() + LETTERS_A_LINE - 1) / LETTERS_A_LINE;
      if (rows.isEmpty() || lines <= LINES_IN_THE_VERDICT) {
        rows.add(row);
      }
    }
    return rows;
  }

  List<Judged> otherJudged() {
    return Verdicts.judged(closing).skip(judged().size()).map(this::row).toList();
  }

  String tally() {
    List<String> parts = new ArrayList<>();
    for (Status status : List.of(Status.BREACH, Status.UNKNOWN, Status.WARNING, Status.OK)) {
      long count = Verdicts.judged(closing).filter(figure -> figure.getStatus() == status).count();
      if (count > 0) {
        parts.add(
            count
                + (count == 1 ? " is " : " are ")
                + switch (status) {
                  case BREACH -> "in breach";
                  case UNKNOWN -> "not known to be within the limit";
                  case WARNING -> "near the limit";
                  case OK -> "within the limit";
                });
      }
    }
    String last = parts.remove(parts.size() - 1);
    return "Of "
        + Numbers.counted(Verdicts.judged(closing).count(), "judged figure")
        + ", "
        + (parts.isEmpty() ? "" : String.join(", ", parts) + " and ")
        + last
        + ".";
  }

  /** What concerns the whole site, and no row repeats. */
  @Nullable String reason() {
    String reason = closing.getReason();
    return reason == null
            || Verdicts.judged(closing)
                .map(Figure::getReason)
                .anyMatch(own -> own != null && reason.contains(own))
        ? null
        : Doubts.byNumber(closing, reason);
  }

  List<Meaning> meanings() {
    return Verdicts.judged(closing)
        .flatMap(
            figure ->
                Stream.ofNullable(glossary.term(figure.getName()))
                    // The first sentence says what it is, and any others how it is computed.
                    .map(
                        term ->
                            new Meaning(
                                figure.getName(),
                                figure.getUnit(),
                                term.meaning().split("(?<=\\.) ", 2)[0])))
        .distinct()
        .toList();
  }

  List<String> doubts() {
    return Doubts.alerting(closing).stream()
        .limit(DOUBTS_IN_THE_VERDICT)
        .map(doubt -> StringUtils.capitalize(doubt.getReason()))
        .toList();
  }

  boolean hasMoreDoubts() {
    return Doubts.alerting(closing).size() > DOUBTS_IN_THE_VERDICT;
  }

  List<String> covers() {
    return Stream.ofNullable(closing.getCovers())
        .filter(text -> !text.isEmpty())
        .flatMap(text -> Stream.of(text.split("; ")))
        .map(StringUtils::capitalize)
        .toList();
  }

  List<String> notes() {
    return VerdictText.notes(closing);
  }

  List<Traffic> traffic() {
    return Stream.of(
            new Traffic("Flow", parts(MixEntry::getFlow)),
            new Traffic("Aircraft", parts(MixEntry::getAircraft)))
        .filter(each -> !each.parts.isEmpty())
        .toList();
  }

  private Judged row(Figure figure) {
    String label = FigureValues.key(figure.getName(), figure.getSubject());
    Optional<Tornado> sure =
        certainty.figures().stream()
            .filter(
                each ->
                    each.of().figure().equals(label)
                        && each.of().window().equals(figure.getWindow()))
            .findFirst();
    List<String> remarks = new ArrayList<>();
    Optional.ofNullable(figure.getReason())
        .ifPresent(reason -> remarks.add(StringUtils.capitalize(Doubts.byNumber(closing, reason))));
    Double mayBe = Verdicts.mayBe(closing, figure);
    // The reason of an UNKNOWN figure gives its bound.
    if (mayBe != null && figure.getStatus() != Status.UNKNOWN) {
      remarks.add(
          mayBe.isInfinite()
              ? "What is in doubt leaves it no bound"
              : "With what is in doubt, its bound is " + Doubts.boundText(closing, figure));
    }
    sure.ifPresent(each -> remarks.addAll(CertaintyText.cautions(each.of())));
    return new Judged(
        figure,
        label + (site.alertOn().size() > 1 ? ", " + figure.getWindow() : ""),
        Numbers.shareOfLimit(figure),
        remarks,
        sure.map(Tornado::interval).orElse(""),
        sure.map(Tornado::chanceOver).orElse(""));
  }

  /** "30.9 days" for 30.9d. */
  private static String inWords(String duration) {
    Matcher parts = Pattern.compile("([\\d.]+)([dhms])").matcher(duration);
    return parts.matches()
        ? parts.group(1)
            + List.of(" day", " hour", " minute", " second").get("dhms".indexOf(parts.group(2)))
            + (parts.group(1).equals("1") ? "" : "s")
        : duration;
  }

  private List<Part> parts(Function<MixEntry, @Nullable String> name) {
    List<MixEntry> mix = Snapshot.of(closing, window()).mix();
    Map<String, Double> counts = new TreeMap<>();
    mix.forEach(
        group ->
            Optional.ofNullable(name.apply(group))
                .ifPresent(key -> counts.merge(key, group.getCount(), Double::sum)));
    double all = Draft.count(mix);
    return counts.entrySet().stream()
        .filter(each -> each.getValue() > 0)
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .map(
            each ->
                new Part(
                    each.getKey(),
                    each.getValue() < 10
                        ? Numbers.value(Math.rint(100 * each.getValue()) / 100)
                        : Numbers.whole(Math.round(each.getValue())),
                    Drawing.length(100 * each.getValue() / all)))
        .toList();
  }
}
