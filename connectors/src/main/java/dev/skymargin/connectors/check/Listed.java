package dev.skymargin.connectors.check;

import static dev.skymargin.connectors.files.Findings.counted;

import dev.skymargin.connectors.files.Row;
import dev.skymargin.schemas.Movement;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A movement as one row lists it, and the row that stands for it where several do. */
final class Listed {
  /** N123A has the same form, and is a registration. */
  private static final Pattern FLIGHT_NUMBER =
      Pattern.compile("(?!N\\d)(?:[A-Z]{3}|[A-Z][A-Z\\d]|\\d[A-Z]) ?\\d{1,4}[A-Z]{0,2}");

  /** Not a word such as UNKNOWN, nor one sign over and over. */
  private static final Pattern REGISTRATION =
      Pattern.compile("(?!(.)(?:\\1|-)*$)(?:\\w{1,3}-\\w{3,5}|[A-Z]{1,2}\\d\\w{2,5}|\\w[A-Z]{4})");

  private static final Pattern ADDRESS = Pattern.compile("(?!(.)\\1*$)\\p{XDigit}{6}");

  final Movement movement;
  final Row row;

  /** Is told at last whether the row counts. */
  final Consumer<Boolean> outcome;

  /** Its registration or address, as the row gives it. */
  final @Nullable String aircraft;

  boolean sent;
  private @Nullable Listed givesWayTo;

  Listed(Movement movement, Row row, @Nullable String aircraft, Consumer<Boolean> outcome) {
    this.movement = movement;
    this.row = row;
    this.outcome = outcome;
    this.aircraft = aircraft;
  }

  /** The row that counts for this one, which may be itself. */
  Listed counted() {
    return givesWayTo == null ? this : givesWayTo.counted();
  }

  /** One row is to count for both: one that has been sent, else the one that says more. */
  @SuppressWarnings("ReferenceEquality") // Two rows may be equal in all.
  void join(Listed earlier) {
    Listed one = earlier.counted();
    Listed other = counted();
    if (one == other || (one.sent && other.sent)) {
      return;
    }
    boolean otherIsBetter =
        (one.movement.getType() == null) != (other.movement.getType() == null)
            ? one.movement.getType() == null
            : one.names(other) && !other.names(one);
    if (other.sent || (!one.sent && otherIsBetter)) {
      one.givesWayTo = other;
    } else {
      other.givesWayTo = one;
    }
  }

  boolean mayBeSameAs(Listed other) {
    return row.line() != other.row.line()
        && movement.getAirport().equalsIgnoreCase(other.movement.getAirport())
        && !differ(movement.getType(), other.movement.getType())
        && !differ(movement.getRunway(), other.movement.getRunway())
        && !differ(aircraft, other.aircraft);
  }

  boolean hasOtherCallsignThan(Listed other) {
    return differ(movement.getCallsign(), other.movement.getCallsign());
  }

  boolean hasAircraftOf(Listed other) {
    return aircraft != null
        && aircraft.equals(other.aircraft)
        && (REGISTRATION.matcher(aircraft).matches() || ADDRESS.matcher(aircraft).matches());
  }

  /** Whether some cell of this row holds the other's flight number. */
  boolean names(Listed other) {
    String flight = other.movement.getCallsign();
    if (flight == null) {
      return false;
    }
    for (String cell : row.cells()) {
      int at = cell.indexOf(flight);
      int end = at + flight.length();
      if (at >= 0
          && (at == 0 || !Character.isLetterOrDigit(cell.charAt(at - 1)))
          && (end == cell.length() || !Character.isLetterOrDigit(cell.charAt(end)))) {
        return FLIGHT_NUMBER.matcher(flight).matches() && !flight.equals(movement.getType());
      }
    }
    return false;
  }

  private static boolean differ(@Nullable String one, @Nullable String other) {
    return one != null && other != null && !one.equalsIgnoreCase(other);
  }
}
