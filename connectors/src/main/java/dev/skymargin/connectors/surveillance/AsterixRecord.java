package dev.skymargin.connectors.surveillance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One ASTERIX record, cut into its items. The first part of the compound item 380 is "380/1". */
public final class AsterixRecord {
  /**
   * {@code form} is the first letter of a length in asterix-items.txt: f if it is fixed, c if it
   * has parts.
   */
  private record Item(String name, char form, int bytes, List<Item> parts) {}

  private static final Map<String, List<Item>> LAYOUTS = layouts();

  private final byte[] data;
  private final int end;
  private final Map<String, Integer> starts = new HashMap<>();
  private int next;

  private AsterixRecord(byte[] data, int from, int end) {
    this.data = data;
    this.next = from;
    this.end = end;
  }

  static boolean isKnown(int category) {
    return LAYOUTS.containsKey(String.valueOf(category));
  }

  /**
   * All records of a block of a known category. Only an exact fit shows that any was cut rightly.
   */
  static List<AsterixRecord> allOf(byte[] data, int from, int end) throws Garbled {
    return allOf(String.valueOf(data[from] & 0xff), data, from, end);
  }

  /** Whether a block is of CAT021 0.23 or 0.26, in which each record has a time of day. */
  public static boolean isOfEdition(String edition, byte[] data, int from, int end) {
    try {
      return allOf("21/" + edition, data, from, end).stream()
          .allMatch(its -> its.has("040") && its.has("030") && its.unsigned("030", 0, 1) <= 0xa8);
    } catch (Garbled e) {
      return false;
    }
  }

  private static List<AsterixRecord> allOf(String name, byte[] data, int from, int end)
      throws Garbled {
    List<Item> layout = requireNonNull(LAYOUTS.get(name));
    List<AsterixRecord> records = new ArrayList<>(1);
    int next = from + 3;
    do {
      AsterixRecord record = new AsterixRecord(data, next, end);
      record.cut(layout);
      if (!record.has("010")) {
        throw new Garbled("a record does not name its source");
      }
      records.add(record);
      next = record.next;
    } while (next < end);
    return records;
  }

  boolean has(String item) {
    return starts.containsKey(item);
  }

  /** The system area and identification codes, as in 20/129. */
  String source() {
    return unsigned("010", 0, 1) + "/" + unsigned("010", 1, 1);
  }

  long unsigned(String item, int offset, int bytes) {
    int start = requireNonNull(starts.get(item)) + offset;
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value = value << 8 | (data[start + i] & 0xff);
    }
    return value;
  }

  /** The last {@code bits} of the bytes that hold them, in two's complement. */
  long signed(String item, int offset, int bits) {
    return unsigned(item, offset, (bits + 7) / 8) << (64 - bits) >> (64 - bits);
  }

  /** Null if the item is absent. */
  @Nullable Double scaled(String item, int bits, double unit) {
    return has(item) ? (double) signed(item, 0, bits) * unit : null;
  }

  /** Whether a bit is set in the given byte, from 0, of an item that extends. */
  boolean flag(String item, int part, int mask) {
    for (int i = 0; i < part; i++) {
      if (!has(item) || (unsigned(item, i, 1) & 1) == 0) {
        return false;
      }
    }
    return has(item) && (unsigned(item, part, 1) & mask) != 0;
  }

  /** Eight letters of six bits. Null if the item is absent or blank, or holds no letters. */
  @Nullable String identification(String item, int offset) {
    if (!has(item)) {
      return null;
    }
    long packed = unsigned(item, offset, 6);
    StringBuilder text = new StringBuilder();
    for (int shift = 42; shift >= 0; shift -= 6) {
      int code = (int) (packed >> shift) & 0x3f;
      text.append((char) (code == 0 ? ' ' : code < 32 ? code + 64 : code));
    }
    return word(text.toString());
  }

  @Nullable String ascii(String item, int length) {
    return has(item)
        ? word(
            new String(data, requireNonNull(starts.get(item)), length, StandardCharsets.US_ASCII))
        : null;
  }

  private static @Nullable String word(String padded) {
    String text = padded.trim();
    return !text.isEmpty()
            && text.chars()
                .allMatch(c -> c == ' ' || (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z'))
        ? text
        : null;
  }

  private void cut(List<Item> layout) throws Garbled {
    int specification = next;
    skipExtending(1);
    int bits = 7 * (next - specification);
    for (int bit = 0; bit < bits; bit++) {
      if ((data[specification + bit / 7] & (0x80 >> (bit % 7))) != 0) {
        if (bit >= layout.size() || layout.get(bit).form == '-') {
          throw new Garbled("a record has an item that its category has not");
        }
        cut(layout.get(bit));
      }
    }
  }

  private void cut(Item item) throws Garbled {
    starts.put(item.name, next);
    switch (item.form) {
      case 'c' -> cut(item.parts);
      case 'x' -> skipExtending(item.bytes);
      case 't' -> skip((skip(item.bytes) & 1) * item.bytes);
      case 'r' -> skip(skip(1) * item.bytes);
      case 'e' -> skip(Math.max(0, skip(1) - 1));
      default -> skip(item.bytes);
    }
  }

  private void skipExtending(int bytes) throws Garbled {
    boolean more = true;
    while (more) {
      more = (skip(bytes) & 1) != 0;
    }
  }

  /** Gives the last byte that it passed. */
  private int skip(int bytes) throws Garbled {
    next += bytes;
    if (next > end) {
      throw new Garbled("a record runs past the end of its block");
    }
    return data[next - 1] & 0xff;
  }

  private static Map<String, List<Item>> layouts() {
    Map<String, List<Item>> layouts = new HashMap<>();
    try (InputStream in =
        requireNonNull(AsterixRecord.class.getResourceAsStream("asterix-items.txt"))) {
      for (String line :
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(each -> !each.startsWith("#"))
              .toList()) {
        String[] words = line.split("[ =]", -1);
        for (int i = 1; i < words.length; i += 2) {
          layouts
              .computeIfAbsent(words[0], category -> new ArrayList<>())
              .add(item(words[i], words[i + 1]));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return layouts;
  }

  private static Item item(String name, String length) {
    String[] parts = length.split(",", -1);
    if (parts.length > 1) {
      return new Item(
          name,
          'c',
          0,
          IntStream.range(0, parts.length)
              .mapToObj(i -> item(name + "/" + (i + 1), parts[i]))
              .toList());
    }
    String digits = length.replaceAll("\\D", "");
    return new Item(
        name,
        digits.equals(length) ? 'f' : length.charAt(0),
        digits.isEmpty() ? 0 : Integer.parseInt(digits),
        List.of());
  }
}
