package dev.skymargin.engine.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A named part of a store. Names and field order are a stored format: see docs/design.md. */
public final class Table {
  private static final byte[] NOTHING = {};
  private static final int ROWS_A_BATCH = 1024;

  private final Store store;
  private final byte[] prefix;

  private Table(Store store, byte[] prefix) {
    this.store = store;
    this.prefix = prefix;
  }

  public static Table in(Store store, String name) {
    return new Table(store, NOTHING).part(name);
  }

  public Table part(String name) {
    return new Table(store, Packer.of(name).after(prefix));
  }

  /** {@code write} puts into this table what its owner keeps in memory. */
  public Saver saver(Runnable write) {
    return new Saver(store, write);
  }

  public @Nullable Unpacker get(Packer key) {
    byte[] value = store.get(key.after(prefix));
    return value == null ? null : new Unpacker(value, 0);
  }

  public void put(Packer key, Packer value) {
    store.put(key.after(prefix), value.toBytes());
  }

  public void delete(Packer key) {
    store.delete(key.after(prefix));
  }

  /** Visits each key and value, in key order. */
  public void forEach(BiConsumer<Unpacker, Unpacker> visitor) {
    visit(prefix, end(), visitor);
  }

  /** Visits those whose key starts with a whole number in {@code [from, to)}. */
  public void forEach(long from, long to, BiConsumer<Unpacker, Unpacker> visitor) {
    if (from < to) {
      visit(Packer.of(from).after(prefix), Packer.of(to).after(prefix), visitor);
    }
  }

  /** Visits at most so many of those, and says how many it did. */
  public int forFirst(int most, long from, long to, BiConsumer<Unpacker, Unpacker> visitor) {
    int[] visited = {0};
    if (from < to) {
      store.scan(
          Packer.of(from).after(prefix),
          Packer.of(to).after(prefix),
          (key, value) -> {
            visitor.accept(new Unpacker(key, prefix.length), new Unpacker(value, 0));
            return ++visited[0] < most;
          });
    }
    return visited[0];
  }

  /** Deletes everything, parts included. */
  public void clear() {
    drain(prefix, end(), (key, value) -> {});
  }

  /** Deletes the rows whose key starts with a time, and shows each. Parts are left alone. */
  void drainTimed(BiConsumer<byte[], byte[]> visitor) {
    drain(
        Packer.of(Long.MIN_VALUE / 2).after(prefix),
        end(),
        (key, value) -> visitor.accept(Arrays.copyOfRange(key, prefix.length, key.length), value));
  }

  private void drain(byte[] from, byte[] to, BiConsumer<byte[], byte[]> visitor) {
    List<Map.Entry<byte[], byte[]>> rows = new ArrayList<>();
    byte[] next = from;
    do {
      rows.clear();
      store.scan(
          next, to, (key, value) -> rows.add(Map.entry(key, value)) && rows.size() < ROWS_A_BATCH);
      for (Map.Entry<byte[], byte[]> row : rows) {
        store.delete(row.getKey());
        visitor.accept(row.getKey(), row.getValue());
        next = row.getKey();
      }
    } while (rows.size() == ROWS_A_BATCH);
  }

  private void visit(byte[] from, byte[] to, BiConsumer<Unpacker, Unpacker> visitor) {
    store.scan(
        from,
        to,
        (key, value) -> {
          visitor.accept(new Unpacker(key, prefix.length), new Unpacker(value, 0));
          return true;
        });
  }

  byte[] start() {
    return prefix;
  }

  /** A prefix ends in UTF-8 or a small length, never in 0xff, so this cannot overflow. */
  byte[] end() {
    byte[] end = prefix.clone();
    end[end.length - 1]++;
    return end;
  }
}
