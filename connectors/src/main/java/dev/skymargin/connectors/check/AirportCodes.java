package dev.skymargin.connectors.check;

import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Oddity;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;

/**
 * Notices a file of one airport that changes between its ICAO and its IATA code, where the site
 * lists only one of them. A table of many airports keeps to one kind of code.
 */
final class AirportCodes {
  /** So many other codes make a table of many airports. */
  private static final int MANY = 3;

  private final List<String> ours;
  private final SortedSet<String> others = new TreeSet<>();

  /** With no codes, every airport is taken. */
  AirportCodes(List<String> ours) {
    this.ours = ours;
  }

  /** False for a movement or a count of another airport. */
  boolean mayBeOurs(SpecificRecord record) {
    String given =
        record instanceof Movement movement
            ? movement.getAirport()
            : record instanceof MovementCount count ? count.getAirport() : null;
    if (given == null || ours.isEmpty()) {
      return true;
    }
    String code = given.strip().toUpperCase(Locale.ROOT);
    if (!ours.contains(code) && others.size() < MANY) {
      others.add(code);
    }
    return ours.contains(code);
  }

  List<Oddity> oddities() {
    return others.stream()
        .filter(
            code ->
                others.size() < MANY
                    && ours.stream().noneMatch(own -> own.length() == code.length()))
        .<Oddity>map(
            code ->
                new Oddity.Suspicion(
                    "other-airport/" + code,
                    "its rows of "
                        + code
                        + " are passed over, though that may be another name of "
                        + ours.get(0)
                        + ". If so, list it in the site under airport:, and load the file again"))
        .toList();
  }
}
