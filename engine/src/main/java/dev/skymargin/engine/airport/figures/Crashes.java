package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.Airways;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one window's traffic comes to: the crashes a year of each group, from which every kind of
 * risk follows.
 *
 * @param destroyedAreaM2 the airport's one value of A, or 0 with light traffic alone
 */
public record Crashes(Airways airways, CrashFrequencies frequencies, double destroyedAreaM2) {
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
    double unscaled = new CrashFrequencies(groups, rates, 1).total();
    return movements == 0 && total > 0
        ? null
        : new Crashes(
            airport.airways(),
            new CrashFrequencies(groups, rates, unscaled == 0 ? 0 : total / unscaled),
            snapshot.amount("destroyed-area", null));
  }

  /**
   * The groups of a mix, each times a factor. They are on their runway ends, and on a route only
   * where they named it.
   */
  static List<TrafficGroup> groups(Snapshot snapshot, ToDoubleFunction<String> factor) {
    return snapshot.mix().stream()
        .map(
            entry -> {
              String[] flow = requireNonNull(entry.getFlow()).split("/", 2);
              return new TrafficGroup(
                  flow[0],
                  Phase.valueOf(flow[1].toUpperCase(Locale.ROOT)),
                  AircraftClass.labelled(entry.getAircraft()).orElse(null),
                  entry.getCount() * factor.applyAsDouble(entry.getAircraft()),
                  entry.getDestroyedAreaM2(),
                  entry.getRoute());
            })
        .toList();
  }

  /** It has a source for every path, and for the light traffic of every end, in a fixed order. */
  public RiskField field() {
    Map<FlightPath, double[]> sums = new HashMap<>();
    frequencies
        .parts()
        .forEach(
            part ->
                sums.computeIfAbsent(airways.of(part.group()), path -> new double[2])[
                        part.group().isLight() ? 1 : 0] +=
                    part.crashesPerYear());
    List<RiskField.Source> sources = new ArrayList<>();
    for (FlightPath path : airways.all()) {
      double[] sum = sums.getOrDefault(path, new double[2]);
      sources.add(new RiskField.Source(path, false, sum[0]));
      if (path.route() == null && path.flow().phase() == Phase.TAKEOFF) {
        sources.add(new RiskField.Source(path, true, sum[1]));
      }
    }
    return new RiskField(sources, destroyedAreaM2);
  }

  /** All that a figure of the whole field rests on. */
  List<Double> inputs() {
    return Stream.concat(
            field().sources().stream().map(RiskField.Source::crashesPerYear),
            Stream.of(destroyedAreaM2))
        .toList();
  }
}
