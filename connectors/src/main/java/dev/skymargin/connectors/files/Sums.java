package dev.skymargin.connectors.files;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds the columns, or the kinds of row, that are the sum of others. It needs no titles. */
final class Sums {
  private static final int MOST_SEARCHED = 60;
  private static final int MOST_STEPS = 50_000;

  /** Published totals are rounded, or hold a few flights that no part does. */
  static final double SLACK = 0.02;

  final Set<String> parts = new HashSet<>();

  /** Each total's parts. */
  final Map<String, Set<String>> totals = new LinkedHashMap<>();

  private final Map<String, double[]> series;
  private final Map<String, Double> sizes = new HashMap<>();
  private int steps;

  /** {@code saysTotal} needs less proof. */
  Sums(Map<String, double[]> series, Predicate<String> saysTotal) {
    this.series = series;
    series.forEach((name, values) -> sizes.put(name, DoubleStream.of(values).sum()));
    List<String> names = series.keySet().stream().filter(name -> size(name) > 0).toList();
    boolean few = names.size() <= MOST_SEARCHED;
    for (String total : few ? names : List.of(Collections.max(names, comparing(this::size)))) {
      // Parts mostly stand just before their total, or just after it.
      List<String> open = new ArrayList<>(names.subList(0, names.indexOf(total)));
      Collections.reverse(open);
      open.addAll(names.subList(names.indexOf(total) + 1, names.size()));
      open.removeIf(name -> size(name) >= size(total) || !covers(total, name));
      boolean said = saysTotal.test(total);
      steps = 0;
      // A total may be split in several ways.
      for (List<String> found = new ArrayList<>();
          few
              ? search(total, open, 0, size(total), found, said)
              : found.addAll(open) && isSum(total, found, said);
          found = new ArrayList<>()) {
        totals.computeIfAbsent(total, first -> new HashSet<>()).addAll(found);
        parts.addAll(found);
        open.removeAll(found);
      }
    }
  }

  double size(String name) {
    return requireNonNull(sizes.get(name));
  }

  double size(Collection<String> names) {
    return names.stream().mapToDouble(this::size).sum();
  }

  /** Whether one is never below the other. */
  boolean covers(String larger, String smaller) {
    return !isEver(larger, (one, other) -> one < other, List.of(smaller));
  }

  /** Whether one stands anywhere in some relation to the sum of others. */
  boolean isEver(String name, BiPredicate<Double, Double> relation, List<String> others) {
    double[] its = requireNonNull(series.get(name));
    return IntStream.range(0, its.length).anyMatch(i -> relation.test(its[i], sumAt(others, i)));
  }

  private double sumAt(List<String> names, int place) {
    return names.stream().mapToDouble(name -> requireNonNull(series.get(name))[place]).sum();
  }

  /** Those that are no part of another. */
  List<String> roots() {
    return series.keySet().stream().filter(name -> !parts.contains(name)).toList();
  }

  private boolean search(
      String total, List<String> open, int from, double rest, List<String> found, boolean said) {
    if (rest == 0) {
      return isSum(total, found, said);
    }
    for (int i = from; i < open.size() && rest > 0 && steps++ < MOST_STEPS; i++) {
      found.add(open.get(i));
      if (search(total, open, i + 1, rest - size(open.get(i)), found, said)) {
        return true;
      }
      found.remove(found.size() - 1);
    }
    return false;
  }

  /** Airlines that fly the same every day add up by chance, so the shares must vary. */
  private boolean isSum(String total, List<String> found, boolean said) {
    double[] whole = requireNonNull(series.get(total));
    if (!IntStream.range(0, whole.length).allMatch(i -> whole[i] == sumAt(found, i))) {
      return false;
    }
    Map<Double, Double> byShare = new HashMap<>();
    for (int i = 0; i < whole.length; i++) {
      double part = sumAt(found.subList(0, 1), i);
      if (part > 0 && part < whole[i]) {
        byShare.put(part / whole[i], whole[i]);
      }
    }
    // A row of n agrees by chance once in n, and each further series doubles the sums to try.
    double bits = byShare.values().stream().mapToDouble(n -> Math.log(1 + n) / Math.log(2)).sum();
    // With one row, only a large total of all the others, and of unequal parts, is no chance.
    boolean ofAll = size(found) + size(total) == size(series.keySet());
    boolean clear = ofAll && size(total) >= 200 && 2 * size(found.get(0)) != size(total);
    boolean proven = byShare.size() > 1 && bits >= 10 + Math.min(series.size(), 16);
    return said || proven || (whole.length == 1 && clear);
  }
}
