package dev.skymargin.models.geo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/**
 * Follows a field's contours through a fine square lattice, and computes the field only beside
 * them. A zone that is kilometres long and metres wide then keeps its tip, at a cost that grows
 * with its outline and not its area.
 */
public final class ContourTracer {
  /** No corner lies on a node of the lattice, where two rings could touch. */
  private static final double LEAST_SHARE = 0.01;

  private record Node(int east, int north) {
    @Override
    public int hashCode() {
      return 92_821 * east + north;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Node node && node.east == east && node.north == north;
    }
  }

  /** Two neighbours on either side of the level. */
  private record Crossing(Node inside, Node outside) {}

  private final ToDoubleFunction<Spot> field;
  private final double pitchM;
  private final Map<Node, Double> values = new HashMap<>();

  /** The field must fall below every level far away. */
  public ContourTracer(ToDoubleFunction<Spot> field, double pitchM) {
    this.field = field;
    this.pitchM = pitchM;
  }

  /** Finds every ring that separates two neighbouring places of a probe. */
  public Contour trace(double level, List<List<Spot>> probes) {
    Set<Crossing> starts = new LinkedHashSet<>();
    for (List<Spot> probe : probes) {
      for (int i = 1; i < probe.size(); i++) {
        Node one = nearest(probe.get(i - 1));
        Node other = nearest(probe.get(i));
        boolean inside = value(one) >= level;
        if (inside != (value(other) >= level)) {
          starts.add(inside ? between(one, other, level) : between(other, one, level));
        }
      }
    }
    List<List<Spot>> rings = new ArrayList<>();
    while (!starts.isEmpty()) {
      rings.add(follow(starts.iterator().next(), level, starts));
    }
    return new Contour(level, rings);
  }

  /**
   * Probes for a field whose high ground lies along a line: the line, and rays to both sides where
   * it is at the level.
   */
  public List<List<Spot>> probesAlong(List<Spot> line, double level) {
    return probesAlong(line, level, 1);
  }

  /** The same with rays from every nth place. A hole that they all miss counts as inside. */
  public List<List<Spot>> probesAlong(List<Spot> line, double level, int nth) {
    List<List<Spot>> probes = new ArrayList<>(List.of(line));
    for (int i = 1; i < line.size(); i += nth) {
      Spot way = line.get(i).minus(line.get(i - 1));
      for (int side = -1; side <= 1 && way.lengthM() > 0; side += 2) {
        List<Spot> ray = new ArrayList<>(List.of(line.get(i)));
        for (double acrossM = 4 * pitchM;
            value(nearest(ray.get(ray.size() - 1))) >= level;
            acrossM *= 2) {
          ray.add(line.get(i).moved(way.unit(), 0, side * acrossM));
        }
        probes.add(ray);
      }
    }
    return probes;
  }

  private Crossing between(Node inside, Node outside, double level) {
    int east = outside.east - inside.east;
    int north = outside.north - inside.north;
    if (StrictMath.abs(east) + StrictMath.abs(north) == 1) {
      return new Crossing(inside, outside);
    }
    Node middle =
        east / 2 == 0 && north / 2 == 0
            ? new Node(outside.east, inside.north)
            : new Node(inside.east + east / 2, inside.north + north / 2);
    return value(middle) >= level
        ? between(middle, outside, level)
        : between(inside, middle, level);
  }

  /**
   * Square by square, with the inside on the left. Where two inside corners face each other across
   * a square, they join. The starts that the ring passes are used up.
   */
  private List<Spot> follow(Crossing start, double level, Set<Crossing> starts) {
    List<Spot> ring = new ArrayList<>();
    Node left = start.inside;
    Node right = start.outside;
    double leftValue = value(left);
    double rightValue = value(right);
    do {
      starts.remove(new Crossing(left, right));
      double share = (leftValue - level) / (leftValue - rightValue);
      ring.add(
          spot(left)
              .towards(
                  spot(right),
                  StrictMath.max(LEAST_SHARE, StrictMath.min(1 - LEAST_SHARE, share))));
      int aheadEast = left.north - right.north;
      int aheadNorth = right.east - left.east;
      Node nextLeft = new Node(left.east + aheadEast, left.north + aheadNorth);
      Node nextRight = new Node(right.east + aheadEast, right.north + aheadNorth);
      // A ring seldom comes to a node twice, so these values are not worth keeping.
      double nextRightValue = field.applyAsDouble(spot(nextRight));
      if (nextRightValue >= level) {
        left = nextRight;
        leftValue = nextRightValue;
        continue;
      }
      double nextLeftValue = field.applyAsDouble(spot(nextLeft));
      if (nextLeftValue >= level) {
        left = nextLeft;
        leftValue = nextLeftValue;
        right = nextRight;
        rightValue = nextRightValue;
      } else {
        right = nextLeft;
        rightValue = nextLeftValue;
      }
    } while (!left.equals(start.inside) || !right.equals(start.outside));
    return ring;
  }

  private double value(Node node) {
    return values.computeIfAbsent(node, unknown -> field.applyAsDouble(spot(node)));
  }

  private Node nearest(Spot place) {
    return new Node(
        (int) StrictMath.rint(place.eastM() / pitchM),
        (int) StrictMath.rint(place.northM() / pitchM));
  }

  private Spot spot(Node node) {
    return new Spot(node.east * pitchM, node.north * pitchM);
  }
}
