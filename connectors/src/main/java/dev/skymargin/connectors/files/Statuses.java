package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the rows of flights that did not move, and of aircraft that are off the register. */
final class Statuses {
  private final Cells cells;
  private final RowTimes times;
  private final Function<String, Set<String>> meaning = Words.remembering(Statuses::meaningOf);
  private final Function<String, Boolean> isVehicle = Words.remembering(Shapes.of("vehicle")::test);
  private @Nullable Set<String> registered;

  Statuses(Cells cells, RowTimes times) {
    this.cells = cells;
    this.times = times;
  }

  /** Why an operation did not happen, or null if it did. */
  @Nullable LeftAside notFlown(Row row, Operation operation) throws BadCell {
    Cell clock = times.clock(row, operation);
    // A log may have the word where the time would be.
    String text = Cells.text(clock);
    boolean word = clock != null && Character.isLetter(text.charAt(0)) && !Times.looksLikeOne(text);
    Set<String> status =
        meaning.apply(word ? text : Cells.text(cells.of(row, "status", operation)));
    boolean flown = status.contains("flown");
    if (isSet(row, "cancelled")
        || status.contains("=cancelled")
        || (RowTimes.isMidnight(clock) && !flown && isPlaceholder(row, operation))) {
      return LeftAside.CANCELLED;
    }
    if (isVehicle.apply(cells.text(row, "type"))) {
      return LeftAside.VEHICLE;
    }
    boolean diverted = status.contains("diverted") && !status.contains("origin") && !flown;
    // A flight that was diverted had left its origin.
    boolean left =
        operation == Operation.takeoff
            && (!diverted || (!cells.reads("operation") && cells.has("airport@takeoff")));
    return !left && (diverted || isSet(row, "diverted")) ? LeftAside.DIVERTED : null;
  }

  /** Whether a row says in so many words that it takes back an earlier one. */
  boolean retracts(Row row) {
    return cells.text(row, "cancelled").matches("[^.,]+") && !cells.has("airport@*");
  }

  boolean isOffTheRegister(Row row) {
    return meaning.apply(cells.text(row, "status")).contains("deregistered");
  }

  /** A register lists the earlier bearers of a mark too. They must not withdraw today's. */
  boolean isMarkInUse(String mark) {
    if (registered == null) {
      Set<String> marks = new HashSet<>();
      cells.forEach(row -> marks.add(isOffTheRegister(row) ? "" : cells.text(row, "registration")));
      registered = marks;
    }
    return registered.contains(mark);
  }

  /** Some lists give a flight that never left the time 00:00. Other columns then betray it. */
  private boolean isPlaceholder(Row row, Operation operation) {
    if (cells.has("cancelled|hour|count*") || Boolean.FALSE.equals(cells.plan.midnightCancels)) {
      return false;
    }
    String elapsed = cells.text(row, "elapsed");
    if (!elapsed.isEmpty()) {
      return Words.withoutDecimals(elapsed).equals("0");
    }
    Cell block = cells.own(row, "block", operation);
    if (block != null && cells.own(row, "time", operation) != null) {
      return RowTimes.isMidnight(block);
    }
    Instant midnight = times.orNull(row, times.clock(row, operation), operation);
    Instant planned = times.orNull(row, cells.of(row, "scheduled", operation), operation);
    if (midnight == null || planned == null) {
      return cells.plan.midnightCancels != null;
    }
    long hour = Math.floorMod(Duration.between(midnight, planned).toHours(), 24);
    return hour >= 1 && hour < 21;
  }

  private boolean isSet(Row row, String ours) throws BadCell {
    Cell flag = cells.of(row, ours);
    return flag != null && flag.read(() -> Words.either("true", "false", flag.text()));
  }

  /** Only its start counts, as a remark may speak of another flight. */
  private static Set<String> meaningOf(String status) {
    String start =
        status.replaceFirst("(?i)^registration\\W", "").replaceFirst("^(\\S+ \\S+) .*", "$1");
    Set<String> tags = Words.tags(start);
    tags.add(Words.is("=cancelled", status) ? "=cancelled" : "");
    return tags;
  }
}
