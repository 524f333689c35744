package dev.skymargin.engine.state;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A store for runs without a broker. */
public final class MemoryStore implements Store {
  private final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);

  @Override
  public byte @Nullable [] get(byte[] key) {
    return entries.get(key);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    entries.put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    entries.remove(key);
  }

  @Override
  public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    // Steps by key, as an iterator would fail when the visitor writes to another range.
    Map.Entry<byte[], byte[]> entry = entries.ceilingEntry(from);
    while (entry != null
        && Arrays.compareUnsigned(entry.getKey(), to) < 0
        && visitor.test(entry.getKey(), entry.getValue())) {
      entry = entries.higherEntry(entry.getKey());
    }
  }
}
