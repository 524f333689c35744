package dev.skymargin.models.geo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A field on a square lattice over a box, outside which it is 0. Immutable. */
public final class Raster {
  private static final double MOST_NODES = 400_000;

  /** A small map is worth a finer lattice than was asked for. */
  private static final double FEWEST_NODES = 40_000;

  private final double pitchM;
  private final int firstColumn;
  private final int firstRow;
  private final double[][] rows;

  public Raster(ToDoubleFunction<Spot> field, Spot southWest, Spot northEast, double wantedPitchM) {
    Spot span = northEast.minus(southWest);
    double areaM2 = span.eastM() * span.northM();
    pitchM =
        StrictMath.max(
            StrictMath.sqrt(areaM2 / MOST_NODES),
            StrictMath.min(wantedPitchM, StrictMath.sqrt(areaM2 / FEWEST_NODES)));
    firstColumn = (int) StrictMath.floor(southWest.eastM() / pitchM);
    firstRow = (int) StrictMath.floor(southWest.northM() / pitchM);
    rows = new double[(int) (span.northM() / pitchM) + 2][(int) (span.eastM() / pitchM) + 2];
    for (int i = 0; i < rows.length; i++) {
      int row = i;
      Arrays.setAll(rows[row], column -> field.applyAsDouble(spot(column, row)));
    }
  }

  public double greatest() {
    return Stream.of(rows).flatMapToDouble(Arrays::stream).max().orElseThrow();
  }

  /**
   * Its corners lie halfway between nodes, as the field may jump there. {@code level} is above 0.
   */
  public Contour contour(double level) {
    List<List<Spot>> probes = new ArrayList<>();
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column <= rows[row].length; column++) {
        if ((value(column - 1, row) >= level) != (value(column, row) >= level)) {
          probes.add(List.of(spot(column - 1, row), spot(column, row)));
        }
      }
    }
    ToDoubleFunction<Spot> inside =
        place ->
            value(
                        (int) StrictMath.rint(place.eastM() / pitchM) - firstColumn,
                        (int) StrictMath.rint(place.northM() / pitchM) - firstRow)
                    >= level
                ? 1
                : 0;
    return new Contour(level, new ContourTracer(inside, pitchM).trace(0.5, probes).rings());
  }

  private double value(int column, int row) {
    return row < 0 || row >= rows.length || column < 0 || column >= rows[row].length
        ? 0
        : rows[row][column];
  }

  private Spot spot(int column, int row) {
    return new Spot((firstColumn + column) * pitchM, (firstRow + row) * pitchM);
  }
}
