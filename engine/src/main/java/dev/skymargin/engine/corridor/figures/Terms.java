package dev.skymargin.engine.corridor.figures;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.models.aircraft.AircraftSize;
import org.jspecify.annotations.Nullable;

/** The terms that a slip can lower. They start as they were given, and a doubt worsens one. */
final class Terms {
  /** Py(0) of two aircraft on one route, as RVSM's studies took it. */
  static final double SAME_ROUTE_OVERLAP = 0.058;

  double spacingNm;
  double rnpNm;
  double proximityNm;
  double sameRouteOverlap = SAME_ROUTE_OVERLAP;

  // Both are null with no flight.
  @Nullable AircraftSize meanSize;
  @Nullable Double meanKt;

  /** Null with no same-direction pair. */
  @Nullable Double relativeKt;

  Terms(Corridor corridor, Sample sample) {
    spacingNm = corridor.spacingNm();
    rnpNm = corridor.rnpNm();
    proximityNm = corridor.proximity().distanceNm();
    meanSize = sample.meanSize(corridor.types());
    meanKt = sample.meanKt();
    relativeKt = sample.relativeKt();
  }
}
