package dev.skymargin.engine.airport.tracks;

import dev.skymargin.models.geo.Spot;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the end of a trail says of an aircraft, wherever it is. No one sign is trusted alone: flags
 * are false, positions creep and scatter, and feeds freeze the speed of an aircraft that has
 * landed.
 */
final class Motion {
  /** 23 kt. The slowest aeroplanes fly faster, even into a wind. */
  static final double TAXI_MS = 12;

  private static final long TAXI_OVER_MS = 10_000;

  /** For this long a reported speed or climb outweighs positions that stand still. */
  private static final long TRUSTED_MS = 45_000;

  /** In a longer silence an aircraft may have flown a circle. */
  private static final long UNSEEN_MS = 45_000;

  private static final double UNDER_WAY_M = 300;
  private static final double FLYING_MS = 25;
  private static final double CLIMBING_FPM = 400;

  /** One step of a Mode C altitude, and one of Mode S. */
  private static final double LEVEL_FT = 100;

  private static final double STEP_FT = 25;
  private static final long ROLL_OVER_MS = 6000;
  private static final long SPARSE_MS = 8000;

  /** The share of its last flying speed to which a touch-and-go slows, and a go-around does not. */
  private static final double SLOWED = 0.9;

  private static final double SLOWED_IF_FLAGGED = 0.95;
  private static final double SLOWED_BY_POSITIONS = 0.85;

  private Motion() {}

  /**
   * Whether it is slow and level. Off the airfield that takes longer, as a slow final is as slow.
   */
  static boolean taxies(List<Trail.Point> trail, boolean onAirfield) {
    Trail.Point now = Trail.end(trail);
    List<Trail.Point> lately =
        Trail.lasting(trail, onAirfield || now.onGround() ? TAXI_OVER_MS : 3 * TAXI_OVER_MS);
    if (lately.isEmpty() || hasGap(lately)) {
      Double saidMs = now.speedMs();
      return now.onGround()
          && (saidMs != null
              ? saidMs < TAXI_MS
              : !lately.isEmpty() && lately.get(0).onGround() && Trail.speedMs(lately) < TAXI_MS);
    }
    if (lately.stream().allMatch(Motion::saysItFlies)) {
      lately = Trail.lasting(trail, TRUSTED_MS);
    }
    return !lately.isEmpty() && Trail.speedMs(lately) < TAXI_MS && spreadFt(lately) <= LEVEL_FT;
  }

  /** What its altimeter reads while it taxies. Null unless two heights agree on it. */
  static @Nullable Double levelFt(List<Trail.Point> trail) {
    List<Trail.Point> lately = Trail.lasting(trail, 2 * TAXI_OVER_MS);
    List<Double> knownFt =
        (lately.isEmpty() ? trail : lately)
            .stream().map(Trail.Point::heightFt).filter(Objects::nonNull).toList();
    int last = knownFt.size() - 1;
    return last > 0 && StrictMath.abs(knownFt.get(last) - knownFt.get(last - 1)) <= LEVEL_FT
        ? knownFt.get(last)
        : null;
  }

  /** Whether it covers ground, as one with a wild altitude on its stand does not. */
  static boolean isUnderWay(List<Trail.Point> trail) {
    List<Trail.Point> lately = Trail.spanning(trail, UNDER_WAY_M);
    return !lately.isEmpty() && Trail.speedMs(lately) >= TAXI_MS;
  }

  /** Whether each of its last steps went one way at a flying speed, as scatter does not. */
  static boolean fliesOn(List<Trail.Point> trail) {
    List<Trail.Point> lately = trail.subList(StrictMath.max(0, trail.size() - 4), trail.size());
    if (lately.size() < 3) {
      return false;
    }
    Spot way = Trail.end(lately).place().minus(lately.get(0).place()).unit();
    for (int i = 1; i < lately.size(); i++) {
      double stepM = lately.get(i).place().minus(lately.get(i - 1).place()).along(way);
      if (!(1000 * stepM >= TAXI_MS * (lately.get(i).timeMs() - lately.get(i - 1).timeMs()))) {
        return false;
      }
    }
    return Trail.speedMs(lately) >= FLYING_MS;
  }

  /** Whether it has stopped descending, at the lowest that it came, as on a runway. */
  static boolean rolls(List<Trail.Point> trail, @Nullable Double lowestFt) {
    List<Trail.Point> lately = Trail.lasting(trail, ROLL_OVER_MS);
    Trail.Point now = Trail.end(trail);
    if (lately.isEmpty() || hasGap(lately) || saysItClimbs(now)) {
      return false;
    }
    return isFlagged(trail)
        ? lowestFt == null || !now.isAbove(lowestFt + 2 * STEP_FT)
        : lately.stream()
            .allMatch(
                point ->
                    point.heightFt() != null
                        && lowestFt != null
                        && StrictMath.abs(point.heightFt() - lowestFt) <= STEP_FT + 1);
  }

  /** Whether it has stayed at or below a height for as long as a short roll takes. */
  static boolean staysAt(List<Trail.Point> trail, double heightFt) {
    List<Trail.Point> lately =
        isSparse(trail) ? List.of(Trail.end(trail)) : Trail.lasting(trail, ROLL_OVER_MS);
    return !lately.isEmpty()
        && lately.stream()
            .allMatch(point -> point.heightFt() != null && !point.isAbove(heightFt + STEP_FT / 2));
  }

  /** Whether it has lost speed since it was last clearly above the lowest that it came. */
  static boolean hasSlowed(
      List<Trail.Point> trail, @Nullable Double lowestFt, RunwayLookout.Axis axis) {
    List<Trail.Point> down =
        Trail.backTo(
            trail,
            point ->
                !point.onGround() && (lowestFt == null || point.isAbove(lowestFt + STEP_FT + 1)));
    if (down.isEmpty()) {
      return false;
    }
    Double flewMs = down.get(0).speedMs();
    List<Double> saidMs =
        Trail.lasting(trail, ROLL_OVER_MS).stream()
            .map(Trail.Point::speedMs)
            .filter(Objects::nonNull)
            .toList();
    boolean frozen = isFlagged(trail) && Set.copyOf(saidMs).size() == 1;
    if (flewMs != null && !saidMs.isEmpty() && !frozen) {
      return Collections.min(saidMs) <= (isFlagged(trail) ? SLOWED_IF_FLAGGED : SLOWED) * flewMs;
    }
    List<Trail.Point> before =
        Trail.lasting(trail.subList(0, trail.size() - down.size() + 1), 2 * TAXI_OVER_MS);
    if (before.isEmpty()) {
      return false;
    }
    // A flag and a level height together leave less for the positions to show.
    boolean backed = isFlagged(trail) && Trail.end(trail).heightFt() != null;
    double doubtM =
        backed
            ? 0
            : scatterM(
                trail.subList(trail.size() - down.size() - before.size() + 1, trail.size()), axis);
    return isSlower(Trail.lasting(trail, ROLL_OVER_MS), Trail.speedMs(before), doubtM);
  }

  /** At every step, and not by half: positions that fall behind at once have crept. */
  private static boolean isSlower(List<Trail.Point> stretch, double flewMs, double doubtM) {
    for (int i = 1; i < stretch.size(); i++) {
      double share = stretch.get(i).speedMsSince(stretch.get(i - 1)) / flewMs;
      if (share < 0.5 || share > SLOWED_IF_FLAGGED) {
        return false;
      }
    }
    double doubtMs = 1000 * doubtM / (Trail.end(stretch).timeMs() - stretch.get(0).timeMs());
    return Trail.speedMs(stretch) + doubtMs <= SLOWED_BY_POSITIONS * flewMs;
  }

  /** By two points where there can be two, as one flag may be a stray. */
  static boolean isFlagged(List<Trail.Point> trail) {
    return trail.size() > 1
        && Trail.end(trail).onGround()
        && (trail.get(trail.size() - 2).onGround() || isSparse(trail));
  }

  /** Whether its last step is so long that a touch-and-go may show in one position only. */
  private static boolean isSparse(List<Trail.Point> trail) {
    return trail.size() > 1
        && Trail.end(trail).timeMs() - trail.get(trail.size() - 2).timeMs() >= SPARSE_MS;
  }

  static boolean saysItClimbs(Trail.Point point) {
    Double climbFpm = point.climbFpm();
    return climbFpm != null && climbFpm >= CLIMBING_FPM;
  }

  /** Whether it was unseen for a while within a stretch. */
  static boolean hasGap(List<Trail.Point> stretch) {
    for (int i = 1; i < stretch.size(); i++) {
      if (stretch.get(i).timeMs() - stretch.get(i - 1).timeMs() > UNSEEN_MS) {
        return true;
      }
    }
    return false;
  }

  private static boolean saysItFlies(Trail.Point point) {
    Double speedMs = point.speedMs();
    return (speedMs != null && speedMs >= 1.5 * TAXI_MS) || saysItClimbs(point);
  }

  static double spreadFt(List<Trail.Point> stretch) {
    DoubleSummaryStatistics heights =
        stretch.stream()
            .map(Trail.Point::heightFt)
            .filter(Objects::nonNull)
            .mapToDouble(Double::doubleValue)
            .summaryStatistics();
    return heights.getCount() == 0 ? 0 : heights.getMax() - heights.getMin();
  }

  /** The sharpest kink across a runway, which shows how far positions stray along it too. */
  private static double scatterM(List<Trail.Point> stretch, RunwayLookout.Axis axis) {
    double mostM = 0;
    for (int i = 2; i < stretch.size(); i++) {
      Spot between = stretch.get(i - 2).place().towards(stretch.get(i).place(), 0.5);
      mostM =
          StrictMath.max(
              mostM,
              StrictMath.abs(axis.acrossM(stretch.get(i - 1).place()) - axis.acrossM(between)));
    }
    return 2 * mostM;
  }
}
