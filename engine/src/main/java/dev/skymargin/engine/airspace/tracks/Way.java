package dev.skymargin.engine.airspace.tracks;

import dev.skymargin.models.airspace.Leg;
import dev.skymargin.models.airspace.Position;
import dev.skymargin.models.airspace.Span;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * One aircraft's legs in order, and when they are in the volume. A busy sky has millions of legs,
 * so they are held as plain numbers, side by side, and each is an object only while it is read.
 */
final class Way {
  /** A corner is a time, x, y, z and an altitude. */
  private static final int CORNER = 5;

  final List<Span> inside = new ArrayList<>(0);
  private double[] corners;
  private int filled;

  /** The place of each leg's first corner. Its second is the next. */
  private int[] starts;

  private int legs;

  Way(int expectedCorners) {
    corners = new double[CORNER * expectedCorners];
    starts = new int[expectedCorners];
  }

  void add(Leg leg) {
    if (legs == 0 || toMs(legs - 1) != leg.from().timeMs()) {
      add(leg.from());
    }
    starts = legs < starts.length ? starts : Arrays.copyOf(starts, 2 * legs + 1);
    starts[legs++] = filled - CORNER;
    add(leg.to());
  }

  boolean endsAfter(double timeMs) {
    return legs > 0 && toMs(legs - 1) > timeMs;
  }

  /** The whole legs that a period touches. */
  List<Leg> overlapping(Span period) {
    return view(period, this::leg);
  }

  /** The same, cut to fit. */
  List<Leg> during(Span period) {
    return view(period, leg -> leg(leg).during(period.fromMs(), period.toMs()));
  }

  /** The first of so many numbers that passes a test, which holds from there on. */
  static int firstWhere(int size, IntPredicate test) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private List<Leg> view(Span period, IntFunction<Leg> read) {
    int first = firstWhere(legs, leg -> toMs(leg) > period.fromMs());
    int size = firstWhere(legs, leg -> corners[starts[leg]] >= period.toMs()) - first;
    return new AbstractList<>() {
      @Override
      public Leg get(int index) {
        return read.apply(first + Objects.checkIndex(index, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  private double toMs(int leg) {
    return corners[starts[leg] + CORNER];
  }

  private Leg leg(int leg) {
    return new Leg(corner(starts[leg]), corner(starts[leg] + CORNER));
  }

  private Position corner(int at) {
    return new Position(
        corners[at], corners[at + 1], corners[at + 2], corners[at + 3], corners[at + 4]);
  }

  private void add(Position corner) {
    corners = filled < corners.length ? corners : Arrays.copyOf(corners, 2 * filled + CORNER);
    corners[filled++] = corner.timeMs();
    corners[filled++] = corner.x();
    corners[filled++] = corner.y();
    corners[filled++] = corner.z();
    corners[filled++] = corner.altitudeFt();
  }
}
