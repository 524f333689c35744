package dev.skymargin.engine.corridor.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.schemas.MixEntry;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        busts.times(hoursPinned ? 1 : growth));
  }

  public double flightsOn(String route) {
    return Sheet.total(
        fleets.stream().filter(fleet -> fleet.route().equals(route)).map(Fleet::passings).toList());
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
