package dev.skymargin.models.airport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The crashes a year of some traffic, by the area that each destroys. A crash is shared between the
 * two nearest rungs of a fixed ladder of areas, which keeps its mean. So a risk is a sum of crashes
 * times weights that do not depend on the traffic.
 *
 * <p>The rungs are 4.4% apart, and the sum is right to 0.1%. The exception is a place where the
 * side of an aircraft's box passes within two metres of the centreline. The risk there has a cusp,
 * and the error is as if the place had moved by some centimetres.
 */
public final class DestroyedAreas {
  public static final int RUNGS_PER_OCTAVE = 16;

  /** Up to 32 km², far above the heaviest aircraft that a record may name. */
  private static final double[] LADDER_M2 =
      IntStream.rangeClosed(0, 25 * RUNGS_PER_OCTAVE)
          .mapToDouble(rung -> StrictMath.pow(2, (double) rung / RUNGS_PER_OCTAVE))
          .toArray();

  /** Crashes that all destroy the area of one rung. */
  public record Rung(int index, double crashesPerYear) {
    public double areaM2() {
      return LADDER_M2[index];
    }
  }

  /** Crashes that count at their mean area. */
  private record Band(double areaM2, double crashesPerYear) {}

  private final List<Rung> rungs;
  private final Band[] quarterOctaves;
  private final Band[] octaves;
  private final Band[] all;
  private final double largestBoxM;

  private DestroyedAreas(List<Rung> rungs) {
    this.rungs = rungs;
    quarterOctaves = bands(RUNGS_PER_OCTAVE / 4);
    octaves = bands(RUNGS_PER_OCTAVE);
    all = bands(LADDER_M2.length);
    largestBoxM = rungs.isEmpty() ? 0 : StrictMath.sqrt(rungs.get(rungs.size() - 1).areaM2() / 2);
  }

  /** Gathers crashes. */
  public static final class Sum {
    private final double[] byRung = new double[LADDER_M2.length];

    public Sum add(double crashesPerYear, double areaM2) {
      int rung = rungBelow(areaM2);
      double above = (areaM2 - LADDER_M2[rung]) / (LADDER_M2[rung + 1] - LADDER_M2[rung]);
      byRung[rung] += (1 - above) * crashesPerYear;
      byRung[rung + 1] += above * crashesPerYear;
      return this;
    }

    /** Crashes whose areas are in the proportions of others. */
    public Sum add(double crashesPerYear, DestroyedAreas like) {
      like.rungs.forEach(
          rung ->
              byRung[rung.index] += crashesPerYear * rung.crashesPerYear / like.crashesPerYear());
      return this;
    }

    public DestroyedAreas build() {
      List<Rung> rungs = new ArrayList<>();
      for (int rung = 0; rung < byRung.length; rung++) {
        if (byRung[rung] > 0) {
          rungs.add(new Rung(rung, byRung[rung]));
        }
      }
      return new DestroyedAreas(List.copyOf(rungs));
    }
  }

  /** Aircraft with the same rung below them can be added up, and count at their mean area. */
  public static int rungBelow(double areaM2) {
    int found = Arrays.binarySearch(LADDER_M2, areaM2);
    return StrictMath.max(0, StrictMath.min(LADDER_M2.length - 2, found >= 0 ? found : -found - 2));
  }

  /** Those with any crashes, the smallest first. */
  public List<Rung> rungs() {
    return rungs;
  }

  public double crashesPerYear() {
    return all.length == 0 ? 0 : all[0].crashesPerYear;
  }

  /** 0 with no crashes. */
  public double meanM2() {
    return all.length == 0 ? 0 : all[0].areaM2;
  }

  /**
   * The yearly risk at (x, y), fast enough for contours. Away from a path the risk is all but
   * proportional to the area, so ever wider bands of rungs count at their mean.
   *
   * @param byMean the risk if every crash destroyed the mean area
   */
  double quickRisk(Phase phase, double xM, double yM, double byMean) {
    double boxes = StrictMath.min(StrictMath.abs(xM), StrictMath.abs(yM) / 2) / largestBoxM;
    Band[] bands = boxes > 3 ? octaves : quarterOctaves;
    if (boxes > 8 || bands.length == 1) {
      return byMean;
    }
    double risk = 0;
    for (Band band : bands) {
      risk += band.crashesPerYear * CrashLocation.quickRiskPerCrash(phase, xM, yM, band.areaM2);
    }
    return risk;
  }

  private Band[] bands(int width) {
    List<Band> bands = new ArrayList<>();
    double crashes = 0;
    double destroyedM2 = 0;
    for (int i = 0; i < rungs.size(); i++) {
      Rung rung = rungs.get(i);
      crashes += rung.crashesPerYear;
      destroyedM2 += rung.crashesPerYear * rung.areaM2();
      if (i + 1 == rungs.size() || rungs.get(i + 1).index / width != rung.index / width) {
        bands.add(new Band(destroyedM2 / crashes, crashes));
        crashes = 0;
        destroyedM2 = 0;
      }
    }
    return bands.toArray(Band[]::new);
  }
}
