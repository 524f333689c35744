package dev.skymargin.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds a stored key or value, field by field. Whole numbers sort as their bytes do, and no text
 * is a prefix of another, so keys can be scanned by their leading fields.
 */
public final class Packer {
  private byte[] buffer = new byte[64];
  private int size;

  public static Packer of(long number) {
    return new Packer().whole(number);
  }

  public static Packer of(@Nullable String text) {
    return new Packer().text(text);
  }

  public Packer whole(long number) {
    return bits(number ^ Long.MIN_VALUE);
  }

  /** A whole number in few bytes if it is near 0. These do not sort. */
  public Packer small(long number) {
    long rest = (number << 1) ^ (number >> 63);
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      octet((int) rest | 0x80);
    }
    return octet((int) rest);
  }

  public Packer optionalWhole(@Nullable Long number) {
    return number == null ? flag(false) : flag(true).whole(number);
  }

  public Packer real(double number) {
    return bits(Double.doubleToRawLongBits(number));
  }

  public Packer optionalReal(@Nullable Double number) {
    return number == null ? flag(false) : flag(true).real(number);
  }

  public Packer flag(boolean flag) {
    return octet(flag ? 1 : 0);
  }

  public Packer text(@Nullable String text) {
    return text == null ? octet(0) : bytes(text.getBytes(UTF_8));
  }

  public Packer bytes(byte[] bytes) {
    return length(bytes.length).copy(bytes, bytes.length);
  }

  /** Another's fields as one, which {@link Unpacker#nested} reads. */
  public Packer nested(Packer fields) {
    return length(fields.size).append(fields);
  }

  /** Another's fields, as if they were packed here. */
  public Packer append(Packer fields) {
    return copy(fields.buffer, fields.size);
  }

  /** Starts again, and keeps the room. */
  public Packer reset() {
    size = 0;
    return this;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer, size);
  }

  int size() {
    return size;
  }

  /** Valid up to the size. */
  byte[] buffer() {
    return buffer;
  }

  byte[] after(byte[] prefix) {
    byte[] all = Arrays.copyOf(prefix, prefix.length + size);
    System.arraycopy(buffer, 0, all, prefix.length, size);
    return all;
  }

  /** One more than the length, as 0 stands for null. Seven bits a byte, low bits first. */
  private Packer length(int length) {
    int rest = length + 1;
    for (; rest >= 0x80; rest >>>= 7) {
      octet(rest | 0x80);
    }
    return octet(rest);
  }

  private Packer bits(long bits) {
    makeRoom(Long.BYTES);
    for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      buffer[size++] = (byte) (bits >>> shift);
    }
    return this;
  }

  private Packer octet(int bits) {
    makeRoom(1);
    buffer[size++] = (byte) bits;
    return this;
  }

  private Packer copy(byte[] bytes, int length) {
    makeRoom(length);
    System.arraycopy(bytes, 0, buffer, size, length);
    size += length;
    return this;
  }

  private void makeRoom(int bytes) {
    if (buffer.length - size < bytes) {
      buffer = Arrays.copyOf(buffer, 2 * size + bytes);
    }
  }
}
