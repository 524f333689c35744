package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.schemas.Operation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/** Finds whether rows are turn-rounds, and whether their origins and destinations tell the site. */
final class FlightGuess {
  /** Two airlines do sometimes plan the same flight for the same minute. */
  private static final double MANY_TWINS = 0.05;

  private FlightGuess() {}

  static void rows(Draft draft) {
    Plan plan = draft.plan;
    if (plan.turnRounds == null && draft.all("time@*").size() == 2 && landsFirst(draft)) {
      plan.turnRounds = true;
    }
    if (plan.has("airport@*") && !endsTellTheSite(draft)) {
      draft.remove("airport@*");
    }
    if (draft.holds("unnamed-aircraft")) {
      draft.section.columns.stream()
          .filter(its -> new Guesses(draft).holds("like", "far-end", its))
          .findFirst()
          .ifPresent(end -> soldTwice(draft, end));
    }
  }

  /** With no registration, only the far end and the time show that two rows are one aircraft. */
  private static void soldTwice(Draft draft, Column end) {
    List<Column> same =
        new ArrayList<>(
            draft.all(
                "date*|time*|year|month|day|hour|minute|operation|runway*|type|airport*|status"));
    same.add(end);
    List<Column> flight = draft.all("callsign");
    Map<List<String>, Row> first = new HashMap<>();
    List<Row> twins = new ArrayList<>();
    for (Row row : draft.section.sample) {
      Row other = Words.isNothing(end.of(row)) ? null : first.putIfAbsent(row.in(same), row);
      // Where one names the other, the check counts them once.
      if (other != null && !names(row, other, flight) && !names(other, row, flight)) {
        twins.add(row);
      }
    }
    if (twins.size() > Math.max(1, MANY_TWINS * draft.section.sample.size())) {
      draft.find("sold-twice", end.title(), twins.get(0).line());
    }
  }

  private static boolean names(Row row, Row other, List<Column> flight) {
    return List.of(row.text().split("[,;/\"]| {2,}")).containsAll(other.in(flight));
  }

  private static boolean landsFirst(Draft draft) {
    RowTimes times = draft.records().times;
    List<Column> ends = draft.all("airport@*");
    int votes = 0;
    for (Row row : draft.section.sample) {
      Instant landing = times.own(row, "time", Operation.landing);
      Instant takeoff = times.own(row, "time", Operation.takeoff);
      boolean ofOurs = row.in(ends).stream().anyMatch(draft.rules::isOurAirport);
      votes +=
          landing == null || takeoff == null ? 0 : !ofOurs && landing.isBefore(takeoff) ? 1 : -1;
    }
    return votes > 0;
  }

  private static boolean endsTellTheSite(Draft draft) {
    Plan plan = draft.plan;
    Records records = draft.records();
    Sides sides = requireNonNull(records.sides);
    List<Operation> ends = sides.having("airport");
    Operation far = Sides.other(ends.get(0));
    boolean onlyFar =
        far.name().equals(plan.values.get("operation")) || sides.possible.equals(List.of(far));
    if ((plan.columns.containsKey("airport") && !(ends.size() == 2 && sides.mayBeTwo))
        || Boolean.TRUE.equals(plan.turnRounds)
        || (sides.possible.isEmpty() && !plan.has("operation"))
        || (ends.size() == 1 && !plan.columns.containsKey("operation") && onlyFar)) {
      return false;
    }
    if (draft.section.firstRow(row -> ends.stream().anyMatch(end -> sides.isOurs(row, end)))
        != null) {
      return true;
    }
    // The site is at no end. This is then another airport's file, or its own under another name.
    SortedSet<String> names = new TreeSet<>();
    records.cells.scan(
        row -> {
          for (Operation end :
              requireNonNullElse(BadCell.orNull(() -> sides.held(row)), List.<Operation>of())) {
            names.add(Cells.text(records.cells.own(row, "airport", end)));
          }
          names.remove("");
          return names.size() < 2;
        });
    if (names.isEmpty() || (names.size() == 1 && plan.has("airport"))) {
      return false;
    }
    boolean otherName =
        plan.has("airport") || (names.size() == 1 && draft.rules.mayBeAnotherName(names.first()));
    if (otherName) {
      draft.find("other-name", String.join("+", names), String.join(" and at ", names));
    }
    return !otherName;
  }
}
