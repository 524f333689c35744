package dev.skymargin.models.airspace;

import java.util.Arrays;
import java.util.List;

/**
 * The bounding boxes of some paths, filed in cubes about the Earth's centre. A box is in x, y, z
 * and altitude, and wider on each side by half the reach, so that two paths which approach have
 * boxes that meet. The grid is a sorted array, which stays in the processor's cache for a far
 * larger sky than a map of lists would.
 */
final class BoxGrid {
  /** Two minutes of an airliner's flight. */
  private static final double CELL_M = 32_000;

  /** The Earth is under 400 cells across. */
  private static final int CELLS_ACROSS = 1024;

  /** A box is its least value on each axis, and then its greatest. */
  private static final int AXES = 4;

  private static final int BOX = 2 * AXES;

  /** Takes the boxes that reach into one cell. */
  @FunctionalInterface
  interface CellVisitor {
    void visit(int cell, int[] boxes);
  }

  private final double sideM;
  private final double marginM;
  private final double marginFt;
  private double[] bounds;
  private int[] owners;
  private int boxes;

  /** Each is a cell, and then a box that reaches into it. */
  private long[] filings;

  private int filed;

  BoxGrid(List<FlightPath> paths, Minima minima) {
    sideM = Math.max(CELL_M, 2 * minima.reachM());
    marginM = minima.reachM() / 2;
    marginFt = minima.reachFt() / 2;
    owners = new int[paths.size()];
    bounds = new double[BOX * paths.size()];
    filings = new long[4 * paths.size()];
    for (int path = 0; path < paths.size(); path++) {
      Position start = null;
      for (Leg leg : paths.get(path).legs()) {
        // A track that jumps gets several boxes, as one would span a great many cells.
        if (start == null || start.distanceM(leg.to()) > CELL_M) {
          start = leg.from();
          addBox(path);
        }
        hold(leg.from());
        hold(leg.to());
      }
    }
    for (int box = 0; box < boxes; box++) {
      file(box);
    }
    Arrays.sort(filings, 0, filed);
  }

  int pathOf(int box) {
    return owners[box];
  }

  /** Those with two boxes or more. */
  void forEachCell(CellVisitor visitor) {
    for (int first = 0, end = 0; first < filed; first = end) {
      int cell = (int) (filings[first] >> Integer.SIZE);
      while (end < filed && filings[end] >> Integer.SIZE == cell) {
        end++;
      }
      if (end - first > 1) {
        int[] members = new int[end - first];
        for (int i = 0; i < members.length; i++) {
          members[i] = (int) filings[first + i];
        }
        visitor.visit(cell, members);
      }
    }
  }

  /** Two boxes that meet do so in one cell only: that of the lowest corner of what they share. */
  boolean meetIn(int cell, int one, int other) {
    for (int axis = AXES - 1; axis >= 0; axis--) {
      if (low(one, axis) > high(other, axis) || high(one, axis) < low(other, axis)) {
        return false;
      }
    }
    return cell
        == cell(
            step(Math.max(low(one, 0), low(other, 0))),
            step(Math.max(low(one, 1), low(other, 1))),
            step(Math.max(low(one, 2), low(other, 2))));
  }

  private void addBox(int path) {
    if (boxes == owners.length) {
      owners = Arrays.copyOf(owners, 2 * boxes);
      bounds = Arrays.copyOf(bounds, 2 * BOX * boxes);
    }
    Arrays.fill(bounds, BOX * boxes, BOX * boxes + AXES, Double.MAX_VALUE);
    Arrays.fill(bounds, BOX * boxes + AXES, BOX * boxes + BOX, -Double.MAX_VALUE);
    owners[boxes++] = path;
  }

  /** In the latest box. */
  private void hold(Position position) {
    hold(0, position.x(), marginM);
    hold(1, position.y(), marginM);
    hold(2, position.z(), marginM);
    hold(3, position.altitudeFt(), marginFt);
  }

  private void hold(int axis, double value, double margin) {
    int low = BOX * (boxes - 1) + axis;
    bounds[low] = Math.min(bounds[low], value - margin);
    bounds[low + AXES] = Math.max(bounds[low + AXES], value + margin);
  }

  private void file(int box) {
    for (int x = step(low(box, 0)); x <= step(high(box, 0)); x++) {
      for (int y = step(low(box, 1)); y <= step(high(box, 1)); y++) {
        for (int z = step(low(box, 2)); z <= step(high(box, 2)); z++) {
          filings = filed < filings.length ? filings : Arrays.copyOf(filings, 2 * filed);
          filings[filed++] = (long) cell(x, y, z) << Integer.SIZE | box;
        }
      }
    }
  }

  private double low(int box, int axis) {
    return bounds[BOX * box + axis];
  }

  private double high(int box, int axis) {
    return bounds[BOX * box + AXES + axis];
  }

  private int step(double metres) {
    return (int) Math.floor(metres / sideM);
  }

  private static int cell(int x, int y, int z) {
    return x + CELLS_ACROSS * (y + CELLS_ACROSS * z);
  }
}
