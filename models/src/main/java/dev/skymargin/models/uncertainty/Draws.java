package dev.skymargin.models.uncertainty;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.hipparchus.special.Erf;

/** Draws of independent terms from Sobol's sequence, which are the same on every run. */
public final class Draws {
  /** A power of two, at which the sequence is balanced. */
  private static final int COUNT = 1 << 14;

  /** Each dimension of the sequence takes each of these once. */
  private static final double[] SCORES =
      IntStream.range(0, COUNT)
          .mapToDouble(i -> StrictMath.sqrt(2) * Erf.erfInv((2.0 * i + 1) / COUNT - 1))
          .toArray();

  /** The 5% and 95% points of a quantity, and the chance that it is over a level. */
  public record Spread(double low, double high, double chanceOver) {}

  private final List<Law> laws;
  private final double[][] draws;

  /** There is at least one law. */
  public Draws(List<Law> laws) {
    this.laws = laws;
    draws = new double[COUNT][laws.size()];
    SobolSequenceGenerator sequence = new SobolSequenceGenerator(laws.size());
    for (double[] draw : draws) {
      double[] point = sequence.nextVector();
      Arrays.setAll(draw, term -> laws.get(term).at(SCORES[(int) (point[term] * COUNT)]));
    }
  }

  /** Every term at one score of the standard normal law. */
  public double[] atScore(double z) {
    return laws.stream().mapToDouble(law -> law.at(z)).toArray();
  }

  /** So many of the draws, whose quantity is nearest to a level. They must not be altered. */
  public List<double[]> nearest(ToDoubleFunction<double[]> quantity, double level, int count) {
    double[] gaps =
        Arrays.stream(draws)
            .mapToDouble(draw -> Math.abs(quantity.applyAsDouble(draw) - level))
            .toArray();
    double widest = Arrays.stream(gaps).sorted().toArray()[count - 1];
    return IntStream.range(0, COUNT)
        .filter(i -> gaps[i] <= widest)
        .limit(count)
        .mapToObj(i -> draws[i])
        .toList();
  }

  /** {@code quantity} is given the terms in the order of their laws, and must not alter them. */
  public Spread spread(ToDoubleFunction<double[]> quantity, double level) {
    double[] values = Arrays.stream(draws).mapToDouble(quantity).sorted().toArray();
    return new Spread(
        values[COUNT / 20],
        values[COUNT - 1 - COUNT / 20],
        (double) Arrays.stream(values).filter(value -> value > level).count() / COUNT);
  }
}
