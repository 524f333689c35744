package dev.skymargin.models.geo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a map as they lie on the ground: parallelograms with these two sides. They are
 * square only on the map's own projection.
 */
public record Lattice(Spot one, Spot other) {
  /** A patch with less than this share of its cell is not worth having. */
  private static final double LEAST_SHARE = 0.002;

  private static final int MOST_SLICES = 4;
  private static final int SAMPLES = 100;

  /** A real map's cells need a few, and sides that are all but parallel would need no end. */
  private static final int MOST_STEPS = 100;

  /** How far from a node a rounded place may lie, in steps. */
  private static final double OFF_NODE = 0.2;

  public double areaM2() {
    return StrictMath.abs(one.across(other));
  }

  /**
   * The cell about a centre, as patches that leave no gap to those of the next cells and do not
   * overlap them. A cell that leans is cut into slices, so that its people stay in place.
   */
  public List<Patch> cell(GeoPoint centre) {
    boolean inOrder =
        StrictMath.abs(one.eastM() * other.northM())
            >= StrictMath.abs(other.eastM() * one.northM());
    Spot east = inOrder ? one : other;
    Spot north = inOrder ? other : one;
    east = east.times(StrictMath.signum(east.eastM()));
    north = north.times(StrictMath.signum(north.northM()));
    double lean = StrictMath.abs(north.along(east.unit())) / east.lengthM();
    int slices = 1 + StrictMath.min(MOST_SLICES - 1, (int) (2 * lean));
    Graticule map = new Graticule(centre);
    List<Patch> patches = new ArrayList<>();
    for (int i = 0; i < slices; i++) {
      addTile(east, north.times(1.0 / slices), north.times((i + 0.5) / slices - 0.5), map, patches);
    }
    return patches;
  }

  /**
   * Steps (a, b) and (c, d) with bc ≤ 0 tile the plane with two rectangles, a by d and |c| by |b|,
   * as two squares do in the Pythagorean tiling. Euclid's algorithm brings any steps to that form.
   */
  private static void addTile(Spot east, Spot north, Spot centre, Graticule map, List<Patch> to) {
    for (int i = 0; i < MOST_STEPS && east.northM() * north.eastM() > 0; i++) {
      double sign = StrictMath.signum(north.eastM());
      if (north.northM() > StrictMath.abs(east.northM())) {
        north = north.minus(east.times(sign));
      } else {
        east = east.minus(north.times(sign));
      }
    }
    double smallWidthM = StrictMath.abs(north.eastM());
    double smallHeightM = StrictMath.abs(east.northM());
    double share = smallWidthM * smallHeightM / StrictMath.abs(east.across(north));
    Spot toSmall =
        new Spot(
            StrictMath.signum(east.northM()) * (east.eastM() - smallWidthM) / 2,
            (north.northM() + smallHeightM) / 2);
    to.add(new Patch(map.place(centre.minus(toSmall.times(share))), east.eastM(), north.northM()));
    if (share >= LEAST_SHARE) {
      to.add(
          new Patch(map.place(centre.minus(toSmall.times(share - 1))), smallWidthM, smallHeightM));
    }
  }

  /**
   * The lattice whose nodes some places are, though many nodes may be missing. Null if they lie on
   * none, or if under a quarter of them have the neighbours that show its steps.
   */
  public static @Nullable Lattice through(List<Spot> places) {
    List<Lattice> corners = new ArrayList<>();
    int samples = StrictMath.min(SAMPLES, places.size());
    for (int i = 0; i < samples; i++) {
      Spot from = places.get((int) ((long) i * places.size() / samples));
      Spot one = nearest(places, from, step -> true);
      Spot way = one == null ? null : one.unit();
      Spot other =
          way == null
              ? null
              : nearest(
                  places, from, step -> StrictMath.abs(step.across(way)) > step.lengthM() / 2);
      if (one != null && other != null) {
        corners.add(new Lattice(one, other));
      }
    }
    if (corners.size() < 4) {
      return null;
    }
    corners.sort(Comparator.comparingDouble(Lattice::areaM2));
    Lattice fitted = corners.get(corners.size() / 8).fittedTo(corners);
    long onNodes = corners.stream().filter(fitted::holds).count();
    long whole = corners.stream().filter(each -> each.areaM2() < 1.5 * fitted.areaM2()).count();
    return onNodes >= 0.9 * samples && whole >= 0.25 * samples ? fitted : null;
  }

  private static @Nullable Spot nearest(List<Spot> places, Spot from, Predicate<Spot> wanted) {
    Spot nearest = null;
    double leastM2 = Double.POSITIVE_INFINITY;
    for (Spot place : places) {
      Spot step = place.minus(from);
      double squareM2 = step.along(step);
      // Two rows at one place, as for residents and workers, are one node.
      if (squareM2 < leastM2 && squareM2 >= 1 && wanted.test(step)) {
        nearest = step;
        leastM2 = squareM2;
      }
    }
    return nearest;
  }

  /** The mean of the steps that are these but for rounding. */
  private Lattice fittedTo(List<Lattice> corners) {
    List<Spot> steps = new ArrayList<>();
    for (Lattice each : corners) {
      steps.addAll(List.of(each.one, each.other, each.one.times(-1), each.other.times(-1)));
    }
    return new Lattice(meanNear(one, steps), meanNear(other, steps));
  }

  private static Spot meanNear(Spot step, List<Spot> steps) {
    Spot mean = step;
    int count = 0;
    for (Spot each : steps) {
      if (each.minus(step).lengthM() < OFF_NODE * step.lengthM()) {
        mean = mean.towards(each, 1.0 / ++count);
      }
    }
    return mean;
  }

  private boolean holds(Lattice corner) {
    return isNode(corner.one) && isNode(corner.other);
  }

  private boolean isNode(Spot step) {
    double ones = step.across(other) / one.across(other);
    double others = one.across(step) / one.across(other);
    return StrictMath.abs(ones - StrictMath.rint(ones)) < OFF_NODE
        && StrictMath.abs(others - StrictMath.rint(others)) < OFF_NODE;
  }
}
