package dev.skymargin.connectors.check;

import static dev.skymargin.connectors.files.Findings.counted;

import dev.skymargin.connectors.files.Findings;
import dev.skymargin.connectors.files.Times;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * Finds one aircraft that makes the same movement twice in a minute. A flight board lists it under
 * each number that it is sold as, and gives its registration or the number that operates. Such rows
 * are one movement.
 */
final class CodeShares {
  /** No airport has more movements in a minute, however they are sold. */
  private static final int MOST_IN_A_MINUTE = 64;

  /** The rows that are remembered have this many cells. */
  private static final int MOST_CELLS = 400_000;

  /** A file in time order for so many movements needs few. Many keep the collector busy. */
  private static final int SURELY_SORTED = 50_000;

  private static final int CELLS_IF_SORTED = 4000;

  /** So many rows wait at least. It is quicker, too, than to pass on each as it is read. */
  private static final int FEWEST_HELD = 128;

  /** Of the movements. Fewer that count twice make a figure only a little too high. */
  private static final double MANY_TWINS = 0.02;

  private final ZoneId zone;

  /** The last rows. They wait, as the flight that operates may be listed last. */
  private final Deque<Listed> held = new ArrayDeque<>();

  private final LinkedHashMap<Long, List<Listed>> byMinuteAndOperation = new LinkedHashMap<>();
  private boolean hasTimesOfDay;
  private long lastMinute = Long.MIN_VALUE;
  private boolean inOrder = true;
  private long rows;
  private long movements;

  /** Rows with another's aircraft and minute, and no other flight number. They may be circuits. */
  private long twins;

  private long firstTwinLine;

  CodeShares(ZoneId zone) {
    this.zone = zone;
  }

  void add(Listed next) {
    Movement movement = next.movement;
    Instant time = movement.getTime();
    long minute = Math.floorDiv(time.getEpochSecond(), 60);
    if (held.size() >= FEWEST_HELD + (minute == lastMinute ? MOST_IN_A_MINUTE : 0)) {
      flush();
    }
    held.add(next);
    inOrder &= minute >= lastMinute;
    lastMinute = minute;
    // A file with dates alone has all of a day's movements at midnight.
    hasTimesOfDay =
        hasTimesOfDay || !(Times.isMidnight(time, zone) || Times.isMidnight(time, ZoneOffset.UTC));
    if (hasTimesOfDay && !movement.getCancelled()) {
      movements++;
      long key = 2 * minute + (movement.getOperation() == Operation.landing ? 1 : 0);
      compare(next, byMinuteAndOperation.computeIfAbsent(key, first -> new ArrayList<>(2)));
    }
  }

  /** Passes on the rows that wait. */
  void flush() {
    for (Listed each = held.poll(); each != null; each = held.poll()) {
      // The counted flight under its own number again is a correction.
      each.sent = !each.hasOtherCallsignThan(each.counted());
      each.outcome.accept(each.sent);
    }
  }

  void report(Findings findings) {
    if (twins > 0) {
      boolean many = twins > 1 && twins > MANY_TWINS * movements;
      findings.add(many ? "moves-twice" : "circuits", counted(twins, "row"), firstTwinLine);
    }
  }

  private void compare(Listed next, List<Listed> sameMinute) {
    boolean twin = false;
    for (Listed earlier : sameMinute) {
      if (!next.mayBeSameAs(earlier)) {
        continue;
      }
      // A code share copies its flight's time to the second.
      if (!next.hasOtherCallsignThan(earlier)
          || !next.movement.getTime().equals(earlier.movement.getTime())) {
        twin |= next.hasAircraftOf(earlier) && !isCorrection(next.movement, earlier.movement);
      } else if (next.hasAircraftOf(earlier) || next.names(earlier) || earlier.names(next)) {
        next.join(earlier);
      }
    }
    if (twin && twins++ == 0) {
      firstTwinLine = next.row.line();
    }
    if (sameMinute.size() < MOST_IN_A_MINUTE) {
      sameMinute.add(next);
      rows++;
    }
    long most = inOrder && movements > SURELY_SORTED ? CELLS_IF_SORTED : MOST_CELLS;
    while (rows * (1 + next.row.cells().size()) > most && byMinuteAndOperation.size() > 2) {
      Iterator<List<Listed>> oldest = byMinuteAndOperation.values().iterator();
      rows -= oldest.next().size();
      oldest.remove();
    }
  }

  private static boolean isCorrection(Movement one, Movement other) {
    return (one.getId() != null && other.getId() != null)
        ? one.getId().equals(other.getId())
        : one.getCallsign() != null && other.getCallsign() != null;
  }
}
