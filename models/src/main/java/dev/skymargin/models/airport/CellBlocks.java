package dev.skymargin.models.airport;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import java.util.function.ToDoubleFunction;

/**
 * A large map's people by square blocks of cells. Far from a path the risk is smooth, so a block
 * counts as all its people at their centre, which moves a sum by about 0.1%. Immutable.
 */
final class CellBlocks {
  private static final double SIDE_M = 400;
  private static final int LEAST_CELLS_A_SIDE = 4;
  private static final int MOST_CELLS_A_SIDE = 8;
  private static final int MOST_ACROSS = 300;
  private static final double FAR_SIDES = 5;

  private final Population population;
  private final double sideM;
  private final int columns;

  /** For each block: the people present, and their sums of east and north. */
  private final double[] sums;

  CellBlocks(Population population) {
    this.population = population;
    Spot span = population.northEast().minus(population.southWest());
    double cellM = population.usualSideM();
    sideM =
        StrictMath.max(
            StrictMath.max(
                LEAST_CELLS_A_SIDE * cellM, StrictMath.min(SIDE_M, MOST_CELLS_A_SIDE * cellM)),
            StrictMath.max(span.eastM(), span.northM()) / MOST_ACROSS);
    columns = (int) (span.eastM() / sideM) + 1;
    sums = new double[3 * columns * ((int) (span.northM() / sideM) + 1)];
    population.forEach(
        cell -> {
          int at = 3 * blockOf(cell);
          double present = cell.of().people() * cell.of().presence();
          sums[at] += present;
          sums[at + 1] += present * cell.centre().eastM();
          sums[at + 2] += present * cell.centre().northM();
          // The risk at its centre does not stand for a cell that reaches out of the block.
          sums[at + 1] +=
              StrictMath.max(cell.of().widthM(), cell.of().heightM()) > sideM ? Double.NaN : 0;
        });
  }

  /** Σ people present · risk, with the mean risk over each cell that is near a line. */
  double sum(
      Centreline line, ToDoubleFunction<Spot> risk, ToDoubleFunction<Population.Cell> meanRisk) {
    double[] deaths = {0};
    for (int block = 0; block < sums.length / 3; block++) {
      double present = sums[3 * block];
      if (present == 0) {
        continue;
      }
      Spot centre = new Spot(sums[3 * block + 1] / present, sums[3 * block + 2] / present);
      if (!Double.isNaN(centre.eastM()) && isFar(line.locate(centre))) {
        deaths[0] += present * risk.applyAsDouble(centre);
        continue;
      }
      int own = block;
      double westM = population.southWest().eastM() + block % columns * sideM;
      double southM = population.southWest().northM() + Math.floorDiv(block, columns) * sideM;
      population.forEachIn(
          westM,
          westM + sideM,
          southM,
          southM + sideM,
          cell -> {
            if (blockOf(cell) == own) {
              deaths[0] += cell.of().people() * cell.of().presence() * meanRisk.applyAsDouble(cell);
            }
          });
    }
    return deaths[0];
  }

  /** The laws also change abruptly abeam of the line's origin. */
  private boolean isFar(GeoPoint.Offset offset) {
    return StrictMath.abs(offset.acrossM()) > FAR_SIDES * sideM
        && StrictMath.abs(offset.alongM()) > sideM;
  }

  private int blockOf(Population.Cell cell) {
    Spot from = cell.centre().minus(population.southWest());
    return ((int) (from.northM() / sideM)) * columns + (int) (from.eastM() / sideM);
  }
}
