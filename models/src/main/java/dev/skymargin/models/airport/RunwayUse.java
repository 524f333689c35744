package dev.skymargin.models.airport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Shares out movements that name no runway. */
public final class RunwayUse {
  private final List<String> ends;
  private final Map<Flow, Double> usualShares;

  /** {@code usualShares} are weights, and may be empty. */
  public RunwayUse(List<String> ends, Map<Flow, Double> usualShares) {
    this.ends = List.copyOf(ends);
    this.usualShares = Map.copyOf(usualShares);
  }

  /**
   * The same traffic, all on runway ends. What had none goes as the known movements of its phase
   * do, else by the usual shares, else evenly.
   */
  public List<TrafficGroup> assign(List<TrafficGroup> groups) {
    List<TrafficGroup> assigned = new ArrayList<>(groups.size());
    Map<Phase, double[]> shares = new EnumMap<>(Phase.class);
    for (TrafficGroup group : groups) {
      if (group.end() != null) {
        assigned.add(group);
        continue;
      }
      double[] share = shares.computeIfAbsent(group.phase(), phase -> shares(groups, phase));
      for (int i = 0; i < share.length; i++) {
        if (share[i] > 0) {
          assigned.add(group.on(ends.get(i), share[i]));
        }
      }
    }
    return assigned;
  }

  public boolean hasEnd(String end) {
    return ends.contains(end);
  }

  /** Differs whenever the usual shares do. */
  public String describe() {
    return ends.stream()
        .flatMap(end -> Stream.of(Phase.values()).map(phase -> new Flow(end, phase)))
        .filter(usualShares::containsKey)
        .map(flow -> flow.label() + " " + usualShares.get(flow))
        .toList()
        .toString();
  }

  private double[] shares(List<TrafficGroup> groups, Phase phase) {
    double[] weights = new double[ends.size()];
    for (TrafficGroup group : groups) {
      if (group.end() != null && group.phase() == phase) {
        weights[ends.indexOf(group.end())] += group.movements();
      }
    }
    if (sum(weights) == 0) {
      Arrays.setAll(weights, i -> usualShares.getOrDefault(new Flow(ends.get(i), phase), 0.0));
    }
    if (sum(weights) == 0) {
      Arrays.fill(weights, 1);
    }
    double total = sum(weights);
    Arrays.setAll(weights, i -> weights[i] / total);
    return weights;
  }

  // Not DoubleStream.sum: its compensation differs between Java versions.
  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
