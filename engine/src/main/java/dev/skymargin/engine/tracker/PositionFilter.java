package dev.skymargin.engine.tracker;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.geo.Units;
import org.jspecify.annotations.Nullable;

/** Lets through what can be true of one aircraft's positions, in time order. */
final class PositionFilter {
  /** A second receiver lags by less. */
  private static final long LAG_MS = 60_000;

  /** An airliner in a jet stream. */
  private static final double FASTEST_KT = 816;

  /** Receivers disagree on the time by a second or two, and on the place by hundreds of metres. */
  private static final double SLACK_M = 1200;

  /** For this long an aircraft keeps roughly the speed that it reports. */
  private static final long STEADY_MS = 30_000;

  private static final double STEEPEST_FT_PER_MS = 0.15;
  private static final double SLACK_FT = 400;

  /** No run of wild altitudes that is longer than this is held off. */
  private static final long SAFEST_LEAD = 30;

  /** Below this, an aircraft may truly stay where it was. */
  private static final double HOVER_KT = 30;

  /** Nothing drops from the one speed to the other between two positions. */
  private static final double FLYING_KT = 60;

  private static final double CREEPING_KT = 15;
  private static final double MOVE_M = 300;
  private static final long LONGEST_CREEP_MS = 60_000;

  private @Nullable Fix last;

  /** Where it last got anywhere. */
  private @Nullable Fix moved;

  private double paceKt;
  private double altitudeFt;
  private long altitudeMs;

  /** By how many the altitudes that agree with the last true one outnumber those that do not. */
  private long lead;

  PositionFilter() {}

  PositionFilter(Unpacker in) {
    last = Fix.unpackOptional(in);
    moved = Fix.unpackOptional(in);
    paceKt = in.real();
    altitudeFt = in.real();
    altitudeMs = in.whole();
    lead = in.whole();
  }

  void packInto(Packer out) {
    Fix.packOptional(last, out);
    Fix.packOptional(moved, out);
    out.real(paceKt).real(altitudeFt).whole(altitudeMs).whole(lead);
  }

  /** The last that passed. */
  @Nullable Fix last() {
    return last;
  }

  /** Whether this aircraft can have sent a position. One that crept in flight makes up for it. */
  boolean mayHaveSent(Fix fix) {
    return last == null
        || joins(last, fix)
        || (moved != null
            && last.timeMs() - moved.timeMs() <= LONGEST_CREEP_MS
            && fix.timeMs() > last.timeMs()
            && flewOn(moved, last, fix)
            && joins(moved, fix));
  }

  /** By its speed, which may be frozen on the ground, or by its altitude. */
  private static boolean flewOn(Fix from, Fix to, Fix next) {
    Double fromFt = from.anyAltitudeFt();
    Double toFt = to.anyAltitudeFt();
    return (!Boolean.TRUE.equals(next.onGround())
            && requireNonNullElse(to.speedKt(), 0.0) > FLYING_KT)
        || (fromFt != null && toFt != null && StrictMath.abs(toFt - fromFt) >= SLACK_FT / 4);
  }

  private static boolean joins(Fix before, Fix fix) {
    long sinceMs = fix.timeMs() - before.timeMs();
    Double fromKt = before.speedKt();
    Double toKt = fix.speedKt();
    double mostKt =
        fromKt == null || toKt == null || sinceMs > STEADY_MS
            ? FASTEST_KT
            : StrictMath.min(FASTEST_KT, 2 * StrictMath.max(fromKt, toKt) + 2 * FLYING_KT);
    return sinceMs >= -LAG_MS
        && fix.distanceM(before)
            <= SLACK_M + mostKt * Units.METRES_PER_NM * StrictMath.abs(sinceMs) / Timing.HOUR_MS;
  }

  /** Null for one that is late or stale. One whose altitude is wild passes without it. */
  @Nullable Fix pass(Fix fix) {
    if (last != null && (fix.timeMs() <= last.timeMs() || isStale(fix, last))) {
      return null;
    }
    paceKt = last == null ? 0 : fix.speedKtSince(last);
    last = hasTrueAltitude(fix) ? fix : fix.withoutAltitude();
    if (moved == null || last.distanceM(moved) >= MOVE_M) {
      moved = last;
    }
    return last;
  }

  /** A source that has lost an aircraft repeats its place, or lets it creep. */
  private boolean isStale(Fix fix, Fix before) {
    double saidKt = requireNonNullElse(fix.speedKt(), 0.0);
    if (fix.place().equals(before.place())) {
      return paceKt > HOVER_KT || saidKt > HOVER_KT;
    }
    return fix.timeMs() - before.timeMs() <= LONGEST_CREEP_MS
        && fix.speedKtSince(before) < CREEPING_KT
        && paceKt > FLYING_KT;
  }

  private boolean hasTrueAltitude(Fix fix) {
    Double nowFt = fix.anyAltitudeFt();
    if (nowFt == null) {
      // Wild altitudes on a stand must not outvote the first true ones of the climb.
      lead = Boolean.TRUE.equals(fix.onGround()) ? 0 : lead;
      return true;
    }
    boolean agrees =
        StrictMath.abs(nowFt - altitudeFt)
            <= SLACK_FT + STEEPEST_FT_PER_MS * (fix.timeMs() - altitudeMs);
    if (!agrees && --lead > 0) {
      return false;
    }
    lead = agrees ? StrictMath.min(SAFEST_LEAD, lead + 1) : 1;
    altitudeFt = nowFt;
    altitudeMs = fix.timeMs();
    return true;
  }
}
