package dev.skymargin.streams.corridor;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.schemas.MixEntry;
import dev.skymargin.streams.monitor.Findings;
import dev.skymargin.streams.monitor.Sheet;
import dev.skymargin.streams.monitor.Snapshot;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one window's flights come to, before any model.
 *
 * @param pairs by their group in {@link CorridorTotals}
 * @param relativeKt null with no same-direction pair
 * @param monitored the flights of the longest window, without the site's prior ones
 * @param deviations the same for gross deviations
 * @param offsetsNm by their subject; empty where nothing is tracked
 */
record Sample(
    double flights,
    List<Fleet> fleets,
    double unknownDirections,
    Map<String, Double> pairs,
    @Nullable Double meanKt,
    @Nullable Double relativeKt,
    double monitored,
    double deviations,
    Map<String, Optional<Double>> offsetsNm) {
  private static final List<String> OFFSETS = List.of("p50", "p95");

  /** The passings of one type on one route. An unknown type is empty. */
  record Fleet(String route, String type, double passings) {}

  /** {@code longest} gives every window its record of gross errors. */
  static Sample of(
      Corridor corridor, CorridorTotals totals, CorridorTotals longest, Findings findings) {
    boolean withOffsets =
        longest.offsetNm(0.5) != null || findings.hasLimitOn(CorridorFigures.OFFSET);
    Map<String, Double> pairs = new HashMap<>();
    Stream.of(CorridorTotals.SAME, CorridorTotals.OPPOSITE)
        .flatMap(way -> Stream.of(way, CorridorTotals.VERTICAL + way))
        .forEach(group -> pairs.put(group, (double) totals.count(group)));
    return new Sample(
        (double) totals.count(CorridorTotals.PASSINGS),
        totals.fleets().stream()
            .map(
                fleet ->
                    new Fleet(
                        corridor.routes().get(fleet.route()).name(),
                        fleet.type(),
                        (double) fleet.passings()))
            .toList(),
        (double) totals.unknownDirections(),
        pairs,
        totals.meanKt(CorridorTotals.PASSINGS),
        Stream.of(
                totals.meanKt(CorridorTotals.SAME), totals.meanKt(CorridorTotals.SAME_WITHIN_HOUR))
            .filter(Objects::nonNull)
            .max(Double::compare)
            .orElse(null),
        requireNonNullElse(
            findings.site().fixed().of("flights", null),
            (double) longest.count(CorridorTotals.PASSINGS)),
        (double) longest.count(CorridorTotals.GROSS_DEVIATIONS),
        offsets(withOffsets, subject -> totals.offsetNm(subject.equals("p50") ? 0.5 : 0.95)));
  }

  /**
   * With more flights, pairs grow as their square. The record of deviations stays as it is, as
   * nothing is known of its future.
   */
  static Sample grown(
      Corridor corridor, Snapshot window, Snapshot longest, ToDoubleFunction<String> factor) {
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
    for (String way : List.of(CorridorTotals.SAME, CorridorTotals.OPPOSITE)) {
      pairs.put(way, growth * growth * window.amount("proximate-pairs", way));
      pairs.put(
          CorridorTotals.VERTICAL + way, growth * growth * window.amount("vertical-pairs", way));
    }
    return new Sample(
        flights,
        fleets,
        flights * window.amount("unknown-direction-share", null),
        pairs,
        window.value("mean-speed", null),
        window.value("relative-speed", null),
        longest.amount("flights", null),
        StrictMath.max(
            0,
            longest.amount("gross-deviations", null)
                - (double) corridor.monitoring().priorDeviations()),
        offsets(
            window.figure(CorridorFigures.OFFSET, "p50") != null,
            subject -> window.value(CorridorFigures.OFFSET, subject)));
  }

  private static Map<String, Optional<Double>> offsets(
      boolean given, Function<String, @Nullable Double> value) {
    Map<String, Optional<Double>> offsets = new LinkedHashMap<>();
    OFFSETS.stream()
        .filter(subject -> given)
        .forEach(subject -> offsets.put(subject, Optional.ofNullable(value.apply(subject))));
    return offsets;
  }
}
