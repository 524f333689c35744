package dev.skymargin.engine.airport.tracks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.geo.Spot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An aircraft's last minute or two near an airport, thinned to a point every few seconds. */
final class Trail {
  private static final int MOST_POINTS = 24;
  private static final long SPACING_MS = 3000;

  /** A height that stands out from both its neighbours by more than these is wild. */
  private static final double SPIKE_FT = 75;

  private static final double SPIKE_FT_PER_MS = 0.01;

  /** The first has one neighbour only, and may truly differ from it by a steep climb. */
  private static final double STEEP_FT_PER_MS = 0.08;

  /**
   * @param heightFt above the airport, and off by whatever the weather does to the pressure
   * @param speedMs as reported
   * @param climbFpm as reported
   */
  record Point(
      long timeMs,
      Spot place,
      @Nullable Double heightFt,
      @Nullable Double speedMs,
      @Nullable Double climbFpm,
      boolean onGround) {
    double distanceM(Point other) {
      return place.minus(other.place).lengthM();
    }

    double speedMsSince(Point earlier) {
      return 1000 * distanceM(earlier) / (timeMs - earlier.timeMs);
    }

    boolean isAbove(double limitFt) {
      return heightFt != null && heightFt > limitFt;
    }

    Point withoutHeight() {
      return new Point(timeMs, place, null, speedMs, climbFpm, onGround);
    }
  }

  private final List<Point> points = new ArrayList<>();

  /** When it was first heard, or was last on the ground. No leg reaches back further. */
  private long startMs;

  Trail() {}

  Trail(Unpacker in) {
    startMs = in.whole();
    while (in.flag()) {
      points.add(
          new Point(
              in.whole(),
              new Spot(in.real(), in.real()),
              in.optionalReal(),
              in.optionalReal(),
              in.optionalReal(),
              in.flag()));
    }
  }

  void packInto(Packer out) {
    out.whole(startMs);
    for (Point point : points) {
      out.flag(true)
          .whole(point.timeMs)
          .real(point.place.eastM())
          .real(point.place.northM())
          .optionalReal(point.heightFt)
          .optionalReal(point.speedMs)
          .optionalReal(point.climbFpm)
          .flag(point.onGround);
    }
    out.flag(false);
  }

  /** False if it is too soon after the last to be kept. */
  boolean add(Point point) {
    if (!points.isEmpty() && point.timeMs - last().timeMs < SPACING_MS) {
      return false;
    }
    if (points.isEmpty()) {
      startMs = point.timeMs;
    } else if (points.size() == MOST_POINTS) {
      points.remove(0);
    }
    int newest = point.heightFt == null ? -1 : withHeightBefore(points.size());
    if (newest >= 0 && isSpike(newest, point)) {
      points.set(newest, points.get(newest).withoutHeight());
    }
    points.add(point);
    return true;
  }

  boolean isEmpty() {
    return points.isEmpty();
  }

  void startAt(Point point) {
    startMs = point.timeMs;
  }

  long startMs() {
    return startMs;
  }

  List<Point> all() {
    return points;
  }

  Point last() {
    return points.get(points.size() - 1);
  }

  /** The one before the last, or the last if it is alone. */
  Point previous() {
    return points.get(StrictMath.max(0, points.size() - 2));
  }

  /**
   * The last point since the start whose height a later one bears out. Decisions rest on this one.
   */
  @Nullable Point sure() {
    int sure = withHeightBefore(withHeightBefore(points.size()));
    return sure < 0 || points.get(sure).timeMs < startMs ? null : points.get(sure);
  }

  List<Point> sinceStart() {
    int first = points.size();
    while (first > 0 && points.get(first - 1).timeMs >= startMs) {
      first--;
    }
    return points.subList(first, points.size());
  }

  /** The shortest end of a stretch that lasts so long, or none. */
  static List<Point> lasting(List<Point> stretch, long durationMs) {
    return backTo(stretch, point -> end(stretch).timeMs - point.timeMs >= durationMs);
  }

  /** The shortest end of a stretch that spans a distance, or none. */
  static List<Point> spanning(List<Point> stretch, double lengthM) {
    return backTo(stretch, point -> end(stretch).distanceM(point) >= lengthM);
  }

  /** The points from the latest that passes a test, or none. The last is not tried. */
  static List<Point> backTo(List<Point> stretch, Predicate<Point> test) {
    for (int i = stretch.size() - 2; i >= 0; i--) {
      if (test.test(stretch.get(i))) {
        return stretch.subList(i, stretch.size());
      }
    }
    return List.of();
  }

  static Point end(List<Point> stretch) {
    return stretch.get(stretch.size() - 1);
  }

  /** From its first point straight to its last. */
  static double speedMs(List<Point> stretch) {
    return end(stretch).speedMsSince(stretch.get(0));
  }

  private int withHeightBefore(int index) {
    int found = index - 1;
    while (found >= 0 && points.get(found).heightFt == null) {
      found--;
    }
    return found;
  }

  private boolean isSpike(int index, Point next) {
    Point point = points.get(index);
    int earlier = withHeightBefore(index);
    // An earlier height that the next cannot follow is itself the wild one, and no witness.
    if (earlier < 0 || excess(points.get(earlier), next, STEEP_FT_PER_MS) != 0) {
      return excess(point, next, STEEP_FT_PER_MS) != 0;
    }
    return excess(point, next, SPIKE_FT_PER_MS)
            * excess(point, points.get(earlier), SPIKE_FT_PER_MS)
        > 0;
  }

  /** 1 if a point is too far above another, -1 if too far below, else 0. */
  private static double excess(Point point, Point other, double ftPerMs) {
    double aboveFt = requireNonNull(point.heightFt) - requireNonNull(other.heightFt);
    double allowedFt = SPIKE_FT + ftPerMs * StrictMath.abs(point.timeMs - other.timeMs);
    return StrictMath.abs(aboveFt) > allowedFt ? StrictMath.signum(aboveFt) : 0;
  }
}
