package dev.skymargin.models.excursions;

import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.numerics.Exponentials;
import dev.skymargin.models.numerics.GaussLegendre;
import dev.skymargin.models.numerics.Normal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;

/**
 * Where an accident on a standard runway comes to rest (Romano, fitted to 101 accidents). It starts
 * at s, runs on for d, and rests at (s + d, y). The runway is 0 ≤ x ≤ 10 and |y| ≤ 0.75, in units
 * of 1,000 ft along it and 100 ft across it.
 */
public final class ExcursionLaw {
  public static final double RUNWAY_LENGTH = 10;
  public static final double RUNWAY_WIDTH = 1.5;

  /** Next to nothing rests outside these. */
  static final double FIRST_X = -12;

  static final double LAST_X = 48;
  private static final double STEP_X = 0.05;
  private static final double PANEL = 0.5;

  /** C is from 6,750 to 136,000 kg, and D is heavier. */
  public enum Size {
    C,
    D;

    public static final double LIGHTEST_KG = 6750;
    public static final double HEAVIEST_C_KG = 136_000;
  }

  /** The accidents with s and d in given spans, which share their laws of d and y. */
  private record Branch(
      double fromS, double toS, double fromD, double toD, DoubleUnaryOperator run, Normal aside) {}

  private static final Map<List<Enum<?>>, ExcursionLaw> LAWS = new ConcurrentHashMap<>();

  private final Normal start;
  private final double startMass;
  private final List<Branch> branches;

  /**
   * For each branch, the density of s + d of all its accidents, and of those that are no
   * undershoot.
   */
  private final double[][] rest;

  private final double[][] restAfterThreshold;

  private ExcursionLaw(Normal start, boolean cutAtZero, Branch... branches) {
    this.start = start;
    this.branches = List.of(branches);
    startMass = cutAtZero ? 1 - start.upTo(0) : 1;
    rest = Stream.of(branches).map(branch -> tabulate(branch, FIRST_X)).toArray(double[][]::new);
    restAfterThreshold =
        Stream.of(branches).map(branch -> tabulate(branch, 0)).toArray(double[][]::new);
  }

  public static ExcursionLaw of(Phase phase, Size size) {
    return LAWS.computeIfAbsent(
        List.of(phase, size), key -> phase == Phase.LANDING ? landing(size) : takeoff(size));
  }

  /** The share of accidents that start before the threshold. */
  public double undershoot() {
    return startMass < 1 ? 0 : start.upTo(0);
  }

  /** The share of the others, among all, that rest more than {@code beyond} past the far end. */
  public double overrun(double beyond) {
    double share = 0;
    for (double[] density : restAfterThreshold) {
      share += mass(density, RUNWAY_LENGTH + beyond, LAST_X);
    }
    return share;
  }

  /** The share that is neither, and rests beside the runway. */
  public double veerOff() {
    double share = 0;
    for (int i = 0; i < branches.size(); i++) {
      Normal aside = branches.get(i).aside;
      share +=
          mass(restAfterThreshold[i], FIRST_X, RUNWAY_LENGTH)
              * (1 - aside.upTo(RUNWAY_WIDTH / 2) + aside.upTo(-RUNWAY_WIDTH / 2));
    }
    return share;
  }

  /** Of where all accidents rest, for a unit of x by a unit of y. */
  public double density(double x, double y) {
    double density = 0;
    for (int i = 0; i < branches.size(); i++) {
      density += between(rest[i], x) * branches.get(i).aside.density(y);
    }
    return density;
  }

  private static ExcursionLaw landing(Size size) {
    return size == Size.C
        ? new ExcursionLaw(
            new Normal(2.02, 1.7979),
            false,
            new Branch(FIRST_X, 0.8, 0, LAST_X, gamma(6), new Normal(0.846, 1.439)),
            new Branch(0.8, 2, 0, LAST_X, gamma(6), new Normal(0.380, 1.434)),
            new Branch(2, LAST_X, 0, LAST_X, gamma(6), new Normal(-0.309, 2.408)))
        : new ExcursionLaw(
            new Normal(1.58, 1.16),
            false,
            new Branch(FIRST_X, 2, 0, LAST_X, gamma(8), new Normal(-0.248, 2.321)),
            new Branch(
                2, LAST_X, 0, LAST_X, new Normal(8.05, 1.46)::density, new Normal(-0.44, 0.943)));
  }

  private static ExcursionLaw takeoff(Size size) {
    return size == Size.C
        ? new ExcursionLaw(
            new Normal(5.09, 2.72),
            true,
            new Branch(0, LAST_X, 0, 4.5, gamma(5), new Normal(0.05, 1.464)),
            new Branch(0, LAST_X, 4.5, LAST_X, gamma(5), new Normal(-0.428, 0.920)))
        : new ExcursionLaw(
            new Normal(5.16, 3.17),
            true,
            new Branch(0, LAST_X, 0, 4.5, gamma(4), new Normal(1.563, 3.898)),
            new Branch(0, LAST_X, 4.5, LAST_X, gamma(4), new Normal(0.167, 0.518)));
  }

  /** The density at scale 1. */
  private static DoubleUnaryOperator gamma(int shape) {
    double logNorm = Gamma.logGamma(shape);
    return d -> Exponentials.TABLED.exp((shape - 1) * Exponentials.TABLED.log(d) - d - logNorm);
  }

  private double[] tabulate(Branch branch, double leastS) {
    return IntStream.rangeClosed(0, (int) StrictMath.round((LAST_X - FIRST_X) / STEP_X))
        .mapToDouble(step -> FIRST_X + step * STEP_X)
        .map(
            x ->
                GaussLegendre.SIX_POINTS.integrate(
                        s -> start.density(s) * branch.run.applyAsDouble(x - s),
                        StrictMath.max(StrictMath.max(leastS, branch.fromS), x - branch.toD),
                        StrictMath.min(branch.toS, x - branch.fromD),
                        2 * PANEL)
                    / startMass)
        .toArray();
  }

  private static double mass(double[] density, double fromX, double toX) {
    return GaussLegendre.SIX_POINTS.integrate(x -> between(density, x), fromX, toX, PANEL);
  }

  private static double between(double[] table, double x) {
    double steps = (x - FIRST_X) / STEP_X;
    int below = (int) steps;
    return steps < 0 || below >= table.length - 1
        ? 0
        : table[below] + (steps - below) * (table[below + 1] - table[below]);
  }
}
