package dev.skymargin.engine.corridor.tracks;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.Tracked;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One aircraft near a corridor's gates. Two positions in a row give the time and place of a
 * crossing. If they are close, scatter would turn the line between them, so the direction, the
 * level and the speed are judged on some kilometres of the track around them.
 */
final class GateWatch implements Lookout.Watch {
  /** Scatter of 200 m turns a line of this length by 4°. */
  private static final double BASELINE_M = 4000;

  private final GateLookout gates;

  /** The newer is renewed at each half baseline, so the older is at least that far behind. */
  private @Nullable Fix older;

  private @Nullable Fix newer;

  private GateLookout.@Nullable Crossing open;

  GateWatch(GateLookout gates, @Nullable Unpacker in) {
    this.gates = gates;
    if (in != null) {
      older = Fix.unpackOptional(in);
      newer = Fix.unpackOptional(in);
      open =
          in.flag()
              ? new GateLookout.Crossing(
                  Fix.unpack(in), Fix.unpack(in), Fix.unpack(in), Fix.unpack(in))
              : null;
    }
  }

  @Override
  public void packInto(Packer out) {
    Fix.packOptional(older, out);
    Fix.packOptional(newer, out);
    out.flag(open != null);
    if (open != null) {
      Stream.of(open.first(), open.before(), open.after(), open.last())
          .forEach(fix -> fix.packInto(out));
    }
  }

  @Override
  public boolean see(Fix fix, Lookout.Flight flight) {
    Fix before = flight.previous();
    if (before == null || fix.timeMs() - before.timeMs() > gates.longestGapMs()) {
      settle(flight);
      older = null;
      newer = null;
    } else if (open != null) {
      open = new GateLookout.Crossing(open.first(), open.before(), open.after(), fix);
    } else if (gates.isCrossed(before, fix)) {
      Fix first = fix.distanceM(before) >= BASELINE_M ? before : requireNonNullElse(older, before);
      open = new GateLookout.Crossing(first, before, fix, fix);
    }
    if (open != null && fix.distanceM(open.before()) >= BASELINE_M) {
      settle(flight);
    }
    if (newer == null || fix.distanceM(newer) >= BASELINE_M / 2) {
      older = requireNonNullElse(newer, fix);
      newer = fix;
    }
    return open != null || gates.isNear(fix, 2 * BASELINE_M);
  }

  @Override
  public void settle(Lookout.Flight flight) {
    Tracked passing = open == null ? null : gates.passing(open, flight);
    if (passing != null) {
      flight.report(passing);
    }
    open = null;
  }
}
