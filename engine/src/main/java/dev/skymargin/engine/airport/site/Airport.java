package dev.skymargin.engine.airport.site;

import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.RunwayUse;
import dev.skymargin.models.consequences.LocalRisk;
import dev.skymargin.models.geo.GeoPoint;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an airport site watches.
 *
 * @param codes the codes that its movements carry
 * @param zoneLevels the risks a year at which zones are drawn
 * @param hasShares whether it gives runwayShares
 * @param ownAreas whether each crash destroys its own area, or else the mean as in the study
 * @param overlap what counts and single movements of one time are to each other
 * @param endsByName each runway end by its name and its former names, in their normal spelling
 */
public record Airport(
    List<String> codes,
    List<Runway> runways,
    List<Point> points,
    List<Double> zoneLevels,
    CrashRates crashRates,
    RunwayUse runwayUse,
    boolean hasShares,
    boolean ownAreas,
    Overlap overlap,
    Map<String, String> endsByName,
    AircraftTypes types,
    String derivation,
    @Nullable Double elevationFt,
    AddressTable addresses,
    Airways airways,
    @Nullable Neighbours neighbours,
    @Nullable Safeguards excursions,
    @Nullable LocalRisk consequences,
    OldAirportRules old) {
  public static final List<String> KEYS =
      List.of(
          "airport",
          "runways",
          "points",
          "zones",
          "crashRates",
          "runwayShares",
          "aircraft",
          "elevationFt",
          AddressTable.KEY,
          "routes",
          "population",
          "landUsePolicy",
          "excursions",
          "consequences",
          "formulation",
          "overlap");

  public static final List<String> MODELLED_CLASSES =
      Arrays.stream(AircraftClass.values())
          .filter(AircraftClass::isModelled)
          .map(AircraftClass::label)
          .toList();

  /**
   * A place to watch, with its offset from each runway in turn.
   *
   * @param landUseLimit the risk a year that the site's policy allows for its use, if it has both
   */
  public record Point(
      String name,
      GeoPoint position,
      List<GeoPoint.Offset> offsets,
      @Nullable Double landUseLimit) {}

  /** Whether counts and single movements of one time, flow and class are the same traffic. */
  public enum Overlap {
    SAME,
    SEPARATE,
    NOT_SAID
  }

  /** What the model of excursions needs. {@code widthsM} is by runway end. */
  public record Safeguards(
      double safetyAreaM, @Nullable Double ratePerMovement, Map<String, Double> widthsM) {}

  public Airport withOwnAreas() {
    return with(crashRates, true);
  }

  public Airport withCrashRates(CrashRates others) {
    return with(others, ownAreas);
  }

  private Airport with(CrashRates rates, boolean withOwnAreas) {
    return new Airport(
        codes,
        runways,
        points,
        zoneLevels,
        rates,
        runwayUse,
        hasShares,
        withOwnAreas,
        overlap,
        endsByName,
        types,
        derivation,
        elevationFt,
        addresses,
        airways,
        neighbours,
        excursions,
        consequences,
        old);
  }

  public List<String> ends() {
    return endNames(runways);
  }

  static List<String> endNames(List<Runway> runways) {
    return runways.stream()
        .flatMap(runway -> runway.ends().stream())
        .map(Runway.End::name)
        .toList();
  }

  /** What its settings lack to make the best of positions. */
  public @Nullable String trackingAdvice() {
    return elevationFt != null
        ? null
        : "the site has no elevationFt, so the tracker takes it to be at sea level, and misses"
            + " movements if it is higher";
  }
}
