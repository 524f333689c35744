package dev.skymargin.engine.monitor;

import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;

/**
 * How traffic is taken to change.
 *
 * @param growth a year, as 0.04 for 4%
 * @param steps by the year from which each holds, counted from 0, as −0.15 for 15% less
 * @param only the classes, types or categories that change; empty for all
 */
public record Scenario(double growth, SortedMap<Integer, Double> steps, Set<String> only) {
  public static final Scenario STEADY = new Scenario(0, Collections.emptySortedMap(), Set.of());

  public double factor(int year) {
    double factor = StrictMath.pow(1 + growth, year);
    for (double step : steps.headMap(year + 1).values()) {
      factor *= 1 + step;
    }
    return factor;
  }

  double factor(int year, String aircraft) {
    return only.isEmpty() || only.stream().anyMatch(aircraft::equalsIgnoreCase) ? factor(year) : 1;
  }
}
