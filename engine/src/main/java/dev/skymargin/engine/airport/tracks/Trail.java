package dev.skymargin.engine.airport.tracks;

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

  /**
   * {@code heightFt} is above the airport, and off by whatever the weather does to the pressure.
   */
  record Point(long timeMs, Spot place, @Nullable Double heightFt, boolean onGround) {
    double speedMsSince(Point earlier) {
      return 1000 * place.minus(earlier.place).lengthM() / (timeMs - earlier.timeMs);
    }
  }

  private final List<Point> points = new ArrayList<>();

  Trail() {}

  Trail(Unpacker in) {
    while (in.flag()) {
      points.add(
          new Point(in.whole(), new Spot(in.real(), in.real()), in.optionalReal(), in.flag()));
    }
  }

  void packInto(Packer out) {
    for (Point point : points) {
      out.flag(true)
          .whole(point.timeMs)
          .real(point.place.eastM())
          .real(point.place.northM())
          .optionalReal(point.heightFt)
          .flag(point.onGround);
    }
    out.flag(false);
  }

  /** False if it is too soon after the last to be kept. */
  boolean add(Point point) {
    if (!points.isEmpty() && point.timeMs - last().timeMs < SPACING_MS) {
      return false;
    }
    if (points.size() == MOST_POINTS) {
      points.remove(0);
    }
    points.add(point);
    return true;
  }

  boolean isEmpty() {
    return points.isEmpty();
  }

  void clear() {
    points.clear();
  }

  Point last() {
    return points.get(points.size() - 1);
  }

  /** The one before the last. */
  @Nullable Point previous() {
    return points.size() < 2 ? null : points.get(points.size() - 2);
  }

  /** The points from a time on. */
  List<Point> since(long timeMs) {
    int first = points.size();
    while (first > 0 && points.get(first - 1).timeMs >= timeMs) {
      first--;
    }
    return points.subList(first, points.size());
  }

  /** The points from the latest that passes a test, or none. The last is not tried. */
  List<Point> backTo(Predicate<Point> test) {
    for (int i = points.size() - 2; i >= 0; i--) {
      if (test.test(points.get(i))) {
        return points.subList(i, points.size());
      }
    }
    return List.of();
  }
}
