package dev.skymargin.connectors.files;

import static java.util.stream.Collectors.toSet;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Oddity.Harmless;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan in the making, which starts from what the site and the publisher's layout say. */
final class Draft {
  final Section section;
  final Sample sample;
  final ReadingRules rules;
  final Plan stated;
  final Plan plan;

  /** Whether values alone may decide. Such a plan is only ever a hint. */
  final boolean bold;

  final String layout;
  final List<Oddity> oddities = new ArrayList<>();

  /** The columns that have one of our names and plainly hold something else. */
  final List<Titles.Meaning> misnomers = new ArrayList<>();

  /** Our columns that two of the file's mean equally well. */
  final Set<String> doubled = new TreeSet<>();

  @Nullable InputTopic kind;

  /** Why it cannot be read, where more can be said than what it lacks. */
  @Nullable String problem;

  Draft(Section section, ReadingRules rules, boolean bold) {
    this.section = section;
    this.rules = rules;
    this.bold = bold;
    sample = section.sample;
    Plan own = rules.stated(section.part);
    Optional<Layout> known = Layout.of(section);
    layout = known.map(Layout::name).orElse("");
    stated = known.map(each -> Plan.merged(List.of(each.planFor(section, own), own))).orElse(own);
    plan = Plan.merged(List.of(stated));
  }

  @Nullable Column get(String ours) {
    return all(ours).stream().findFirst().orElse(null);
  }

  /** The file's columns for those of ours that fit a pattern. */
  List<Column> all(String pattern) {
    Stream<String> named = plan.columns.keySet().stream().filter(ours -> ours.matches(pattern));
    return found(named.map(plan.columns::get).flatMap(List::stream)).toList();
  }

  /** Whether there is such a column, and it passes a test. */
  boolean is(String ours, Predicate<Column> test) {
    return all(ours).stream().anyMatch(test);
  }

  void put(String ours, Column column) {
    plan.columns.put(ours, List.of(column.inPlan()));
  }

  void remove(String pattern) {
    plan.columns.keySet().removeIf(ours -> ours.matches(pattern));
  }

  /** Gives a column another of our names. */
  void move(String ours, String other) {
    Optional.ofNullable(plan.columns.remove(ours))
        .ifPresent(theirs -> plan.columns.put(other, theirs));
  }

  /** The columns that the plan does not speak of. */
  List<Column> spare() {
    return spare(column -> true).toList();
  }

  Stream<Column> spare(Predicate<Column> test) {
    Set<Integer> used =
        found(Stream.concat(titles(plan), plan.ignore.stream()))
            .map(Column::index)
            .collect(toSet());
    return section.columns.stream().filter(column -> !used.contains(column.index())).filter(test);
  }

  boolean looksLike(String ours, Column column) {
    return sample.looksLike(ours, column, rules);
  }

  /** The titles that a plan cannot do without. */
  static Stream<String> titles(Plan plan) {
    return Stream.concat(
            plan.columns.values().stream(), Stream.of(plan.where.keySet(), plan.except.keySet()))
        .flatMap(Collection::stream);
  }

  Cells cells() {
    return new Cells(section, plan, rules);
  }

  void note(String howItIsRead) {
    oddities.add(new Oddity.Note(Harmless.READ_SO, howItIsRead));
  }

  /** The title ends the doubt's key, and starts its text. */
  void suspectColumn(String key, String title, String text) {
    suspect(key + "/" + title, "the column '" + title + "' " + text);
  }

  void suspect(String key, String text) {
    oddities.add(new Oddity.Suspicion(key, text));
  }

  private Stream<Column> found(Stream<String> titles) {
    return titles.map(section::find).filter(Objects::nonNull);
  }

  /** Whether a column holds words, and not numbers. */
  boolean isText(Column column) {
    return !sample.mostly(column, Sample::isAmount);
  }
}
