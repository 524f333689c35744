package dev.skymargin.models.numerics;

import org.hipparchus.special.Erf;

/** A normal law. */
public record Normal(double mean, double sd) {
  public static final Normal STANDARD = new Normal(0, 1);

  public double density(double x) {
    double z = (x - mean) / sd;
    return Exponentials.TABLED.exp(-z * z / 2) / (sd * StrictMath.sqrt(2 * StrictMath.PI));
  }

  /** The chance of a value up to {@code x}, right far into the lower tail. */
  public double upTo(double x) {
    return Erf.erfc((mean - x) / (sd * StrictMath.sqrt(2))) / 2;
  }
}
