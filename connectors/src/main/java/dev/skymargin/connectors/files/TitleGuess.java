package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Operation;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds our columns by the titles in headers.csv, where the values under them agree. */
final class TitleGuess {
  /** These may stand over times, counts or airports. */
  private static final Pattern BARE_OPERATION =
      Pattern.compile("arr|arrival|dep|departure|landing|takeoff");

  private TitleGuess() {}

  static void columns(Draft draft) {
    Plan plan = draft.plan;
    List<Titles.Meaning> meanings =
        draft.spare().stream()
            .flatMap(column -> Titles.meanings(column).stream())
            .sorted(
                Comparator.comparing((Titles.Meaning each) -> !namesOurAirport(draft, each))
                    .thenComparing(Titles.Meaning::rank))
            .toList();
    boolean namesFlights =
        meanings.stream().anyMatch(each -> each.ours().matches("callsign.*|registration"));
    Map<String, Integer> ranks = new HashMap<>();
    for (Titles.Meaning meaning : meanings) {
      String ours = meaning.ours();
      if (!holds(draft, meaning, namesFlights)) {
        draft.misnomers.add(meaning);
      } else if (!plan.columns.containsKey(ours)) {
        draft.put(ours, meaning.column());
        ranks.put(ours, meaning.rank());
      } else if (Objects.equals(ranks.get(ours), meaning.rank())) {
        draft.doubled.add(ours);
      } else if (ours.startsWith("time@")
          && !plan.has(ours.replace("time", "block"))
          && !Titles.key(meaning.column().title()).matches("(arrival|departure)time.*")) {
        draft.put(ours.replace("time", "block"), meaning.column());
      }
    }
    Column id = draft.get("id");
    if (id != null
        && !draft.stated.has("id")
        && draft.sample.isSharedByOthers(id, draft.all("operation|callsign"))) {
      draft.remove("id");
      draft.misnomers.add(new Titles.Meaning("id", id, 0));
    }
    draft.stated.columns.keySet().stream()
        .filter(ours -> !ours.contains("@"))
        .forEach(ours -> side(draft, ours));
    Column hour = draft.get("hour");
    if (hour != null
        && !plan.has("time")
        && draft.sample.any(hour, value -> !Words.withoutDecimals(value).matches("\\d\\d?"))) {
      draft.move("hour", "time");
    } else if (hour != null && Objects.equals(hour, draft.get("time"))) {
      draft.remove(draft.sample.any(hour, value -> value.length() > 2) ? "hour" : "time");
    }
    useBlockTimes(draft);
  }

  private static boolean namesOurAirport(Draft draft, Titles.Meaning meaning) {
    return meaning.ours().startsWith("airport")
        && draft.sample.any(meaning.column(), draft.rules::isOurAirport);
  }

  private static boolean holds(Draft draft, Titles.Meaning meaning, boolean namesFlights) {
    String field = Plan.field(meaning.ours());
    Column column = meaning.column();
    Sample sample = draft.sample;
    if (namesOurAirport(draft, meaning) || draft.plan.rename.containsKey(field)) {
      return true;
    }
    boolean bare = BARE_OPERATION.matcher(Titles.key(Titles.withoutUnit(column.title()))).matches();
    if (bare
        && (sample.mostly(column, value -> value.matches("(?i)true|false"))
            || (!field.equals("airport")
                && field.equals("block")
                    != (sample.any(column, Sample::hasClock)
                        || (namesFlights
                            && !sample.mostly(column, value -> value.length() < 3)))))) {
      return false;
    }
    // Without its counts, a table of them would pass for single movements.
    if (field.equals("count") && !namesFlights && !bare && sample.any(column, Sample::isAmount)) {
      return true;
    }
    boolean plainName =
        Titles.meanings(column).size() == 1 && !field.matches("airport|year|month|day|position");
    int fewest = field.matches("class|mtow_kg") && !namesFlights ? 2 : Sample.FEWEST_VALUES;
    return (plainName && sample.values(column).size() < fewest)
        || sample.mayBe(field, column, draft.rules);
  }

  /** ORIGIN is the airport of take-offs alone, even where the site calls it the airport. */
  private static void side(Draft draft, String ours) {
    String given = draft.plan.values.getOrDefault("operation", "");
    List<Column> theirs = draft.all(ours);
    Optional<String> sided =
        Titles.meanings(theirs.get(0)).stream()
            .map(each -> each.ours().replace("block", "time"))
            .filter(each -> theirs.size() == 1 && each.startsWith(ours + "@"))
            .filter(
                each ->
                    !draft.plan.has("operation")
                        || (ours.equals("airport") && each.endsWith("@" + given)))
            .findFirst();
    if (sided.isPresent()) {
      draft.move(ours, sided.get());
      draft.doubled.remove(sided.get());
    } else {
      draft
          .plan
          .columns
          .keySet()
          .removeIf(each -> each.startsWith(ours + "@") && !draft.stated.has(each));
    }
  }

  /** A time at the gate is near enough, where a log has none at the runway. */
  private static void useBlockTimes(Draft draft) {
    Plan plan = draft.plan;
    if ((plan.has("time", "operation") && !plan.hasSided("time"))
        || plan.has("latitude")
        || !draft.rules.takes(InputTopic.MOVEMENTS)) {
      draft.remove("block.*");
    }
    for (Operation side : Sides.BOTH) {
      Operation other = Sides.other(side);
      // An arrivals log may say when its flights left their gates elsewhere.
      boolean elsewhere =
          !plan.has("operation")
              && plan.has("time@" + other, "runway@" + other)
              && !plan.has("runway@" + side)
              && !plan.has("airport@takeoff", "airport@landing");
      if (!plan.has("time@" + side) && !elsewhere) {
        draft.move("block@" + side, "time@" + side);
      }
    }
  }
}
