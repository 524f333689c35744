package dev.skymargin.models.airport;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.aircraft.AircraftClass;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * From a traffic mix to the airport's crash rate R, its destroyed area A, and each flow's crashes a
 * year (Cardin 2007, chapters 4 and 5). An unknown class counts at the R and A of the known
 * non-light traffic, or as a 75 t {@code jet-2-4} when there is none.
 */
public final class CrashFrequencies {
  /**
   * Crashes a year of the traffic of one runway end. Take-offs and landings leave out light
   * aircraft.
   */
  public record OfEnd(double takeoff, double landing, double light) {
    static final OfEnd NONE = new OfEnd(0, 0, 0);
  }

  /** One group, with what was assumed for it. */
  public record Part(
      TrafficGroup group, double movementsPerYear, double crashesPerYear, double destroyedAreaM2) {}

  private final CrashRates rates;
  private final double perYear;
  private final List<Part> parts;

  /** Take-offs, landings and light aircraft. */
  private final SortedMap<String, double[]> byEnd = new TreeMap<>();

  private final Sums nonLight = new Sums();

  /**
   * Sums up traffic whose runway ends are all known, as {@link RunwayUse#assign} leaves it.
   *
   * @param perYear what turns the groups' movements into movements a year
   */
  public CrashFrequencies(List<TrafficGroup> groups, CrashRates rates, double perYear) {
    this.rates = rates;
    this.perYear = perYear;
    parts = new ArrayList<>(groups.size());
    Sums known = new Sums();
    for (TrafficGroup group : groups) {
      AircraftClass aircraftClass = group.aircraftClass();
      if (aircraftClass != null && !group.isLight()) {
        known.add(
            group.movements(), rates.perMovement(aircraftClass), areaM2(group, aircraftClass));
      }
    }
    if (known.crashes == 0) {
      AircraftClass standIn = AircraftClass.JET_2_4;
      known.add(
          1,
          rates.perMovement(standIn),
          CrashRates.destroyedAreaM2(CrashRates.typicalMtowKg(standIn)));
    }
    String end = "";
    double[] ofEnd = {};
    for (TrafficGroup group : groups) {
      AircraftClass aircraftClass = group.aircraftClass();
      double rate = aircraftClass == null ? known.rate() : rates.perMovement(aircraftClass);
      double crashes = group.movements() * rate * perYear;
      double areaM2 =
          group.isLight()
              ? CrashLocation.LIGHT_DESTROYED_AREA_M2
              : aircraftClass == null
                  ? requireNonNullElse(group.destroyedAreaM2(), known.areaM2())
                  : areaM2(group, aircraftClass);
      parts.add(new Part(group, group.movements() * perYear, crashes, areaM2));
      if (!group.isLight()) {
        nonLight.add(group.movements(), rate, areaM2);
      }
      // The groups of one end mostly follow each other.
      if (!end.equals(group.end())) {
        end = requireNonNull(group.end());
        ofEnd = byEnd.computeIfAbsent(end, first -> new double[3]);
      }
      ofEnd[group.isLight() ? 2 : group.phase() == Phase.TAKEOFF ? 0 : 1] += crashes;
    }
  }

  /** Those of a multiple of the traffic. */
  public CrashFrequencies times(double factor) {
    return new CrashFrequencies(parts.stream().map(Part::group).toList(), rates, perYear * factor);
  }

  /** R = Σ NᵢRᵢ / Σ Nᵢ, per movement. Null without non-light traffic. */
  public @Nullable Double crashRate() {
    return nonLight.movements > 0 ? nonLight.rate() : null;
  }

  /** A = Σ NᵢRᵢAᵢ / Σ NᵢRᵢ. Null without non-light traffic. */
  public @Nullable Double destroyedAreaM2() {
    return nonLight.crashes > 0 ? nonLight.areaM2() : null;
  }

  /**
   * The crashes on each of some paths, with those of light aircraft after each straight take-off.
   * An unknown type has the areas of the known ones, in their proportions.
   *
   * @param ownAreas false if all crashes destroy the mean area
   */
  public List<RiskField.Source> sources(
      Collection<FlightPath> paths, Function<TrafficGroup, FlightPath> pathOf, boolean ownAreas) {
    IdentityHashMap<FlightPath, OfPath> byPath = new IdentityHashMap<>(paths.size());
    paths.forEach(path -> byPath.put(path, new OfPath()));
    DestroyedAreas known = null;
    for (Part part : parts) {
      OfPath sums = requireNonNull(byPath.get(pathOf.apply(part.group)));
      if (part.group.isLight()) {
        sums.light += part.crashesPerYear;
        continue;
      }
      sums.crashes += part.crashesPerYear;
      boolean unknown = part.group.aircraftClass() == null && part.group.destroyedAreaM2() == null;
      known = ownAreas && unknown && known == null ? knownAreas() : known;
      if (unknown && known != null && !known.rungs().isEmpty()) {
        sums.areas.add(part.crashesPerYear, known);
      } else if (ownAreas) {
        sums.areas.add(part.crashesPerYear, part.destroyedAreaM2);
      }
    }
    List<RiskField.Source> sources = new ArrayList<>(2 * paths.size());
    for (FlightPath path : paths) {
      OfPath sums = requireNonNull(byPath.get(path));
      sources.add(
          new RiskField.Source(
              path, false, sums.crashes, ownAreas && sums.crashes > 0 ? sums.areas.build() : null));
      if (path.route() == null && path.flow().phase() == Phase.TAKEOFF) {
        sources.add(new RiskField.Source(path, true, sums.light));
      }
    }
    return sources;
  }

  private DestroyedAreas knownAreas() {
    DestroyedAreas.Sum known = new DestroyedAreas.Sum();
    for (Part part : parts) {
      if (part.group.aircraftClass() != null && !part.group.isLight()) {
        known.add(part.crashesPerYear, part.destroyedAreaM2);
      }
    }
    return known.build();
  }

  /** In the order of the groups. */
  public List<Part> parts() {
    return Collections.unmodifiableList(parts);
  }

  public OfEnd of(Runway.End end) {
    double[] sums = byEnd.get(end.name());
    return sums == null ? OfEnd.NONE : new OfEnd(sums[0], sums[1], sums[2]);
  }

  /** Crashes a year, light aircraft included. */
  public double total() {
    double total = 0;
    for (double[] end : byEnd.values()) {
      total += end[0] + end[1] + end[2];
    }
    return total;
  }

  private static double areaM2(TrafficGroup group, AircraftClass aircraftClass) {
    Double areaM2 = group.destroyedAreaM2();
    return areaM2 != null
        ? areaM2
        : CrashRates.destroyedAreaM2(CrashRates.typicalMtowKg(aircraftClass));
  }

  private static final class OfPath {
    final DestroyedAreas.Sum areas = new DestroyedAreas.Sum();
    double crashes;
    double light;
  }

  private static final class Sums {
    double movements;
    double crashes;
    double destroyedM2;

    void add(double count, double rate, double areaM2) {
      movements += count;
      crashes += count * rate;
      destroyedM2 += count * rate * areaM2;
    }

    double rate() {
      return crashes / movements;
    }

    double areaM2() {
      return destroyedM2 / crashes;
    }
  }
}
