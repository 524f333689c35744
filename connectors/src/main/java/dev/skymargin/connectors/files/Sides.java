package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which operations a row holds at the site. It may name one, have columns for each, as a turn-round
 * and a day's counts do, or be a flight with an airport at each end.
 */
final class Sides {
  private static final List<Operation> BOTH = List.of(Operation.takeoff, Operation.landing);

  private final Cells cells;
  private final Header header;
  private final ReadingRules rules;
  private final RowTimes times;
  private final boolean ofCounts;
  private final Consumer<Oddity> warn;

  /** Those that the columns provide for, in the order in which they happen. */
  private final List<Operation> possible;

  private final boolean byEnds;

  Sides(Cells cells, RowTimes times, boolean ofCounts, Consumer<Oddity> warn) {
    this.cells = cells;
    this.times = times;
    this.ofCounts = ofCounts;
    this.warn = warn;
    header = cells.header();
    rules = header.rules();
    List<Operation> provided =
        (ofCounts ? Stream.of("count") : Stream.of("time", "runway"))
            .map(this::having)
            .filter(some -> !some.isEmpty())
            .findFirst()
            .orElse(having("airport").size() == 2 && !header.has("airport") ? BOTH : List.of());
    possible = times.areOfTurnRounds() ? List.of(Operation.landing, Operation.takeoff) : provided;
    byEnds = endsTellTheAirport();
  }

  /** Whether the origin and the destination say whose movement a row is. */
  boolean goByEnds() {
    return byEnds;
  }

  boolean mayBeTwo() {
    return possible.size() == 2 && !header.has("operation");
  }

  /** What a row is, for the account of the file. */
  String describe() {
    if (ofCounts) {
      return header.has("operation")
          ? "a count"
          : possible.isEmpty()
              ? "a total of both operations"
              : possible.size() == 2
                  ? "a count of take-offs and one of landings"
                  : "a count of " + plural(possible.get(0));
    }
    return !mayBeTwo()
        ? "a movement"
        : byEnds
            ? "a flight, which takes off at its origin and lands at its destination"
            : times.areOfTurnRounds()
                ? "a turn-round, with a landing and a take-off"
                : "a take-off, a landing or both";
  }

  /** {@code unknown} stands for a total of both. */
  List<Operation> of(Row row) throws BadCell, LeftAside.Signal {
    List<Operation> held = held(row);
    if (!byEnds) {
      return held;
    }
    List<Operation> ours = new ArrayList<>();
    for (Operation operation : held) {
      Cell end = cells.own(row, "airport", operation);
      boolean otherIsOurs = isOurs(cells.own(row, "airport", other(operation)));
      // An arrivals log need not say where its flights land. A list of flights must.
      if (end != null ? isOurs(end) : held.size() == 1 && !(mayBeTwo() && otherIsOurs)) {
        ours.add(operation);
      }
    }
    if (ours.isEmpty()) {
      for (Operation operation : header.has("operation") ? List.<Operation>of() : BOTH) {
        if (!held.contains(operation) && isOurs(cells.own(row, "airport", operation))) {
          if (!ofCounts && possible.contains(operation)) {
            return List.of(operation);
          }
          warn.accept(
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
    return ours;
  }

  private List<Operation> held(Row row) throws BadCell {
    Cell named = cells.of(row, "operation");
    if (named != null) {
      try {
        return List.of(
            ofCounts && Totals.isTotal(named.text())
                ? Operation.unknown
                : Words.operation(named.text()));
      } catch (BadCell e) {
        throw named.bad(e);
      }
    }
    if (ofCounts && !header.has("operation")) {
      return possible.isEmpty() ? List.of(Operation.unknown) : possible;
    }
    for (String field : List.of("time", "runway")) {
      List<Operation> filled =
          possible.stream().filter(each -> cells.own(row, field, each) != null).toList();
      // Where a column should have named one, two are no answer.
      if (filled.size() == 1 || (filled.size() == 2 && !header.has("operation"))) {
        return filled;
      }
    }
    if (!header.has("operation") && (header.hasSided("time") || byEnds)) {
      return possible;
    }
    throw new BadCell("the row does not say whether it is a take-off or a landing");
  }

  private boolean endsTellTheAirport() {
    List<Operation> ends = having("airport");
    String given = rules.values().getOrDefault("operation", "");
    if (ends.isEmpty()
        || (header.get("airport") != null && !(ends.size() == 2 && mayBeTwo()))
        || times.areOfTurnRounds()
        || (possible.isEmpty() && !header.has("operation"))
        || (ends.size() == 1
            && (given.equals(other(ends.get(0)).name())
                || possible.equals(List.of(other(ends.get(0)))))
            && header.get("operation") == null)) {
      return false;
    }
    if (rules.airports().isEmpty()
        || cells.anyRow(
            row ->
                ends.stream()
                    .map(each -> cells.own(row, "airport", each))
                    .anyMatch(this::isOurs))) {
      return true;
    }
    // The site is at no end. This is then another airport's file, or its own under another name.
    Set<String> names = new TreeSet<>();
    cells.scan(
        row -> {
          try {
            held(row).stream()
                .map(each -> cells.own(row, "airport", each))
                .filter(Objects::nonNull)
                .forEach(end -> names.add(end.text()));
            return names.size() < 2;
          } catch (BadCell e) {
            return true;
          }
        });
    boolean otherName =
        names.size() == 1
            && rules.airports().stream()
                .noneMatch(code -> code.length() == names.iterator().next().length());
    if (names.isEmpty() || (names.size() == 1 && header.has("airport"))) {
      return false;
    }
    if (otherName || header.has("airport")) {
      warn.accept(
          new Oddity.Note(
              Oddity.Harmless.READ_SO,
              "movements at "
                  + String.join(" and at ", names)
                  + " are taken to be the site's; if that is right, list the code under airport:"));
      return false;
    }
    return true;
  }

  private boolean isOurs(@Nullable Cell end) {
    return end != null && (rules.airports().isEmpty() || rules.isOurAirport(end.text()));
  }

  private List<Operation> having(String field) {
    return BOTH.stream().filter(operation -> header.has(field + "@" + operation)).toList();
  }

  private static Operation other(Operation operation) {
    return operation == Operation.landing ? Operation.takeoff : Operation.landing;
  }

  static String plural(Operation operation) {
    return operation == Operation.landing ? "landings" : "take-offs";
  }
}
