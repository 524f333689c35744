package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the rows of flights that did not move, and of aircraft that are off the register. */
final class Statuses {
  private final Cells cells;
  private final Plan plan;
  private final RowTimes times;
  private final Map<String, Set<String>> meanings = new HashMap<>();
  private @Nullable Set<String> registered;

  Statuses(Cells cells, RowTimes times) {
    this.cells = cells;
    this.times = times;
    plan = cells.plan;
  }

  /** Why an operation did not happen, or null if it did. */
  @Nullable LeftAside notFlown(Row row, Operation operation) throws BadCell {
    Cell clock = times.clock(row, operation);
    // A log may have the word where the time would be.
    boolean wordForTime =
        clock != null
            && Character.isLetter(clock.text().charAt(0))
            && !Times.looksLikeOne(clock.text());
    Set<String> status = meaning(wordForTime ? clock : cells.of(row, "status", operation));
    if (isSet(row, "cancelled")
        || status.contains("=cancelled")
        || (RowTimes.isMidnight(clock)
            && !status.contains("flown")
            && isPlaceholder(row, operation))) {
      return LeftAside.CANCELLED;
    }
    boolean saysDiverted =
        status.contains("diverted") && !status.contains("origin") && !status.contains("flown");
    // A flight that was diverted had left its origin.
    boolean left =
        operation == Operation.takeoff
            && (!saysDiverted
                || (!plan.columns.containsKey("operation") && plan.has("airport@takeoff")));
    return !left && (saysDiverted || isSet(row, "diverted")) ? LeftAside.DIVERTED : null;
  }

  /** Whether a row says in so many words that it takes back an earlier one. */
  boolean retracts(Row row) {
    Cell flag = cells.of(row, "cancelled");
    return flag != null && !flag.text().matches(".*[.,].*") && !plan.hasSided("airport");
  }

  boolean isOffTheRegister(Row row) {
    return meaning(cells.of(row, "status")).contains("deregistered");
  }

  /** A register lists the earlier bearers of a mark too. They must not withdraw today's. */
  boolean isMarkInUse(String mark) {
    if (registered == null) {
      Set<String> marks = new HashSet<>();
      cells.scan(
          row -> {
            Cell its = cells.of(row, "registration");
            marks.add(its == null || isOffTheRegister(row) ? "" : its.text());
            return true;
          });
      registered = marks;
    }
    return registered.contains(mark);
  }

  /** Some lists give a flight that never left the time 00:00. Other columns then betray it. */
  private boolean isPlaceholder(Row row, Operation operation) {
    if (plan.has("cancelled")
        || plan.has("hour")
        || plan.hasAny("count")
        || Boolean.FALSE.equals(plan.midnightCancels)) {
      return false;
    }
    Cell elapsed = cells.of(row, "elapsed");
    if (elapsed != null) {
      return Words.withoutDecimals(elapsed.text()).equals("0");
    }
    Cell block = cells.own(row, "block", operation);
    if (block != null && cells.own(row, "time", operation) != null) {
      return RowTimes.isMidnight(block);
    }
    Instant midnight = times.orNull(row, times.clock(row, operation), operation);
    Instant planned = times.orNull(row, cells.of(row, "scheduled", operation), operation);
    if (midnight == null || planned == null) {
      return plan.midnightCancels != null;
    }
    long hour = Math.floorMod(Duration.between(midnight, planned).toHours(), 24);
    return hour >= 1 && hour < 21;
  }

  private boolean isSet(Row row, String ours) throws BadCell {
    Cell flag = cells.of(row, ours);
    try {
      return flag != null && Words.either("true", "false", flag.text());
    } catch (BadCell e) {
      throw requireNonNull(flag).bad(e);
    }
  }

  private Set<String> meaning(@Nullable Cell cell) {
    if (meanings.size() > 1000) {
      meanings.clear();
    }
    return cell == null
        ? Set.of()
        : meanings.computeIfAbsent(
            cell.text(),
            text -> {
              // Only its start counts, as a remark may speak of another flight.
              Set<String> tags =
                  Words.tags(
                      text.replaceFirst("(?i)^registration\\W", "")
                          .replaceFirst("^(\\S+ \\S+) .*", "$1"));
              tags.add(Words.is("=cancelled", text) ? "=cancelled" : "");
              return tags;
            });
  }
}
