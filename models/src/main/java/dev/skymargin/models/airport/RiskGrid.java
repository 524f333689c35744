package dev.skymargin.models.airport;

import static java.util.Objects.requireNonNull;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.numerics.Exponentials;

/**
 * One source's risk, interpolated on a grid in the frame of its path, for the tens of thousands of
 * places that a contour needs. The steps are 2 m across the path and 4 m along it, and grow to 3 to
 * 6% of the distance.
 *
 * <p>The risk of one crash at a node depends on no airport, so the whole process computes it once.
 * A source's risk there is then a short sum.
 */
final class RiskGrid {
  /** An axis is counted like a float: 16 even steps, then 16 of twice the length, and so on. */
  private static final int STEP_BITS = 4;

  private static final int FRACTION_BITS = 52 - STEP_BITS;
  private static final double FIRST_OCTAVE_ACROSS_M = 32;
  private static final double FIRST_OCTAVE_ALONG_M = 64;

  /** Both reach past {@link RiskField#REACH_M}. */
  private static final int STEPS_ACROSS = 13 << STEP_BITS;

  private static final int STEPS_ALONG = 12 << STEP_BITS;
  private static final int ROWS = 2 * (STEPS_ALONG + 1);

  /** Few enough to stay in the processor's cache. */
  private static final int SLOTS = 2048;

  /** Near a path, the areas of the weights are so many rungs apart. */
  private static final int RUNGS_APART = DestroyedAreas.RUNGS_PER_OCTAVE / 4;

  /** From so many boxes to the side, risk is all but proportional to area, and octaves will do. */
  private static final double FAR_BOXES = 3;

  private static final int AREAS = DestroyedAreas.RUNGS / RUNGS_APART + 1;

  /**
   * The risk of one crash, by law and area, and then by node, where 0 is not computed yet. Threads
   * that race here write the same values, and one that is lost is computed again.
   */
  private static final float[][] PER_CRASH = new float[3 * AREAS][];

  private final RiskField.Source source;
  private final DestroyedAreas.Rung[] near;
  private final DestroyedAreas.Rung[] far;
  private final double farFromM;
  private final int law;

  /** Its own risk at the nodes that were last used, each in the one slot that it can have. */
  private final int[] nodes = new int[SLOTS];

  private final float[] logRisks = new float[SLOTS];

  /** Of light aircraft, or of a source with its own areas. */
  RiskGrid(RiskField.Source source) {
    this.source = source;
    law = source.light() ? 0 : source.path().flow().phase() == Phase.TAKEOFF ? 1 : 2;
    DestroyedAreas areas = source.light() ? null : requireNonNull(source.areas());
    near = areas == null ? light(source) : areas.onEvery(RUNGS_APART);
    far = areas == null ? near : areas.onEvery(DestroyedAreas.RUNGS_PER_OCTAVE);
    farFromM = areas == null ? 0 : FAR_BOXES * areas.largestBoxM();
  }

  /** A year. */
  double at(Spot place) {
    GeoPoint.Offset offset = source.path().line().locate(place);
    double across = steps(offset.acrossM() / FIRST_OCTAVE_ACROSS_M);
    double along = steps(offset.alongM() / FIRST_OCTAVE_ALONG_M);
    if (across >= STEPS_ACROSS || along >= STEPS_ALONG) {
      return 0;
    }
    int column = (int) across;
    int row = (int) along + (offset.alongM() < 0 ? STEPS_ALONG + 1 : 0);
    double inner = logRisk(row, column, across - column);
    double outer = logRisk(row + 1, column, across - column);
    return Exponentials.TABLED.exp(inner + (along - (int) along) * (outer - inner));
  }

  private double logRisk(int row, int column, double share) {
    double inner = logRisk(row, column);
    // A zone's length is sought on the centreline, which only rounding moves off the first column.
    return share < 1e-9 ? inner : inner + share * (logRisk(row, column + 1) - inner);
  }

  private float logRisk(int row, int column) {
    // Contours mostly run along a path, so those nodes lie together.
    int node = 1 + column * ROWS + row;
    int slot = node & (SLOTS - 1);
    if (nodes[slot] != node) {
      nodes[slot] = node;
      logRisks[slot] = logRiskAt(node, row, column);
    }
    return logRisks[slot];
  }

  private float logRiskAt(int node, int row, int column) {
    double xM = FIRST_OCTAVE_ACROSS_M * distance(column);
    double risk = 0;
    for (DestroyedAreas.Rung rung : xM < farFromM ? near : far) {
      int table = law * AREAS + rung.index() / RUNGS_APART;
      float[] weights = PER_CRASH[table];
      if (weights == null) {
        weights = new float[1 + (STEPS_ACROSS + 1) * ROWS];
        PER_CRASH[table] = weights;
      }
      if (weights[node] == 0) {
        weights[node] = StrictMath.max(Float.MIN_NORMAL, (float) weight(rung, xM, row));
      }
      risk += rung.crashesPerYear() * weights[node];
    }
    return (float) Exponentials.TABLED.log(risk > Double.MIN_NORMAL ? risk : Double.MIN_NORMAL);
  }

  private double weight(DestroyedAreas.Rung rung, double xM, int row) {
    double yM =
        FIRST_OCTAVE_ALONG_M
            * (row > STEPS_ALONG ? -distance(row - STEPS_ALONG - 1) : distance(row));
    return source.light()
        ? CrashLocation.riskPerLightCrash(xM, yM)
        : CrashLocation.riskPerCrash(
            source.path().flow().phase(), xM, yM, rung.areaM2(), WreckageLaw.Care.COARSE);
  }

  private static DestroyedAreas.Rung[] light(RiskField.Source source) {
    return new DestroyedAreas.Rung[] {new DestroyedAreas.Rung(0, source.crashesPerYear())};
  }

  /** How many steps out a distance lies, which is given in lengths of the first octave. */
  private static double steps(double distance) {
    long bits = Double.doubleToRawLongBits(1 + StrictMath.abs(distance));
    return (double) (bits - Double.doubleToRawLongBits(1)) / (double) (1L << FRACTION_BITS);
  }

  private static double distance(int steps) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(1) + ((long) steps << FRACTION_BITS))
        - 1;
  }
}
