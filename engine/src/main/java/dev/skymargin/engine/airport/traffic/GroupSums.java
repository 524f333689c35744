package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The totals of some time, by the keys of {@link Grouping}, read back as traffic. */
final class GroupSums {
  @SuppressWarnings("ArrayRecordComponent") // Rows are compared by their keys.
  private record Row(String key, double[] sums) {}

  private final Grouping grouping;

  /** By their keys, so those with a mark come first. */
  private final List<Row> rows;

  GroupSums(Grouping grouping) {
    this(grouping, new TreeMap<>());
  }

  GroupSums(Grouping grouping, SortedMap<String, long[]> totals) {
    this.grouping = grouping;
    rows = new ArrayList<>(totals.size());
    totals.forEach(
        (key, amounts) -> {
          Row row = new Row(key, new double[amounts.length]);
          add(row, 1, amounts);
          rows.add(row);
        });
  }

  /** Adds a multiple of what is tallied. */
  Tally times(double factor) {
    return (timeMs, key, more) -> {
      int place = placeOf(key);
      if (place < 0) {
        place = -place - 1;
        rows.add(place, new Row(key, new double[more.length]));
      }
      add(rows.get(place), factor, more);
    };
  }

  private static void add(Row row, double factor, long[] more) {
    for (int i = 0; i < more.length; i++) {
      row.sums[i] += factor * (double) more[i];
    }
  }

  private int placeOf(String key) {
    return Collections.binarySearch(
        rows, new Row(key, new double[0]), Comparator.comparing(Row::key));
  }

  /** As it was recorded, less what counts and single movements both have. */
  List<TrafficGroup> traffic() {
    List<TrafficGroup> groups = new ArrayList<>(rows.size());
    boolean overlaps = !marked(Grouping.COUNTED_TWICE).isEmpty();
    for (Row row : rows) {
      int place = overlaps ? placeOf(Grouping.COUNTED_TWICE + row.key) : -1;
      double[] twice = place < 0 ? null : rows.get(place).sums;
      double movements = twice == null ? row.sums[0] : row.sums[0] - twice[0];
      if (Grouping.isOfTraffic(row.key) && movements > (twice == null ? 0 : 1e-9 * row.sums[0])) {
        groups.add(
            grouping.traffic(
                row.key, movements, twice == null ? row.sums[1] : row.sums[1] - twice[1]));
      }
    }
    return groups;
  }

  /** What counts and single movements both have. */
  List<TrafficGroup> countedTwice() {
    List<TrafficGroup> groups = new ArrayList<>();
    marked(Grouping.COUNTED_TWICE)
        .forEach((key, sums) -> groups.add(grouping.traffic(key.substring(1), sums[0], sums[1])));
    return groups;
  }

  /**
   * For each conflict with a type, by its key: that traffic as its type has it, and negative as it
   * was recorded.
   */
  SortedMap<String, List<TrafficGroup>> againstType() {
    SortedMap<String, List<TrafficGroup>> changes = new TreeMap<>();
    marked(Grouping.AGAINST_TYPE)
        .forEach(
            (key, sums) -> {
              String[] parts = key.substring(1).split(Grouping.AGAINST_TYPE, -1);
              TrafficGroup recorded = grouping.traffic(parts[1], sums[0], sums[1]);
              List<TrafficGroup> ofKey =
                  changes.computeIfAbsent(parts[0], first -> new ArrayList<>());
              ofKey.add(grouping.traffic(parts[2], sums[0], sums[2]));
              if (AirportFigures.isModelled(recorded)) {
                ofKey.add(recorded.along(recorded.route(), -1));
              }
            });
    return changes;
  }

  private Map<String, double[]> marked(String mark) {
    Map<String, double[]> marked = new LinkedHashMap<>();
    for (int i = 0; i < rows.size() && rows.get(i).key.charAt(0) <= mark.charAt(0); i++) {
      Row row = rows.get(i);
      if (row.key.startsWith(mark) && row.sums[0] > 1e-9) {
        marked.put(row.key, row.sums);
      }
    }
    return marked;
  }
}
