package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Flow;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.MixEntry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The traffic that a doubt adds to a window, and with negative counts takes from it. A doubt
 * carries this itself, so that a projection has the same bounds as its assessment.
 */
public final class DoubtedMix {
  /** What is left of a group that was taken whole is rounding. */
  private static final double ROUNDING = 1e-9;

  private DoubtedMix() {}

  public static Doubt attach(Doubt doubt, List<TrafficGroup> groups) {
    doubt.setMix(
        groups.stream()
            .filter(group -> group.movements() != 0)
            .map(group -> entry(doubt.getWindow(), group))
            .toList());
    return doubt;
  }

  /** The same traffic with each class of a path at its mean area, which is shorter. */
  public static List<TrafficGroup> byClass(List<TrafficGroup> groups) {
    Map<List<Object>, TrafficGroup> merged = new LinkedHashMap<>();
    for (TrafficGroup group : groups) {
      Double areaM2 = group.destroyedAreaM2();
      merged.merge(
          Arrays.asList(
              group.end(),
              group.phase(),
              group.route(),
              group.aircraftClass(),
              areaM2 == null,
              areaM2 == null ? null : Excursions.sizeOf(areaM2)),
          group,
          TrafficGroup::plus);
    }
    return List.copyOf(merged.values());
  }

  static List<TrafficGroup> of(List<Doubt> doubts, Predicate<Doubt> test) {
    return doubts.stream()
        .filter(test)
        .flatMap(doubt -> requireNonNullElse(doubt.getMix(), List.<MixEntry>of()).stream())
        .map(entry -> group(entry, 1))
        .toList();
  }

  /**
   * Some traffic after changes. What is taken comes from its own flow and class, the nearest in
   * size first, and only as far as it is there.
   */
  static List<TrafficGroup> changed(List<TrafficGroup> groups, List<TrafficGroup> changes) {
    List<TrafficGroup> all = new ArrayList<>(groups);
    changes.stream().filter(change -> change.movements() > 0).forEach(all::add);
    for (TrafficGroup change : changes) {
      double left = -change.movements();
      for (int i : left > 0 ? sources(all.subList(0, groups.size()), change) : List.<Integer>of()) {
        TrafficGroup group = all.get(i);
        double kept = 1 - StrictMath.min(1, left / group.movements());
        left -= (1 - kept) * group.movements();
        all.set(i, group.along(group.route(), kept < ROUNDING ? 0 : kept));
      }
    }
    all.removeIf(group -> group.movements() == 0);
    return all;
  }

  private static List<Integer> sources(List<TrafficGroup> groups, TrafficGroup change) {
    return IntStream.range(0, groups.size())
        .filter(
            i ->
                groups.get(i).movements() > 0
                    && groups.get(i).phase() == change.phase()
                    && groups.get(i).aircraftClass() == change.aircraftClass()
                    && Objects.equals(groups.get(i).end(), change.end()))
        .boxed()
        .sorted(
            Comparator.comparing(
                    (Integer i) -> !Objects.equals(groups.get(i).route(), change.route()))
                .thenComparingDouble(i -> StrictMath.abs(areaM2(groups.get(i)) - areaM2(change))))
        .toList();
  }

  /** The model's, for a group with no mass. */
  public static double areaM2(TrafficGroup group) {
    Double areaM2 = group.destroyedAreaM2();
    AircraftClass aircraftClass = group.aircraftClass();
    return areaM2 != null
        ? areaM2
        : aircraftClass == null || !aircraftClass.isModelled()
            ? 0
            : CrashRates.destroyedAreaM2(CrashRates.typicalMtowKg(aircraftClass));
  }

  static MixEntry entry(String window, TrafficGroup group) {
    AircraftClass aircraftClass = group.aircraftClass();
    String end = group.end();
    return new MixEntry(
        window,
        end == null ? group.phase().label() : new Flow(end, group.phase()).label(),
        aircraftClass == null ? AirportFigures.UNKNOWN : aircraftClass.label(),
        group.movements(),
        group.destroyedAreaM2(),
        group.route());
  }

  static TrafficGroup group(MixEntry entry, double factor) {
    String flow = requireNonNull(entry.getFlow());
    int slash = flow.lastIndexOf('/');
    return new TrafficGroup(
        slash < 0 ? null : flow.substring(0, slash),
        flow.endsWith(Phase.LANDING.label()) ? Phase.LANDING : Phase.TAKEOFF,
        AircraftClass.labelled(entry.getAircraft()).orElse(null),
        entry.getCount() * factor,
        entry.getDestroyedAreaM2(),
        entry.getRoute());
  }
}
