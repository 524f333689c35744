package dev.skymargin.streams.corridor;

import static dev.skymargin.streams.corridor.CorridorTotals.OPPOSITE;
import static dev.skymargin.streams.corridor.CorridorTotals.SAME;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.corridor.LateralErrors;
import dev.skymargin.models.corridor.ReichModel;
import dev.skymargin.streams.monitor.Sheet;
import dev.skymargin.streams.site.FigureCatalog;
import dev.skymargin.streams.site.FigureCatalog.Pin;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** From one window's totals to the terms of the Reich model, in the order of the sum. */
final class CorridorFigures {
  static final String OFFSET = "lateral-offset";

  private static final double RELATIVE_KT_WITHOUT_PAIRS = 20;
  private static final double VERTICAL_KT = 1.5;

  private final Corridor corridor;
  private final CorridorTotals totals;
  private final Sheet sheet;
  private final long passings;
  private final SortedMap<String, Long> passingsByType = new TreeMap<>();

  CorridorFigures(Corridor corridor, CorridorTotals totals, Sheet sheet) {
    this.corridor = corridor;
    this.totals = totals;
    this.sheet = sheet;
    passings = totals.count(CorridorTotals.PASSINGS);
  }

  static FigureCatalog catalog() {
    List<String> directions = List.of(SAME, OPPOSITE);
    return new FigureCatalog()
        .add("coverage", null, Pin.NEVER)
        .add("flights", null, Pin.POSITIVE)
        .add("unknown-type-share", null, Pin.NEVER)
        .add("unknown-direction-share", null, Pin.NEVER)
        .add(OFFSET, "NM", Pin.NEVER, List.of("p50", "p95"))
        .add("rnp", "NM", Pin.NEVER)
        .add("proximate-pairs", null, Pin.AMOUNT, directions)
        .add("occupancy", null, Pin.AMOUNT, directions)
        .add("mean-length", "ft", Pin.POSITIVE)
        .add("mean-span", "ft", Pin.POSITIVE)
        .add("mean-height", "ft", Pin.POSITIVE)
        .add("mean-speed", "kt", Pin.POSITIVE)
        .add("relative-speed", "kt", Pin.AMOUNT)
        .add("spacing", "NM", Pin.NEVER)
        .add("shortest-leg", "NM", Pin.NEVER)
        .add("proximity", "NM", Pin.NEVER)
        .add("cross-track-speed", "kt", Pin.AMOUNT)
        .add("vertical-speed", "kt", Pin.AMOUNT)
        .add("monitored-flights", null, Pin.POSITIVE)
        .add("gross-deviations", null, Pin.AMOUNT)
        .add("gross-error-share", null, Pin.SHARE)
        .add("lateral-overlap", null, Pin.SHARE)
        .add("vertical-overlap", null, Pin.SHARE)
        .add("lateral-risk", "1/flight hour", Pin.AMOUNT)
        .limitByDefault("lateral-risk", 5e-9);
  }

  /** {@code longest} gives every window its record of gross errors. */
  void write(CorridorTotals longest, boolean withOffsets) {
    double flights = sheet.knownTerm("flights", null, (double) passings);
    writeMix();
    if (withOffsets) {
      sheet.put(OFFSET, "p50", totals.offsetNm(0.5));
      sheet.put(OFFSET, "p95", totals.offsetNm(0.95));
      sheet.put("rnp", null, corridor.rnpNm());
    }
    Double sameOccupancy = occupancy(SAME, flights);
    Double oppositeOccupancy = occupancy(OPPOSITE, flights);
    Double lengthFt = sheet.term("mean-length", null, meanFt(AircraftSize::lengthFt));
    Double spanFt = sheet.term("mean-span", null, meanFt(AircraftSize::spanFt));
    Double heightFt = sheet.term("mean-height", null, meanFt(AircraftSize::heightFt));
    ReichModel.Speeds speeds = speeds();
    Double grossShare = grossErrorShare(longest);
    Double lateral =
        sheet.term(
            "lateral-overlap",
            null,
            grossShare == null || spanFt == null
                ? null
                : new LateralErrors(corridor.rnpNm(), grossShare)
                    .lateralOverlap(corridor.spacingNm(), spanFt));
    Double vertical =
        sheet.term(
            "vertical-overlap",
            null,
            heightFt == null ? null : corridor.verticalOverlap().of(passingsByType, heightFt));
    if (passings == 0) {
      sheet.result(
          "lateral-risk", null, null, Map.of(), "no flight has passed a gate in this window");
      return;
    }
    // With a passing, every term has a value.
    ReichModel model =
        new ReichModel(
            requireNonNull(lateral),
            requireNonNull(vertical),
            new AircraftSize(
                requireNonNull(lengthFt), requireNonNull(spanFt), requireNonNull(heightFt)),
            requireNonNull(speeds),
            corridor.proximity().distanceNm());
    double same = model.sameDirectionRisk(requireNonNull(sameOccupancy));
    double opposite = model.oppositeDirectionRisk(requireNonNull(oppositeOccupancy));
    sheet.result(
        "lateral-risk",
        null,
        same + opposite,
        new TreeMap<>(Map.of(SAME, same, OPPOSITE, opposite)),
        null);
  }

  private void writeMix() {
    long unknown = 0;
    for (CorridorTotals.Fleet fleet : totals.fleets()) {
      passingsByType.merge(fleet.type(), fleet.passings(), Long::sum);
      unknown += corridor.types().get(fleet.type()).size() == null ? fleet.passings() : 0;
      sheet.mix(
          corridor.routes().get(fleet.route()).name(),
          fleet.type().isEmpty() ? "unknown" : fleet.type(),
          (double) fleet.passings(),
          null);
    }
    sheet.put("unknown-type-share", null, Sheet.ratio((double) unknown, (double) passings));
    sheet.put(
        "unknown-direction-share",
        null,
        Sheet.ratio((double) totals.unknownDirections(), (double) passings));
  }

  private @Nullable Double occupancy(String direction, double flights) {
    double pairs = sheet.knownTerm("proximate-pairs", direction, (double) totals.count(direction));
    return sheet.term(
        "occupancy", direction, flights == 0 ? null : ReichModel.occupancy(pairs, flights));
  }

  /** An unknown type takes the mean of the known, and so leaves it as it is. */
  private @Nullable Double meanFt(ToDoubleFunction<AircraftSize> dimension) {
    double sumFt = 0;
    long known = 0;
    for (Map.Entry<String, Long> type : passingsByType.entrySet()) {
      AircraftSize size = corridor.types().get(type.getKey()).size();
      if (size != null) {
        sumFt += dimension.applyAsDouble(size) * type.getValue();
        known += type.getValue();
      }
    }
    if (passings == 0) {
      return null;
    }
    return known > 0
        ? sumFt / known
        : dimension.applyAsDouble(requireNonNull(PassingRules.STAND_IN.size()));
  }

  private ReichModel.@Nullable Speeds speeds() {
    Double meanKt = sheet.term("mean-speed", null, totals.meanKt(CorridorTotals.PASSINGS));
    double relativeKt =
        sheet.knownTerm(
            "relative-speed",
            null,
            Stream.of(totals.meanKt(SAME), totals.meanKt(CorridorTotals.SAME_WITHIN_HOUR))
                .filter(Objects::nonNull)
                .max(Double::compare)
                .orElse(RELATIVE_KT_WITHOUT_PAIRS));
    sheet.put("spacing", null, corridor.spacingNm());
    sheet.put("shortest-leg", null, corridor.shortestLegNm());
    sheet.put("proximity", null, corridor.proximity().distanceNm());
    Double crossTrackKt =
        sheet.term(
            "cross-track-speed",
            null,
            meanKt == null
                ? null
                : ReichModel.crossTrackSpeedKt(
                    meanKt, corridor.spacingNm(), corridor.shortestLegNm()));
    double verticalKt = sheet.knownTerm("vertical-speed", null, VERTICAL_KT);
    return meanKt == null || crossTrackKt == null
        ? null
        : new ReichModel.Speeds(meanKt, relativeKt, crossTrackKt, verticalKt);
  }

  private @Nullable Double grossErrorShare(CorridorTotals longest) {
    Corridor.Monitoring prior = corridor.monitoring();
    double seen =
        requireNonNullElse(
            sheet.pin("flights", null), (double) longest.count(CorridorTotals.PASSINGS));
    double flights = sheet.knownTerm("monitored-flights", null, seen + prior.priorFlights());
    double deviations =
        sheet.knownTerm(
            "gross-deviations",
            null,
            (double) (longest.count(CorridorTotals.GROSS_DEVIATIONS) + prior.priorDeviations()));
    return sheet.term(
        "gross-error-share",
        null,
        flights == 0 ? null : LateralErrors.grossErrorShare(deviations, flights));
  }
}
