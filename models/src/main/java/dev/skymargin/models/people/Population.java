package dev.skymargin.models.people;

import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.FlatMap;
import dev.skymargin.models.geo.Spot;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** Settlements on a flat map, indexed by place. They may overlap, and then add up. Immutable. */
public final class Population {
  /** So many cells may lie at one spot. Every look at a place costs as many. */
  public static final int DEEPEST = 5000;

  /** A settlement's edges on the map. {@code index} is its place in their order. */
  public record Cell(
      int index, double westM, double eastM, double southM, double northM, Settlement of) {
    public Spot centre() {
      return new Spot((westM + eastM) / 2, (southM + northM) / 2);
    }

    /** How much of a square about a place lies in it. */
    public double overlapM2(double aboutEastM, double aboutNorthM, double halfSideM) {
      // Not Math.min, which is a call without the optimising compiler.
      double east = aboutEastM + halfSideM;
      double west = aboutEastM - halfSideM;
      double north = aboutNorthM + halfSideM;
      double south = aboutNorthM - halfSideM;
      double widthM = (eastM < east ? eastM : east) - (westM > west ? westM : west);
      double heightM = (northM < north ? northM : north) - (southM > south ? southM : south);
      return widthM > 0 && heightM > 0 ? widthM * heightM : 0;
    }

    public double presentPerM2() {
      return of.perM2() * of.presence();
    }
  }

  private final CellIndex index;
  private final int size;

  public Population(List<Settlement> settlements, FlatMap map) {
    this(Settlements.of(settlements), map);
  }

  /** There must be at least one settlement. */
  public Population(Settlements settlements, FlatMap map) {
    index = new CellIndex(settlements, map);
    size = settlements.size();
  }

  /** The number of its cells. */
  public int size() {
    return size;
  }

  public Spot southWest() {
    return index.southWest;
  }

  public Spot northEast() {
    return index.northEast;
  }

  /** The median height of a cell. */
  public double usualSideM() {
    return index.usualSideM;
  }

  public boolean hasOwnShelters() {
    return index.ownShelters;
  }

  /** Whether more than {@link #DEEPEST} cells lie at one spot, on the scale of the whole map. */
  public boolean isHeaped() {
    return index.deepest > DEEPEST;
  }

  public long heapBytes() {
    return index.heapBytes;
  }

  /** Visits the cells in the order of the settlements. */
  public void forEach(Consumer<Cell> visitor) {
    index.forEach(visitor);
  }

  /** In the order of the settlements. */
  public double sum(ToDoubleFunction<Cell> term) {
    double[] sum = {0};
    forEach(cell -> sum[0] += term.applyAsDouble(cell));
    return sum[0];
  }

  /** Visits all cells, with neighbours close together. That suits a visitor that looks around. */
  public void forEachByPlace(Consumer<Cell> visitor) {
    forEachIn(
        southWest().eastM(),
        northEast().eastM(),
        southWest().northM(),
        northEast().northM(),
        visitor);
  }

  /** Visits once each cell that a box touches, in a fixed order. */
  public void forEachIn(
      double westM, double eastM, double southM, double northM, Consumer<Cell> visitor) {
    index.forEachIn(westM, eastM, southM, northM, visitor);
  }

  /**
   * All who live or work inside a contour, however little of the time. By Green's theorem, side by
   * side.
   */
  public double peopleInside(Contour contour) {
    double[] people = {0};
    for (List<Spot> ring : contour.rings()) {
      double westM = ring.stream().mapToDouble(Spot::eastM).min().orElseThrow();
      for (int i = 0; i < ring.size(); i++) {
        Spot from = ring.get(i);
        Spot to = ring.get((i + 1) % ring.size());
        forEachIn(
            westM,
            StrictMath.max(from.eastM(), to.eastM()),
            StrictMath.min(from.northM(), to.northM()),
            StrictMath.max(from.northM(), to.northM()),
            cell -> people[0] += cell.of.perM2() * areaWestOfM2(cell, from, to));
      }
    }
    // What is left of sides that cancel is rounding.
    return people[0] < 1e-6 ? 0 : people[0];
  }

  /** Of the cells that a path and a buffer to its sides touch. Cells at one place add up. */
  public double densestPerM2(List<Spot> path, double bufferM) {
    double densest = 0;
    for (Cell cell : touched(path, bufferM)) {
      double[] perM2 = {0};
      Spot centre = cell.centre();
      forEachIn(
          centre.eastM(),
          centre.eastM(),
          centre.northM(),
          centre.northM(),
          other -> perM2[0] += other.of.perM2());
      densest = StrictMath.max(densest, perM2[0]);
    }
    return densest;
  }

  /**
   * The same on a map that is smoothed to squares of a side. A grid has no natural origin, so the
   * squares are tried about the middle, the sides and the corners of each cell. A cell that is
   * larger than they are keeps its own density.
   */
  public double densestPerM2(List<Spot> path, double bufferM, double sideM) {
    double densest = 0;
    for (Cell cell : touched(path, bufferM)) {
      for (double eastM : middlesM(cell.westM, cell.eastM, sideM)) {
        for (double northM : middlesM(cell.southM, cell.northM, sideM)) {
          densest = StrictMath.max(densest, meanPerM2(eastM, northM, sideM / 2));
        }
      }
    }
    return densest;
  }

  private Collection<Cell> touched(List<Spot> path, double bufferM) {
    SortedMap<Integer, Cell> touched = new TreeMap<>();
    for (int i = 1; i < path.size(); i++) {
      Spot from = path.get(i - 1);
      Spot to = path.get(i);
      forEachIn(
          StrictMath.min(from.eastM(), to.eastM()) - bufferM,
          StrictMath.max(from.eastM(), to.eastM()) + bufferM,
          StrictMath.min(from.northM(), to.northM()) - bufferM,
          StrictMath.max(from.northM(), to.northM()) + bufferM,
          cell -> {
            if (distanceM(cell, from, to) <= bufferM + 1e-3) {
              touched.put(cell.index, cell);
            }
          });
    }
    return touched.values();
  }

  /**
   * Where on one axis of a cell the middle of a square is tried. Half of a tiny cell changes
   * nothing.
   */
  private static double[] middlesM(double lowM, double highM, double sideM) {
    double middleM = (lowM + highM) / 2;
    double offM = StrictMath.min(highM - lowM, StrictMath.abs(highM - lowM - sideM)) / 2;
    return offM < sideM / 20
        ? new double[] {middleM}
        : new double[] {middleM - offM, middleM, middleM + offM};
  }

  /** Over the part of a square that is on the map, as nothing is known of the rest. */
  private double meanPerM2(double eastM, double northM, double halfSideM) {
    double westEdgeM = StrictMath.max(southWest().eastM(), eastM - halfSideM);
    double eastEdgeM = StrictMath.min(northEast().eastM(), eastM + halfSideM);
    double southEdgeM = StrictMath.max(southWest().northM(), northM - halfSideM);
    double northEdgeM = StrictMath.min(northEast().northM(), northM + halfSideM);
    double[] people = {0};
    forEachIn(
        westEdgeM,
        eastEdgeM,
        southEdgeM,
        northEdgeM,
        cell -> people[0] += cell.of.perM2() * cell.overlapM2(eastM, northM, halfSideM));
    return people[0] / ((eastEdgeM - westEdgeM) * (northEdgeM - southEdgeM));
  }

  /** The distance to a rectangle is convex along a line, so thirds close in on its least value. */
  private static double distanceM(Cell cell, Spot from, Spot to) {
    DoubleUnaryOperator at =
        share -> {
          Spot place = from.towards(to, share);
          return new Spot(
                  StrictMath.max(
                      0, StrictMath.max(cell.westM - place.eastM(), place.eastM() - cell.eastM)),
                  StrictMath.max(
                      0,
                      StrictMath.max(cell.southM - place.northM(), place.northM() - cell.northM)))
              .lengthM();
        };
    double low = 0;
    double high = 1;
    while (high - low > 1e-9) {
      double third = (high - low) / 3;
      if (at.applyAsDouble(low + third) < at.applyAsDouble(high - third)) {
        high -= third;
      } else {
        low += third;
      }
    }
    return at.applyAsDouble(low);
  }

  /** Negative for a side that runs south. */
  private static double areaWestOfM2(Cell cell, Spot from, Spot to) {
    double startM = StrictMath.max(cell.southM, StrictMath.min(cell.northM, from.northM()));
    double endM = StrictMath.max(cell.southM, StrictMath.min(cell.northM, to.northM()));
    if (startM == endM) {
      return 0;
    }
    double slope = (to.eastM() - from.eastM()) / (to.northM() - from.northM());
    double oneM = from.eastM() + slope * (startM - from.northM());
    double otherM = from.eastM() + slope * (endM - from.northM());
    return (endM - startM)
        * (meanAbove(oneM - cell.westM, otherM - cell.westM)
            - meanAbove(oneM - cell.eastM, otherM - cell.eastM));
  }

  /** The mean of max(0, v), as v runs evenly between two values. */
  private static double meanAbove(double one, double other) {
    double high = StrictMath.max(one, other);
    double low = StrictMath.min(one, other);
    return low >= 0 ? (low + high) / 2 : high <= 0 ? 0 : high * high / (high - low) / 2;
  }
}
