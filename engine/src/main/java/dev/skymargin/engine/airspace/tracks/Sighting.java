package dev.skymargin.engine.airspace.tracks;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.models.airspace.Position;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One position, as a watch relays it to the stage.
 *
 * @param position with no number for an altitude that it lacks
 * @param gapS the time in the volume that the silence before it has hidden
 */
record Sighting(Who who, Position position, int flags, int gapS) {
  static final int WITHIN_BOUNDARY = 1;

  /** It is in the volume, or nothing shows that it is above or below. */
  static final int MAY_BE_INSIDE = 2;

  static final int ON_GROUND = 4;

  /** The tracker found that its altitude cannot be true. */
  static final int WILD = 8;

  static final int BODY_BYTES = 19;

  /** No part holds a control character, so a tab can part them. */
  record Who(String icao24, @Nullable String callsign, @Nullable String type) {
    static Who parse(String text) {
      String[] parts = text.split("\t", -1);
      // Many aircraft share few types, which are then at hand in the cache.
      return new Who(
          parts[0],
          parts[1].isEmpty() ? null : parts[1],
          parts[2].isEmpty() ? null : parts[2].intern());
    }

    String text() {
      return icao24 + "\t" + requireNonNullElse(callsign, "") + "\t" + requireNonNullElse(type, "");
    }
  }

  /** Reads the body, which is all but the identity and the time. */
  static Sighting read(Who who, long timeMs, ByteBuffer body) {
    return new Sighting(
        who,
        new Position(
            (double) timeMs,
            body.getInt() / 100.0,
            body.getInt() / 100.0,
            body.getInt() / 100.0,
            body.getFloat()),
        body.get(),
        body.getShort());
  }

  Packer pack() {
    ByteBuffer body =
        ByteBuffer.allocate(BODY_BYTES)
            .putInt(centimetres(position.x()))
            .putInt(centimetres(position.y()))
            .putInt(centimetres(position.z()))
            .putFloat((float) position.altitudeFt())
            .put((byte) flags)
            .putShort((short) gapS);
    return Packer.of(who.text()).whole((long) timeMs()).bytes(body.array());
  }

  double timeMs() {
    return position.timeMs();
  }

  boolean is(int flag) {
    return (flags & flag) != 0;
  }

  boolean hasAltitude() {
    return !Double.isNaN(position.altitudeFt());
  }

  private static int centimetres(double metres) {
    return (int) Math.round(100 * metres);
  }
}
