package dev.skymargin.models.airport;

import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.numerics.Exponentials;
import dev.skymargin.models.people.Population;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The F–N curve: how often a crash kills N people or more. It kills those present in a square of
 * its own destroyed area. For each path the chance of that is tabulated once against the area, over
 * a lattice of crash sites. Safe to share between threads.
 */
public final class SocietalRisk {
  /** The values of N. */
  public static final List<Integer> DEATHS =
      List.of(1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000);

  private static final double SMALLEST_M2 = 125;
  private static final double[] SQUARES_M2 =
      IntStream.rangeClosed(0, 14)
          .mapToDouble(i -> SMALLEST_M2 * StrictMath.pow(2, i / 2.0))
          .toArray();
  private static final double[] HALF_SIDES_M =
      Arrays.stream(SQUARES_M2).map(areaM2 -> StrictMath.sqrt(areaM2) / 2).toArray();

  /** Areas are told apart to 0.5%, up to 50 times that of the heaviest aircraft. */
  private static final double BINS_PER_E = 200;

  private static final int BINS = 1750;
  public static final long BYTES_A_PATH = 8L * DEATHS.size() * BINS;

  private static final double[] ALONG_EDGES_M = edges(15, 0.01, 60_000);
  private static final double[] ACROSS_EDGES_M = edges(10, 0.04, 20_000);

  private record Key(FlightPath path, boolean light) {}

  private final Population population;
  private final Map<Key, double[][]> chances = new ConcurrentHashMap<>();

  public SocietalRisk(Population population) {
    this.population = population;
  }

  /** The Dutch guide line for the surroundings of a hazard, a year. */
  public static double guideLine(double deaths) {
    return 1e-3 / (deaths * deaths);
  }

  /**
   * Of one source whose crashes all destroy the same area, a year. {@code index} is that of N in
   * {@link #DEATHS}.
   */
  public double frequency(RiskField.Source source, double destroyedAreaM2, int index) {
    return source.crashesPerYear()
        * chances
            .computeIfAbsent(new Key(source.path(), source.light()), this::tabulate)[index][
            StrictMath.min(BINS - 1, bin(destroyedAreaM2))];
  }

  /**
   * Adds a source to a curve. Crashes with no areas of their own destroy {@code meanM2}, unless
   * they are light.
   */
  public void addTo(double[] curve, RiskField.Source source, double meanM2) {
    DestroyedAreas areas = source.areas();
    for (int i = 0; i < curve.length && source.crashesPerYear() > 0; i++) {
      if (areas == null) {
        curve[i] +=
            frequency(source, source.light() ? CrashLocation.LIGHT_DESTROYED_AREA_M2 : meanM2, i);
      } else {
        for (DestroyedAreas.Rung rung : areas.rungs()) {
          curve[i] +=
              frequency(
                  new RiskField.Source(source.path(), false, rung.crashesPerYear()),
                  rung.areaM2(),
                  i);
        }
      }
    }
  }

  private double[][] tabulate(Key key) {
    double[][] byArea = new double[DEATHS.size()][BINS];
    List<Population.Cell> near = new ArrayList<>();
    double reachM = HALF_SIDES_M[HALF_SIDES_M.length - 1];
    for (int i = 1; i < ALONG_EDGES_M.length; i++) {
      double yM = (ALONG_EDGES_M[i - 1] + ALONG_EDGES_M[i]) / 2;
      for (int j = 1; j < ACROSS_EDGES_M.length; j++) {
        double xM = (ACROSS_EDGES_M[j - 1] + ACROSS_EDGES_M[j]) / 2;
        Spot site = key.path.line().at(yM, xM);
        near.clear();
        population.forEachIn(
            site.eastM() - reachM,
            site.eastM() + reachM,
            site.northM() - reachM,
            site.northM() + reachM,
            near::add);
        if (!near.isEmpty()) {
          double chance =
              key.light
                  ? CrashLocation.lightDensityPerM2(xM, yM)
                      * (ALONG_EDGES_M[i] - ALONG_EDGES_M[i - 1])
                      * (ACROSS_EDGES_M[j] - ACROSS_EDGES_M[j - 1])
                  : CrashLocation.chanceWithin(
                      key.path.flow().phase(),
                      ALONG_EDGES_M[i - 1],
                      ALONG_EDGES_M[i],
                      ACROSS_EDGES_M[j - 1],
                      ACROSS_EDGES_M[j]);
          addSite(byArea, site, near, chance);
        }
      }
    }
    for (double[] row : byArea) {
      for (int bin = 1; bin < BINS; bin++) {
        row[bin] += row[bin - 1];
      }
    }
    return byArea;
  }

  /** Books a crash site's chance, for each N, at the least area that kills so many there. */
  private static void addSite(
      double[][] byArea, Spot site, List<Population.Cell> near, double chance) {
    double[] bySquare = new double[SQUARES_M2.length];
    for (int k = 0; k < near.size(); k++) {
      Population.Cell cell = near.get(k);
      double perM2 = cell.presentPerM2();
      for (int i = bySquare.length - 1; i >= 0; i--) {
        double overlapM2 = cell.overlapM2(site.eastM(), site.northM(), HALF_SIDES_M[i]);
        if (overlapM2 == 0) {
          break;
        }
        bySquare[i] += overlapM2 * perM2 * (1 + 1e-9);
      }
    }
    int next = 0;
    double smallerM2 = 0;
    double fewer = 0;
    for (int i = 0; i < SQUARES_M2.length; i++) {
      double deaths = bySquare[i];
      // Past the largest square, people are taken to go on as densely as in its rim.
      for (;
          next < DEATHS.size()
              && deaths > fewer
              && (deaths >= DEATHS.get(next) || i == SQUARES_M2.length - 1);
          next++) {
        int bin =
            bin(
                smallerM2
                    + (SQUARES_M2[i] - smallerM2) * (DEATHS.get(next) - fewer) / (deaths - fewer));
        if (bin < BINS) {
          byArea[next][bin] += chance;
        }
      }
      smallerM2 = SQUARES_M2[i];
      fewer = deaths;
    }
  }

  private static int bin(double areaM2) {
    return (int) StrictMath.max(0, BINS_PER_E * Exponentials.TABLED.log(areaM2 / SMALLEST_M2));
  }

  /** To both sides of 0, in steps that grow with the distance from it. */
  private static double[] edges(double leastStepM, double growth, double reachM) {
    return DoubleStream.iterate(
            0, edgeM -> edgeM < reachM, edgeM -> edgeM + StrictMath.max(leastStepM, growth * edgeM))
        .flatMap(edgeM -> edgeM == 0 ? DoubleStream.of(0) : DoubleStream.of(-edgeM, edgeM))
        .sorted()
        .toArray();
  }
}
