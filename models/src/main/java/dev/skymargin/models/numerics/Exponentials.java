package dev.skymargin.models.numerics;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Two ways to take exp and ln. Each gives the same bits on every machine. */
public enum Exponentials {
  /** To the last bit. */
  STRICT,

  /**
   * To about 1 in 10¹², from a table and a short series. Several times as fast, for sums over a
   * map.
   */
  TABLED;

  private static final int STEPS = 1024;
  private static final double LN_2 = StrictMath.log(2);
  private static final double[] POWERS =
      IntStream.range(0, STEPS).mapToDouble(i -> StrictMath.pow(2, (double) i / STEPS)).toArray();
  private static final double[] INVERSES =
      IntStream.range(0, STEPS).mapToDouble(i -> 1 / (1 + (i + 0.5) / STEPS)).toArray();
  private static final double[] LOGS =
      Arrays.stream(INVERSES).map(inverse -> -StrictMath.log(inverse)).toArray();

  /** Adding this rounds to a whole number, and leaves it in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  public double exp(double x) {
    if (this == STRICT || !(x < 700)) {
      return StrictMath.exp(x);
    }
    if (x < -700) {
      return 0;
    }
    double rounded = x * (STEPS / LN_2) + ROUNDER;
    int steps = (int) Double.doubleToRawLongBits(rounded);
    double rest = x - (rounded - ROUNDER) * (LN_2 / STEPS);
    double power =
        Double.longBitsToDouble(
            Double.doubleToRawLongBits(POWERS[steps & (STEPS - 1)]) + ((long) (steps >> 10) << 52));
    return power * (1 + rest + rest * rest * (0.5 + rest * (1.0 / 6)));
  }

  public double log(double x) {
    if (this == STRICT || !(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x);
    int step = (int) (bits >> 42) & (STEPS - 1);
    double rest =
        Double.longBitsToDouble((bits & ((1L << 52) - 1)) | (1023L << 52)) * INVERSES[step] - 1;
    return (double) ((bits >> 52) - 1023) * LN_2
        + LOGS[step]
        + rest
        - rest * rest * (0.5 - rest * (1.0 / 3));
  }
}
