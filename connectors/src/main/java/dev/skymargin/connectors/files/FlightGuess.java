package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Operation;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Finds whether rows are turn-rounds, and whether their origins and destinations tell the site. */
final class FlightGuess {
  private FlightGuess() {}

  static void rows(Draft draft, InputTopic kind) {
    Plan plan = draft.plan;
    Cells cells = draft.cells();
    if (plan.turnRounds == null
        && plan.has("time@takeoff", "time@landing")
        && landsFirst(draft, cells)) {
      plan.turnRounds = true;
    }
    if (plan.hasSided("airport")
        && !endsTellTheSite(
            draft, cells, new Sides(cells, kind == InputTopic.MOVEMENT_COUNTS, odd -> {}))) {
      draft.remove("airport@.*");
    }
  }

  private static boolean landsFirst(Draft draft, Cells cells) {
    RowTimes times = new RowTimes(cells);
    List<Column> ends = draft.all("airport@.*");
    int votes = 0;
    for (Row row : draft.sample.rows()) {
      Instant landing =
          times.orNull(row, cells.own(row, "time", Operation.landing), Operation.landing);
      Instant takeoff =
          times.orNull(row, cells.own(row, "time", Operation.takeoff), Operation.takeoff);
      boolean ofOurs =
          ends.stream().anyMatch(end -> draft.rules.isOurAirport(row.cell(end.index())));
      votes +=
          landing == null || takeoff == null ? 0 : !ofOurs && landing.isBefore(takeoff) ? 1 : -1;
    }
    return votes > 0;
  }

  private static boolean endsTellTheSite(Draft draft, Cells cells, Sides sides) {
    Plan plan = draft.plan;
    List<Operation> ends = sides.having("airport");
    Operation far = Sides.other(ends.get(0));
    boolean onlyFarEnd =
        ends.size() == 1
            && !plan.columns.containsKey("operation")
            && (far.name().equals(plan.values.get("operation"))
                || sides.possible.equals(List.of(far)));
    if ((plan.columns.containsKey("airport") && !(ends.size() == 2 && sides.mayBeTwo))
        || Boolean.TRUE.equals(plan.turnRounds)
        || (sides.possible.isEmpty() && !plan.has("operation"))
        || onlyFarEnd) {
      return false;
    }
    if (draft.section.firstRow(
            row ->
                ends.stream()
                    .map(end -> cells.own(row, "airport", end))
                    .anyMatch(cell -> cell != null && draft.rules.mayBeOurAirport(cell.text())))
        != null) {
      return true;
    }
    // The site is at no end. This is then another airport's file, or its own under another name.
    Set<String> names = new TreeSet<>();
    cells.scan(
        row -> {
          try {
            sides.held(row).stream()
                .map(each -> cells.own(row, "airport", each))
                .filter(Objects::nonNull)
                .forEach(end -> names.add(end.text()));
            return names.size() < 2;
          } catch (BadCell e) {
            return true;
          }
        });
    if (names.isEmpty() || (names.size() == 1 && plan.has("airport"))) {
      return false;
    }
    boolean otherName =
        plan.has("airport")
            || (names.size() == 1
                && draft.rules.known("airport").stream()
                    .noneMatch(code -> code.length() == names.iterator().next().length()));
    if (otherName) {
      draft.suspect(
          "other-name/" + String.join("+", names),
          "movements at "
              + String.join(" and at ", names)
              + " are taken to be the site's; if that is right, list the code under airport:");
    }
    return !otherName;
  }
}
