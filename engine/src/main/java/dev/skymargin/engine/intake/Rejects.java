package dev.skymargin.engine.intake;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.schemas.Reject;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Makes the records of the rejects topic. */
public final class Rejects {
  private static final int MOST_BYTES = 2 << 20;
  private static final int LONGEST_REASON = 2000;

  private Rejects() {}

  /** A reject with no place in a topic. It is cut where it must be to fit in one Kafka record. */
  public static Reject of(
      Instant now,
      String reason,
      @Nullable String site,
      Origin origin,
      byte @Nullable [] key,
      byte @Nullable [] original) {
    boolean truncated =
        (key != null && key.length > MOST_BYTES)
            || (original != null && original.length > MOST_BYTES);
    return new Reject(
        now,
        reason.substring(0, Math.min(reason.length(), LONGEST_REASON)),
        site,
        null,
        null,
        null,
        origin.file(),
        origin.line(),
        start(key),
        start(original),
        truncated);
  }

  private static @Nullable ByteBuffer start(byte @Nullable [] bytes) {
    return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, MOST_BYTES));
  }
}
