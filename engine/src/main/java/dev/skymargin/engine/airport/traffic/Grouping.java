package dev.skymargin.engine.airport.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.airport.figures.Excursions;
import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.aircraft.AircraftType;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.DestroyedAreas;
import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sorts what was flown into the groups of the running totals, and reads those back as traffic. */
final class Grouping {
  /** Totals are whole numbers, so areas are kept in these parts of a square metre. */
  private static final double AREA_UNITS_PER_M2 = 1000;

  private static final int MOST_KNOWN = 1000;

  /**
   * Marks the totals of traffic that counts and single movements both have. No name has a control
   * character.
   */
  static final String COUNTED_TWICE = "\n";

  /** Marks, and separates the parts of, the totals of traffic that conflicts with its type. */
  static final String AGAINST_TYPE = "\t";

  /**
   * Movements that can be added up.
   *
   * @param key end|phase|class|whether the mass is known, with its size for excursions and its
   *     rung; then |route, if it named one
   * @param one a single movement of it
   * @param conflict the key of its conflict with its type, if it has one
   * @param byType the same movements as their type has them, where they conflict with it
   */
  record Group(
      String key,
      long areaUnits,
      TrafficGroup one,
      @Nullable String conflict,
      @Nullable Group byType) {
    void tally(Tally tally, long timeMs, long movements) {
      tally.add(timeMs, key, movements, movements * areaUnits);
      if (byType != null) {
        tally.add(
            timeMs,
            String.join(AGAINST_TYPE, "", conflict, key, byType.key),
            movements,
            movements * areaUnits,
            movements * byType.areaUnits);
      }
    }

    void tallyTwice(Tally tally, long timeMs, long movements) {
      tally.add(timeMs, COUNTED_TWICE + key, movements, movements * areaUnits);
    }

    /** The tests on days go by this, so that a conflict is not doubted again as a fall. */
    TrafficGroup worse() {
      return byType != null ? byType.one : one;
    }
  }

  private record Way(Flown flown, @Nullable String route) {}

  private final Map<Way, Group> known = new HashMap<>();

  /** What each key says, with no amounts. */
  private final Map<String, TrafficGroup> kinds = new HashMap<>();

  private final Airport airport;
  private final AircraftTypes types;

  Grouping(Airport airport) {
    this.airport = airport;
    types = airport.types();
  }

  /**
   * A route that the site does not have for this flow counts as none. One that it has gives a
   * movement its runway.
   */
  Group of(Flown flown, @Nullable String route) {
    if (known.size() > MOST_KNOWN) {
      known.clear();
      kinds.clear();
    }
    Way way = new Way(flown, route);
    Group group = known.get(way);
    return group != null ? group : known.computeIfAbsent(way, first -> sort(flown, route));
  }

  private Group sort(Flown flown, @Nullable String route) {
    AircraftType type = typeOf(flown);
    Group recorded = sort(flown, route, type);
    TypeConflict conflict =
        airport.old().knowNoSlips() ? null : TypeConflict.of(flown, type, airport);
    return conflict == null
        ? recorded
        : new Group(
            recorded.key,
            recorded.areaUnits,
            recorded.one,
            conflict.key(),
            sort(flown, route, conflict.worse()));
  }

  private Group sort(Flown flown, @Nullable String route, AircraftType type) {
    FlightPath named = airport.airways().route(route);
    // A runway that the site has since dropped keeps its traffic.
    String end =
        airport
            .endsByName()
            .getOrDefault(
                flown.runway(),
                airport.old().knowNoDoubt()
                    ? ""
                    : requireNonNullElse(flown.runway(), "").replace('|', ' '));
    FlightPath path =
        named != null
                && named.flow().phase() == flown.phase()
                && (end.isEmpty() || end.equals(named.flow().end()))
            ? named
            : null;
    AircraftClass aircraftClass = type.aircraftClass();
    Double mtowKg = type.mtowKg();
    double areaM2 = mtowKg == null ? 0 : CrashRates.destroyedAreaM2(mtowKg);

    long areaUnits = StrictMath.round(areaM2 * AREA_UNITS_PER_M2);
    String rung =
        aircraftClass == AircraftClass.LIGHT || airport.old().giveEveryCrashTheMeanArea()
            ? ""
            : " " + DestroyedAreas.rungBelow(areaUnits / AREA_UNITS_PER_M2);
    String key =
        String.join(
            "|",
            path == null ? end : path.flow().end(),
            flown.phase().name(),
            aircraftClass == null
                ? ""
                : (flown.cargo() ? aircraftClass.asCargo() : aircraftClass).label(),
            mtowKg == null
                ? ""
                : (airport.excursions() == null ? "weighed" : "size " + Excursions.sizeOf(areaM2))
                    + rung);
    String whole = path == null ? key : key + "|" + path.route();
    return new Group(whole, areaUnits, traffic(whole, 1, (double) areaUnits), null, null);
  }

  boolean isModelled(Flown flown) {
    return AirportFigures.isModelled(of(flown, null).worse());
  }

  static boolean isOfTraffic(String key) {
    return key.charAt(0) != COUNTED_TWICE.charAt(0) && key.charAt(0) != AGAINST_TYPE.charAt(0);
  }

  private AircraftType typeOf(Flown flown) {
    String label = flown.classLabel();
    return types
        .get(flown.type())
        .with(label == null ? null : AircraftClass.labelled(label).orElse(null), flown.mtowKg());
  }

  TrafficGroup traffic(String key, double movements, double areaUnits) {
    TrafficGroup kind = kinds.get(key);
    if (kind == null) {
      kind = kindOf(key);
      kinds.put(key, kind);
    }
    return new TrafficGroup(
        kind.end(),
        kind.phase(),
        kind.aircraftClass(),
        movements,
        kind.destroyedAreaM2() == null ? null : areaUnits / AREA_UNITS_PER_M2 / movements,
        kind.route());
  }

  private TrafficGroup kindOf(String key) {
    String[] parts = key.split("\\|", -1);
    // The site's own string, as every tick looks each group's end up several times.
    String end = airport.ends().stream().filter(parts[0]::equals).findFirst().orElse(parts[0]);
    return new TrafficGroup(
        end.isEmpty() ? null : end,
        Phase.valueOf(parts[1]),
        AircraftClass.labelled(parts[2]).orElse(null),
        0,
        parts[3].isEmpty() ? null : 0.0,
        parts.length > 4 ? parts[4] : null);
  }

  /** Takes off a tally what a count and single movements both have. */
  Overlaps.Taker tallyingTwice(Tally tally) {
    return (count, twice, fromMs, toMs) ->
        of(count.flown(), null).tallyTwice(tally, count.fromMs(), twice);
  }
}
