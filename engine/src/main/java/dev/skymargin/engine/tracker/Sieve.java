package dev.skymargin.engine.tracker;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets through those of one aircraft's positions that can be true, in time order. */
final class Sieve {
  /** A recording that goes back further than this has begun another flight. */
  private static final long NEW_TRACK_MS = 10 * 60_000;

  /** A second receiver lags by less. */
  private static final long LAG_MS = 60_000;

  /** An airliner in a jet stream. */
  private static final double FASTEST_M_PER_MS = 0.42;

  /** Receivers disagree on the time by a second or two, and on the place by hundreds of metres. */
  private static final double SLACK_M = 1200;

  private static final double STEEPEST_FT_PER_MS = 0.15;
  private static final double SLACK_FT = 400;

  /** So many that agree with each other outvote the track, which may itself have begun wild. */
  private static final int OUTVOTE = 4;

  /** Below this, an aircraft may truly stay where it was. */
  private static final double HOVER_KT = 30;

  /** Takes what passes. */
  interface Clean {
    void next(Fix fix);

    /** What follows does not join on to what came before. */
    void restart();
  }

  private final List<Fix> dissenters = new ArrayList<>(0);
  private @Nullable Fix last;
  private boolean moving;
  private @Nullable Double altitudeFt;
  private long altitudeMs;
  private long wildAltitudes;

  Sieve() {}

  Sieve(Unpacker in) {
    last = in.flag() ? Fix.unpack(in) : null;
    moving = in.flag();
    altitudeFt = in.optionalReal();
    altitudeMs = in.whole();
    wildAltitudes = in.whole();
    while (in.flag()) {
      dissenters.add(Fix.unpack(in));
    }
  }

  void packInto(Packer out) {
    out.flag(last != null);
    if (last != null) {
      last.packInto(out);
    }
    out.flag(moving).optionalReal(altitudeFt).whole(altitudeMs).whole(wildAltitudes);
    dissenters.forEach(fix -> fix.packInto(out.flag(true)));
    out.flag(false);
  }

  /** The last that passed. While {@link Clean#next} runs, the one before its own. */
  @Nullable Fix last() {
    return last;
  }

  void add(Fix fix, Clean clean) {
    if (last == null) {
      pass(fix, clean);
      return;
    }
    long sinceMs = fix.timeMs() - last.timeMs();
    if (sinceMs < -NEW_TRACK_MS) {
      restart(List.of(fix), clean);
    } else if (follows(last, fix)) {
      if (!isStale(fix, last)) {
        dissenters.clear();
        pass(fix, clean);
      }
    } else if (sinceMs > 0 || sinceMs < -LAG_MS) {
      dissent(fix, clean);
    }
  }

  private boolean isStale(Fix fix, Fix before) {
    Double speedKt = fix.speedKt();
    return fix.place().equals(before.place())
        && (moving || (speedKt != null && speedKt > HOVER_KT));
  }

  private void dissent(Fix fix, Clean clean) {
    if (!dissenters.isEmpty()) {
      Fix before = dissenters.get(dissenters.size() - 1);
      if (fix.place().equals(before.place())) {
        return;
      }
      if (!follows(before, fix)) {
        dissenters.clear();
      }
    }
    dissenters.add(fix);
    if (dissenters.size() == OUTVOTE) {
      restart(List.copyOf(dissenters), clean);
    }
  }

  private void restart(List<Fix> start, Clean clean) {
    clean.restart();
    dissenters.clear();
    last = null;
    altitudeFt = null;
    start.forEach(fix -> pass(fix, clean));
  }

  private void pass(Fix fix, Clean clean) {
    Fix checked = hasTrueAltitude(fix) ? fix : fix.withoutAltitude();
    moving = last != null && fix.speedKtSince(last) > HOVER_KT;
    clean.next(checked);
    last = checked;
  }

  private boolean hasTrueAltitude(Fix fix) {
    Double nowFt = fix.anyAltitudeFt();
    if (nowFt == null) {
      return true;
    }
    if (altitudeFt != null
        && StrictMath.abs(nowFt - altitudeFt)
            > SLACK_FT + STEEPEST_FT_PER_MS * (fix.timeMs() - altitudeMs)
        && ++wildAltitudes < OUTVOTE) {
      return false;
    }
    altitudeFt = nowFt;
    altitudeMs = fix.timeMs();
    wildAltitudes = 0;
    return true;
  }

  private static boolean follows(Fix before, Fix fix) {
    long sinceMs = fix.timeMs() - before.timeMs();
    return sinceMs > 0 && fix.distanceM(before) <= SLACK_M + FASTEST_M_PER_MS * sinceMs;
  }
}
