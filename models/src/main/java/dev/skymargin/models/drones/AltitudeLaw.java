package dev.skymargin.models.drones;

import org.hipparchus.special.Erf;

/** How an aircraft's time is spread over height above the ground, up to a constant factor. */
public sealed interface AltitudeLaw {
  double density(double heightM);

  /** The integral of {@link #density}. */
  double mass(double fromM, double toM);

  /** A distance over which the density changes little. */
  double smoothOverM();

  /** Equally often at every height. */
  record Uniform() implements AltitudeLaw {
    @Override
    public double density(double heightM) {
      return 1;
    }

    @Override
    public double mass(double fromM, double toM) {
      return toM - fromM;
    }

    @Override
    public double smoothOverM() {
      return 100;
    }
  }

  /** A normal law, which the model cuts off and scales. */
  record Normal(double meanM, double sdM) implements AltitudeLaw {
    @Override
    public double density(double heightM) {
      double z = (heightM - meanM) / sdM;
      return StrictMath.exp(-z * z / 2) / (sdM * StrictMath.sqrt(2 * StrictMath.PI));
    }

    @Override
    public double mass(double fromM, double toM) {
      double unitM = sdM * StrictMath.sqrt(2);
      return Erf.erf((fromM - meanM) / unitM, (toM - meanM) / unitM) / 2;
    }

    @Override
    public double smoothOverM() {
      return sdM;
    }
  }
}
