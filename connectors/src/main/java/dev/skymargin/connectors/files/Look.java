package dev.skymargin.connectors.files;

import static java.util.stream.Collectors.toSet;

import dev.skymargin.schemas.InputTopic;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/**
 * Makes the plan for a section. Only this class and the guesses that it calls ever guess. What
 * titles and the shapes of values can tell is in guesses.txt. What needs sums or times is in code.
 */
final class Look {
  /** Where a file cannot do without one of these, it stays, and its odd values cost their rows. */
  private static final String NEEDED =
      "time|date|from|to|operation|count|expected|level|deviation_nm";

  private final Draft draft;
  private final Plan plan;

  private Look(Draft draft) {
    this.draft = draft;
    plan = draft.plan;
  }

  static Draft at(Section section, SiteRules rules, boolean forHint) {
    Draft draft = new Draft(section, rules, forHint);
    Stream<String> titles = Stream.concat(draft.plan.titles(), draft.plan.fillDown.stream());
    List<String> absent = titles.filter(title -> section.find(title) == null).toList();
    if (absent.isEmpty()) {
      new Look(draft).look();
    } else {
      draft.find("absent-column", String.join("' or '", absent));
    }
    return draft;
  }

  private void look() {
    TitleGuess.columns(draft);
    Guesses.take("titles", draft);
    Guesses.take("words", draft);
    Matcher date = Shapes.parts("one-date", draft.section.caption);
    if (date != null && draft.holds("dated-above")) {
      plan.values.put(plan.has("time*") ? "date" : "time", date.group(1));
    }
    CountGuess.columns(draft);
    if (Kind.of(draft) == null && draft.forHint) {
      byValues();
    } else if (Kind.of(draft) == null) {
      draft.misnomers.forEach(this::takeBack);
    }
    Kind kind = Kind.of(draft);
    draft.kind = kind;
    if (kind == null) {
      draft.missing = Kind.missing(draft);
      return;
    }
    plan.kind = kind.label();
    Guesses.take("kind", draft);
    plan.columns.keySet().removeIf(ours -> plan.values.containsKey(ours) || !kind.reads(ours));
    Guesses.take("twice", draft);
    plan.columns.keySet().forEach(this::requireClear);
    if (draft.problem == null) {
      complete(kind);
    }
  }

  private void complete(Kind kind) {

    Guesses.take("spellings", draft);
    TimeGuess.spellings(draft, kind);
    if (kind.isOfMovements()) {
      FlightGuess.rows(draft);
    }
    if (kind.isCount()) {
      TimeGuess.period(draft);
      RowGuess.rows(draft, kind);
    }
    TimeGuess.order(draft, kind);
    Set<Integer> spare = draft.spare(column -> true).stream().map(Column::index).collect(toSet());
    for (Titles.Meaning misnomer : draft.misnomers) {
      Column column = misnomer.column();
      String ours = misnomer.ours();
      boolean wanted = kind.schema().getField(ours) != null && !plan.values.containsKey(ours);
      if (wanted && !column.values().isEmpty() && spare.remove(column.index())) {
        draft.find("set-aside", column.title(), column.values().get(0), ours);
      }
    }
    if (kind.topic() == InputTopic.MOVEMENT_COUNTS) {
      CountGuess.check(draft);
    }
    Guesses.take("checks", draft);
  }

  private void takeBack(Titles.Meaning misnomer) {
    if (Words.matches(NEEDED, Plan.field(misnomer.ours()))
        && Titles.meanings(misnomer.column()).size() == 1) {
      new Guesses(draft).pick(misnomer.ours(), misnomer.column()::equals);
    }
  }

  /** For a hint: the first column whose values fit each that is missing. */
  private void byValues() {
    draft.missing = Kind.missing(draft);
    List<Column> ends = draft.spare(column -> column.any(draft.rules::isOurAirport));
    if (draft.missing.contains("operation") && ends.size() == 2) {
      draft.put("airport@takeoff", ends.get(0));
      draft.put("airport@landing", ends.get(1));
    }
    Guesses.take("hint", draft);
    Guesses guesses = new Guesses(draft);
    draft.missing.forEach(
        ours -> guesses.pick(ours, column -> guesses.holds("like", ours, column)));
    String name = draft.rules.fileName().replaceFirst("\\..*", "");
    if (draft.missing.contains("icao24") && !plan.has("icao24") && !name.isEmpty()) {
      plan.values.put("icao24", name);
    }
  }

  /** One of our columns must be just one of the file's, and its numbers must be readable. */
  private void requireClear(String ours) {
    Quantity quantity = Quantity.of(Plan.field(ours));
    for (Column column : draft.all(ours)) {
      Double factor = quantity == null ? null : quantity.factor(column.unit());
      if (draft.doubled.contains(ours)
          && !Words.matches("count*|icao24|registration|carrier|status*", ours)) {
        draft.find("two-columns", draft.section.header.line(), ours, Plan.quoted(column.title()));
      } else if (quantity != null && factor == null) {
        draft.find("unknown-unit", column);
      }
      for (String value : column.values()) {
        if (plan.decimal == null && quantity != null && factor != null) {
          plan.decimal = quantity.decimalShownBy(value, factor);
        }
      }
    }
  }
}
