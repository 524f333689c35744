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
  private final double[] doubtedValue = new double[SLICES];
  private final double[] bound = new double[SLICES];
  private final boolean[] doubted = new boolean[SLICES];

  Series() {
    Stream.of(least, greatest, limit, doubtedValue, bound)
        .forEach(each -> Arrays.fill(each, Double.NaN));
  }

  /** Notes a figure that stood from one slice to another, both included. */
  void add(int fromSlice, int toSlice, Figure figure) {
    Double value = figure.getValue();
    for (int slice = fromSlice; slice <= toSlice; slice++) {
      limit[slice] = requireNonNull(figure.getLimit());
      doubted[slice] |= value == null || figure.getStatus() == Status.UNKNOWN;
      if (value == null) {
        continue;
      }
      if (figure.getStatus() == Status.UNKNOWN) {
        raise(doubtedValue, slice, value);
      } else {
        least[slice] = Double.isNaN(least[slice]) ? value : Math.min(least[slice], value);
        raise(greatest, slice, value);
      }
      Double mayBe = figure.getBound();
      if (mayBe != null && mayBe > value) {
        raise(bound, slice, mayBe);
      }
    }
  }

  private static void raise(double[] values, int slice, double value) {
    values[slice] = Double.isNaN(values[slice]) ? value : Math.max(values[slice], value);
  }

  /** That of an UNKNOWN figure only where none was judged, and NaN where there was no value. */
  double greatest(int slice) {
    return Double.isNaN(greatest[slice]) ? doubtedValue[slice] : greatest[slice];
  }

  /** The greatest that was above its value, or NaN. */
  double bound(int slice) {
    return bound[slice];
  }

  double limit(int slice) {
    return limit[slice];
  }

  /** Whether the figure was UNKNOWN, or was not assessed at all, at some time in a slice. */
  boolean isUnknown(int slice) {
    return doubted[slice] || Double.isNaN(greatest[slice]);
  }

  /** All values, bounds and limits. */
  DoubleStream numbers() {
    return Stream.of(least, greatest, doubtedValue, bound, limit)
        .flatMapToDouble(Arrays::stream)
        .filter(number -> !Double.isNaN(number));
  }

  OptionalDouble peak() {
    return Arrays.stream(greatest).filter(number -> !Double.isNaN(number)).max();
  }
}
