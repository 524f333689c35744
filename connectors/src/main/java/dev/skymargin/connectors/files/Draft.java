package dev.skymargin.connectors.files;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan in the making, which starts from what the site and the publisher's layout say. */
final class Draft {
  final Section section;
  final SiteRules rules;
  final Plan stated;
  final Plan plan;
  final @Nullable Layout layout;
  final Findings findings;

  /** Whether values alone may decide. Such a plan is only ever a hint. */
  final boolean forHint;

  /** Null if it is of nothing that the site takes. */
  @Nullable Kind kind;

  /** What it then lacks, and why it cannot be read where more can be said. */
  List<String> missing = List.of();

  @Nullable String problem;

  Draft(Section section, SiteRules rules, boolean forHint) {
    this.section = section;
    this.rules = rules;
    this.forHint = forHint;
    findings = new Findings(rules.fileName());
    layout = Layout.of(section);
    Plan own = rules.stated(section.part);
    stated = layout == null ? own : Plan.merged(List.of(layout.planFor(section, own), own));
    plan = stated.copy();
    plan.across = section.isAcross() ? Boolean.TRUE : plan.across;
  }

  @Nullable Column get(String ours) {
    return all(ours).stream().findFirst().orElse(null);
  }

  /** The file's columns for those of ours that fit a pattern. */
  List<Column> all(String pattern) {
    return found(plan.theirs(pattern)).toList();
  }

  /** Whether there is such a column, and it passes a test. */
  boolean is(String pattern, Predicate<Column> test) {
    return all(pattern).stream().anyMatch(test);
  }

  /** Those of the columns that the plan does not speak of that pass a test. */
  List<Column> spare(Predicate<Column> test) {
    Stream<String> titles = Stream.concat(plan.titles(), plan.ignore.stream());
    Set<Integer> used = found(titles).map(Column::index).collect(toSet());
    return section.columns.stream()
        .filter(its -> !used.contains(its.index()) && test.test(its))
        .toList();
  }

  List<Column> spare() {
    return spare(column -> true);
  }

  /** Takes the steps of some stages of guesses.txt. */
  void take(String... stages) {
    for (String stage : stages) {
      Guesses.lines("[" + stage + "]").forEach(step -> new Guesses(this).take(step));
    }
  }

  /** Whether a fact of guesses.txt holds. */
  boolean holds(String fact) {
    return new Guesses(this).holds("fact", fact, null);
  }

  void put(String ours, Column column) {
    plan.columns.put(ours, List.of(column.inPlan()));
  }

  void remove(String pattern) {
    plan.columns.keySet().removeIf(ours -> Words.matches(pattern, ours));
  }

  /** Gives a column another of our names, unless that is taken. */
  void move(String ours, String other) {
    if (plan.columns.containsKey(ours) && !plan.has(other)) {
      plan.columns.put(other, plan.columns.remove(ours));
    }
  }

  void setUnit(String pattern, String unit, Predicate<Column> test) {
    UnaryOperator<String> change =
        title -> test.test(section.column(title)) ? section.column(title).in(unit).inPlan() : title;
    plan.columns.replaceAll(
        (ours, theirs) ->
            Words.matches(pattern, ours) ? theirs.stream().map(change).toList() : theirs);
  }

  /** Notes a line of findings.tsv, which may be a refusal. */
  void find(String name, Object... details) {
    if (Findings.isRefusal(name)) {
      problem = findings.text(name, details);
      kind = null;
    } else {
      findings.add(name, details);
    }
  }

  void find(String name, Column column) {
    find(name, column.title(), Plan.quoted(column.title()));
  }

  /** What the plan as it is makes of rows. */
  Records records(Findings oddities) {
    return new Records(new Cells(section, plan, rules), Kind.named(plan.kind), oddities);
  }

  /** The same for a trial, in which nothing that is odd counts. */
  Records records() {
    return records(new Findings(""));
  }

  private Stream<Column> found(Stream<String> titles) {
    return titles.map(section::find).filter(Objects::nonNull);
  }
}
