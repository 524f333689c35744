package dev.skymargin.engine.airspace.tracks;

import java.util.Arrays;

/**
 * Numbers strings of bytes from 0, as they first come. Every position asks it, and a map's four
 * objects for each aircraft would each miss the processor's cache in a busy sky.
 */
final class Numbering {
  /** A number plus one, or 0 where free. At most half are taken. */
  private int[] slots = new int[16];

  /** All strings, end to end, and where each starts. */
  private byte[] bytes = new byte[64];

  private int[] starts = new int[slots.length / 2 + 1];
  private int size;

  int size() {
    return size;
  }

  int numberOf(byte[] key) {
    int slot = slotOf(key);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    int end = starts[size] + key.length;
    bytes = end <= bytes.length ? bytes : Arrays.copyOf(bytes, 2 * end);
    System.arraycopy(key, 0, bytes, starts[size], key.length);
    slots[slot] = ++size;
    starts[size] = end;
    if (2 * size == slots.length) {
      slots = new int[2 * slots.length];
      starts = Arrays.copyOf(starts, slots.length / 2 + 1);
      for (int number = 0; number < size; number++) {
        slots[slotOf(key(number))] = number + 1;
      }
    }
    return size - 1;
  }

  byte[] key(int number) {
    return Arrays.copyOfRange(bytes, starts[number], starts[number + 1]);
  }

  private int slotOf(byte[] key) {
    int slot =
        (Arrays.hashCode(key) * 0x9E3779B1) >>> Integer.numberOfLeadingZeros(slots.length - 1);
    while (slots[slot] != 0
        && !Arrays.equals(
            key, 0, key.length, bytes, starts[slots[slot] - 1], starts[slots[slot]])) {
      slot = (slot + 1) % slots.length;
    }
    return slot;
  }
}
