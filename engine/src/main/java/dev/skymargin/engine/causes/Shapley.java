package dev.skymargin.engine.causes;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * Shapley's value (1953): each player's mean effect over all the orders in which the players could
 * join.
 */
final class Shapley {
  private Shapley() {}

  /**
   * They add up to the worth of all players less that of none. It asks for the worth of every
   * subset.
   */
  static Map<String, Double> values(List<String> players, ToDoubleFunction<Set<String>> worth) {
    int count = players.size();
    double[] worths =
        IntStream.range(0, 1 << count)
            .mapToDouble(
                subset ->
                    worth.applyAsDouble(
                        IntStream.range(0, count)
                            .filter(i -> (subset >> i & 1) == 1)
                            .mapToObj(players::get)
                            .collect(Collectors.toSet())))
            .toArray();
    Map<String, Double> values = new LinkedHashMap<>();
    for (int player = 0; player < count; player++) {
      double value = 0;
      for (int others = 0; others < worths.length; others++) {
        if ((others >> player & 1) == 0) {
          value +=
              (worths[others | 1 << player] - worths[others])
                  / (double)
                      (count
                          * CombinatoricsUtils.binomialCoefficient(
                              count - 1, Integer.bitCount(others)));
        }
      }
      values.put(players.get(player), value);
    }
    return values;
  }
}
