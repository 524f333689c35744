package dev.skymargin.engine.airport.tracks;

import dev.skymargin.engine.tracker.Weather;
import dev.skymargin.models.geo.Spot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The shapes of an approach and of a first climb. docs/surveillance.md gives them in words. */
final class FlightPaths {
  static final double OFF_CENTRE_M = 650;

  private static final double LONGEST_FINAL_M = 10_000;
  private static final double LONGEST_CLIMB_M = 8000;

  /** A circuit's base and crosswind legs lie this far beyond a runway, and this far to its side. */
  private static final double LEG_BEYOND_M = 4000;

  private static final double LEG_ASIDE_M = 2000;
  private static final double HIGHEST_FT = 3000;

  /** In feet a metre: 3°, 6°, which is the steepest approach that is flown, and 1°. */
  static final double USUAL_GLIDE = 0.172;

  private static final double STEEPEST_GLIDE = 0.345;
  private static final double SHALLOWEST_GLIDE = 0.057;

  private static final double STEEPEST_CLIMB = 0.6;
  private static final double LEAST_DESCENT_FT = 100;

  /** A long stretch evens out noise, and a short one fits a light aircraft. */
  private static final double[] FINAL_STRETCHES_M = {2000, 600};

  private static final double[] CLIMB_STRETCHES_M = {1000, 250};

  private static final double ON_FINAL_COSINE = StrictMath.cos(StrictMath.toRadians(20));
  private static final double ON_CLIMB_COSINE = StrictMath.cos(StrictMath.toRadians(30));
  private static final double ON_LEG_SINE = 0.6;

  /** The last stretch of a trail, on its way to or from a runway. */
  record Leg(Alignment alignment, List<Trail.Point> stretch) {
    /** The last height is not yet borne out, so it counts only where there are few. */
    double descentFt() {
      List<Double> known =
          stretch.stream().map(Trail.Point::heightFt).filter(Objects::nonNull).toList();
      return known.isEmpty()
          ? 0
          : known.get(0) - known.get(known.size() - (known.size() > 3 ? 2 : 1));
    }

    boolean descends() {
      return descentFt()
          >= StrictMath.max(
              LEAST_DESCENT_FT, SHALLOWEST_GLIDE * Trail.end(stretch).distanceM(stretch.get(0)));
    }
  }

  /** Between which heights the airport's ground may read, given what is known of the weather. */
  record Ground(double lowestFt, double highestFt) {
    /** From about 1,046 to 960 hPa. */
    static final Ground UNKNOWN = new Ground(-900, 1500);

    static final Ground ANY = new Ground(Weather.LEAST_OFFSET_FT, Weather.MOST_OFFSET_FT);

    private static final double DOUBT_FT = 500;

    static Ground at(@Nullable Double offsetFt) {
      return offsetFt == null ? UNKNOWN : new Ground(offsetFt - DOUBT_FT, offsetFt + DOUBT_FT);
    }
  }

  private FlightPaths() {}

  /** A final approach, or else a base leg. */
  static @Nullable Leg approach(List<Trail.Point> trail, List<RunwayLookout.Axis> axes) {
    Trail.Point now = Trail.end(trail);
    if (now.isAbove(HIGHEST_FT + Weather.MOST_OFFSET_FT)
        || axes.stream().noneMatch(axis -> isApproaching(axis, now.place()))) {
      return null;
    }
    List<Trail.Point> stretch = List.of();
    for (double lengthM : FINAL_STRETCHES_M) {
      stretch = Trail.spanning(trail, lengthM);
      Alignment alignment =
          stretch.isEmpty() || Trail.speedMs(stretch) < Motion.TAXI_MS
              ? null
              : Alignment.of(stretch, axes, ON_FINAL_COSINE, axis -> isOnFinal(axis, now));
      if (alignment != null) {
        return new Leg(alignment, stretch);
      }
    }
    Leg base = stretch.isEmpty() ? null : leg(stretch, axes, true);
    return base != null && base.descends() ? base : null;
  }

  /**
   * The runway along which a stretch rolls or climbs. One that starts off the centreline has
   * turned, and may have come from any runway.
   */
  static @Nullable Leg departure(
      List<Trail.Point> trail, List<RunwayLookout.Axis> axes, Ground ground) {
    List<Trail.Point> stretch = List.of();
    for (double lengthM : CLIMB_STRETCHES_M) {
      stretch = Trail.spanning(trail, lengthM);
      if (!stretch.isEmpty() && Trail.speedMs(stretch) >= Motion.TAXI_MS) {
        Trail.Point first = stretch.get(0);
        Alignment found =
            Alignment.of(stretch, axes, ON_CLIMB_COSINE, axis -> isOnClimb(axis, first, ground));
        if (found != null) {
          boolean onCentre = isOnCentre(axes.get(found.axis()), first.place());
          return new Leg(new Alignment(found.axis(), found.certain() && onCentre), stretch);
        }
      }
    }
    return null;
  }

  /** The runway from which a stretch has turned away, while it is still low. */
  static @Nullable Leg crosswind(
      List<Trail.Point> stretch, List<RunwayLookout.Axis> axes, Ground ground) {
    return stretch.get(0).isAbove(ground.highestFt) ? null : leg(stretch, axes, false);
  }

  /**
   * Whether a place is in line with a runway, from the start of the longest final to the far end.
   */
  static boolean isInLine(RunwayLookout.Axis axis, Spot place) {
    double alongM = axis.alongM(place);
    return alongM >= -LONGEST_FINAL_M
        && alongM <= axis.lengthM() + OFF_CENTRE_M
        && isOnCentre(axis, place);
  }

  static boolean isOnCentre(RunwayLookout.Axis axis, Spot place) {
    return StrictMath.abs(axis.acrossM(place)) <= OFF_CENTRE_M;
  }

  /** Whether a place is in line with a runway, or where its base leg lies. */
  static boolean isApproaching(RunwayLookout.Axis axis, Spot place) {
    return isInLine(axis, place) || isBefore(axis, place);
  }

  /** Whether a height leads down to the runway: not over it, nor into a field short of it. */
  static boolean leadsDown(double toGoM, double heightFt, Ground ground) {
    return heightFt <= StrictMath.min(HIGHEST_FT, ground.highestFt + STEEPEST_GLIDE * toGoM)
        && heightFt >= ground.lowestFt + USUAL_GLIDE * toGoM;
  }

  /** To the threshold. */
  static double toGoM(RunwayLookout.Axis axis, Spot place) {
    double beforeM = axis.displacedM() - axis.alongM(place);
    return beforeM <= 0 ? 0 : new Spot(beforeM, axis.acrossM(place)).lengthM();
  }

  private static boolean isBefore(RunwayLookout.Axis axis, Spot place) {
    double alongM = axis.alongM(place);
    return alongM < 0
        && alongM >= -LEG_BEYOND_M
        && StrictMath.abs(axis.acrossM(place)) <= LEG_ASIDE_M;
  }

  /**
   * A leg across the line of a runway: towards that line on the way in, and away on the way out.
   */
  private static @Nullable Leg leg(
      List<Trail.Point> stretch, List<RunwayLookout.Axis> axes, boolean inbound) {
    Spot from = stretch.get(0).place();
    Spot to = Trail.end(stretch).place();
    Spot way = to.minus(from).unit();
    Spot place = inbound ? to : from;
    List<Integer> fitting = new ArrayList<>(2);
    for (int i = 0; i < axes.size(); i++) {
      RunwayLookout.Axis axis = axes.get(i);
      double outward =
          way.across(axis.direction()) * StrictMath.signum(axis.acrossM(inbound ? from : to));
      double pastM = axis.alongM(place) - axis.lengthM() / 2;
      if (inbound
          ? -outward >= ON_LEG_SINE && isBefore(axis, place)
          : outward >= ON_LEG_SINE / 2
              && pastM >= 0
              && pastM <= axis.lengthM() / 2 + LEG_BEYOND_M
              && StrictMath.abs(axis.acrossM(place)) <= LEG_ASIDE_M) {
        fitting.add(i);
      }
    }
    return fitting.isEmpty()
        ? null
        : new Leg(
            new Alignment(
                Collections.min(
                    fitting, Comparator.comparingDouble(i -> axes.get(i).distanceM(place))),
                inbound && fitting.size() == 1),
            stretch);
  }

  private static boolean isOnFinal(RunwayLookout.Axis axis, Trail.Point point) {
    return isInLine(axis, point.place())
        && axis.alongM(point.place()) <= axis.lengthM() / 2
        && !point.isAbove(Weather.MOST_OFFSET_FT + STEEPEST_GLIDE * toGoM(axis, point.place()));
  }

  private static boolean isOnClimb(RunwayLookout.Axis axis, Trail.Point point, Ground ground) {
    double alongM = axis.alongM(point.place());
    double pastM = StrictMath.max(0, alongM - axis.lengthM());
    Double heightFt = point.heightFt();
    return alongM >= -OFF_CENTRE_M
        && pastM <= LONGEST_CLIMB_M
        && StrictMath.abs(axis.acrossM(point.place())) <= OFF_CENTRE_M + pastM / 4
        && (heightFt == null
            || (heightFt >= ground.lowestFt + USUAL_GLIDE * pastM
                && heightFt
                    <= StrictMath.min(
                        HIGHEST_FT,
                        ground.highestFt + STEEPEST_CLIMB * StrictMath.max(0, alongM))));
  }
}
