package dev.skymargin.connectors.files;

import static java.util.Comparator.comparing;

import dev.skymargin.connectors.files.Titles.Meaning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds our columns by the titles in headers.csv, where the values under them agree. */
final class TitleGuess {

  /** Fewer may be corrections. */
  private static final int FEWEST_CLASHES = 6;

  private TitleGuess() {}

  static void columns(Draft draft) {
    Plan plan = draft.plan;
    Guesses guesses = new Guesses(draft);
    List<Meaning> meanings = new ArrayList<>();
    draft.spare(column -> true).forEach(column -> meanings.addAll(Titles.meanings(column)));
    meanings.sort(
        comparing((Meaning each) -> !namesOurAirport(draft, each)).thenComparing(Meaning::rank));
    Map<String, Integer> ranks = new HashMap<>();
    for (Meaning meaning : meanings) {
      String ours = meaning.ours();
      if (isMisnomer(draft, guesses, meaning)) {
        draft.misnomers.add(meaning);
      } else if (!plan.columns.containsKey(ours)) {
        draft.put(ours, meaning.column());
        ranks.put(ours, meaning.rank());
      } else if (Objects.equals(ranks.get(ours), meaning.rank())) {
        draft.doubled.add(ours);
      } else if (ours.startsWith("time@")
          && !plan.has(ours.replace("time", "block"))
          && !Words.matches("arrivaltime*|departuretime*", Titles.key(meaning.column().title()))) {
        draft.put(ours.replace("time", "block"), meaning.column());
      }
    }
    Column id = draft.get("id");
    if (id != null && !draft.stated.has("id") && isSharedByOthers(draft, id)) {
      draft.remove("id");
      draft.misnomers.add(new Meaning("id", id, 0));
    }
    draft.stated.columns.keySet().forEach(ours -> side(draft, ours));
  }

  private static boolean namesOurAirport(Draft draft, Meaning meaning) {
    return meaning.ours().startsWith("airport") && meaning.column().any(draft.rules::isOurAirport);
  }

  private static boolean isMisnomer(Draft draft, Guesses guesses, Meaning meaning) {
    String field = Plan.field(meaning.ours());
    boolean plainName = Titles.meanings(meaning.column()).size() == 1;
    return !namesOurAirport(draft, meaning)
        && !draft.plan.rename.containsKey(field)
        && !(plainName && guesses.holds("like", "too-few", meaning.column()))
        && guesses.holds("misnamed", field, meaning.column());
  }

  /** An id that other flights share, such as an aircraft's, would make one movement of many. */
  private static boolean isSharedByOthers(Draft draft, Column id) {
    List<Column> telling = draft.all("operation|callsign");
    Map<String, List<String>> seen = new HashMap<>();
    int clashes = 0;
    for (Row row : draft.section.sample) {
      List<String> earlier =
          Words.isNothing(id.of(row)) ? null : seen.put(id.of(row), row.in(telling));
      clashes += earlier != null && !earlier.equals(row.in(telling)) ? 1 : 0;
    }
    return clashes >= Math.max(FEWEST_CLASHES, draft.section.sample.size() / 5);
  }

  /** ORIGIN is the airport of take-offs alone, even where the site calls it the airport. */
  private static void side(Draft draft, String ours) {
    Plan plan = draft.plan;
    List<Column> theirs = draft.all(ours);
    for (Meaning meaning :
        theirs.size() == 1 ? Titles.meanings(theirs.get(0)) : List.<Meaning>of()) {
      String sided = meaning.ours().replace("block", "time");
      if (sided.startsWith(ours + "@")
          && (!plan.has("operation") || sided.equals("airport@" + plan.values.get("operation")))) {
        plan.columns.put(sided, plan.columns.remove(ours));
        draft.doubled.remove(sided);
        return;
      }
    }
    plan.columns.keySet().removeIf(each -> each.startsWith(ours + "@") && !draft.stated.has(each));
  }
}
