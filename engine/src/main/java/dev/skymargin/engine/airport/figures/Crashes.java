package dev.skymargin.engine.airport.figures;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.Airways;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.airport.Centreline;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.DestroyedAreas;
import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one window's traffic comes to: the crashes a year of each group, from which every kind of
 * risk follows.
 *
 * @param destroyedAreaM2 the airport's mean A, or 0 with light traffic alone
 * @param ownAreas whether each crash destroys its own area, or else that mean
 */
public record Crashes(
    Airways airways, CrashFrequencies frequencies, double destroyedAreaM2, boolean ownAreas) {
  /**
   * From an assessment, whose figures have the site's pins in them. Null when the risk is not
   * known.
   */
  public static @Nullable Crashes of(Airport airport, Snapshot snapshot) {
    Double total = snapshot.value("crash-frequency", null);
    double movements = snapshot.amount("movements", null);
    if (total == null || snapshot.value("annual-movements", null) == null) {
      return null;
    }
    List<TrafficGroup> groups = airport.airways().share(groups(snapshot, aircraft -> 1));
    Figure rate = snapshot.figure("crash-rate", null);
    CrashRates rates =
        rate != null && rate.getPinned()
            ? airport.crashRates().withNonLightAt(snapshot.amount("crash-rate", null))
            : airport.crashRates();
    Figure area = snapshot.figure("destroyed-area", null);
    double unscaled = new CrashFrequencies(groups, rates, 1).total();
    return movements == 0 && total > 0
        ? null
        : new Crashes(
            airport.airways(),
            new CrashFrequencies(groups, rates, unscaled == 0 ? 0 : total / unscaled),
            snapshot.amount("destroyed-area", null),
            airport.ownAreas() && (area == null || !area.getPinned()));
  }

  /**
   * The groups of a mix, each times a factor. They are on their runway ends, and on a route only
   * where they named it.
   */
  static List<TrafficGroup> groups(Snapshot snapshot, ToDoubleFunction<String> factor) {
    return snapshot.mix().stream()
        .map(entry -> DoubtedMix.group(entry, factor.applyAsDouble(entry.getAircraft())))
        .toList();
  }

  /** It has a source for every path, and for the light traffic of every end, in a fixed order. */
  public RiskField field() {
    return field(airways::of);
  }

  /** One runway's traffic alone, flown straight, at a place from {@link Runway#locate}. */
  ToDoubleFunction<GeoPoint.Offset> straightOn(Runway runway) {
    RiskField field = new RiskField(sourcesOn(runway), destroyedAreaM2);
    Centreline line = airways.straight(runway.first().name(), Phase.LANDING).line();
    return place ->
        field.at(line.at(place.alongM() - runway.first().displacedM(), place.acrossM()));
  }

  List<RiskField.Source> sourcesOn(Runway runway) {
    return field(group -> airways.of(group.along(null, 1))).sources().stream()
        .filter(
            source ->
                source.path().route() == null
                    && runway.ends().stream()
                        .anyMatch(end -> end.name().equals(source.path().flow().end())))
        .toList();
  }

  private RiskField field(Function<TrafficGroup, FlightPath> pathOf) {
    Map<FlightPath, DestroyedAreas> areas = ownAreas ? frequencies.areasBy(pathOf) : Map.of();
    Map<FlightPath, double[]> sums = new HashMap<>();
    frequencies
        .parts()
        .forEach(
            part ->
                sums.computeIfAbsent(pathOf.apply(part.group()), path -> new double[2])[
                        part.group().isLight() ? 1 : 0] +=
                    part.crashesPerYear());
    List<RiskField.Source> sources = new ArrayList<>();
    for (FlightPath path : airways.all()) {
      double[] sum = sums.getOrDefault(path, new double[2]);
      sources.add(new RiskField.Source(path, false, sum[0], areas.get(path)));
      if (path.route() == null && path.flow().phase() == Phase.TAKEOFF) {
        sources.add(new RiskField.Source(path, true, sum[1]));
      }
    }
    return new RiskField(sources, destroyedAreaM2);
  }

  /** All that a figure of the whole field rests on. */
  List<Double> inputs() {
    return inputs(field().sources());
  }

  List<Double> inputs(List<RiskField.Source> sources) {
    return Stream.concat(
            sources.stream().map(RiskField.Source::crashesPerYear),
            ownAreas ? sources.stream().map(Crashes::meanM2) : Stream.of(destroyedAreaM2))
        .toList();
  }

  private static double meanM2(RiskField.Source source) {
    DestroyedAreas areas = source.areas();
    return areas == null ? 0 : areas.meanM2();
  }
}
