package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.samskivert.mustache.Mustache;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.engine.kind.Assumption;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.NamedScenario;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A study of a site from files: one page with no script and no outside file. It holds no time of
 * its own, so the same inputs give the same bytes.
 */
public final class Study {
  /** The first page has room for no more. */
  private static final int FIGURES_IN_THE_VERDICT = 10;

  private static final int LONGEST_VALUE = 160;

  /** The keys of a site file that assume nothing, or that have their own place in the study. */
  private static final Set<String> NOT_ASSUMED =
      Set.of("id", "kind", "name", "clock", NamedScenario.KEY, Oddities.KEY);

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
      String bound,
      String interval,
      String chanceOver) {}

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

  /** Null where the figures have no window. */
  @Nullable String covered() {
    return site.timing().windows().stream()
        .filter(each -> each.label().equals(window()))
        .map(each -> Decimals.duration(Snapshot.of(closing, window()).coveredMs(each)))
        .findFirst()
        .orElse(null);
  }

  List<Judged> judged() {
    return Verdicts.judged(closing).limit(FIGURES_IN_THE_VERDICT).map(this::row).toList();
  }

  List<Judged> otherJudged() {
    return Verdicts.judged(closing).skip(FIGURES_IN_THE_VERDICT).map(this::row).toList();
  }

  String tally() {
    long over =
        Verdicts.judged(closing).filter(figure -> figure.getStatus() == Status.BREACH).count();
    return "Of "
        + Numbers.counted(Verdicts.judged(closing).count(), "judged figure")
        + ", "
        + (over == 0 ? "none" : over)
        + (over > 1 ? " are" : " is")
        + " in breach.";
  }

  /** The figure that is likeliest to lie on the other side of its limit. */
  @Nullable Tornado leastSure() {
    return certainty.figures().stream()
        .filter(each -> !each.of().terms().isEmpty())
        .max(
            Comparator.comparingDouble(
                each ->
                    each.of().value() > each.of().limit()
                        ? 1 - requireNonNull(each.of().chanceOver())
                        : requireNonNull(each.of().chanceOver())))
        .orElse(null);
  }

  boolean restsOnAssumedTraffic() {
    return !certainty.assumed().isEmpty();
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

  List<Assumption> assumptions() {
    List<Assumption> all = new ArrayList<>(glossary.assumptions());
    all.addAll(site.scope().assumptions(closing));
    Setting root = site.source().root();
    site.limits()
        .byKey()
        .forEach(
            (key, limit) -> {
              if (!root.get("limits").get(key).isPresent()) {
                all.add(
                    new Assumption(
                        "The limit of "
                            + key
                            + " is "
                            + Decimals.shortest(limit)
                            + " wherever the site gives no number of its own.",
                        Assumption.WE));
              }
            });
    certainty.figures().stream()
        .flatMap(each -> each.of().terms().stream())
        .filter(term -> "us".equals(term.factorBy()))
        .map(term -> term.term() + " " + Decimals.shortest(requireNonNull(term.factor())))
        .distinct()
        .reduce((one, other) -> one + ", " + other)
        .ifPresent(
            factors ->
                all.add(
                    new Assumption(
                        "The factors of uncertainty are: " + factors + ".", Assumption.WE)));
    root.entries()
        .forEach(
            (key, setting) -> {
              if (!NOT_ASSUMED.contains(key)) {
                String value =
                    setting.isPresent()
                        ? setting
                            .toJson()
                            .toString()
                            .replace("\"", "")
                            .replace(",", ", ")
                            .replace(":", ": ")
                        : "{}";
                all.add(
                    new Assumption(
                        key
                            + ": "
                            + (value.length() > LONGEST_VALUE
                                ? "as in the site file below"
                                : value),
                        Assumption.SITE));
              }
            });
    VerdictText.confirmations(closing)
        .forEach(
            given ->
                all.add(
                    new Assumption(
                        given.getKey()
                            + " looks wrong, and is said to be true: "
                            + given.getReason(),
                        Assumption.SITE)));
    all.sort(
        Comparator.comparing(
            each -> List.of(Assumption.STUDY, Assumption.WE, Assumption.SITE).indexOf(each.by())));
    return all;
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
    return new Judged(
        figure,
        label + (site.alertOn().size() > 1 ? ", " + figure.getWindow() : ""),
        Numbers.shareOfLimit(figure),
        Doubts.boundText(closing, figure),
        sure.map(Tornado::interval).orElse(""),
        sure.map(Tornado::chanceOver).orElse(""));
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
