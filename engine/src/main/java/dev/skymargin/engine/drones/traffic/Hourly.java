package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Items by the hour, each hour stored as one whole. So its items can share what they have in
 * common, and take far less room than in a {@code FactLog}. The hours in use stay in memory.
 */
final class Hourly<T> {
  private static final int MOST_IN_MEMORY = 48;

  /** Well below the size of a record in a changelog. */
  private static final int LONGEST_PART_BYTES = 256 << 10;

  private final class Hour {
    final long number;
    final List<T> items;
    int parts;
    boolean unsaved;

    Hour(long number) {
      this.number = number;
      ByteArrayOutputStream whole = new ByteArrayOutputStream();
      table.forEach(
          number,
          number + 1,
          (key, part) -> {
            whole.writeBytes(part.bytes());
            parts++;
          });
      items = parts == 0 ? new ArrayList<>() : unpack.apply(Unpacker.of(whole.toByteArray()));
    }

    void save() {
      if (!unsaved) {
        return;
      }
      byte[] whole = items.isEmpty() ? new byte[0] : pack.apply(items).toBytes();
      int written = 0;
      for (int from = 0; from < whole.length; from += LONGEST_PART_BYTES) {
        byte[] part =
            Arrays.copyOfRange(whole, from, Math.min(whole.length, from + LONGEST_PART_BYTES));
        table.put(Packer.of(number).whole(written++), new Packer().bytes(part));
      }
      for (int part = written; part < parts; part++) {
        table.delete(Packer.of(number).whole(part));
      }
      parts = written;
      unsaved = false;
    }
  }

  private final Table table;
  private final Function<List<T>, Packer> pack;
  private final Function<Unpacker, List<T>> unpack;
  private final Saver saver;

  /** The one used longest ago comes first. */
  private final Map<Long, Hour> inMemory = new LinkedHashMap<>(16, 0.75f, true);

  /** {@code unpack} gives a list that can be changed. */
  Hourly(Table table, Function<List<T>, Packer> pack, Function<Unpacker, List<T>> unpack) {
    this.table = table;
    this.pack = pack;
    this.unpack = unpack;
    saver = table.saver(() -> inMemory.values().forEach(Hour::save));
  }

  static long hourOf(long timeMs) {
    return Math.floorDiv(timeMs, Timing.HOUR_MS);
  }

  /** For reading only. */
  List<T> in(long hour) {
    return held(hour).items;
  }

  void change(long hour, Consumer<List<T>> change) {
    Hour held = held(hour);
    change.accept(held.items);
    held.unsaved = true;
    saver.changed();
  }

  /** Visits the items of the hours from the first to the last. The visitor must not change them. */
  void forEach(long first, long last, Consumer<T> visitor) {
    if (last - first < MOST_IN_MEMORY / 4) {
      for (long hour = first; hour <= last; hour++) {
        in(hour).forEach(visitor);
      }
      return;
    }
    saver.saveNow();
    for (long hour = firstStored(first, last); hour <= last; hour = firstStored(hour + 1, last)) {
      new Hour(hour).items.forEach(visitor);
    }
  }

  /** Forgets the hours from the first to the last. */
  void forget(long first, long last) {
    if (first <= last) {
      inMemory.keySet().removeIf(hour -> hour >= first && hour <= last);
      List<Packer> keys = new ArrayList<>();
      table.forEach(
          first, last + 1, (key, part) -> keys.add(Packer.of(key.whole()).whole(key.whole())));
      keys.forEach(table::delete);
    }
  }

  private long firstStored(long first, long last) {
    long[] hour = {last + 1};
    table.forFirst(1, first, last + 1, (key, part) -> hour[0] = key.whole());
    return hour[0];
  }

  private Hour held(long number) {
    Hour hour = inMemory.get(number);
    if (hour == null) {
      if (inMemory.size() == MOST_IN_MEMORY) {
        Hour oldest = inMemory.values().iterator().next();
        oldest.save();
        inMemory.remove(oldest.number);
      }
      hour = new Hour(number);
      inMemory.put(number, hour);
    }
    return hour;
  }
}
