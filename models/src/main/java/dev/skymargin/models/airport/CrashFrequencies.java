package dev.skymargin.models.airport;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.aircraft.AircraftClass;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

    OfEnd plus(OfEnd other) {
      return new OfEnd(takeoff + other.takeoff, landing + other.landing, light + other.light);
    }
  }

  /** One group, with what was assumed for it. */
  public record Part(
      TrafficGroup group, double movementsPerYear, double crashesPerYear, double destroyedAreaM2) {}

  private final List<Part> parts = new ArrayList<>();
  private final SortedMap<String, OfEnd> byEnd = new TreeMap<>();
  private final Sums nonLight = new Sums();

  /**
   * Sums up traffic whose runway ends are all known, as {@link RunwayUse#assign} leaves it.
   *
   * @param perYear what turns the groups' movements into movements a year
   */
  public CrashFrequencies(List<TrafficGroup> groups, CrashRates rates, double perYear) {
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
      OfEnd part;
      if (group.isLight()) {
        part = new OfEnd(0, 0, crashes);
      } else {
        nonLight.add(group.movements(), rate, areaM2);
        part = group.phase() == Phase.TAKEOFF ? new OfEnd(crashes, 0, 0) : new OfEnd(0, crashes, 0);
      }
      byEnd.merge(requireNonNull(group.end()), part, OfEnd::plus);
    }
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
   * What the non-light crashes destroy, by whatever sorts their groups. An unknown type has the
   * areas of the known ones, in their proportions.
   */
  public <K> Map<K, DestroyedAreas> areasBy(Function<TrafficGroup, K> key) {
    DestroyedAreas.Sum known = new DestroyedAreas.Sum();
    Map<K, DestroyedAreas.Sum> sums = new LinkedHashMap<>();
    List<Part> unknown = new ArrayList<>();
    for (Part part : parts) {
      if (part.group.aircraftClass() == null && part.group.destroyedAreaM2() == null) {
        unknown.add(part);
      } else if (!part.group.isLight()) {
        sums.computeIfAbsent(key.apply(part.group), first -> new DestroyedAreas.Sum())
            .add(part.crashesPerYear, part.destroyedAreaM2);
        known.add(
            part.group.aircraftClass() == null ? 0 : part.crashesPerYear, part.destroyedAreaM2);
      }
    }
    DestroyedAreas like = known.build();
    for (Part part : unknown) {
      DestroyedAreas.Sum sum =
          sums.computeIfAbsent(key.apply(part.group), first -> new DestroyedAreas.Sum());
      if (like.rungs().isEmpty()) {
        sum.add(part.crashesPerYear, part.destroyedAreaM2);
      } else {
        sum.add(part.crashesPerYear, like);
      }
    }
    Map<K, DestroyedAreas> areas = new LinkedHashMap<>();
    sums.forEach((each, sum) -> areas.put(each, sum.build()));
    return areas;
  }

  /** In the order of the groups. */
  public List<Part> parts() {
    return Collections.unmodifiableList(parts);
  }

  public OfEnd of(Runway.End end) {
    return byEnd.getOrDefault(end.name(), OfEnd.NONE);
  }

  /** Crashes a year, light aircraft included. */
  public double total() {
    double total = 0;
    for (OfEnd end : byEnd.values()) {
      total += end.takeoff + end.landing + end.light;
    }
    return total;
  }

  private static double areaM2(TrafficGroup group, AircraftClass aircraftClass) {
    Double areaM2 = group.destroyedAreaM2();
    return areaM2 != null
        ? areaM2
        : CrashRates.destroyedAreaM2(CrashRates.typicalMtowKg(aircraftClass));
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
