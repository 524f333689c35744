package dev.skymargin.engine.window;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.HashMap;
import java.util.Map;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import java.util.Collections;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;

/** One window's running totals, by group. A group whose amounts are all 0 is not kept. */
final class Totals {
  private final Table table;
 private final Saver saver;
  private final SortedMap<String, long[]> byGroup = new TreeMap<>();
  
  /** The same arrays, as a search of the sorted map costs more than the rest of a record. */
  private final Map<String, long[]> index = new HashMap<>();

  private final Set<String> unsaved = new LinkedHashSet<>();

  Totals(Table table) {
    this.table = table;
 saver = table.saver(this::write);
    table.forEach(
        (key, value) -> {
          LongStream.Builder amounts = LongStream.builder();
          while (value.hasMore()) {
            amounts.add(value.whole());
          }
          byGroup.put(key.text(), amounts.build().toArray()); });
 index.putAll(byGroup);
  }

  SortedMap<String, long[]> byGroup() {
    return Collections.unmodifiableSortedMap(byGroup);
  }

  void add(String group, long[] amounts) {
    long[] totals = index.get(group);
    if (totals == null) {
      totals = new long[amounts.length];
      index.put(group, totals);
      byGroup.put(group, totals);
    }
    boolean empty = true;
    for (int i = 0; i < amounts.length; i++) {
      totals[i] += amounts[i];
      empty &= totals[i] == 0;
    }
    if (empty) {
      byGroup.remove(group);
 index.remove(group);
    }
    unsaved.add(group);
 saver.changed();
  }

  private void write() {
    for (String group : unsaved) {
      long[] totals = byGroup.get(group);
      if (totals == null) {
        table.delete(Packer.of(group));
      } else {
        Packer value = new Packer();
        for (long total : totals) {
          value.whole(total);
        }
        table.put(Packer.of(group), value);
      }
    }
    unsaved.clear();
  }
}
