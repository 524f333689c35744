package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A flight as few straight legs, built step by step. A corner is dropped while one leg at a steady
 * speed passes near every corner since the last that was kept, at its own time. That needs only the
 * range of speeds that still would, so a step costs the same however long the leg is.
 */
public final class ThinPath {
  /** The tag of a corner to which no leg leads. */
  public static final int GAP = 0;

  /** {@code tag} is that of the leg that ends here. Legs with different tags are never joined. */
  public record Corner(double timeMs, double lat, double lon, double altitudeFt, int tag) {
    /** The place a share of the way to another, with a tag. */
    public Corner towards(Corner other, double share, int otherTag) {
      return share == 1
          ? new Corner(other.timeMs, other.lat, other.lon, other.altitudeFt, otherTag)
          : new Corner(
              timeMs + share * (other.timeMs - timeMs),
              lat + share * (other.lat - lat),
              lon + share * (other.lon - lon),
              altitudeFt + share * (other.altitudeFt - altitudeFt),
              otherTag);
    }

    private double on(int axis) {
      return axis == 0 ? lat : axis == 1 ? lon : altitudeFt;
    }
  }

  private static final int AXES = 3;

  private final double toleranceDeg;
  private final double toleranceFt;
  private final List<Corner> corners = new ArrayList<>(0);
  private final double[] slowest = new double[AXES];
  private final double[] fastest = new double[AXES];

  public ThinPath(double toleranceDeg, double toleranceFt) {
    this.toleranceDeg = toleranceDeg;
    this.toleranceFt = toleranceFt;
  }

  /** Adds a step, which has the tag of its end. */
  public void add(Corner from, Corner to) {
    if (to.timeMs <= from.timeMs) {
      return;
    }
    if (corners.isEmpty() || corners.get(corners.size() - 1).timeMs != from.timeMs) {
      corners.add(from.towards(from, 1, GAP));
    }
    int last = corners.size() - 1;
    if (corners.get(last).tag == to.tag && canReach(corners.get(last - 1), to)) {
      corners.set(last, to);
    } else {
      corners.add(to);
      Arrays.fill(slowest, Double.NEGATIVE_INFINITY);
      Arrays.fill(fastest, Double.POSITIVE_INFINITY);
    }
    Corner start = corners.get(corners.size() - 2);
    for (int axis = 0; axis < AXES; axis++) {
      double slack = (axis < 2 ? toleranceDeg : toleranceFt) / (to.timeMs - start.timeMs);
      slowest[axis] = Math.max(slowest[axis], speed(start, to, axis) - slack);
      fastest[axis] = Math.min(fastest[axis], speed(start, to, axis) + slack);
    }
  }

  public List<Corner> corners() {
    return corners;
  }

  public void packInto(Packer out) {
    out.small(corners.size());
    corners.forEach(
        each ->
            out.real(each.timeMs)
                .real(each.lat)
                .real(each.lon)
                .real(each.altitudeFt)
                .small(each.tag));
    for (int axis = 0; axis < AXES && !corners.isEmpty(); axis++) {
      out.real(slowest[axis]).real(fastest[axis]);
    }
  }

  public void unpack(Unpacker in) {
    for (long left = in.small(); left > 0; left--) {
      corners.add(new Corner(in.real(), in.real(), in.real(), in.real(), (int) in.small()));
    }
    for (int axis = 0; axis < AXES && !corners.isEmpty(); axis++) {
      slowest[axis] = in.real();
      fastest[axis] = in.real();
    }
  }

  private boolean canReach(Corner start, Corner end) {
    for (int axis = 0; axis < AXES; axis++) {
      double speed = speed(start, end, axis);
      if (speed < slowest[axis] || speed > fastest[axis]) {
        return false;
      }
    }
    return true;
  }

  private static double speed(Corner start, Corner end, int axis) {
    return (end.on(axis) - start.on(axis)) / (end.timeMs - start.timeMs);
  }
}
