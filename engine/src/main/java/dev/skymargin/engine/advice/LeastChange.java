package dev.skymargin.engine.advice;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.jspecify.annotations.Nullable;

/**
 * Finds the least use of some options that meets every limit. Risk is linear in the traffic, so a
 * linear programme chooses among them. The full model then says how far to go, as zones, people and
 * pairs are not linear.
 */
final class LeastChange {
  /** A breach ends 5% below its limit. */
  private static final double BREACH_AIM = 0.94;

  private static final double LOWEST_AIM = 0.91;
  private static final double OTHER_AIM = 0.98;

  /** When nothing meets those. */
  private static final double LAST_AIM = 0.999;

  /** How far below its aim a remedy may land. */
  private static final double TOLERANCE = 0.002;

  /**
   * Slopes are taken over nearly all of an option, as with all of it a figure may have no value.
   */
  private static final double PROBE = 0.9;

  private static final int SCAN_STEPS = 8;

  /**
   * One thing that can be done, to a degree from 0 to 1.
   *
   * @param source what it uses up: the degrees of the options with one source add up to 1 at most
   * @param target what it adds to, which may not also be used up
   * @param cost of doing all of it
   */
  record Option(String source, @Nullable String target, double cost) {}

  private final Trials trials;
  private final double[] aims;

  private LeastChange(Trials trials, double[] aims) {
    this.trials = trials;
    this.aims = aims;
  }

  /**
   * The first remedy that a search finds: one that ends the breach, or else one that only meets the
   * limits.
   */
  static Optional<List<Change>> find(
      Trials trials, Function<LeastChange, Optional<List<Change>>> search) {
    double[] now = trials.shares(List.of());
    double[] ending = new double[now.length];
    double[] meeting = new double[now.length];
    for (int i = 0; i < now.length; i++) {
      boolean breached = now[i] > 1 || trials.judged().get(i).getStatus() == Status.BREACH;
      ending[i] = breached ? breachAim(trials.judged().get(i)) : StrictMath.max(OTHER_AIM, now[i]);
      meeting[i] = now[i] > 1 ? LAST_AIM : StrictMath.max(LAST_AIM, now[i]);
    }
    return Stream.of(ending, meeting)
        .map(aims -> new LeastChange(trials, aims))
        .filter(least -> least.excess(List.of()) > 0)
        .map(search)
        .flatMap(Optional::stream)
        .findFirst();
  }

  /**
   * A breach also stands while its bound does, so a small doubt is allowed for. A large one must be
   * settled.
   */
  private static double breachAim(Figure figure) {
    Double bound = figure.getBound();
    double aim = bound == null ? 0 : BREACH_AIM * requireNonNull(figure.getValue()) / bound;
    return aim >= LOWEST_AIM ? aim : BREACH_AIM;
  }

  /** Along one way, from 0 for no change to 1. The figures need not fall all the way. */
  Optional<List<Change>> along(DoubleFunction<List<Change>> way) {
    for (int step = 1; step <= SCAN_STEPS; step++) {
      double reached = (double) step / SCAN_STEPS;
      if (excess(way.apply(reached)) <= 0) {
        return Optional.of(nearest(way, reached, reached - 1.0 / SCAN_STEPS));
      }
    }
    return Optional.empty();
  }

  /** {@code plan} gives the changes for a degree of each option. */
  Optional<List<Change>> among(List<Option> options, Function<double[], List<Change>> plan) {
    if (options.isEmpty()) {
      return Optional.empty();
    }
    double[] now = trials.shares(List.of());
    double[][] slopes = new double[now.length][options.size()];
    for (int option = 0; option < options.size(); option++) {
      double[] alone = new double[options.size()];
      alone[option] = PROBE;
      double[] then = trials.shares(plan.apply(alone));
      for (int figure = 0; figure < now.length; figure++) {
        slopes[figure][option] = (then[figure] - now[figure]) / PROBE;
      }
    }
    double[] degrees = solve(options, slopes, now);
    if (degrees == null) {
      return Optional.empty();
    }
    DoubleFunction<List<Change>> way = times -> plan.apply(scaled(options, degrees, times));
    return DoubleStream.of(1, 1.02, 1.2, 2, 10)
        .filter(times -> excess(way.apply(times)) <= 0)
        .boxed()
        .findFirst()
        .map(times -> nearest(way, times, 0));
  }

  private List<Change> nearest(DoubleFunction<List<Change>> way, double holds, double fails) {
    return way.apply(Trials.edge(point -> excess(way.apply(point)), holds, fails, TOLERANCE));
  }

  private double excess(List<Change> changes) {
    double[] shares = trials.shares(changes);
    // A figure that stays at its aim, to within rounding, holds nothing up.
    double[] now = trials.shares(List.of());
    return IntStream.range(0, aims.length)
        .filter(i -> now[i] != aims[i] || shares[i] > aims[i] + 1e-12)
        .mapToDouble(i -> shares[i] - aims[i])
        .max()
        .orElse(0);
  }

  /** Null if no degrees meet the aims. */
  private double @Nullable [] solve(List<Option> options, double[][] slopes, double[] start) {
    List<LinearConstraint> constraints = new ArrayList<>();
    for (int figure = 0; figure < aims.length; figure++) {
      double room = aims[figure] - start[figure];
      if (room < 0 || Arrays.stream(slopes[figure]).anyMatch(slope -> slope > 1e-9)) {
        constraints.add(
            new LinearConstraint(
                slopes[figure], Relationship.LEQ, room < 0 ? room - TOLERANCE / 2 : room));
      }
    }
    options.stream()
        .map(Option::source)
        .distinct()
        .forEach(
            source ->
                constraints.add(
                    new LinearConstraint(
                        marked(options, option -> option.source.equals(source)),
                        Relationship.LEQ,
                        1)));
    double dearest = options.stream().mapToDouble(Option::cost).max().orElseThrow();
    LinearObjectiveFunction cost =
        new LinearObjectiveFunction(
            options.stream().mapToDouble(option -> option.cost / dearest).toArray(), 0);
    while (true) {
      double[] degrees;
      try {
        degrees =
            new SimplexSolver(1e-9)
                .optimize(
                    cost,
                    new LinearConstraintSet(constraints),
                    GoalType.MINIMIZE,
                    new NonNegativeConstraint(true),
                    PivotSelectionRule.BLAND,
                    new MaxIter(100_000))
                .getPoint();
      } catch (MathIllegalStateException infeasible) {
        return null;
      }
      List<Option> used =
          IntStream.range(0, degrees.length)
              .filter(i -> degrees[i] > 1e-7)
              .mapToObj(options::get)
              .toList();
      // A swap would cancel out in the changes, which are net.
      String both =
          used.stream()
              .map(Option::source)
              .filter(source -> used.stream().anyMatch(option -> source.equals(option.target)))
              .findFirst()
              .orElse(null);
      if (both == null) {
        return Arrays.stream(degrees)
            .map(degree -> degree > 1e-7 ? StrictMath.min(1, degree) : 0)
            .toArray();
      }
      constraints.add(
          new LinearConstraint(
              marked(options, option -> both.equals(option.target)), Relationship.LEQ, 0));
    }
  }

  private static double[] marked(List<Option> options, Predicate<Option> test) {
    return options.stream().mapToDouble(option -> test.test(option) ? 1 : 0).toArray();
  }

  /** Each source stops when it is used up. */
  private static double[] scaled(List<Option> options, double[] degrees, double times) {
    Map<String, Double> used = new HashMap<>();
    IntStream.range(0, degrees.length)
        .forEach(i -> used.merge(options.get(i).source, times * degrees[i], Double::sum));
    return IntStream.range(0, degrees.length)
        .mapToDouble(
            i ->
                times
                    * degrees[i]
                    / StrictMath.max(1, used.getOrDefault(options.get(i).source, 0.0)))
        .toArray();
  }
}
