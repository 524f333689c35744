package dev.skymargin.connectors.files;

import static java.util.Comparator.comparing;

import dev.skymargin.connectors.files.Column.Meaning;
import dev.skymargin.schemas.InputTopic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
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

  /** An id that fewer other flights share may be that of corrections. */
  private static final int FEWEST_CLASHES = 6;

  private final Draft draft;
  private final Plan plan;

  /** The columns that have one of our names and plainly hold something else. */
  private final List<Meaning> misnomers = new ArrayList<>();

  /** Our columns that two of the file's mean equally well. */
  private final Set<String> doubled = new TreeSet<>();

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
    byTitles();
    draft.take("titles", "words");
    Matcher date = Shapes.parts("one-date", draft.section.caption);
    if (date != null && draft.holds("dated-above")) {
      plan.values.put(plan.has("time*") ? "date" : "time", date.group(1));
    }
    CountGuess.columns(draft);
    if (Kind.of(draft) == null && draft.forHint) {
      byValues();
    } else if (Kind.of(draft) == null) {
      misnomers.forEach(this::takeBack);
    }
    Kind kind = Kind.of(draft);
    draft.kind = kind;
    if (kind == null) {
      draft.missing = Kind.missing(draft);
      return;
    }
    plan.kind = kind.label();
    draft.take("kind");
    plan.columns.keySet().removeIf(ours -> plan.values.containsKey(ours) || !kind.reads(ours));
    draft.take("twice");
    plan.columns.keySet().forEach(this::requireClear);
    if (draft.problem == null) {
      complete(kind);
    }
  }

  private void complete(Kind kind) {
    draft.take("spellings");
    TimeGuess.spellings(draft, kind);
    if (kind.isOfMovements()) {
      FlightGuess.rows(draft);
    }
    if (kind.isCount()) {
      TimeGuess.period(draft);
      RowGuess.rows(draft, kind);
    }
    TimeGuess.order(draft, kind);
    List<Column> spare = new ArrayList<>(draft.spare(column -> !column.values().isEmpty()));
    for (Meaning misnomer : misnomers) {
      Column column = misnomer.column();
      String ours = misnomer.ours();
      if (kind.schema().getField(ours) != null
          && !plan.values.containsKey(ours)
          && spare.remove(column)) {
        draft.find("set-aside", column.title(), column.values().get(0), ours);
      }
    }
    if (kind.topic() == InputTopic.MOVEMENT_COUNTS) {
      CountGuess.check(draft);
    }
    draft.take("checks");
  }

  /** Finds our columns by the titles in headers.csv, where the values under them agree. */
  private void byTitles() {
    Guesses guesses = new Guesses(draft);
    Map<String, Integer> ranks = new HashMap<>();
    Stream<Meaning> meanings = draft.spare().stream().flatMap(its -> its.meanings().stream());
    var bestFirst = comparing((Meaning its) -> !namesOurAirport(its)).thenComparing(Meaning::rank);
    for (Meaning meaning : meanings.sorted(bestFirst).toList()) {
      String ours = meaning.ours();
      Column column = meaning.column();
      boolean slips = column.meanings().size() == 1 && guesses.holds("like", "too-few", column);
      boolean vouched = namesOurAirport(meaning) || plan.rename.containsKey(Plan.field(ours));
      if (!vouched && !slips && guesses.holds("misnamed", Plan.field(ours), column)) {
        misnomers.add(meaning);
      } else if (!plan.columns.containsKey(ours)) {
        draft.put(ours, column);
        ranks.put(ours, meaning.rank());
      } else if (Objects.equals(ranks.get(ours), meaning.rank())) {
        doubled.add(ours);
      } else if (ours.startsWith("time@")
          && !plan.has(ours.replace("time", "block"))
          && !Words.matches("arrivaltime*|departuretime*", Titles.key(column.title()))) {
        draft.put(ours.replace("time", "block"), column);
      }
    }
    Column id = draft.get("id");
    if (id != null && !draft.stated.has("id") && isSharedByOthers(id)) {
      draft.remove("id");
      misnomers.add(new Meaning("id", id, 0));
    }
    draft.stated.columns.keySet().forEach(this::side);
  }

  private boolean namesOurAirport(Meaning meaning) {
    return meaning.ours().startsWith("airport") && meaning.column().any(draft.rules::isOurAirport);
  }

  /** An id that other flights share, such as an aircraft's, would make one movement of many. */
  private boolean isSharedByOthers(Column id) {
    List<Column> telling = draft.all("operation|callsign");
    List<Row> rows = draft.section.sample;
    long flights =
        rows.stream()
            .filter(row -> !Words.isNothing(id.of(row)))
            .map(row -> id.of(row) + row.in(telling))
            .distinct()
            .count();
    return flights - id.distinct(value -> value) >= Math.max(FEWEST_CLASHES, rows.size() / 5);
  }

  /** ORIGIN is the airport of take-offs alone, even where the site calls it the airport. */
  private void side(String ours) {
    List<Column> theirs = draft.all(ours);
    for (Meaning meaning : theirs.size() == 1 ? theirs.get(0).meanings() : List.<Meaning>of()) {
      String sided = meaning.ours().replace("block", "time");
      boolean agrees =
          !plan.has("operation") || sided.equals("airport@" + plan.values.get("operation"));
      if (sided.startsWith(ours + "@") && agrees) {
        plan.columns.put(sided, plan.columns.remove(ours));
        doubled.remove(sided);
        return;
      }
    }
    plan.columns.keySet().removeIf(each -> each.startsWith(ours + "@") && !draft.stated.has(each));
  }

  private void takeBack(Meaning misnomer) {
    Column column = misnomer.column();
    if (Words.matches(NEEDED, Plan.field(misnomer.ours())) && column.meanings().size() == 1) {
      new Guesses(draft).pick(misnomer.ours(), column::equals);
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
    draft.take("hint");
    Guesses guesses = new Guesses(draft);
    draft.missing.forEach(ours -> guesses.pick(ours, its -> guesses.holds("like", ours, its)));
    String name = draft.rules.fileName().replaceFirst("\\..*", "");
    if (draft.missing.contains("icao24") && !plan.has("icao24") && !name.isEmpty()) {
      plan.values.put("icao24", name);
    }
  }

  /** One of our columns must be just one of the file's, and its numbers must be readable. */
  private void requireClear(String ours) {
    Quantity quantity = Quantity.of(Plan.field(ours));
    boolean eitherWillDo = Words.matches("count*|icao24|registration|carrier|status*", ours);
    for (Column column : draft.all(ours)) {
      Double factor = quantity == null ? null : quantity.factor(column.unit());
      if (doubled.contains(ours) && !eitherWillDo) {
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
