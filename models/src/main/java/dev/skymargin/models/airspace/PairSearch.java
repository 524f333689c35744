package dev.skymargin.models.airspace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Every approach among some flight paths, in a time that grows in step with their number. Each path
 * is filed by its bounding boxes in a grid of cubes about the Earth's centre, and is solved only
 * against those whose boxes it meets.
 *
 * @param pairs in the order of the paths, without those of a crowded one
 * @param crowded the paths that approach more aircraft than true traffic does
 */
public record PairSearch(List<Pair> pairs, BitSet crowded) {
  /** Twice the largest display team. With no limit, n aircraft at one spot would cost n² pairs. */
  public static final int MOST_PARTNERS = 20;

  /** Two minutes of an airliner's flight. */
  private static final double CELL_M = 32_000;

  /** The places of two paths in the list, the earlier first. */
  public record Pair(int first, int second, Approach approach) {}

  public static PairSearch among(List<FlightPath> paths, Minima minima) {
    Map<Long, List<Box>> grid = new HashMap<>();
    List<List<Box>> boxes = new ArrayList<>();
    for (int path = 0; path < paths.size(); path++) {
      boxes.add(Box.around(path, paths.get(path).legs(), minima));
      // A phantom looks for aircraft, and nothing looks for a phantom.
      for (Box box : paths.get(path).phantom() ? List.<Box>of() : boxes.get(path)) {
        for (long cell : box.cells(minima)) {
          grid.computeIfAbsent(cell, empty -> new ArrayList<>(2)).add(box);
        }
      }
    }
    List<Pair> pairs = new ArrayList<>();
    BitSet crowded = new BitSet();
    int[] triedBy = new int[paths.size()];
    Arrays.fill(triedBy, -1);
    for (int path = 0; path < paths.size(); path++) {
      List<Pair> own = partners(path, paths, boxes.get(path), grid, triedBy, minima);
      crowded.set(path, own.size() > MOST_PARTNERS);
      for (Pair pair : own) {
        if (!crowded.get(path) && (pair.first == path || paths.get(path).phantom())) {
          pairs.add(pair);
        }
      }
    }
    pairs.removeIf(pair -> crowded.get(pair.first) || crowded.get(pair.second));
    pairs.sort(Comparator.comparingInt(Pair::first).thenComparingInt(Pair::second));
    return new PairSearch(pairs, crowded);
  }

  /** Stops at the first that is one too many. */
  private static List<Pair> partners(
      int path,
      List<FlightPath> paths,
      List<Box> boxes,
      Map<Long, List<Box>> grid,
      int[] triedBy,
      Minima minima) {
    List<Pair> found = new ArrayList<>(0);
    for (Box box : boxes) {
      for (long cell : box.cells(minima)) {
        for (Box other : grid.getOrDefault(cell, List.of())) {
          if (triedBy[other.path] == path
              || !box.meets(other)
              || paths.get(path).aircraft().equals(paths.get(other.path).aircraft())) {
            continue;
          }
          triedBy[other.path] = path;
          int first = Math.min(path, other.path);
          int second = Math.max(path, other.path);
          Approach approach = Approach.of(paths.get(first), paths.get(second), minima);
          if (approach != null
              && found.add(new Pair(first, second, approach))
              && found.size() > MOST_PARTNERS) {
            return found;
          }
        }
      }
    }
    return found;
  }

  /**
   * In x, y, z and altitude, wider on each side by half the reach, so that two which approach meet.
   */
  private static final class Box {
    final int path;
    final double[] low = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};
    final double[] high = {
      -Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE
    };

    Box(int path) {
      this.path = path;
    }

    /** A track that jumps gets several, as one would span a great many cells. */
    static List<Box> around(int path, List<Leg> legs, Minima minima) {
      List<Box> boxes = new ArrayList<>(1);
      Position start = null;
      for (Leg leg : legs) {
        if (start == null || start.distanceM(leg.to()) > CELL_M) {
          start = leg.from();
          boxes.add(new Box(path));
        }
        boxes.get(boxes.size() - 1).hold(leg.from(), minima.reachM() / 2, minima.reachFt() / 2);
        boxes.get(boxes.size() - 1).hold(leg.to(), minima.reachM() / 2, minima.reachFt() / 2);
      }
      return boxes;
    }

    private void hold(Position position, double marginM, double marginFt) {
      hold(0, position.x(), marginM);
      hold(1, position.y(), marginM);
      hold(2, position.z(), marginM);
      hold(3, position.altitudeFt(), marginFt);
    }

    private void hold(int axis, double value, double margin) {
      low[axis] = Math.min(low[axis], value - margin);
      high[axis] = Math.max(high[axis], value + margin);
    }

    boolean meets(Box other) {
      for (int axis = 3; axis >= 0; axis--) {
        if (low[axis] > other.high[axis] || high[axis] < other.low[axis]) {
          return false;
        }
      }
      return true;
    }

    long[] cells(Minima minima) {
      double sideM = Math.max(CELL_M, 2 * minima.reachM());
      int[] first = new int[3];
      int[] count = new int[3];
      for (int axis = 0; axis < 3; axis++) {
        first[axis] = (int) Math.floor(low[axis] / sideM);
        count[axis] = (int) Math.floor(high[axis] / sideM) - first[axis] + 1;
      }
      long[] cells = new long[count[0] * count[1] * count[2]];
      for (int i = 0; i < cells.length; i++) {
        // The Earth is under 400 cells across.
        cells[i] =
            (first[0] + i % count[0])
                + 1021L * (first[1] + i / count[0] % count[1])
                + 1021L * 1021 * (first[2] + i / count[0] / count[1]);
      }
      return cells;
    }
  }
}
