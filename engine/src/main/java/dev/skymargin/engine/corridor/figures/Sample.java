package dev.skymargin.engine.corridor.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.deviations.LevelBusts;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.MixEntry;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one window's flights come to, before any model.
 *
 * @param pairs by {@link #SAME} and {@link #OPPOSITE}, with or without {@link #VERTICAL}
 * @param relativeKt null with no same-direction pair
 * @param monitored the flights of the longest window, without the site's prior ones
 * @param deviations the same for gross deviations
 * @param offsetsNm by their subject; empty where nothing is tracked
 * @param trackedOverlap Py(0) as the tracked passings show it; null with too few
 */
public record Sample(
    double flights,
    List<Fleet> fleets,
    double unknownDirections,
    Map<String, Double> pairs,
    @Nullable Double meanKt,
    @Nullable Double relativeKt,
    double monitored,
    double deviations,
    Map<String, Optional<Double>> offsetsNm,
    @Nullable Double trackedOverlap,
    LevelBusts busts) {
  public static final String SAME = "same";
  public static final String OPPOSITE = "opposite";

  /** Before either: the pairs on one route, 1,000 ft apart. */
  public static final String VERTICAL = "vertical ";

  private static final List<String> OFFSETS = List.of("p50", "p95");

  /** The passings of one type on one route. An unknown type is empty. */
  public record Fleet(String route, String type, double passings) {}

  /**
   * With more flights, pairs grow as their square. They add nothing to the record of lateral
   * deviations, as nothing is known of its future, but fewer flights are less evidence. Height
   * deviations keep their rate for each flight hour.
   *
   * @param hoursPinned whether the flight hours stay as they are, and so the height deviations too
   */
  public static Sample grown(
      Corridor corridor,
      Snapshot window,
      Snapshot longest,
      LevelBusts busts,
      boolean hoursPinned,
      ToDoubleFunction<String> factor) {
    List<Fleet> fleets =
        window.mix().stream()
            .map(
                entry ->
                    new Fleet(
                        requireNonNull(entry.getFlow()),
                        entry.getAircraft().equals("unknown") ? "" : entry.getAircraft(),
                        entry.getCount() * factor.applyAsDouble(entry.getAircraft())))
            .toList();
    double flights = Sheet.total(fleets.stream().map(Fleet::passings).toList());
    double growth =
        requireNonNullElse(
            Sheet.ratio(
                flights, Sheet.total(window.mix().stream().map(MixEntry::getCount).toList())),
            1.0);
    Map<String, Double> pairs = new HashMap<>();
    for (String way : List.of(SAME, OPPOSITE)) {
      pairs.put(way, growth * growth * window.amount("proximate-pairs", way));
      pairs.put(VERTICAL + way, growth * growth * window.amount("vertical-pairs", way));
    }
    return new Sample(
        flights,
        fleets,
        flights * window.amount("unknown-direction-share", null),
        pairs,
        window.value("mean-speed", null),
        window.value("relative-speed", null),
        StrictMath.min(1, growth) * longest.amount("flights", null),
        StrictMath.max(
            0,
            longest.amount("gross-deviations", null)
                - (double) corridor.monitoring().priorDeviations()),
        offsets(
            window.figure(CorridorFigures.OFFSET, "p50") != null,
            subject -> window.value(CorridorFigures.OFFSET, subject)),
        window.value(CorridorFigures.TRACKED_OVERLAP, null),
        busts.times(hoursPinned ? 1 : growth));
  }

  /** Each flight flies its route from the first fix to the last. */
  double flownNm(Corridor corridor) {
    double flownNm = 0;
    for (Fleet fleet : fleets) {
      for (Route route : corridor.routes()) {
        flownNm += route.name().equals(fleet.route()) ? fleet.passings() * route.lengthNm() : 0;
      }
    }
    return flownNm;
  }

  public double flightsOn(String route) {
    return Sheet.total(
        fleets.stream().filter(fleet -> fleet.route().equals(route)).map(Fleet::passings).toList());
  }

  /** Null with no flight. */
  @Nullable AircraftSize meanSize(AircraftTypes types) {
    return flights == 0 ? null : meanSize(fleets, types);
  }

  /** An unknown type takes the mean of the known, and so leaves it as it is. */
  public static AircraftSize meanSize(List<Fleet> fleets, AircraftTypes types) {
    double lengthFt = 0;
    double spanFt = 0;
    double heightFt = 0;
    double known = 0;
    for (Map.Entry<String, Double> type : passingsByType(fleets).entrySet()) {
      AircraftSize size = types.get(type.getKey()).size();
      if (size != null) {
        lengthFt += size.lengthFt() * type.getValue();
        spanFt += size.spanFt() * type.getValue();
        heightFt += size.heightFt() * type.getValue();
        known += type.getValue();
      }
    }
    return known > 0
        ? new AircraftSize(lengthFt / known, spanFt / known, heightFt / known)
        : requireNonNull(Corridor.STAND_IN.size());
  }

  static SortedMap<String, Double> passingsByType(List<Fleet> fleets) {
    SortedMap<String, Double> passings = new TreeMap<>();
    fleets.forEach(fleet -> passings.merge(fleet.type(), fleet.passings(), Double::sum));
    return passings;
  }

  /** Other flights, with the same speeds and the same record of deviations. */
  Sample with(List<Fleet> otherFleets, double besideFactor, double aboveFactor) {
    Map<String, Double> more = new HashMap<>();
    addPairs("", besideFactor, more);
    addPairs(VERTICAL, aboveFactor, more);
    return new Sample(
        Sheet.total(otherFleets.stream().map(Fleet::passings).toList()),
        otherFleets,
        unknownDirections,
        more,
        meanKt,
        relativeKt,
        monitored,
        deviations,
        offsetsNm,
        trackedOverlap,
        busts);
  }

  /**
   * That no pair was seen does not show that the missing flights made none, so they grow from one.
   */
  private void addPairs(String group, double factor, Map<String, Double> more) {
    double same = pairs.getOrDefault(group + SAME, 0.0);
    double opposite = pairs.getOrDefault(group + OPPOSITE, 0.0);
    more.put(group + SAME, same * factor);
    more.put(group + OPPOSITE, same + opposite == 0 ? factor - 1 : opposite * factor);
  }

  /** The same flights, with more gross deviations and other level busts. */
  Sample with(double moreDeviations, LevelBusts otherBusts) {
    return new Sample(
        flights,
        fleets,
        unknownDirections,
        pairs,
        meanKt,
        relativeKt,
        monitored,
        deviations + moreDeviations,
        offsetsNm,
        trackedOverlap,
        otherBusts);
  }

  public static Map<String, Optional<Double>> offsets(
      boolean given, Function<String, @Nullable Double> value) {
    Map<String, Optional<Double>> offsets = new LinkedHashMap<>();
    OFFSETS.stream()
        .filter(subject -> given)
        .forEach(subject -> offsets.put(subject, Optional.ofNullable(value.apply(subject))));
    return offsets;
  }
}
