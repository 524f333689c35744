package dev.skymargin.engine.state;

import java.util.ArrayList;
import java.util.List;

/**
 * Tables that will never be used again. They are deleted a little at a time, so that removing a
 * site holds up no other.
 */
public final class Discards {
  /** No site has this id. */
  private static final String TABLE = "/discards";

  private static final int KEYS_A_STEP = 2000;

  private final Store store;

  /** Where the deleting has come to, by the end of each table. */
  private final Table starts;

  public Discards(Store store) {
    this.store = store;
    starts = Table.in(store, TABLE);
  }

  /** A small one goes at once. */
  public void add(Table table) {
    delete(table.start(), table.end());
  }

  /** Deletes some more. False if there was nothing left. */
  public boolean step() {
    List<byte[]> ranges = new ArrayList<>();
    starts.forEach((end, start) -> ranges.addAll(List.of(start.bytes(), end.bytes())));
    if (!ranges.isEmpty()) {
      delete(ranges.get(0), ranges.get(1));
    }
    return !ranges.isEmpty();
  }

  private void delete(byte[] start, byte[] end) {
    List<byte[]> keys = new ArrayList<>();
    store.scan(start, end, (key, value) -> keys.add(key) && keys.size() < KEYS_A_STEP);
    keys.forEach(store::delete);
    if (keys.size() < KEYS_A_STEP) {
      starts.delete(new Packer().bytes(end));
    } else {
      starts.put(new Packer().bytes(end), new Packer().bytes(keys.get(KEYS_A_STEP - 1)));
    }
  }
}
