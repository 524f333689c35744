package dev.skymargin.engine.airport.figures;

import static dev.skymargin.engine.airport.figures.AirportFigures.sum;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Flow;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gives a runway and an aircraft to the movements whose own are in doubt. */
final class DoubtedTraffic {
  private static final double UNKNOWN_TYPE_M2 = CrashRates.destroyedAreaM2(10_000);

  /** A class with less of the traffic does not stand for the unknown types. */
  private static final double LEAST_CLASS_SHARE = 0.01;

  private DoubtedTraffic() {}

  /**
   * Takes the movements that named no runway off their ends again: those given, or else a share of
   * all.
   */
  static List<TrafficGroup> asRecorded(
      List<TrafficGroup> assigned, List<TrafficGroup> unnamed, double unnamedShare) {
    List<TrafficGroup> changes = new ArrayList<>(unnamed);
    if (unnamed.isEmpty()) {
      for (TrafficGroup group : unnamedShare > 0 ? assigned : List.<TrafficGroup>of()) {
        changes.add(group.on(null, unnamedShare));
        changes.add(group.along(group.route(), -unnamedShare));
      }
    }
    Map<Flow, Double> shares = new LinkedHashMap<>();
    for (Phase phase : Phase.values()) {
      double all = sum(assigned, group -> group.phase() == phase);
      assigned.stream()
          .filter(group -> group.phase() == phase && group.movements() > 0)
          .forEach(
              group ->
                  shares.merge(
                      new Flow(requireNonNull(group.end()), phase),
                      group.movements() / all,
                      Double::sum));
    }
    for (TrafficGroup group : unnamed) {
      shares.forEach(
          (flow, share) ->
              changes.add(group.on(flow.end(), flow.phase() == group.phase() ? -share : 0)));
    }
    return DoubtedMix.changed(assigned, changes);
  }

  /**
   * All with no runway, and all that is put back, on one end. With none, they are left to the
   * site's shares.
   */
  static List<TrafficGroup> on(
      @Nullable String end,
      List<TrafficGroup> groups,
      Map<Phase, Double> anywhere,
      List<TrafficGroup> fleet) {
    List<TrafficGroup> placed = new ArrayList<>();
    for (TrafficGroup group : groups) {
      placed.add(
          group.end() != null
              ? group
              : new TrafficGroup(
                  end,
                  group.phase(),
                  group.aircraftClass(),
                  group.movements(),
                  group.destroyedAreaM2()));
    }

    anywhere.forEach(
        (phase, movements) -> {
          if (movements > 0) {
            routeShares(groups, end, phase)
                .forEach(
                    (route, share) ->
                        fleet.forEach(
                            aircraft ->
                                placed.add(
                                    new TrafficGroup(
                                        end,
                                        phase,
                                        aircraft.aircraftClass(),
                                        movements * share * aircraft.movements(),
                                        aircraft.destroyedAreaM2(),
                                        route.isEmpty() ? null : route))));
          }
        });
    return placed;
  }

  /** The site's mean aircraft, as shares of each class and size. */
  static List<TrafficGroup> fleet(List<TrafficGroup> groups) {
    double all = sum(groups, group -> true);
    Map<List<Object>, TrafficGroup> fleet = new LinkedHashMap<>();
    for (TrafficGroup group : groups) {
      Double areaM2 = group.destroyedAreaM2();
      fleet.merge(
          Arrays.asList(
              group.aircraftClass(),
              areaM2 == null,
              areaM2 == null ? null : Excursions.sizeOf(areaM2)),
          group.on(null, 1 / all),
          TrafficGroup::plus);
    }
    return all > 0
        ? List.copyOf(fleet.values())
        : List.of(new TrafficGroup(null, Phase.LANDING, null, 1, null));
  }

  /** How a flow's movements have named routes. The empty name is none. */
  private static Map<String, Double> routeShares(
      List<TrafficGroup> groups, @Nullable String end, Phase phase) {
    List<TrafficGroup> flow =
        groups.stream()
            .filter(group -> group.phase() == phase && end != null && end.equals(group.end()))
            .toList();
    double all = sum(flow, group -> true);
    Map<String, Double> shares = new TreeMap<>();
    flow.forEach(
        group ->
            shares.merge(
                requireNonNullElse(group.route(), ""), group.movements() / all, Double::sum));
    return shares.isEmpty() ? Map.of("", 1.0) : shares;
  }

  /** Unknown types as executive jets of 10 t, or as the site's worst class if that is worse. */
  static List<TrafficGroup> withWorstTypes(
      CrashRates siteRates, List<TrafficGroup> groups, @Nullable Double pinnedRate) {
    if (groups.stream().allMatch(group -> group.aircraftClass() != null)) {
      return groups;
    }
    CrashRates rates = pinnedRate == null ? siteRates : siteRates.withNonLightAt(pinnedRate);
    AircraftClass worst = AircraftClass.EXECUTIVE_JET;
    double worstM2 = UNKNOWN_TYPE_M2;
    double all = sum(groups, group -> true);
    for (AircraftClass candidate : AircraftClass.values()) {
      List<TrafficGroup> ofClass =
          groups.stream()
              .filter(group -> group.aircraftClass() == candidate && !group.isLight())
              .toList();
      double movements = sum(ofClass, group -> true);
      double areaM2 = 0;
      for (TrafficGroup group : ofClass) {
        areaM2 +=
            group.movements()
                / movements
                * requireNonNullElse(
                    group.destroyedAreaM2(),
                    CrashRates.destroyedAreaM2(CrashRates.typicalMtowKg(candidate)));
      }
      if (movements >= LEAST_CLASS_SHARE * all
          && rates.perMovement(candidate) * areaM2 > rates.perMovement(worst) * worstM2) {
        worst = candidate;
        worstM2 = areaM2;
      }
    }
    List<TrafficGroup> typed = new ArrayList<>();
    for (TrafficGroup group : groups) {
      typed.add(
          group.aircraftClass() != null
              ? group
              : new TrafficGroup(
                  group.end(),
                  group.phase(),
                  worst,
                  group.movements(),
                  Math.max(worstM2, requireNonNullElse(group.destroyedAreaM2(), 0.0)),
                  group.route()));
    }
    return typed;
  }
}
