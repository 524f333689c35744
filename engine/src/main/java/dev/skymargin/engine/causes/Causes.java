package dev.skymargin.engine.causes;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Factors;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits the change in a figure between two assessments. The full model is run on every blend of
 * the two, and each cause gets its Shapley value, so no order of the causes is favoured.
 */
public final class Causes {
  // No category can have these names, as none has a slash.
  private static final String EDIT = "site/edit";
  private static final String RULES = "site/rules";
  private static final String REST = "site/rest";

  /** Of the figure: what is smaller is the arithmetic's rounding. */
  private static final double NOISE = 1e-9;

  /**
   * An assessment, and the version of the site that it was made under, read under its rules.
   *
   * @param lateRecords those in it that the monitor did not yet have at its time
   */
  public record Moment(Site site, Assessment assessment, long lateRecords) {
    public Moment(Site site, Assessment assessment) {
      this(site, assessment, 0);
    }

    /** Null where no site was in force. */
    public static @Nullable Moment of(Reading reading) {
      Site site = reading.site();
      boolean hindsight = reading.kind() == Reading.Kind.HINDSIGHT;
      return site == null
          ? null
          : new Moment(site, reading.assessment(), hindsight ? reading.basis().lateRecords() : 0);
    }
  }

  private final Moment before;
  private final Moment after;
  private final Figure first;
  private final Figure last;
  private final Factors factors;
  private final Map<List<Boolean>, Site> sites = new HashMap<>();
  private final List<String> notes = new ArrayList<>();

  private Causes(Moment before, Moment after, String label, String window) {
    this.before = before;
    this.after = after;
    first = known(before, label, window);
    last = known(after, label, window);
    Timing timing = after.site.timing();
    factors =
        after
            .site
            .scope()
            .factors(
                new Factors.Span(
                    before.assessment,
                    after.assessment,
                    timing.windows().stream()
                        .filter(each -> each.label().equals(window))
                        .findFirst()
                        .orElse(new Timing.Window(window, 0)),
                    timing,
                    first,
                    last));
    sites.put(List.of(false, false), before.site);
    sites.put(List.of(true, true), after.site);
  }

  /**
   * {@code label} is the figure as a limit names it. With no earlier value, its causes are its
   * largest parts.
   *
   * @throws IllegalArgumentException if it has no value at the later time
   */
  public static Explanation between(
      @Nullable Moment before, Moment after, String label, String window) {
    return before == null
            || before.assessment.getAsOf() == null
            || valued(before, label, window).isEmpty()
        ? FirstValue.explain(
            known(after, label, window), requireNonNull(after.assessment.getAsOf()))
        : new Causes(before, after, label, window).explain();
  }

  private Explanation explain() {
    double from = requireNonNull(first.getValue());
    double to = requireNonNull(last.getValue());
    List<String> edits = new ArrayList<>();
    if (!before.assessment.getSiteVersion().equals(after.assessment.getSiteVersion())) {
      edits.add(EDIT);
      if (!before.site.countsAlike(after.site)) {
        notes.add(
            "the edit changed how records count, so some of its effect may show under the other"
                + " causes");
      }
    }
    if (before.assessment.getModelVersion() != after.assessment.getModelVersion()) {
      edits.add(RULES);
    }
    // One version may be unable to take the other's traffic, as when a runway has gone. The traffic
    // is then split under a version that can, and the rest is the edit's.
    Map<String, Double> amounts =
        split(edits, later -> site(later.contains(EDIT), later.contains(RULES)))
            .or(() -> split(List.of(), later -> after.site))
            .or(() -> split(List.of(), later -> before.site))
            .orElse(null);
    if (amounts == null) {
      amounts = new LinkedHashMap<>();
      notes.add(
          "the traffic of the two times cannot be compared under one version of the site, so the"
              + " change is not split");
    }
    double noise = NOISE * StrictMath.max(StrictMath.abs(from), StrictMath.abs(to));
    amounts.values().removeIf(amount -> StrictMath.abs(amount) <= noise);
    double rest = to - from - Sheet.total(amounts.values());
    if (StrictMath.abs(rest) > 10 * noise) {
      amounts.merge(edits.isEmpty() ? REST : edits.get(0), rest, Double::sum);
    }
    if (before.lateRecords + after.lateRecords > 0) {
      notes.add("this rests on all that is known now, and some of its records came later");
    }
    noteDoubt(first, "earlier");
    noteDoubt(last, "later");

    List<Explanation.Cause> causes =
        Wording.withPoints(
            from,
            to,
            amounts.entrySet().stream()
                .sorted(Comparator.comparingDouble(each -> -StrictMath.abs(each.getValue())))
                .map(
                    each ->
                        new Explanation.Cause(
                            each.getKey().replace("site/", ""),
                            words(each.getKey(), each.getValue() > 0),
                            each.getValue(),
                            null))
                .toList());
    Instant since = requireNonNull(before.assessment.getAsOf());
    Instant until = requireNonNull(after.assessment.getAsOf());
    return new Explanation(
        last.getName(),
        last.getSubject(),
        last.getWindow(),
        last.getUnit(),
        last.getLimit(),
        since,
        until,
        from,
        to,
        Wording.sentence(from, to, since, until, causes),
        causes,
        notes);
  }

  /** Empty if some blend has no value. */
  private Optional<Map<String, Double>> split(
      List<String> edits, Function<Set<String>, Site> site) {
    Map<Set<String>, Double> worths = new HashMap<>();
    ToDoubleFunction<Set<String>> worth =
        later -> worths.computeIfAbsent(later, untried -> valueOf(site, untried));
    Map<String, Double> alone = Shapley.values(edits, worth);
    Map<String, Double> amounts = new LinkedHashMap<>(alone);
    // Groups do not meet, so each plays with the edits alone, and adds what it changes in their
    // shares.
    for (List<String> group : factors.groups()) {
      Shapley.values(Stream.concat(group.stream(), edits.stream()).toList(), worth)
          .forEach(
              (player, amount) ->
                  amounts.merge(player, amount - alone.getOrDefault(player, 0.0), Double::sum));
    }
    return amounts.values().stream().allMatch(Double::isFinite)
        ? Optional.of(amounts)
        : Optional.empty();
  }

  private double valueOf(Function<Set<String>, Site> siteOf, Set<String> later) {
    Site site;
    try {
      site = siteOf.apply(later);
    } catch (SiteException notUnderTheseRules) {
      return Double.NaN;
    }
    // The longest window holds the evidence for all the others.
    if (!before.site.timing().longest().equals(after.site.timing().longest())) {
      return Double.NaN;
    }
    Assessment blend = factors.blend(later);
    blend.setDoubts(null);
    Levers levers = site.scope().levers();
    if (!site.kind().name().equals(blend.getKind())
        || !blend.getMix().stream()
            .allMatch(
                group ->
                    group.getFlow() == null
                        || levers.flows().stream()
                            .flatMap(List::stream)
                            .anyMatch(flow -> levers.carries(flow, group)))) {
      return Double.NaN;
    }
    Findings findings = new Findings(site, Findings.Effort.JUDGED, 0, Map.of());
    site.scope().restate(blend, aircraft -> 1, findings);
    List<Figure> figures =
        findings.sheets().stream()
            .flatMap(sheet -> sheet.readings().stream())
            .map(Sheet.Reading::figure)
            .toList();
    return requireNonNullElse(
        new Snapshot(figures, List.of(), last.getWindow()).value(last.getName(), last.getSubject()),
        Double.NaN);
  }

  private Site site(boolean laterFile, boolean laterRules) {
    Site file = (laterFile ? after : before).site;
    Rules rules = (laterRules ? after : before).site.rules();
    return file.rules() == rules
        ? file
        : sites.computeIfAbsent(
            List.of(laterFile, laterRules), key -> Sites.parse(file.source().under(rules)));
  }

  private String words(String factor, boolean raised) {
    return switch (factor) {
      case EDIT -> "an edit of the site";
      case RULES -> "the rules of model version " + after.assessment.getModelVersion();
      // A costly figure stands until a flow has moved a little, and a share of unknowns has no
      // factor.
      case REST -> "other changes";
      default -> factors.words(factor, raised);
    };
  }

  private void noteDoubt(Figure figure, String which) {
    if (figure.getStatus() == Status.UNKNOWN) {
      notes.add("the " + which + " figure is in doubt: " + figure.getReason());
    }
  }

  private static Optional<Figure> valued(Moment moment, String label, String window) {
    return moment.assessment.getFigures().stream()
        .filter(
            figure ->
                figure.getValue() != null
                    && figure.getWindow().equals(window)
                    && FigureValues.key(figure.getName(), figure.getSubject()).equals(label))
        .findFirst();
  }

  private static Figure known(Moment moment, String label, String window) {
    return valued(moment, label, window)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    label + " had no value at " + moment.assessment.getAsOf()));
  }
}
