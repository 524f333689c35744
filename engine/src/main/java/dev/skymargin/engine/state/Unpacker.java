package dev.skymargin.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads the fields that a {@link Packer} wrote, in the same order. */
public final class Unpacker {
  private final ByteBuffer buffer;

  Unpacker(byte[] bytes, int offset) {
    buffer = ByteBuffer.wrap(bytes).position(offset);
  }

  public static Unpacker of(byte[] packed) {
    return new Unpacker(packed, 0);
  }

  public long whole() {
    return buffer.getLong() ^ Long.MIN_VALUE;
  }

  public long small() {
    long bits = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = buffer.get();
      bits |= (long) (part & 0x7f) << shift;
      if (part >= 0) {
        return (bits >>> 1) ^ -(bits & 1);
      }
    }
  }

  public @Nullable Long optionalWhole() {
    return flag() ? whole() : null;
  }

  public double real() {
    return buffer.getDouble();
  }

  public @Nullable Double optionalReal() {
    return flag() ? real() : null;
  }

  public boolean flag() {
    return buffer.get() != 0;
  }

  public String text() {
    return text(length());
  }

  public @Nullable String optionalText() {
    int length = length();
    return length < 0 ? null : text(length);
  }

  public byte[] bytes() {
    return take(length());
  }

  public Unpacker nested() {
    return of(bytes());
  }

  public boolean hasMore() {
    return buffer.hasRemaining();
  }

  private String text(int length) {
    int start = buffer.position();
    return new String(buffer.position(start + length).array(), start, length, UTF_8);
  }

  private byte[] take(int length) {
    byte[] bytes = new byte[length];
    buffer.get(bytes);
    return bytes;
  }

  private int length() {
    int lengthPlusOne = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = buffer.get();
      lengthPlusOne |= (part & 0x7f) << shift;
      if (part >= 0) {
        return lengthPlusOne - 1;
      }
    }
  }

  /** A copy of what remains in a buffer, which is left as it is. */
  public static byte[] bytesIn(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(buffer.position(), bytes);
    return bytes;
  }
}
