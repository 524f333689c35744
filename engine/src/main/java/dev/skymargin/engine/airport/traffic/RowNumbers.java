package dev.skymargin.engine.airport.traffic;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.traffic.MovementLog.Logged;
import dev.skymargin.engine.site.SiteZone;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import java.time.LocalDate;
import java.util.List;

/**
 * Ids that may start again in each file, which the file reader marks. They are kept without the
 * mark, so that they still meet what an earlier release loaded, and a producer's corrections.
 */
record RowNumbers(SiteZone zone) {
  private static final String MARK = "row:";
  private static final long LONGEST_DAY_MS = 25 * 3_600_000;

  /** A correction may move a flight over midnight. */
  private static final long SLIP_MS = 3 * 3_600_000;

  static boolean isMarked(Logged movement) {
    return movement.id() != null && movement.id().startsWith(MARK);
  }

  static Held<Logged> unmarked(Held<Logged> held) {
    Logged fact = held.fact();
    String id = fact.id();
    return id == null || !isMarked(fact)
        ? held
        : new Held<>(
            held.timeMs(),
            held.sequence(),
            new Logged(
                fact.flown(),
                fact.callsign(),
                id.substring(MARK.length()),
                fact.route(),
                fact.icao24(),
                fact.tracked()));
  }

  /** Those with its number whose day, callsign and operation do not differ. */
  List<Held<Logged>> sameAs(Held<Logged> held, FactLog<Logged> facts) {
    Logged given = unmarked(held).fact();
    return facts
        .withId(
            requireNonNull(given.id()),
            held.timeMs() - LONGEST_DAY_MS,
            held.timeMs() + LONGEST_DAY_MS)
        .stream()
        .filter(other -> other.fact().flown().phase() == given.flown().phase())
        .filter(
            other ->
                given.callsign() == null
                    || other.fact().callsign() == null
                    || given.callsign().equals(other.fact().callsign()))
        .filter(
            other ->
                day(other).equals(day(held))
                    || StrictMath.abs(other.timeMs() - held.timeMs()) < SLIP_MS)
        .toList();
  }

  private LocalDate day(Held<Logged> held) {
    return zone.timeAt(held.timeMs()).toLocalDate();
  }
}
