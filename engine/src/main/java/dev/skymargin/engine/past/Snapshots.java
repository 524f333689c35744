package dev.skymargin.engine.past;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Store;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A monitor's store as it was at many points, numbered from 0, which is empty. Each point holds
 * only what has changed since the last, and is read in place, so opening one costs nothing.
 *
 * <p>A key is stored with the point at which it took its value, newest first. A zero in it is
 * written as 00 01, and 00 00 ends it, so that keys keep their order.
 */
final class Snapshots {
  private static final int SUFFIX_BYTES = 2 + Integer.BYTES;

  private final Store store;
  private final byte[] prefix;

  Snapshots(Store store, Packer prefix) {
    this.store = store;
    this.prefix = prefix.toBytes();
  }

  /** A store that starts as it was at one point, and keeps its own changes in memory. */
  final class Copy implements Store {
    private final int point;

    /** Empty for a key that is deleted. */
    private final NavigableMap<byte[], Optional<byte[]>> changes =
        new TreeMap<>(Arrays::compareUnsigned);

    private Copy(int point) {
      this.point = point;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
      Optional<byte[]> changed = changes.get(key);
      if (changed != null || point == 0) {
        return changed == null ? null : changed.orElse(null);
      }
      byte[][] found = {{}};
      store.scan(
          stored(key, point),
          stored(key, 0),
          (newest, value) -> {
            found[0] = value;
            return false;
          });
      return valueIn(found[0]);
    }

    @Override
    public void put(byte[] key, byte[] value) {
      changes.put(key, Optional.of(value));
    }

    @Override
    public void delete(byte[] key) {
      changes.put(key, Optional.empty());
    }

    @Override
    public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
      byte[][] next = {from};
      boolean[] goesOn = {true};
      scanStored(
          from,
          to,
          (key, value) -> {
            goesOn[0] =
                scanChanges(next[0], key, visitor)
                    && (changes.containsKey(key) || visitor.test(key, value));
            next[0] = key;
            return goesOn[0];
          });
      if (goesOn[0]) {
        scanChanges(next[0], to, visitor);
      }
    }

    @Override
    public boolean raised(RuntimeException e) {
      return store.raised(e);
    }

    /** Makes its present state the next point. */
    void save() {
      changes.forEach(
          (key, value) ->
              store.put(
                  stored(key, point + 1),
                  value.map(bytes -> Arrays.copyOf(bytes, bytes.length + 1)).orElse(new byte[0])));
    }

    private void scanStored(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
      byte[][] seen = {{}};
      store.scan(
          escaped(from),
          escaped(to),
          (key, held) -> {
            int end = key.length - Integer.BYTES;
            if (Integer.MAX_VALUE - ByteBuffer.wrap(key).getInt(end) > point
                || (seen[0].length == key.length && Arrays.equals(seen[0], 0, end, key, 0, end))) {
              return true;
            }
            seen[0] = key;
            byte[] value = valueIn(held);
            return value == null || visitor.test(unescaped(key), value);
          });
    }

    /** Steps by key, as the visitor may write to another range. False if it has had enough. */
    private boolean scanChanges(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
      for (Map.Entry<byte[], Optional<byte[]>> each = changes.ceilingEntry(from);
          each != null && Arrays.compareUnsigned(each.getKey(), to) < 0;
          each = changes.higherEntry(each.getKey())) {
        if (each.getValue().isPresent() && !visitor.test(each.getKey(), each.getValue().get())) {
          return false;
        }
      }
      return true;
    }
  }

  Copy open(int point) {
    return new Copy(point);
  }

  /** A value has one more byte, as none at all marks a key that is deleted. */
  private static byte @Nullable [] valueIn(byte[] held) {
    return held.length == 0 ? null : Arrays.copyOf(held, held.length - 1);
  }

  private byte[] stored(byte[] key, int point) {
    byte[] start = escaped(key);
    return ByteBuffer.allocate(start.length + SUFFIX_BYTES)
        .put(start)
        .putShort((short) 0)
        .putInt(Integer.MAX_VALUE - point)
        .array();
  }

  private byte[] escaped(byte[] key) {
    byte[] all = Arrays.copyOf(prefix, prefix.length + 2 * key.length);
    int size = prefix.length;
    for (byte each : key) {
      all[size++] = each;
      if (each == 0) {
        all[size++] = 1;
      }
    }
    return Arrays.copyOf(all, size);
  }

  private byte[] unescaped(byte[] stored) {
    byte[] key = new byte[stored.length];
    int size = 0;
    for (int at = prefix.length; at < stored.length - SUFFIX_BYTES; at += stored[at] == 0 ? 2 : 1) {
      key[size++] = stored[at];
    }
    return Arrays.copyOf(key, size);
  }
}
