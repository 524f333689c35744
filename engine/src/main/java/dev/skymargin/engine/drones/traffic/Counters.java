package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Rows of running totals, of which a commit writes only those that have changed. */
final class Counters {
  record Key(String name, long number) {
    static final Comparator<Key> ORDER =
        Comparator.comparing(Key::name).thenComparingLong(Key::number);
  }

  private static final class Row {
    final Key key;
    final long[] totals;
    boolean unsaved;

    Row(Key key, int length) {
      this.key = key;
      totals = new long[length];
    }
  }

  private final Table table;
  private final Saver saver;
  private final Map<Key, Row> index = new HashMap<>();
  private final SortedMap<Key, long[]> inOrder = new TreeMap<>(Key.ORDER);
  private final List<Row> unsaved = new ArrayList<>();

  Counters(Table table) {
    this.table = table;
    saver = table.saver(this::write);
    table.forEach(
        (key, value) -> {
          Row row = start(new Key(key.text(), key.whole()), (int) value.small());
          for (int i = 0; i < row.totals.length; i++) {
            row.totals[i] = value.small();
          }
        });
  }

  /** A row to add to, until {@link #changed} is called. */
  long[] row(String name, long number, int length) {
    Key key = new Key(name, number);
    Row row = index.get(key);
    row = row == null ? start(key, length) : row;
    if (!row.unsaved) {
      row.unsaved = true;
      unsaved.add(row);
    }
    return row.totals;
  }

  void changed() {
    if (!unsaved.isEmpty()) {
      saver.changed();
    }
  }

  /** For reading only. A row of zeros is there until the next commit, and must mean nothing. */
  SortedMap<Key, long[]> rows() {
    return inOrder;
  }

  private Row start(Key key, int length) {
    Row row = new Row(key, length);
    index.put(key, row);
    inOrder.put(key, row.totals);
    return row;
  }

  private void write() {
    for (Row row : unsaved) {
      row.unsaved = false;
      Packer key = Packer.of(row.key.name).whole(row.key.number);
      if (Arrays.stream(row.totals).allMatch(total -> total == 0)) {
        index.remove(row.key);
        inOrder.remove(row.key);
        table.delete(key);
      } else {
        Packer value = new Packer().small(row.totals.length);
        Arrays.stream(row.totals).forEach(value::small);
        table.put(key, value);
      }
    }
    unsaved.clear();
  }
}
