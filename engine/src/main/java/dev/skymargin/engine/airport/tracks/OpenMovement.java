package dev.skymargin.engine.airport.tracks;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import org.jspecify.annotations.Nullable;

/** A landing or a take-off that has begun, and may yet come to nothing. */
final class OpenMovement {
  Alignment alignment;
  long timeMs;
  @Nullable String callsign;
  @Nullable Double lowestFt;

  /**
   * For a landing, whether it was seen to descend; for a take-off, whether it was seen on the
   * ground.
   */
  boolean evident;

  /** For a landing, whether it was seen to descend all the way to the runway. */
  boolean cameDown;

  /** The time under which silence had it reported, so that it can be taken back. */
  @Nullable Long reportedMs;

  OpenMovement(Alignment alignment) {
    this.alignment = alignment;
  }

  static @Nullable OpenMovement unpack(Unpacker in) {
    if (!in.flag()) {
      return null;
    }
    OpenMovement open = new OpenMovement(new Alignment((int) in.whole(), in.flag()));
    open.timeMs = in.whole();
    open.callsign = in.optionalText();
    open.lowestFt = in.optionalReal();
    open.evident = in.flag();
    open.cameDown = in.flag();
    open.reportedMs = in.optionalWhole();
    return open;
  }

  static void pack(@Nullable OpenMovement open, Packer out) {
    out.flag(open != null);
    if (open != null) {
      out.whole(open.alignment.axis())
          .flag(open.alignment.certain())
          .whole(open.timeMs)
          .text(open.callsign)
          .optionalReal(open.lowestFt)
          .flag(open.evident)
          .flag(open.cameDown)
          .optionalWhole(open.reportedMs);
    }
  }

  void note(Trail.Point point) {
    Double heightFt = point.heightFt();
    if (heightFt != null && (lowestFt == null || heightFt < lowestFt)) {
      lowestFt = heightFt;
    }
  }

  /** Above its lowest. A difference, so the weather has no part in it. */
  double climbFt(Trail.Point point) {
    Double heightFt = point.heightFt();
    return heightFt == null || lowestFt == null ? 0 : heightFt - lowestFt;
  }
}
