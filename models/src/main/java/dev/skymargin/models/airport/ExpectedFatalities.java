package dev.skymargin.models.airport;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.numerics.GaussLegendre;
import dev.skymargin.models.people.Population;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Σ people · presence · risk, with the risk averaged over each cell. It is linear in each path's
 * crashes, so the sum over the cells is kept for each path, at destroyed areas a quarter of an
 * octave apart. Safe to share between threads.
 */
public final class ExpectedFatalities {
  private static final double RUNGS_PER_E = 4 / StrictMath.log(2);

  /** Beyond this many of its own sides from a path, the risk at a cell's centre stands for it. */
  private static final double SMOOTH_SIDES = 10;

  private static final double RIDGE_SIDES = 2;
  private static final double LONGEST_SLICE_M = 25;
  private static final int LARGE_MAP_CELLS = 20_000;

  private record Key(FlightPath path, boolean light, long rung, boolean onGrid) {}

  private final Population population;
  private final Map<Key, Double> perCrash = new ConcurrentHashMap<>();

  private final boolean byBlocks;
  private @Nullable CellBlocks blocks;

  /** Unless {@code everyCell}, a large map is summed by {@link CellBlocks}. */
  public ExpectedFatalities(Population population, boolean everyCell) {
    this.population = population;
    byBlocks = !everyCell && population.size() > LARGE_MAP_CELLS;
  }

  /** Deaths a year from one source. Between two rungs it is within 0.1% of a straight line. */
  public double of(RiskField.Source source, double destroyedAreaM2) {
    DestroyedAreas areas = source.areas();
    if (areas != null) {
      double deaths = 0;
      for (DestroyedAreas.Rung rung : areas.rungs()) {
        deaths += rung.crashesPerYear() * perCrashOn(source, rung);
      }
      return deaths;
    }
    if (source.crashesPerYear() == 0 || source.light()) {
      return source.crashesPerYear() == 0 ? 0 : source.crashesPerYear() * perCrash(source, 0);
    }
    long rung = (long) StrictMath.floor(RUNGS_PER_E * StrictMath.log(destroyedAreaM2));
    double share = (destroyedAreaM2 - areaM2(rung)) / (areaM2(rung + 1) - areaM2(rung));
    return source.crashesPerYear()
        * ((1 - share) * perCrash(source, rung) + share * perCrash(source, rung + 1));
  }

  /** Deaths follow a power of the area so closely that sums an octave apart are enough. */
  private double perCrashOn(RiskField.Source source, DestroyedAreas.Rung rung) {
    int octave = rung.index() / DestroyedAreas.RUNGS_PER_OCTAVE;
    double share =
        (double) (rung.index() % DestroyedAreas.RUNGS_PER_OCTAVE) / DestroyedAreas.RUNGS_PER_OCTAVE;
    return StrictMath.pow(perCrash(source, 4L * octave), 1 - share)
        * StrictMath.pow(perCrash(source, 4L * octave + 4), share);
  }

  private double perCrash(RiskField.Source source, long rung) {
    return perCrash.computeIfAbsent(
        new Key(source.path(), source.light(), rung, source.areas() != null),
        key -> {
          double areaM2 = key.onGrid ? StrictMath.scalb(1.0, (int) rung / 4) : areaM2(rung);
          DestroyedAreas areas =
              key.onGrid ? new DestroyedAreas.Sum().add(1, areaM2).build() : null;
          ToDoubleFunction<Spot> field =
              new RiskField(List.of(new RiskField.Source(key.path, key.light, 1, areas)), areaM2)
                  .onGrid();
          ToDoubleFunction<Population.Cell> mean = cell -> meanRisk(field, areaM2, key, cell);
          return byBlocks
              ? blocks().sum(key.path.line(), field, mean)
              : population.sum(
                  cell -> cell.of().people() * cell.of().presence() * mean.applyAsDouble(cell));
        });
  }

  private synchronized CellBlocks blocks() {
    blocks = blocks != null ? blocks : new CellBlocks(population);
    return blocks;
  }

  private static double meanRisk(
      ToDoubleFunction<Spot> field, double areaM2, Key key, Population.Cell cell) {
    double sideM = StrictMath.max(cell.of().widthM(), cell.of().heightM());
    double boxM = StrictMath.sqrt(areaM2 / 2);
    GeoPoint.Offset centre = key.path.line().locate(cell.centre());
    double sidesOff = (StrictMath.abs(centre.acrossM()) - boxM) / sideM;
    if (key.light ? sideM < 200 : sidesOff > SMOOTH_SIDES && sideM < 200) {
      return field.applyAsDouble(cell.centre());
    }
    // In slices that cross the path as squarely as they can, each cut where the ridge begins and
    // ends.
    Spot way = key.path.line().wayAt(centre.alongM());
    boolean eastward = StrictMath.abs(way.northM()) >= StrictMath.abs(way.eastM());
    boolean onRidge = !key.light && sidesOff < RIDGE_SIDES;
    boolean atOrigin = StrictMath.abs(centre.alongM()) < sideM + 2 * boxM;
    DoubleUnaryOperator slice =
        share -> {
          Spot from =
              eastward
                  ? new Spot(cell.westM(), cell.southM() + share * cell.of().heightM())
                  : new Spot(cell.westM() + share * cell.of().widthM(), cell.southM());
          Spot to =
              eastward
                  ? new Spot(cell.eastM(), from.northM())
                  : new Spot(from.eastM(), cell.northM());
          DoubleUnaryOperator risk = part -> field.applyAsDouble(from.towards(to, part));
          return onRidge
              ? acrossRidge(
                  risk,
                  key.path.line().locate(from).acrossM(),
                  key.path.line().locate(to).acrossM(),
                  boxM,
                  sideM)
              : GaussLegendre.TWO_POINTS.integrate(risk, 0, 1, 1);
        };
    return GaussLegendre.TWO_POINTS.integrate(
        slice,
        0,
        1,
        onRidge ? StrictMath.max(0.01, (atOrigin ? 0.2 : 2) * LONGEST_SLICE_M / sideM) : 1);
  }

  private static double acrossRidge(
      DoubleUnaryOperator risk, double fromXM, double toXM, double boxM, double sideM) {
    double[] cuts =
        DoubleStream.concat(
                DoubleStream.of(0, 1),
                DoubleStream.of(-4, -0.5, 0.5, 4)
                    .map(boxes -> (boxes * boxM - fromXM) / (toXM - fromXM))
                    .filter(cut -> cut > 0 && cut < 1))
            .sorted()
            .toArray();
    double mean = 0;
    for (int i = 1; i < cuts.length; i++) {
      mean +=
          GaussLegendre.SIX_POINTS.integrate(
              risk, cuts[i - 1], cuts[i], StrictMath.max(0.1, 200 / sideM));
    }
    return mean;
  }

  private static double areaM2(long rung) {
    return StrictMath.exp((double) rung / RUNGS_PER_E);
  }
}
