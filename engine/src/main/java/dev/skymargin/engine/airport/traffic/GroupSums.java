package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The totals of some time, by the keys of {@link Grouping}, read back as traffic. */
final class GroupSums {
  private final SortedMap<String, double[]> amounts = new TreeMap<>();

  GroupSums() {}

  GroupSums(SortedMap<String, long[]> totals) {
    totals.forEach((key, sums) -> add(key, 1, sums));
  }

  /** Adds a multiple of what is tallied. */
  Tally times(double factor) {
    return (timeMs, key, more) -> add(key, factor, more);
  }

  private void add(String key, double factor, long[] more) {
    double[] sums = amounts.computeIfAbsent(key, first -> new double[more.length]);
    for (int i = 0; i < more.length; i++) {
      sums[i] += factor * (double) more[i];
    }
  }

  /** As it was recorded, less what counts and single movements both have. */
  List<TrafficGroup> traffic() {
    List<TrafficGroup> groups = new ArrayList<>();
    boolean overlaps = !rows(Grouping.COUNTED_TWICE).isEmpty();
    amounts.forEach(
        (key, sums) -> {
          double[] twice = overlaps ? amounts.get(Grouping.COUNTED_TWICE + key) : null;
          double movements = twice == null ? sums[0] : sums[0] - twice[0];
          if (Grouping.isOfTraffic(key) && movements > (twice == null ? 0 : 1e-9 * sums[0])) {
            groups.add(
                Grouping.traffic(key, movements, twice == null ? sums[1] : sums[1] - twice[1]));
          }
        });
    return groups;
  }

  /** What counts and single movements both have. */
  List<TrafficGroup> countedTwice() {
    List<TrafficGroup> groups = new ArrayList<>();
    rows(Grouping.COUNTED_TWICE)
        .forEach((key, sums) -> groups.add(Grouping.traffic(key.substring(1), sums[0], sums[1])));
    return groups;
  }

  /**
   * For each conflict with a type, by its key: that traffic as its type has it, and negative as it
   * was recorded.
   */
  SortedMap<String, List<TrafficGroup>> againstType() {
    SortedMap<String, List<TrafficGroup>> changes = new TreeMap<>();
    rows(Grouping.AGAINST_TYPE)
        .forEach(
            (key, sums) -> {
              String[] parts = key.substring(1).split(Grouping.AGAINST_TYPE, -1);
              TrafficGroup recorded = Grouping.traffic(parts[1], sums[0], sums[1]);
              List<TrafficGroup> ofKey =
                  changes.computeIfAbsent(parts[0], first -> new ArrayList<>());
              ofKey.add(Grouping.traffic(parts[2], sums[0], sums[2]));
              if (AirportFigures.isModelled(recorded)) {
                ofKey.add(recorded.along(recorded.route(), -1));
              }
            });
    return changes;
  }

  private SortedMap<String, double[]> rows(String mark) {
    SortedMap<String, double[]> rows =
        new TreeMap<>(amounts.subMap(mark, mark + Character.MAX_VALUE));
    rows.values().removeIf(sums -> sums[0] <= 1e-9);
    return rows;
  }
}
