package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * One figure's values in one window over a period: the least and the greatest in each slice of it,
 * so that no peak is lost.
 */
final class Series {
  static final int SLICES = 320;

  private final double[] least = new double[SLICES];
  private final double[] greatest = new double[SLICES];
  private final double[] limit = new double[SLICES];
  private final boolean[] doubted = new boolean[SLICES];

  Series() {
    Arrays.fill(least, Double.NaN);
    Arrays.fill(greatest, Double.NaN);
    Arrays.fill(limit, Double.NaN);
  }

  /** Notes a figure that stood from one slice to another, both included. */
  void add(int fromSlice, int toSlice, Figure figure) {
    Double value = figure.getValue();
    for (int slice = fromSlice; slice <= toSlice; slice++) {
      limit[slice] = requireNonNull(figure.getLimit());
      if (value == null || figure.getStatus() == Status.UNKNOWN) {
        doubted[slice] = true;
      } else {
        least[slice] = Double.isNaN(least[slice]) ? value : Math.min(least[slice], value);
        greatest[slice] = Double.isNaN(greatest[slice]) ? value : Math.max(greatest[slice], value);
      }
    }
  }

  /** NaN where no value was judged. */
  double greatest(int slice) {
    return greatest[slice];
  }

  double limit(int slice) {
    return limit[slice];
  }

  /** Whether the figure was UNKNOWN, or was not assessed at all, at some time in a slice. */
  boolean isUnknown(int slice) {
    return doubted[slice] || Double.isNaN(greatest[slice]);
  }

  /** All values and limits. */
  DoubleStream numbers() {
    return Stream.of(least, greatest, limit)
        .flatMapToDouble(Arrays::stream)
        .filter(number -> !Double.isNaN(number));
  }

  OptionalDouble peak() {
    return Arrays.stream(greatest).filter(number -> !Double.isNaN(number)).max();
  }
}
