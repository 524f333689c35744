package dev.skymargin.engine.corridor.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.CorridorDoubts;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity.Suspicion;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * What keeps a corridor's count of flights and lowers its risk. Each slip worsens one term on top
 * of those before it, so the last bound holds them all.
 */
public final class CorridorSlips {
  /** Those that only the records show. A projection carries them over. */
  private static final List<DoubtKind> IN_RECORDS =
      List.of(DeviationDoubts.NO_TIME, CorridorDoubts.OFF_LEVEL, DoubtKind.MIX_FALL);

  /** Those that the figures and the site show. A projection finds them again. */
  private static final List<DoubtKind> IN_FIGURES =
      List.of(
          DoubtKind.NO_TYPE,
          DoubtKind.AGAINST_TYPE,
          CorridorDoubts.SPACING,
          CorridorDoubts.OFFSETS,
          CorridorDoubts.PROXIMITY,
          CorridorDoubts.SAME_ROUTE_OVERLAP);

  /** Our figure for Py(0) under satellite navigation. */
  private static final double SATELLITE_OVERLAP = 0.2;

  /** Stands for flights whose types say nothing. */
  private static final AircraftSize WIDE_BODY =
      requireNonNull(AircraftTypes.BUILT_IN.get("B77W").size());

  /** A steady headwind takes less off a speed. Metres a second take half. */
  private static final double SLOWEST_SHARE = 0.8;

  /** No wind makes an aircraft this much faster than its type. */
  private static final double FASTEST_SHARE = 1.5;

  /** A spacing is published in whole miles. */
  private static final double SPACING_ROUNDING = 1.02;

  /** 80 NM for 10 minutes. */
  private static final double USUAL_PROXIMITY_KT = 480;

  private final CorridorBounds bounds;
  private final Corridor corridor;
  private final Sheet sheet;
  private final Sample seen;
  private final SortedMap<String, Double> passingsByType;
  private final Terms terms;
  private Sample whole;

  /** {@code seen} has a flight, and {@code whole} is it with all that is missing. */
  CorridorSlips(CorridorBounds bounds, Sheet sheet, Sample seen, Sample whole) {
    this.bounds = bounds;
    this.sheet = sheet;
    this.seen = seen;
    this.whole = whole;
    corridor = bounds.corridor();
    passingsByType = Sample.passingsByType(seen.fleets());
    terms = new Terms(corridor, whole);
  }

  static boolean isOne(Doubt doubt) {
    return IN_RECORDS.stream().anyMatch(kind -> kind.isOf(doubt));
  }

  public static boolean isFoundAgain(Doubt doubt) {
    return IN_FIGURES.stream().anyMatch(kind -> kind.isOf(doubt));
  }

  /** {@code sized} are the doubts of the records that have a size. */
  void raiseBounds(List<Doubt> sized) {
    doubtUnknownTypes();
    doubtSpeeds();
    sized.stream().filter(CorridorSlips::isOne).forEach(this::take);
    doubtSpacing();
    doubtRnp();
    doubtProximity();
    doubtSameRouteOverlap();
  }

  private void take(Doubt doubt) {
    double amount = requireNonNull(doubt.getAmount());
    if (DeviationDoubts.NO_TIME.isOf(doubt)) {
      double longestNm =
          corridor.routes().stream().mapToDouble(Route::lengthNm).max().orElseThrow();
      whole = whole.with(0, whole.busts().plus(amount * 3600 * longestNm / meanKt(), 0));
    } else if (CorridorDoubts.OFF_LEVEL.isOf(doubt)) {
      double factor = StrictMath.pow(seen.flights() / (seen.flights() - amount), 2);
      whole = whole.with(whole.fleets(), factor, factor);
    } else {
      AircraftSize mean = requireNonNull(terms.meanSize);
      double factor = StrictMath.sqrt(1 + amount / seen.flights());
      terms.meanSize =
          new AircraftSize(
              factor * mean.lengthFt(), factor * mean.spanFt(), factor * mean.heightFt());
    }
    sheet.raiseBounds(List.of(doubt), bounds.supposing(whole, terms));
  }

  private void doubtUnknownTypes() {
    double unknown =
        Sheet.total(
            passingsByType.entrySet().stream()
                .filter(type -> corridor.types().get(type.getKey()).size() == null)
                .map(Map.Entry::getValue)
                .toList());
    double share = unknown / seen.flights();
    if (unknown > 0 && !isSizePinned()) {
      Stream<AircraftSize> common =
          passingsByType.entrySet().stream()
              .filter(type -> type.getValue() >= 0.01 * seen.flights())
              .map(type -> corridor.types().get(type.getKey()).size())
              .filter(Objects::nonNull);
      AircraftSize largest =
          Stream.concat(common, Stream.of(share > 0.5 ? WIDE_BODY : requireNonNull(terms.meanSize)))
              .max(Comparator.comparingDouble(AircraftSize::spanFt))
              .orElseThrow();
      suppose(
          DoubtKind.NO_TYPE,
          unknown,
          new Suspicion(
              "unknown-types",
              "no type is known for "
                  + Sentences.about(unknown, "flight")
                  + ", which may be larger than the rest. Load the types, or give their sizes under"
                  + " aircraft"),
          () -> enlarge(share, largest));
    }
  }

  /** Either the speeds or the types may be wrong, and the bound takes the one that adds risk. */
  private void doubtSpeeds() {
    double sumKt = 0;
    for (Map.Entry<String, Double> type : passingsByType.entrySet()) {
      sumKt +=
          type.getValue()
              * requireNonNullElse(
                  corridor.types().get(type.getKey()).cruiseKt(),
                  requireNonNull(Corridor.STAND_IN.cruiseKt()));
    }
    double cruiseKt = sumKt / seen.flights();
    double meanKt = meanKt();
    String found =
        "the flights' mean speed is "
            + Decimals.rough(meanKt)
            + " kt, and their types cruise at "
            + Decimals.rough(cruiseKt);
    if (meanKt < SLOWEST_SHARE * cruiseKt && sheet.pin("mean-speed", null) == null) {
      suppose(
          DoubtKind.AGAINST_TYPE,
          seen.flights(),
          new Suspicion("slow-flights", found + ". Check that the speeds are in knots"),
          () -> {
            terms.meanKt = cruiseKt;
            terms.relativeKt =
                terms.relativeKt == null ? null : terms.relativeKt * cruiseKt / meanKt;
          });
    } else if (meanKt > FASTEST_SHARE * cruiseKt && !isSizePinned()) {
      suppose(
          DoubtKind.AGAINST_TYPE,
          seen.flights(),
          new Suspicion(
              "fast-flights", found + ". Check the types, and that the speeds are in knots"),
          () -> enlarge(1, WIDE_BODY));
    }
  }

  private void doubtSpacing() {
    if (corridor.spacingNm() > SPACING_ROUNDING * corridor.acrossNm()) {
      suppose(
          CorridorDoubts.SPACING,
          seen.flights(),
          new Suspicion(
              "spacingNm",
              "the spacing is "
                  + Decimals.rough(corridor.spacingNm())
                  + " NM, but the fixes put the routes closer together. Check spacingNm, and the"
                  + " fixes' lat and lon"),
          () -> terms.spacingNm = corridor.acrossNm());
    }
  }

  private void doubtRnp() {
    double offsetNm = seen.offsetsNm().getOrDefault("p95", Optional.empty()).orElse(0.0);
    if (offsetNm > corridor.rnpNm()) {
      suppose(
          CorridorDoubts.OFFSETS,
          seen.flights(),
          new Suspicion(
              "offsets",
              "95% of the tracked flights keep within "
                  + Decimals.rough(offsetNm)
                  + " NM of their gate, and rnp is "
                  + Decimals.shortest(corridor.rnpNm())
                  + ". Raise rnp, or check the gates' lat and lon"),
          // The model needs routes that are further apart than the RNP.
          () -> terms.rnpNm = StrictMath.min(offsetNm, terms.spacingNm));
    }
  }

  /** Pairs are counted by time, so Sx must be the distance that is flown in that time. */
  private void doubtProximity() {
    double hours = (double) corridor.proximity().withinMs() / Timing.HOUR_MS;
    double flownNm = meanKt() * hours;
    double mostNm =
        StrictMath.min(
            flownNm / SLOWEST_SHARE,
            StrictMath.max(flownNm, StrictMath.ceil(USUAL_PROXIMITY_KT * hours)));
    if (terms.proximityNm > mostNm) {
      suppose(
          CorridorDoubts.PROXIMITY,
          seen.flights(),
          new Suspicion(
              "proximity",
              "proximityNm is "
                  + Decimals.shortest(terms.proximityNm)
                  + ", but the flights cover "
                  + Decimals.rough(flownNm)
                  + " NM in proximityMinutes. Make the two agree"),
          () -> terms.proximityNm = flownNm);
    }
  }

  private void doubtSameRouteOverlap() {
    Double tracked = seen.trackedOverlap();
    double overlap = requireNonNullElse(tracked, SATELLITE_OVERLAP);
    if (overlap > Terms.SAME_ROUTE_OVERLAP
        && sheet.pin("lateral-overlap", "0") == null
        && hasVerticalOccupancy()) {
      suppose(
          CorridorDoubts.SAME_ROUTE_OVERLAP,
          seen.flights(),
          new Suspicion(
              "lateral-overlap/0",
              "lateral-overlap/0 is taken as "
                  + Decimals.shortest(Terms.SAME_ROUTE_OVERLAP)
                  + (tracked == null
                      ? ", and satellite navigation may make it "
                      : ", and the tracks show up to ")
                  + Decimals.rough(overlap)
                  + ". Pin your region's value under fixed"),
          () -> terms.sameRouteOverlap = overlap);
    }
  }

  private void suppose(DoubtKind kind, double flights, Suspicion suspicion, Runnable worsen) {
    if (!bounds.findings().isConfirmed(suspicion.key())) {
      Doubt doubt =
          kind.doubt(
              sheet.window(),
              null,
              bounds.asOfMs() - bounds.coveredMs(),
              bounds.asOfMs(),
              flights,
              suspicion);
      bounds.findings().doubt(doubt);
      worsen.run();
      sheet.raiseBounds(List.of(doubt), bounds.supposing(whole, terms));
    }
  }

  /** Gives a share of the flights another size, where that is larger. */
  private void enlarge(double share, AircraftSize other) {
    AircraftSize mean = requireNonNull(terms.meanSize);
    terms.meanSize =
        new AircraftSize(
            mean.lengthFt() + share * StrictMath.max(0, other.lengthFt() - mean.lengthFt()),
            mean.spanFt() + share * StrictMath.max(0, other.spanFt() - mean.spanFt()),
            mean.heightFt() + share * StrictMath.max(0, other.heightFt() - mean.heightFt()));
  }

  private double meanKt() {
    Double pin = sheet.pin("mean-speed", null);
    return pin != null ? pin : requireNonNull(terms.meanKt);
  }

  private boolean isSizePinned() {
    return Stream.of("mean-length", "mean-span", "mean-height")
        .allMatch(name -> sheet.pin(name, null) != null);
  }

  private boolean hasVerticalOccupancy() {
    return Stream.of(Sample.SAME, Sample.OPPOSITE)
        .anyMatch(
            way ->
                whole.pairs().getOrDefault(Sample.VERTICAL + way, 0.0) > 0
                    || sheet.pin("vertical-pairs", way) != null
                    || sheet.pin("vertical-occupancy", way) != null);
  }
}
