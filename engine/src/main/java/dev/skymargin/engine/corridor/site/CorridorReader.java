package dev.skymargin.engine.corridor.site;

import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Fleet;
import dev.skymargin.engine.site.FlightLevels;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.corridor.VerticalOverlap;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Units;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads and checks the keys of a corridor site. */
public final class CorridorReader {

  private static final double WIDEST_SPACING_NM = 500;

  /** Kilometres give 1.85 times a spacing. */
  private static final double MOST_OVERSTATED = 1.2;

  private CorridorReader() {}

  public static Corridor read(Setting site, SiteSource source, Oddities oddities) {
    List<Route> routes = routes(site.get("routes"));
    double rnpNm = site.get("rnp").number(0.05, 100);
    double measuredNm = Double.POSITIVE_INFINITY;
    for (int i = 1; i < routes.size(); i++) {
      measuredNm =
          StrictMath.min(
              measuredNm,
              routes.get(i - 1).gatePosition().distanceM(routes.get(i).gatePosition())
                  / Units.METRES_PER_NM);
    }
    Setting spacing = site.get("spacingNm");
    double spacingNm = spacing.numberOr(measuredNm, 0.1, WIDEST_SPACING_NM);
    String measured = "the nearest gates are " + StrictMath.round(measuredNm) + " NM apart";
    if (spacingNm > WIDEST_SPACING_NM) {
      throw site.get("routes").error(measured + "; check their lat and lon");
    }
    if (spacingNm <= rnpNm) {
      throw (spacing.isPresent() ? spacing : site.get("rnp"))
          .error("the routes must be further apart than the RNP, and " + measured);
    }

    double acrossNm = acrossNm(routes);
    if (spacingNm > MOST_OVERSTATED * acrossNm) {
      oddities.refuseUnlessConfirmed(
          spacing.isPresent() ? spacing : site.get("routes"),
          "spacingNm",
          (spacing.isPresent() ? "it is " + Decimals.shortest(spacingNm) + " NM" : measured)
              + ", but the routes are "
              + Decimals.rough(acrossNm)
              + " NM apart at their gates; check the unit of spacingNm, and the fixes' lat and"
              + " lon");
    }
    Fleet fleet = Fleet.read(site.get("aircraft"), oddities);
    AddressTable addresses = AddressTable.read(site, source);
    String derivation =
        Stream.of("routes", "levels", "aircraft", "proximityMinutes")
            .map(key -> site.get(key).toJson().toString())
            .collect(Collectors.joining(" "));
    String rnp = " " + site.get("grossDeviationNm").toJson() + " " + site.get("rnp").toJson();
    return new Corridor(
        routes,
        rnpNm,
        spacingNm,
        StrictMath.max(acrossNm, spacingNm / MOST_OVERSTATED),
        FlightLevels.read(site.get("levels")),
        proximity(site),
        monitoring(site, rnpNm, spacingNm, oddities),
        fleet.types(),
        new VerticalOverlap(fleet.altimetry()),
        derivation + rnp + addresses.digest(),
        derivation + addresses.digest(),
        Timing.positionGapMs(site),
        addresses,
        LevelBustFigures.areLimitedIn(site.get("limits")),
        new OldCorridorRules(source.rules()));
  }

  /** At right angles to the routes, as gates that are not abeam are further apart than those. */
  private static double acrossNm(List<Route> routes) {
    double leastM = Double.POSITIVE_INFINITY;
    for (int i = 1; i < routes.size(); i++) {
      Route one = routes.get(i - 1);
      Route other = routes.get(i);
      // A route may turn at its gate, so the one that runs more squarely to the gates decides.
      leastM =
          StrictMath.min(
              leastM,
              StrictMath.max(
                  StrictMath.abs(one.locate(other.gatePosition()).acrossM()),
                  StrictMath.abs(other.locate(one.gatePosition()).acrossM())));
    }
    return leastM / Units.METRES_PER_NM;
  }

  private static List<Route> routes(Setting list) {
    List<Setting> settings = list.items(2, 50);
    List<Route> routes = settings.stream().map(Route::read).toList();
    for (int i = 0; i < routes.size(); i++) {
      Route route = routes.get(i);
      Setting setting = settings.get(i);
      for (int j = 0; j < routes.size(); j++) {
        if (j < i && routes.get(j).name().equals(route.name())) {
          throw setting.get("name").error("route " + route.name() + " is given twice");
        }
        if (j != i && routes.get(j).fixes().contains(route.gateName())) {
          throw setting
              .get("gate")
              .error(
                  route.gateName()
                      + " is on "
                      + routes.get(j).name()
                      + " too; a gate belongs to one route");
        }
      }
      if (i > 0) {
        checkOrder(routes, i, setting);
      }
    }
    return routes;
  }

  /**
   * Either mistake would pair the wrong flights, or swap same and opposite direction, and look
   * fine.
   */
  private static void checkOrder(List<Route> routes, int index, Setting setting) {
    Route route = routes.get(index);
    Route neighbour = routes.get(index - 1);
    GeoPoint behind = route.positions().get(StrictMath.max(0, route.gate() - 1));
    GeoPoint ahead =
        route.positions().get(StrictMath.min(route.fixes().size() - 1, route.gate() + 1));
    if (neighbour.locate(ahead).alongM() < neighbour.locate(behind).alongM()) {
      throw setting
          .get("fixes")
          .error(
              "run the other way from those of "
                  + neighbour.name()
                  + "; list the fixes of every route in the same direction");
    }
    if (index > 1
        && neighbour.locate(route.gatePosition()).acrossM()
                * neighbour.locate(routes.get(index - 2).gatePosition()).acrossM()
            > 0) {
      throw setting.error(
          neighbour.name()
              + " does not lie between "
              + routes.get(index - 2).name()
              + " and "
              + route.name()
              + "; list the routes in order across the corridor");
    }
  }

  private static Corridor.Proximity proximity(Setting site) {
    double minutes = site.get("proximityMinutes").numberOr(10, 0.1, 120);

    return new Corridor.Proximity(
        StrictMath.round(minutes * 60_000), site.get("proximityNm").numberOr(80, 0.1, 2000));
  }

  private static Corridor.Monitoring monitoring(
      Setting site, double rnpNm, double spacingNm, Oddities oddities) {
    long flights = site.get("priorFlights").countOr(0, 10_000_000_000L);
    long deviations = site.get("priorDeviations").countOr(0, 1_000_000);
    if (deviations > flights) {
      throw site.get("priorDeviations").error("is more than priorFlights");
    }
    long everyMs = DeviationDoubts.returnsEveryMs(site);
    Setting gross = site.get("grossDeviationNm");
    double grossNm = gross.numberOr(1.5 * rnpNm, 0.01, WIDEST_SPACING_NM);
    if (grossNm > StrictMath.max(1.5 * rnpNm, StrictMath.ceil(spacingNm / 2))) {
      oddities.refuseUnlessConfirmed(
          gross,
          "grossDeviationNm",
          "a flight that strays over half way to the next route would not count as gross; check its"
              + " unit");
    }
    return new Corridor.Monitoring(grossNm, flights, deviations, everyMs);
  }
}
