package dev.skymargin.models.airport;

import static java.util.Objects.requireNonNull;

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

  private record Key(FlightPath path, boolean light) {}

  /** Of one crash on a path. */
  private static final class Table {
    /** For each N, the chance of so many deaths, by the bin of the area. */
    final double[][] chances = new double[DEATHS.size()][BINS];

    /** The mean of the deaths, in each of the squares. */
    final double[] deaths = new double[SQUARES_M2.length];
  }

  private final Population population;
  private final double[] alongEdgesM;
  private final double[] acrossEdgesM;
  private final Map<Key, Table> tables = new ConcurrentHashMap<>();

  /** {@code steps} is the side of the lattice's cells: 1, or so many times that. */
  public SocietalRisk(Population population, int steps) {
    this.population = population;
    alongEdgesM = edges(15.0 * steps, 0.01 * steps, 60_000);
    acrossEdgesM = edges(10.0 * steps, 0.04 * steps, 20_000);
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
        * tableOf(source).chances[index][StrictMath.min(BINS - 1, bin(destroyedAreaM2))];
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

  /** Deaths a year from a source with areas of its own, on this lattice. */
  double fatalities(RiskField.Source source) {
    double deaths = 0;
    for (DestroyedAreas.Rung rung : requireNonNull(source.areas()).rungs()) {
      int square = 0;
      while (square < SQUARES_M2.length - 1 && SQUARES_M2[square] < rung.areaM2()) {
        square++;
      }
      deaths +=
          rung.crashesPerYear()
              * rung.areaM2()
              * tableOf(source).deaths[square]
              / SQUARES_M2[square];
    }
    return deaths;
  }

  private Table tableOf(RiskField.Source source) {
    return tables.computeIfAbsent(new Key(source.path(), source.light()), this::tabulate);
  }

  private Table tabulate(Key key) {
    Table table = new Table();
    double[] killed = new double[SQUARES_M2.length];
    List<Population.Cell> near = new ArrayList<>();
    double reachM = HALF_SIDES_M[HALF_SIDES_M.length - 1];
    for (int i = 1; i < alongEdgesM.length; i++) {
      double yM = (alongEdgesM[i - 1] + alongEdgesM[i]) / 2;
      for (int j = 1; j < acrossEdgesM.length; j++) {
        double xM = (acrossEdgesM[j - 1] + acrossEdgesM[j]) / 2;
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
                      * (alongEdgesM[i] - alongEdgesM[i - 1])
                      * (acrossEdgesM[j] - acrossEdgesM[j - 1])
                  : CrashLocation.chanceWithin(
                      key.path.flow().phase(),
                      alongEdgesM[i - 1],
                      alongEdgesM[i],
                      acrossEdgesM[j - 1],
                      acrossEdgesM[j]);
          kill(site, near, killed);
          addSite(table, killed, chance);
        }
      }
    }
    for (double[] row : table.chances) {
      for (int bin = 1; bin < BINS; bin++) {
        row[bin] += row[bin - 1];
      }
    }
    return table;
  }

  /**
   * Fills in those present in each square about a site, from the largest square down to the first
   * that misses a cell.
   */
  private static void kill(Spot site, List<Population.Cell> near, double[] killed) {
    Arrays.fill(killed, 0);
    for (int k = 0; k < near.size(); k++) {
      Population.Cell cell = near.get(k);
      double presentPerM2 = cell.presentPerM2();
      for (int i = killed.length - 1; i >= 0; i--) {
        double overlapM2 = cell.overlapM2(site.eastM(), site.northM(), HALF_SIDES_M[i]);
        if (overlapM2 == 0) {
          break;
        }
        killed[i] += overlapM2 * presentPerM2 * (1 + 1e-9);
      }
    }
  }

  /** Books a crash site's chance, for each N, at the least area that kills so many there. */
  private static void addSite(Table table, double[] killed, double chance) {
    int next = 0;
    double smallerM2 = 0;
    double fewer = 0;
    for (int i = 0; i < SQUARES_M2.length; i++) {
      double deaths = killed[i];
      table.deaths[i] += chance * deaths;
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
          table.chances[next][bin] += chance;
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
