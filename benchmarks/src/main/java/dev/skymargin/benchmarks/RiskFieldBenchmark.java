package dev.skymargin.benchmarks;

import dev.skymargin.models.airport.CrashLocation;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.numerics.GaussLegendre;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The risk at one place from one flow, at seeded places up to 15 km along and 1 km beside a path.
 */
@State(org.openjdk.jmh.annotations.Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(RiskFieldBenchmark.PLACES)
public class RiskFieldBenchmark {
  static final int PLACES = 4000;

  private static final double AREA_M2 = 6259;

  /** The error that QUADPACK's users ask for by default. */
  private static final double TOLERANCE = 1.49e-8;

  /**
   * Share, side, 1 for Weibull or 0 for Gamma, α, β, a, b, c: the take-off's three rows, then the
   * landing's.
   */
  private static final double[][] ROWS = {
    {0.08, 1, 1, 1.336, 342.6, 0.684, 74.37, 0.354},
    {0.19 * 0.63, 1, 1, 0.687, 2863.7, 0.668, 4.705, -0.617},
    {0.19 * 0.37, -1, 0, 1.968, 570.62, 0.485, 589.91, 0.211},
    {0.19, 1, 0, 4.906, 392.1, 0.831, 10313, 0.778},
    {0.54 * 0.30, 1, 0, 0.283, 6441.9, 0.427, 0.213, -0.877},
    {0.54 * 0.70, -1, 1, 0.567, 3609.0, 0.507, 0.158, -0.952}
  };

  private final double[] xs = new SplittableRandom(1).doubles(PLACES, -1000, 1000).toArray();
  private final double[] ys = new SplittableRandom(2).doubles(PLACES, -15_000, 15_000).toArray();

  @Setup
  public void compare() {
    double worst =
        IntStream.range(0, PLACES)
            .filter(i -> adaptive(i) > 1e-12)
            .mapToDouble(i -> Math.abs(quick(i) / adaptive(i) - 1))
            .max()
            .orElseThrow();
    System.out.printf("The greatest difference from adaptive quadrature is %.4f%%%n", 100 * worst);
  }

  @Benchmark
  public double field() {
    double sum = 0;
    for (int i = 0; i < PLACES; i++) {
      sum += quick(i);
    }
    return sum;
  }

  @Benchmark
  public double baseline() {
    double sum = 0;
    for (int i = 0; i < PLACES; i++) {
      sum += adaptive(i);
    }
    return sum;
  }

  private double quick(int i) {
    return CrashLocation.quickRiskPerCrash(
        i % 2 == 0 ? Phase.TAKEOFF : Phase.LANDING, xs[i], ys[i], AREA_M2);
  }

  private double adaptive(int i) {
    double l = Math.sqrt(AREA_M2 / 2);
    double risk = 0;
    for (int k = 0; k < 3; k++) {
      double[] row = ROWS[3 * (i % 2) + k];
      double from = Math.max(0, row[1] * ys[i] - l);
      double to = row[1] * ys[i] + l;
      if (to > 0) {
        double norm = row[2] == 1 ? row[3] / row[4] : 1 / (row[4] * Gamma.gamma(row[3]));
        DoubleUnaryOperator integrand =
            y ->
                norm
                    * Math.pow(y / row[4], row[3] - 1)
                    * Math.exp(-(row[2] == 1 ? Math.pow(y / row[4], row[3]) : y / row[4]))
                    * (across(row, xs[i] + l / 2, y) - across(row, xs[i] - l / 2, y));
        double whole = rule(integrand, from, to);
        risk += 2 * row[0] * refined(integrand, from, to, whole, TOLERANCE * Math.abs(whole), 100);
      }
    }
    return risk;
  }

  private static double across(double[] row, double x, double y) {
    return Math.signum(x)
        * (1 - Math.exp(-Math.pow(Math.abs(x) * Math.pow(y, row[7]) / row[6], row[5])))
        / 2;
  }

  /** Halves a span until two six-point rules agree with one. */
  private static double refined(
      DoubleUnaryOperator f, double from, double to, double whole, double allowed, int depth) {
    double middle = (from + to) / 2;
    double left = rule(f, from, middle);
    double right = rule(f, middle, to);
    return depth == 0 || Math.abs(left + right - whole) <= allowed + 1e-20
        ? left + right
        : refined(f, from, middle, left, allowed, depth - 1)
            + refined(f, middle, to, right, allowed, depth - 1);
  }

  private static double rule(DoubleUnaryOperator f, double from, double to) {
    return GaussLegendre.SIX_POINTS.integrate(f, from, to, Double.MAX_VALUE);
  }
}
