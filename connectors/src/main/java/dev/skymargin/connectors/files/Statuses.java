package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.Cells.Cell;
import dev.skymargin.schemas.Operation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the rows of flights that did not move, and of aircraft that are off the register. */
final class Statuses {
  private static final Pattern CANCELLED =
      Pattern.compile(
          "(flight)?(cancell?ed|cancel|cancelad[oa]|annule|annulliert|cnx|cncl|cnl|cnld|cxx|cxl|cxld|canx|notoperated|noop)");
  private static final Pattern DIVERTED = Pattern.compile("diverted.*|diversion|div|redirected");
  private static final Pattern OFF_THE_REGISTER =
      Pattern.compile(
          "(registration)?(de(registered|leted|stroyed)|unregistered|notregistered|cancell?ed|withdrawn|removed|revoked|expired|exported|scrapped|writtenoff|inactive|reserved|inprogress|pending).*");

  private final Cells cells;
  private final Header header;
  private final RowTimes times;
  private final Map<String, String> keys = new HashMap<>();
  private @Nullable Set<String> registered;

  Statuses(Cells cells, RowTimes times) {
    this.cells = cells;
    this.times = times;
    header = cells.header();
  }

  /** Why an operation did not happen, or null if it did. */
  @Nullable LeftAside notFlown(Row row, Operation operation) throws BadCell {
    Cell clock = times.clock(row, operation);
    // A log may have the word where the time would be.
    boolean wordForTime =
        clock != null
            && Character.isLetter(clock.text().charAt(0))
            && !Times.looksLikeOne(clock.text());
    String status = key(wordForTime ? clock : cells.of(row, "status", operation));
    if (isSet(row, "cancelled")
        || (!status.isEmpty() && CANCELLED.matcher(status).matches())
        || times.isPlaceholder(row, operation)) {
      return LeftAside.CANCELLED;
    }
    boolean saysDiverted = !status.isEmpty() && DIVERTED.matcher(status).matches();
    // A flight that was diverted had left its origin.
    boolean left =
        operation == Operation.takeoff
            && (!saysDiverted
                || (header.get("operation") == null && header.has("airport@takeoff")));
    return !left && (saysDiverted || isSet(row, "diverted")) ? LeftAside.DIVERTED : null;
  }

  /**
   * Whether a row says in so many words that it takes back an earlier one, which it need not name.
   */
  boolean retracts(Row row) {
    Cell flag = cells.of(row, "cancelled");
    return flag != null && !flag.text().matches(".*[.,].*") && !header.hasSided("airport");
  }

  boolean isOffTheRegister(Row row) {
    return OFF_THE_REGISTER.matcher(key(cells.of(row, "status"))).matches();
  }

  /** A register lists the earlier bearers of a mark too. They must not withdraw today's. */
  boolean isMarkInUse(String mark) {
    if (registered == null) {
      Set<String> marks = new HashSet<>();
      cells.scan(
          row -> {
            Cell its = cells.of(row, "registration");
            if (its != null && !isOffTheRegister(row)) {
              marks.add(its.text());
            }
            return true;
          });
      registered = marks;
    }
    return registered.contains(mark);
  }

  private boolean isSet(Row row, String ours) throws BadCell {
    Cell flag = cells.of(row, ours);
    try {
      // In a table of counts, such a column counts flights beside those that flew.
      return flag != null
          && !header.has("count")
          && !header.hasSided("count")
          && Words.flag(flag.text());
    } catch (BadCell e) {
      throw Objects.requireNonNull(flag).bad(e);
    }
  }

  private String key(@Nullable Cell cell) {
    if (keys.size() > 1000) {
      keys.clear();
    }
    return cell == null ? "" : keys.computeIfAbsent(cell.text(), Titles::key);
  }
}
