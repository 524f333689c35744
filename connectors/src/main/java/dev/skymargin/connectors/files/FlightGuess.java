package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.schemas.Operation;
import java.time.Instant;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** Finds whether rows are turn-rounds, and whether their origins and destinations tell the site. */
final class FlightGuess {
  private FlightGuess() {}

  static void rows(Draft draft) {
    Plan plan = draft.plan;
    if (plan.turnRounds == null && draft.all("time@*").size() == 2 && landsFirst(draft)) {
      plan.turnRounds = true;
    }
    if (plan.has("airport@*") && !endsTellTheSite(draft)) {
      draft.remove("airport@*");
    }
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
