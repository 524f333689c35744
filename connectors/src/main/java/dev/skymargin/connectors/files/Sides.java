package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Operation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Which operations a row holds at the site. It may name one, have columns for each, as a turn-round
 * and a day's counts do, or be a flight with an airport at each end.
 */
final class Sides {
  static final List<Operation> BOTH = List.of(Operation.takeoff, Operation.landing);
  private static final List<Operation> TURN = List.of(Operation.landing, Operation.takeoff);

  /** Those that the columns provide for, in the order in which they happen. */
  final List<Operation> possible;

  /** Whether the origin and the destination say whose movement a row is. */
  final boolean byEnds;

  final boolean mayBeTwo;
  private final Cells cells;
  private final Plan plan;
  private final boolean ofCounts;
  private final Consumer<Oddity> odd;
  private final Map<String, List<Operation>> named = new HashMap<>();

  Sides(Cells cells, boolean ofCounts, Consumer<Oddity> odd) {
    this.cells = cells;
    this.ofCounts = ofCounts;
    this.odd = odd;
    plan = cells.plan;
    List<Operation> provided =
        (ofCounts ? Stream.of("count") : Stream.of("time", "runway"))
            .map(this::having)
            .filter(some -> !some.isEmpty())
            .findFirst()
            .orElse(having("airport").size() == 2 && !plan.has("airport") ? BOTH : List.of());
    possible = Boolean.TRUE.equals(plan.turnRounds) ? TURN : provided;
    byEnds = plan.hasSided("airport");
    mayBeTwo = possible.size() == 2 && !plan.has("operation");
  }

  /** What a row is, for the account of the file. */
  String describe() {
    if (ofCounts) {
      return plan.has("operation")
          ? "a count"
          : possible.isEmpty()
              ? "a total of both operations"
              : mayBeTwo
                  ? "a count of take-offs and one of landings"
                  : "a count of " + plural(possible.get(0));
    }
    return !mayBeTwo
        ? "a movement"
        : byEnds
            ? "a flight, which takes off at its origin and lands at its destination"
            : possible.equals(TURN)
                ? "a turn-round, with a landing and a take-off"
                : "a take-off, a landing or both";
  }

  /** {@code unknown} stands for a total of both. */
  List<Operation> of(Row row) throws BadCell, LeftAside.Signal {
    List<Operation> held = held(row);
    if (!byEnds) {
      return held;
    }
    // An arrivals log need not say where its flights land. A list of flights must.
    List<Operation> ours =
        held.stream()
            .filter(
                each ->
                    cells.own(row, "airport", each) != null
                        ? isOurs(row, each)
                        : held.size() == 1 && !(mayBeTwo && isOurs(row, other(each))))
            .toList();
    if (!ours.isEmpty()) {
      return ours;
    }
    for (Operation operation : plan.has("operation") ? List.<Operation>of() : BOTH) {
      if (!held.contains(operation) && isOurs(row, operation)) {
        if (!ofCounts && possible.contains(operation)) {
          return List.of(operation);
        }
        odd.accept(
            new Oddity.Suspicion(
                "no-column/" + operation,
                "its "
                    + plural(operation)
                    + " here do not count, as no column is theirs; name one as in columns: {"
                    + (ofCounts ? "count@" : "time@")
                    + operation
                    + ": THEIR_HEADER}"));
      }
    }
    throw LeftAside.OTHER_AIRPORT.signal();
  }

  /** At any airport. */
  List<Operation> held(Row row) throws BadCell {
    Cell cell = cells.of(row, "operation");
    if (cell != null) {
      List<Operation> its =
          named.size() < 1000
              ? named.computeIfAbsent(cell.text(), this::namedBy)
              : namedBy(cell.text());
      if (its.isEmpty()) {
        throw cell.bad(new BadCell("is neither takeoff nor landing"));
      }
      return its;
    }
    if (ofCounts && !plan.has("operation")) {
      return possible.isEmpty() ? List.of(Operation.unknown) : possible;
    }
    for (String field : List.of("time", "runway")) {
      List<Operation> filled =
          possible.stream().filter(each -> cells.own(row, field, each) != null).toList();
      // Where a column should have named one, two are no answer.
      if (filled.size() == 1 || (filled.size() == 2 && mayBeTwo)) {
        return filled;
      }
    }
    if (!plan.has("operation") && (plan.hasSided("time") || byEnds)) {
      return possible;
    }
    throw new BadCell("the row does not say whether it is a take-off or a landing");
  }

  private List<Operation> namedBy(String text) {
    Operation one = Words.operation(text);
    return one != null
        ? List.of(one)
        : Words.is("=touch-and-go", text)
            ? TURN
            : ofCounts && Words.isTotal(text) ? List.of(Operation.unknown) : List.of();
  }

  private boolean isOurs(Row row, Operation end) {
    Cell airport = cells.own(row, "airport", end);
    return airport != null && cells.rules.mayBeOurAirport(airport.text());
  }

  List<Operation> having(String field) {
    return BOTH.stream().filter(operation -> plan.has(field + "@" + operation)).toList();
  }

  static Operation other(Operation operation) {
    return operation == Operation.landing ? Operation.takeoff : Operation.landing;
  }

  private static String plural(Operation operation) {
    return operation == Operation.landing ? "landings" : "take-offs";
  }
}
