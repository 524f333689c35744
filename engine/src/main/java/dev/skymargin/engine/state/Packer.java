package dev.skymargin.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds a stored key or value, field by field. Whole numbers sort as their bytes do, and no text
 * is a prefix of another, so keys can be scanned by their leading fields.
 */
public final class Packer {
  private ByteBuffer buffer = ByteBuffer.allocate(64);

  public static Packer of(long number) {
    return new Packer().whole(number);
  }

  public static Packer of(@Nullable String text) {
    return new Packer().text(text);
  }

  public Packer whole(long number) {
    room(Long.BYTES).putLong(number ^ Long.MIN_VALUE);
    return this;
  }

  public Packer optionalWhole(@Nullable Long number) {
    return number == null ? flag(false) : flag(true).whole(number);
  }

  public Packer real(double number) {
    room(Double.BYTES).putDouble(number);
    return this;
  }

  public Packer optionalReal(@Nullable Double number) {
    return number == null ? flag(false) : flag(true).real(number);
  }

  public Packer flag(boolean flag) {
    room(1).put((byte) (flag ? 1 : 0));
    return this;
  }

  public Packer text(@Nullable String text) {
    return text == null ? length(0) : bytes(text.getBytes(UTF_8));
  }

  public Packer bytes(byte[] bytes) {
    length(bytes.length + 1).room(bytes.length).put(bytes);
    return this;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  byte[] after(byte[] prefix) {
    byte[] all = Arrays.copyOf(prefix, prefix.length + buffer.position());
    buffer.get(0, all, prefix.length, buffer.position());
    return all;
  }

  /** Seven bits a byte, low bits first. 0 stands for null. */
  private Packer length(int lengthPlusOne) {
    int rest = lengthPlusOne;
    for (; rest >= 0x80; rest >>>= 7) {
      room(1).put((byte) (rest | 0x80));
    }
    room(1).put((byte) rest);
    return this;
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = ByteBuffer.allocate(2 * buffer.position() + bytes).put(buffer.flip());
    }
    return buffer;
  }
}
