package dev.skymargin.models.airport;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
  static final int RUNGS = 25 * RUNGS_PER_OCTAVE;

  private static final double[] LADDER_M2 =
      IntStream.rangeClosed(0, RUNGS)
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

  /** Bands of two widths. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Bands(Band[] quarterOctaves, Band[] octaves) {}

  private final List<Rung> rungs;
  private final double crashesPerYear;
  private final double meanM2;

  /** Made when first needed, as most ticks ask only for the rungs. */
  private @Nullable Bands bands;

  private DestroyedAreas(List<Rung> rungs) {
    this.rungs = rungs;
    double crashes = 0;
    double destroyedM2 = 0;
    for (Rung rung : rungs) {
      crashes += rung.crashesPerYear;
      destroyedM2 += rung.crashesPerYear * rung.areaM2();
    }
    crashesPerYear = crashes;
    meanM2 = rungs.isEmpty() ? 0 : destroyedM2 / crashes;
  }

  /** Gathers crashes. */
  public static final class Sum {
    /** In their order. A path has a few dozen, and they mostly come in order. */
    private final List<Rung> rungs = new ArrayList<>(32);

    public Sum add(double crashesPerYear, double areaM2) {
      return share(crashesPerYear, areaM2, rungBelow(areaM2), 1);
    }

    /** Crashes whose areas are in the proportions of others. */
    public Sum add(double crashesPerYear, DestroyedAreas like) {
      for (Rung rung : like.rungs) {
        put(rung.index, crashesPerYear * rung.crashesPerYear / like.crashesPerYear);
      }
      return this;
    }

    /** Ends the sum. */
    public DestroyedAreas build() {
      return new DestroyedAreas(rungs);
    }

    private Sum share(double crashesPerYear, double areaM2, int below, int apart) {
      double above = (areaM2 - LADDER_M2[below]) / (LADDER_M2[below + apart] - LADDER_M2[below]);
      put(below, (1 - above) * crashesPerYear);
      put(below + apart, above * crashesPerYear);
      return this;
    }

    private void put(int index, double crashesPerYear) {
      int place = rungs.size();
      while (place > 0 && rungs.get(place - 1).index >= index) {
        place--;
      }
      if (place < rungs.size() && rungs.get(place).index == index) {
        rungs.set(place, new Rung(index, rungs.get(place).crashesPerYear + crashesPerYear));
      } else if (crashesPerYear > 0) {
        rungs.add(place, new Rung(index, crashesPerYear));
      }
    }
  }

  /** Aircraft with the same rung below them can be added up, and count at their mean area. */
  public static int rungBelow(double areaM2) {
    int rung =
        StrictMath.max(
            0, StrictMath.min(RUNGS - 1, RUNGS_PER_OCTAVE * StrictMath.getExponent(areaM2)));
    for (int step = RUNGS_PER_OCTAVE / 2; step > 0; step /= 2) {
      rung += rung + step < RUNGS && LADDER_M2[rung + step] <= areaM2 ? step : 0;
    }
    return rung;
  }

  /** Those with any crashes, the smallest first. */
  public List<Rung> rungs() {
    return Collections.unmodifiableList(rungs);
  }

  /** 0 with no crashes. */
  public double meanM2() {
    return meanM2;
  }

  /** The same crashes on a coarser ladder, with the same mean area. */
  Rung[] onEvery(int nth) {
    Sum sum = new Sum();
    for (Rung rung : rungs) {
      sum.share(
          rung.crashesPerYear,
          rung.areaM2(),
          StrictMath.min(RUNGS - 1, rung.index) / nth * nth,
          nth);
    }
    return sum.rungs.toArray(Rung[]::new);
  }

  /** The width of the box of the largest area. */
  double largestBoxM() {
    return rungs.isEmpty() ? 0 : StrictMath.sqrt(rungs.get(rungs.size() - 1).areaM2() / 2);
  }

  /**
   * The yearly risk at (x, y), fast enough for zones. Away from a path the risk is all but
   * proportional to the area, so ever wider bands of rungs count at their mean.
   *
   * @param byMean the risk if every crash destroyed the mean area
   */
  double quickRisk(Phase phase, double xM, double yM, double byMean) {
    double boxes = StrictMath.min(StrictMath.abs(xM), StrictMath.abs(yM) / 2) / largestBoxM();
    Bands both = bands;
    if (both == null) {
      both = new Bands(bands(RUNGS_PER_OCTAVE / 4), bands(RUNGS_PER_OCTAVE));
      bands = both;
    }
    Band[] some = boxes > 3 ? both.octaves : both.quarterOctaves;
    if (boxes > 8 || some.length == 1) {
      return byMean;
    }
    double risk = 0;
    for (Band band : some) {
      risk += band.crashesPerYear * CrashLocation.quickRiskPerCrash(phase, xM, yM, band.areaM2);
    }
    return risk;
  }

  private Band[] bands(int width) {
    List<Band> found = new ArrayList<>();
    double crashes = 0;
    double destroyedM2 = 0;
    for (int i = 0; i < rungs.size(); i++) {
      Rung rung = rungs.get(i);
      crashes += rung.crashesPerYear;
      destroyedM2 += rung.crashesPerYear * rung.areaM2();
      if (i + 1 == rungs.size() || rungs.get(i + 1).index / width != rung.index / width) {
        found.add(new Band(destroyedM2 / crashes, crashes));
        crashes = 0;
        destroyedM2 = 0;
      }
    }
    return found.toArray(Band[]::new);
  }
}
