package dev.skymargin.engine.window;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** One window's running totals, by group. A group whose amounts are all 0 is not kept. */
final class Totals {
  private static final Packer ALL = new Packer();

  private final Table table;
  private final Saver saver;
  private final SortedMap<String, long[]> byGroup = new TreeMap<>();

  /** The same arrays, as a search of the sorted map costs more than the rest of a record. */
  private final Map<String, long[]> index = new HashMap<>();

  private long revision;

  Totals(Table table) {
    this.table = table;
    saver = table.saver(this::write);
    Unpacker all = table.get(ALL);
    if (all == null) {
      // Format 1 has each group under its own key.
      table.forEach((key, value) -> byGroup.put(key.text(), amounts(value)));
      table.clear();
      saver.changed();
    }
    while (all != null && all.hasMore()) {
      byGroup.put(all.text(), amounts(all.nested()));
    }
    index.putAll(byGroup);
  }

  SortedMap<String, long[]> byGroup() {
    return Collections.unmodifiableSortedMap(byGroup);
  }

  long revision() {
    return revision;
  }

  void add(String group, long[] amounts) {
    revision++;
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

    saver.changed();
  }

  private void write() {
    Packer all = new Packer();
    Packer amounts = new Packer();
    byGroup.forEach(
        (group, totals) -> {
          amounts.reset();
          for (long total : totals) {
            amounts.whole(total);
          }
          all.text(group).nested(amounts);
        });
    table.put(ALL, all);
  }

  private static long[] amounts(Unpacker in) {
    LongStream.Builder amounts = LongStream.builder();
    while (in.hasMore()) {
      amounts.add(in.whole());
    }
    return amounts.build().toArray();
  }
}
