package dev.skymargin.models.airspace;

import java.util.List;
import java.util.function.BiConsumer;

/**
 * Straight and even flight between two positions. Up to 10 km, the chord is within 2 m of the
 * ground.
 */
public record Leg(Position from, Position to) {
  public double durationMs() {
    return to.timeMs() - from.timeMs();
  }

  public Position at(double timeMs) {
    if (timeMs == to.timeMs()) {
      return to;
    }
    double share = (timeMs - from.timeMs()) / durationMs();
    return new Position(
        timeMs,
        from.x() + share * (to.x() - from.x()),
        from.y() + share * (to.y() - from.y()),
        from.z() + share * (to.z() - from.z()),
        from.altitudeFt() + share * (to.altitudeFt() - from.altitudeFt()));
  }

  /** The part of it within a period that it overlaps. */
  public Leg during(double fromMs, double toMs) {
    return fromMs <= from.timeMs() && toMs >= to.timeMs()
        ? this
        : new Leg(at(Math.max(fromMs, from.timeMs())), at(Math.min(toMs, to.timeMs())));
  }

  /** The angle between the two tracks, from 0 to 180. It is 0 where one does not move. */
  public double angleDeg(Leg other) {
    double lengths = from.distanceM(to) * other.from.distanceM(other.to);
    double dot =
        (to.x() - from.x()) * (other.to.x() - other.from.x())
            + (to.y() - from.y()) * (other.to.y() - other.from.y())
            + (to.z() - from.z()) * (other.to.z() - other.from.z());
    return lengths == 0
        ? 0
        : StrictMath.toDegrees(StrictMath.acos(Math.max(-1, Math.min(1, dot / lengths))));
  }

  /**
   * Shows each stretch of time in which two aircraft, whose legs are in order, both fly straight.
   */
  static void together(List<Leg> ones, List<Leg> others, BiConsumer<Leg, Leg> visitor) {
    for (int i = 0, j = 0; i < ones.size() && j < others.size(); ) {
      Leg one = ones.get(i);
      Leg other = others.get(j);
      double fromMs = Math.max(one.from.timeMs(), other.from.timeMs());
      double toMs = Math.min(one.to.timeMs(), other.to.timeMs());
      if (fromMs < toMs) {
        visitor.accept(one.during(fromMs, toMs), other.during(fromMs, toMs));
      }
      i += one.to.timeMs() == toMs ? 1 : 0;
      j += other.to.timeMs() == toMs ? 1 : 0;
    }
  }
}
