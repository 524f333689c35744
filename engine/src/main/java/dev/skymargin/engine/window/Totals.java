package dev.skymargin.engine.window;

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
  private final SortedMap<String, long[]> byGroup = new TreeMap<>();
  private final SortedSet<String> unsaved = new TreeSet<>();

  Totals(Table table) {
    this.table = table;
    table.forEach(
        (key, value) -> {
          LongStream.Builder amounts = LongStream.builder();
          while (value.hasMore()) {
            amounts.add(value.whole());
          }
          byGroup.put(key.text(), amounts.build().toArray());
        });
  }

  SortedMap<String, long[]> byGroup() {
    return Collections.unmodifiableSortedMap(byGroup);
  }

  void add(String group, long[] amounts) {
    long[] totals = byGroup.computeIfAbsent(group, absent -> new long[amounts.length]);
    boolean empty = true;
    for (int i = 0; i < amounts.length; i++) {
      totals[i] += amounts[i];
      empty &= totals[i] == 0;
    }
    if (empty) {
      byGroup.remove(group);
    }
    unsaved.add(group);
  }

  void save() {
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
