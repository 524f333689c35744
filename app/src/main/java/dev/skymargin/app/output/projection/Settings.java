package dev.skymargin.app.output.projection;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.advice.Change;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.SiteEdits;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The values that a what-if sets in a site. One that changes nothing would pass for an answer, as
 * if the risk did not depend on it. So the what-if is tried without each, and must then differ.
 */
public final class Settings {
  /** Sums in another order differ by less. */
  private static final double ROUNDING = 1e-12;

  private final SiteSource original;
  private final List<String> edits;
  private final Site edited;

  /** Each edit is KEY=VALUE. */
  public Settings(SiteSource original, List<String> edits) {
    this(original, edits, Sites.parse(SiteEdits.apply(original, edits)));
  }

  /** For a site that has been read, which is costly where it has a large map. */
  public Settings(Site original, List<String> edits) {
    this(
        original.source(),
        edits,
        edits.isEmpty() ? original : Sites.parse(SiteEdits.apply(original.source(), edits)));
  }

  private Settings(SiteSource original, List<String> edits, Site edited) {
    this.original = original;
    this.edits = edits;
    this.edited = edited;
  }

  public Site site() {
    return edited;
  }

  /**
   * A what-if as it was asked for.
   *
   * @param present the traffic under the edited site
   * @param recount the same traffic under another site, or null if it cannot be read again
   * @param unjudged which figures with no limit the answer shows, as name/subject. Null for none
   */
  public record Question(
      WhatIf whatIf,
      List<Change> changes,
      Assessment present,
      Function<Site, @Nullable Assessment> recount,
      @Nullable Predicate<String> unjudged) {}

  /**
   * The what-if with these values.
   *
   * @throws IllegalArgumentException if a value has no effect on the answer
   */
  public List<WhatIf.Course> answer(Question question) {
    List<WhatIf.Course> courses =
        question.whatIf.of(edited, question.present, question.changes, question.unjudged != null);
    List<Assessment> years = courses.stream().flatMap(course -> course.years().stream()).toList();
    for (int i = 0; i < edits.size(); i++) {
      List<String> others = new ArrayList<>(edits);
      String edit = others.remove(i);
      Site without = parsed(others);
      if (without != null && (isAsWritten(edit, without) || !differs(question, years, without))) {
        throw new IllegalArgumentException(
            edit + " has no effect: " + why(question, years, i, without));
      }
    }
    return courses;
  }

  /** An edit confirms its own key, which must not make the site's own value look like a change. */
  private boolean isAsWritten(String edit, Site without) {
    String confirmation = Oddities.KEY + "." + edit.split("=", 2)[0].strip();
    return edited.source().changedKeys(without.source()).stream().allMatch(confirmation::equals);
  }

  /** True also where it cannot be told. */
  private boolean differs(Question question, List<Assessment> years, Site other) {
    // A threshold is part of the answer, even if no figure reaches it.
    if (other.warnAt() != edited.warnAt()) {
      return true;
    }
    // This spares most values a second reading of the traffic.
    if (edited.countsAlike(other) && differs(question, years, other, question.present)) {
      return true;
    }
    Assessment recounted = question.recount.apply(other);
    return recounted == null || differs(question, years, other, recounted);
  }

  private static boolean differs(
      Question question, List<Assessment> years, Site other, Assessment present) {
    List<Supplier<Assessment>> otherYears;
    try {
      otherYears =
          question.whatIf.years(other, present, question.changes, question.unjudged != null);
    } catch (IllegalArgumentException needsThatValue) {
      return true;
    }
    for (int i = 0; i < years.size(); i++) {
      if (!changed(years.get(i), otherYears.get(i).get(), question.unjudged).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  private String why(Question question, List<Assessment> years, int place, Site without) {
    String[] sides = edits.get(place).split("=", 2);
    if (edits.stream().skip(place + 1L).anyMatch(later -> later.startsWith(sides[0] + "="))) {
      return "you set that key again later, and the later value is used";
    }
    if (isAsWritten(edits.get(place), without)) {
      return "the site already has that value";
    }
    Assessment other = question.recount.apply(without);
    if (other != null
        && !edited.fixed().byKey().isEmpty()
        && isUnderAPin(question, without, other)) {
      return "it acts through a term that the site file pins under `fixed`. The pinned terms are "
          + Spelling.list(edited.fixed().byKey().keySet());
    }
    if (anotherNumberMatters(question, years, place, sides[0], sides[1])) {
      return "the site already has that value, or one that gives the same figures";
    }
    Set<String> terms = other == null ? Set.of() : changed(question.present, other, key -> true);
    return terms.isEmpty()
        ? "no figure depends on it with this traffic. Either no traffic is of the sort that it"
            + " applies to, or the records give their own value"
        : "no figure with a limit depends on it. It changes only "
            + Spelling.list(terms)
            + ", which `project --figure` shows";
  }

  private boolean isUnderAPin(Question question, Site without, Assessment other) {
    FigureValues none = new FigureValues(new TreeMap<>(), edited.fixed().totals());
    List<Assessment> unpinned =
        question
            .whatIf
            .years(
                edited.pinned(none), question.present, question.changes, question.unjudged != null)
            .stream()
            .map(Supplier::get)
            .toList();
    return differs(question, unpinned, without.pinned(none), other);
  }

  private boolean anotherNumberMatters(
      Question question, List<Assessment> years, int place, String key, String value) {
    if (!value.matches("\\d+(\\.\\d*)?([eE]-?\\d+)?")) {
      return false;
    }
    double number = Double.parseDouble(value);
    List<String> nudged = new ArrayList<>(edits);
    // Some keys take only whole numbers.
    nudged.set(
        place, key + "=" + (number == Math.rint(number) ? Math.abs(number - 1) : 0.9999 * number));
    Site other = parsed(nudged);
    Assessment recounted = other == null ? null : question.recount.apply(other);
    return other != null && recounted != null && differs(question, years, other, recounted);
  }

  /** Null if the site cannot be read so. */
  private @Nullable Site parsed(List<String> some) {
    try {
      return Sites.parse(SiteEdits.apply(original, some));
    } catch (SiteException wrong) {
      return null;
    }
  }

  /** The figures that differ, of those that an answer shows. */
  private static Set<String> changed(
      Assessment one, Assessment other, @Nullable Predicate<String> unjudged) {
    Map<List<String>, Figure> ones = shown(one, unjudged);
    Map<List<String>, Figure> others = shown(other, unjudged);
    Set<List<String>> keys = new LinkedHashSet<>(ones.keySet());
    keys.addAll(others.keySet());
    return keys.stream()
        .filter(key -> !isSame(ones.get(key), others.get(key)))
        .map(key -> key.get(0))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** By name/subject and window. */
  private static Map<List<String>, Figure> shown(
      Assessment site, @Nullable Predicate<String> unjudged) {
    Map<List<String>, Figure> shown = new LinkedHashMap<>();
    for (Figure figure : site.getFigures()) {
      String label = FigureValues.key(figure.getName(), figure.getSubject());
      if ((figure.getLimit() != null && site.getAlertOn().contains(figure.getWindow()))
          || (unjudged != null && unjudged.test(label))) {
        shown.put(List.of(label, figure.getWindow()), figure);
      }
    }
    return shown;
  }

  private static boolean isSame(@Nullable Figure one, @Nullable Figure other) {
    return one != null
        && other != null
        && one.getStatus() == other.getStatus()
        && Objects.equals(one.getLimit(), other.getLimit())
        && isSame(one.getValue(), other.getValue())
        && isSame(one.getBound(), other.getBound());
  }

  private static boolean isSame(@Nullable Double one, @Nullable Double other) {
    return (one == null || other == null)
        ? Objects.equals(one, other)
        : Math.abs(one - other) <= ROUNDING * Math.abs(one);
  }
}
