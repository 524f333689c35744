package dev.skymargin.engine.corridor.traffic;

import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One flight at a gate, as its reports and the site settle it.
 *
 * @param route the route's place across the corridor
 * @param direction 1 in the order of the fixes, −1 against it, 0 when it is not known
 * @param type empty when the site knows nothing of it
 * @param offsetNm from the gate fix, if the tracker saw it
 */
record Passing(
    String callsign,
    int route,
    int level,
    int direction,
    long speedMilliKt,
    String type,
    @Nullable Double offsetNm)
    implements FactLog.Fact {
  static Passing unpack(Unpacker in) {
    return new Passing(
        in.text(),
        (int) in.whole(),
        (int) in.whole(),
        (int) in.whole(),
        in.whole(),
        in.text(),
        in.hasMore() ? in.real() : null);
  }

  /** An unknown direction pairs as opposite, the cautious case. */
  boolean fliesWith(int otherDirection) {
    return direction * otherDirection > 0;
  }

  @Override
  public Packer pack() {
    Packer out =
        Packer.of(callsign)
            .whole(route)
            .whole(level)
            .whole(direction)
            .whole(speedMilliKt)
            .text(type);
    return offsetNm == null ? out : out.real(offsetNm);
  }

  @Override
  public List<String> names() {
    return List.of(callsign);
  }
}
