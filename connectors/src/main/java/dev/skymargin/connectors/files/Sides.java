package dev.skymargin.connectors.files;

import static dev.skymargin.schemas.Operation.landing;
import static dev.skymargin.schemas.Operation.takeoff;
import static dev.skymargin.schemas.Operation.unknown;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Operation;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Which operations a row holds at the site. It may name one, have columns for each, as a turn-round
 * and a day's counts do, or be a flight with an airport at each end.
 */
final class Sides {
  static final List<Operation> BOTH = List.of(takeoff, landing);
  private static final List<Operation> TURN = List.of(landing, takeoff);

  /** Those that the columns provide for, in the order in which they happen. */
  final List<Operation> possible;

  final boolean mayBeTwo;

  /** Whether the origin and the destination say whose movement a row is. */
  private final boolean byEnds;

  private final boolean stated;
  private final Cells cells;
  private final boolean ofCounts;
  private final Findings findings;
  private final Function<String, List<Operation>> named = Words.remembering(this::namedBy);

  Sides(Cells cells, boolean ofCounts, Findings findings) {
    this.cells = cells;
    this.ofCounts = ofCounts;
    this.findings = findings;
    List<Operation> provided = having(ofCounts ? "count" : cells.has("time@*") ? "time" : "runway");
    boolean flights = provided.isEmpty() && having("airport").size() == 2 && !cells.has("airport");
    possible = Boolean.TRUE.equals(cells.plan.turnRounds) ? TURN : flights ? BOTH : provided;
    byEnds = cells.has("airport@*");
    stated = cells.has("operation");
    mayBeTwo = possible.size() == 2 && !stated;
  }

  /** What a row is, for the account of the file. */
  String describe() {
    if (ofCounts && !stated && !mayBeTwo) {
      return possible.isEmpty()
          ? "a total of both operations"
          : "a count of " + plural(possible.get(0));
    } else if (ofCounts) {
      return stated ? "a count" : "a count of take-offs and one of landings";
    } else if (mayBeTwo && byEnds) {
      return "a flight, which takes off at its origin and lands at its destination";
    } else if (mayBeTwo) {
      return possible.equals(TURN)
          ? "a turn-round, with a landing and a take-off"
          : "a take-off, a landing or both";
    }
    return "a movement";
  }

  /** {@code unknown} stands for a total of both. */
  List<Operation> of(Row row) throws BadCell {
    List<Operation> held = held(row);
    if (!byEnds) {
      return held;
    }
    // An arrivals log need not say where its flights land. A list of flights must.
    boolean unsaid = held.size() == 1 && cells.own(row, "airport", held.get(0)) == null;
    if (unsaid && !(mayBeTwo && isOurs(row, other(held.get(0))))) {
      return held;
    }
    List<Operation> ours = held.stream().filter(end -> isOurs(row, end)).toList();
    if (!ours.isEmpty()) {
      return ours;
    }
    for (Operation end : BOTH) {
      if (!stated && !held.contains(end) && isOurs(row, end)) {
        if (!ofCounts && possible.contains(end)) {
          return List.of(end);
        }
        findings.add("no-column", end, plural(end), ofCounts ? "count" : "time");
      }
    }
    throw LeftAside.OTHER_AIRPORT.signal();
  }

  /** At any airport. */
  List<Operation> held(Row row) throws BadCell {
    Cell cell = cells.of(row, "operation");
    if (cell != null) {
      List<Operation> its = named.apply(cell.text());
      if (its.isEmpty()) {
        throw cell.bad("is neither takeoff nor landing");
      }
      return its;
    }
    if (ofCounts && !stated) {
      return possible.isEmpty() ? List.of(unknown) : possible;
    }
    for (String field : List.of("time", "runway")) {
      List<Operation> filled =
          possible.stream().filter(its -> cells.own(row, field, its) != null).toList();
      // Where a column should have named one, two are no answer.
      if (filled.size() == 1 || (filled.size() == 2 && mayBeTwo)) {
        return filled;
      }
    }
    if (!stated && !possible.isEmpty() && (cells.has("time@*") || byEnds)) {
      return possible;
    }
    throw new BadCell("the row does not say whether it is a take-off or a landing");
  }

  private List<Operation> namedBy(String text) {
    if (Words.is("=touch-and-go", text)) {
      return TURN;
    }
    Operation one = Words.operation(text);
    return Stream.ofNullable(one == null && ofCounts && Words.isTotal(text) ? unknown : one)
        .toList();
  }

  boolean isOurs(Row row, Operation end) {
    Cell airport = cells.own(row, "airport", end);
    return airport != null && cells.rules.mayBeOurAirport(airport.text());
  }

  List<Operation> having(String field) {
    return BOTH.stream().filter(operation -> cells.has(field + "@" + operation)).toList();
  }

  static Operation other(Operation operation) {
    return operation == landing ? takeoff : landing;
  }

  private static String plural(Operation operation) {
    return operation == landing ? "landings" : "take-offs";
  }
}
