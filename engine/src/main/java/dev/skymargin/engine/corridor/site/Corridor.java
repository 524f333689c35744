package dev.skymargin.engine.corridor.site;

import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.models.aircraft.AircraftType;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.corridor.VerticalOverlap;
import java.util.List;
import java.util.Set;

/**
 * What a corridor site watches.
 *
 * @param routes in order across the corridor
 * @param acrossNm the spacing as the fixes show it
 * @param limited the figures that its own {@code limits} name
 */
public record Corridor(
    List<Route> routes,
    double rnpNm,
    double spacingNm,
    double acrossNm,
    Levels levels,
    Proximity proximity,
    Monitoring monitoring,
    AircraftTypes types,
    VerticalOverlap verticalOverlap,
    String derivation,
    String derivationWithoutRnp,
    long positionGapMs,
    AddressTable addresses,
    Set<String> limited) {
  public static final List<String> KEYS =
      List.of(
          "rnp",
          "spacingNm",
          "levels",
          "priorFlights",
          "priorDeviations",
          "routes",
          "aircraft",
          "proximityMinutes",
          "proximityNm",
          "grossDeviationNm",
          "positionGap",
          "returnsEvery",
          AddressTable.KEY);

  /** Stands in for a type of which nothing is known. */
  public static final AircraftType STAND_IN = AircraftTypes.BUILT_IN.get("A320");

  /** The flight levels that count, both ends included. */
  public record Levels(long from, long to) {
    static final Levels ALL = new Levels(0, 700);

    /** What follows the routes in a sentence: nothing, or ", from FL290 to FL410". */
    public String words() {
      return equals(ALL) ? "" : ", from FL" + from + " to FL" + to;
    }

    public boolean hold(int level) {
      return level >= from && level <= to;
    }
  }

  /** Two passings this near in time are a proximate pair, which stands for Sx. */
  public record Proximity(long withinMs, double distanceNm) {}

  /**
   * What counts as a gross error, the record of them before this one, and how long traffic may go
   * with no return.
   */
  public record Monitoring(
      double grossDeviationNm, long priorFlights, long priorDeviations, long returnsEveryMs) {}

  /** L: the leg along which a flight is taken to lose a whole spacing. */
  public double shortestLegNm() {
    return routes.stream().mapToDouble(Route::shortestLegAtGateNm).min().orElseThrow();
  }
}
