package dev.skymargin.engine.corridor.site;

import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.engine.site.FlightLevels;
import dev.skymargin.models.aircraft.AircraftType;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.corridor.VerticalOverlap;
import java.util.List;

/**
 * What a corridor site watches.
 *
 * @param routes in order across the corridor
 * @param acrossNm the spacing as the fixes show it
 * @param limitsLevelBusts whether its own {@code limits} name a figure of level busts
 */
public record Corridor(
    List<Route> routes,
    double rnpNm,
    double spacingNm,
    double acrossNm,
    FlightLevels levels,
    Proximity proximity,
    Monitoring monitoring,
    AircraftTypes types,
    VerticalOverlap verticalOverlap,
    String derivation,
    String derivationWithoutRnp,
    long positionGapMs,
    AddressTable addresses,
    boolean limitsLevelBusts,
    OldCorridorRules old) {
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
