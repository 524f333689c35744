package dev.skymargin.engine.airport.tracks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.models.geo.Spot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The shapes of a final approach and of a first climb. docs/surveillance.md gives them in words.
 */
final class FlightPaths {
  /** What the weather can add to a pressure altitude: 36 hPa. */
  static final double WEATHER_FT = 1000;

  /** Slower than any aeroplane flies, even into a wind. */
  static final double FLYING_MS = 20;

  private static final double OFF_CENTRE_M = 650;
  private static final double LONGEST_FINAL_M = 10_000;
  private static final double LONGEST_CLIMB_M = 8000;
  private static final double HIGHEST_FT = 3000;

  /** 6°, the steepest approach that is flown, in feet a metre. */
  private static final double STEEPEST_GLIDE = 0.345;

  /** 1°, a third of the usual. */
  private static final double SHALLOWEST_GLIDE = 0.057;

  private static final double STEEPEST_CLIMB = 0.6;
  private static final double LEAST_DESCENT_FT = 100;

  /** A long stretch evens out noise, and a short one fits the final of a light aircraft. */
  private static final double[] FINAL_STRETCHES_M = {2000, 600};

  private static final double ON_FINAL_COSINE = StrictMath.cos(StrictMath.toRadians(20));
  private static final double ON_CLIMB_COSINE = StrictMath.cos(StrictMath.toRadians(30));

  /** The last stretch of a trail, lined up for a landing. */
  record Final(Alignment alignment, double speedMs, boolean descends) {}

  private FlightPaths() {}

  static @Nullable Final finalApproach(Trail trail, List<RunwayLookout.Axis> axes) {
    Trail.Point now = trail.last();
    if (axes.stream().noneMatch(axis -> isOnFinal(axis, now))) {
      return null;
    }
    for (double lengthM : FINAL_STRETCHES_M) {
      List<Trail.Point> stretch =
          trail.backTo(point -> now.place().minus(point.place()).lengthM() >= lengthM);
      double speedMs = stretch.isEmpty() ? 0 : now.speedMsSince(stretch.get(0));
      Alignment alignment =
          speedMs < FLYING_MS
              ? null
              : Alignment.of(stretch, axes, ON_FINAL_COSINE, axis -> isOnFinal(axis, now));
      if (alignment != null) {
        return new Final(alignment, speedMs, descends(stretch));
      }
    }
    return null;
  }

  /** The runway that a stretch leaves by, if it starts where a take-off could first be seen. */
  static @Nullable Alignment firstClimb(List<Trail.Point> stretch, List<RunwayLookout.Axis> axes) {
    Trail.Point first = stretch.get(0);
    Trail.Point last = stretch.get(stretch.size() - 1);
    Alignment found =
        last.speedMsSince(first) < FLYING_MS
            ? null
            : Alignment.of(stretch, axes, ON_CLIMB_COSINE, axis -> isOnClimb(axis, first));
    // One that is first seen off the centreline has turned, and may have come from any runway.
    return found != null
            && StrictMath.abs(axes.get(found.axis()).acrossM(first.place())) > OFF_CENTRE_M
        ? new Alignment(found.axis(), false)
        : found;
  }

  /**
   * Whether a place is in line with a runway, from the start of the longest final to the far end.
   */
  static boolean isInLine(RunwayLookout.Axis axis, Spot place) {
    double alongM = axis.alongM(place);
    return alongM >= -LONGEST_FINAL_M
        && alongM <= axis.lengthM() + OFF_CENTRE_M
        && StrictMath.abs(axis.acrossM(place)) <= OFF_CENTRE_M;
  }

  private static boolean isOnFinal(RunwayLookout.Axis axis, Trail.Point point) {
    double toGoM = axis.displacedM() - axis.alongM(point.place());
    return isInLine(axis, point.place())
        && axis.alongM(point.place()) <= axis.lengthM() / 2
        && isBelow(point, STEEPEST_GLIDE * StrictMath.max(0, toGoM));
  }

  private static boolean isOnClimb(RunwayLookout.Axis axis, Trail.Point point) {
    double alongM = axis.alongM(point.place());
    double pastM = StrictMath.max(0, alongM - axis.lengthM());
    return alongM >= -OFF_CENTRE_M
        && pastM <= LONGEST_CLIMB_M
        && StrictMath.abs(axis.acrossM(point.place())) <= OFF_CENTRE_M + pastM / 4
        && isBelow(point, STEEPEST_CLIMB * StrictMath.max(0, alongM));
  }

  private static boolean isBelow(Trail.Point point, double slopeFt) {
    Double heightFt = point.heightFt();
    return heightFt == null || heightFt <= StrictMath.min(HIGHEST_FT, WEATHER_FT + slopeFt);
  }

  private static boolean descends(List<Trail.Point> stretch) {
    List<Trail.Point> known = stretch.stream().filter(point -> point.heightFt() != null).toList();
    if (known.size() < 2) {
      return false;
    }
    Trail.Point first = known.get(0);
    Trail.Point last = known.get(known.size() - 1);
    return requireNonNull(first.heightFt()) - requireNonNull(last.heightFt())
        >= StrictMath.max(
            LEAST_DESCENT_FT, SHALLOWEST_GLIDE * last.place().minus(first.place()).lengthM());
  }
}
