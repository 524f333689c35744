package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Flow;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.MixEntry;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** An airport can move traffic between runway ends, cut it, and fly it with other classes. */
public record AirportLevers(Airport airport) implements Levers {
  @Override
  public List<List<String>> flows() {
    return Stream.of(Phase.LANDING, Phase.TAKEOFF)
        .map(phase -> airport.ends().stream().map(end -> new Flow(end, phase).label()).toList())
        .toList();
  }

  @Override
  public List<String> runways() {
    return airport.runways().size() == 1
        ? List.of()
        : airport.runways().stream()
            .map(runway -> runway.first().name() + "/" + runway.second().name())
            .toList();
  }

  @Override
  public Assessment closed(Assessment present, List<String> runways) {
    return new Closure(airport, runways).of(present);
  }

  /** By the figure, which the site may have pinned. */
  @Override
  public double perYear(Snapshot snapshot, Timing.Window window) {
    return requireNonNullElse(
        Sheet.ratio(snapshot.amount("annual-movements", null), Draft.count(snapshot.mix())),
        Levers.super.perYear(snapshot, window));
  }

  /**
   * The class that crashes least often, and the one that destroys least a movement. Freighters
   * stand in for freighters only, and light aircraft neither for nor in place of any other.
   */
  @Override
  public List<String> replacements(String aircraft, List<MixEntry> mix) {
    AircraftClass present = AircraftClass.labelled(aircraft).orElse(null);
    if (present == null || present == AircraftClass.LIGHT) {
      return List.of();
    }
    List<AircraftClass> alike =
        Stream.of(AircraftClass.values())
            .filter(
                other ->
                    other.isModelled()
                        && other != AircraftClass.LIGHT
                        && isCargo(other) == isCargo(present))
            .toList();
    ToDoubleFunction<AircraftClass> rate = airport.crashRates()::perMovement;
    return Stream.of(rate, other -> rate.applyAsDouble(other) * meanAreaM2(other, mix))
        .map(harm -> Collections.min(alike, Comparator.comparingDouble(harm)))
        .filter(best -> best != present)
        .map(AircraftClass::label)
        .distinct()
        .toList();
  }

  /** An unknown type counts as the known ones do, wherever those fly. */
  @Override
  public List<MixEntry> spelledOut(List<MixEntry> mix) {
    List<MixEntry> known =
        mix.stream()
            .filter(
                group ->
                    !isUnknown(group) && !group.getAircraft().equals(AircraftClass.LIGHT.label()))
            .toList();
    double all = Draft.count(known);
    return mix.stream()
        .flatMap(
            group ->
                !isUnknown(group) || all == 0
                    ? Stream.of(group)
                    : known.stream()
                        .map(
                            like ->
                                new MixEntry(
                                    group.getWindow(),
                                    group.getFlow(),
                                    like.getAircraft(),
                                    group.getCount() * like.getCount() / all,
                                    group.getDestroyedAreaM2() != null
                                        ? group.getDestroyedAreaM2()
                                        : like.getDestroyedAreaM2(),
                                    group.getRoute())))
        .toList();
  }

  private static boolean isUnknown(MixEntry group) {
    return group.getAircraft().equals(AirportFigures.UNKNOWN);
  }

  private static boolean isCargo(AircraftClass aircraftClass) {
    return aircraftClass.label().endsWith("-cargo");
  }

  private static double meanAreaM2(AircraftClass aircraftClass, List<MixEntry> mix) {
    return requireNonNullElse(
        Draft.meanAreaM2(mix, aircraftClass.label()),
        CrashRates.destroyedAreaM2(CrashRates.typicalMtowKg(aircraftClass)));
  }
}
