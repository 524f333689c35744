package dev.skymargin.engine.airport.tracks;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.schemas.Operation;
import java.util.List;

/** An approach, until the aircraft is down or has flown on. */
final class Arrival extends OpenMovement {
  /** A track that starts this far before a runway is not rolling on it. */
  private static final double BEFORE_RUNWAY_M = 200;

  /** From here on, the height on an approach shows that of the ground. */
  private static final double SHORT_FINAL_M = 2000;

  private static final double OVER_THRESHOLD_FT = 50;

  private boolean descended;

  /** Whether it has descended, and then crossed the threshold. */
  private boolean crossed;

  Arrival(RunwayLookout airport, Trail trail, Altimeter altimeter) {
    super(Operation.landing, airport, trail, altimeter);
  }

  @Override
  void unpack(Unpacker in) {
    super.unpack(in);
    descended = in.flag();
    crossed = in.flag();
  }

  @Override
  void packInto(Packer out) {
    super.packInto(out);
    out.flag(descended).flag(crossed);
  }

  /** Whether a leg is flown, and not driven or rolled. */
  static boolean mayBegin(FlightPaths.Leg leg, RunwayLookout airport, Altimeter altimeter) {
    Trail.Point first = leg.stretch().get(0);
    boolean fromOutside =
        airport.axes().get(leg.alignment().axis()).alongM(first.place()) < -BEFORE_RUNWAY_M;
    return leg.descentFt() >= 0
        && (altimeter.descentFt() >= Altimeter.OFF_GROUND_FT
            || (fromOutside
                && !first.onGround()
                && (leg.descends() || Motion.fliesOn(leg.stretch()))));
  }

  void follow(FlightPaths.Leg leg, Lookout.Flight flight) {
    RunwayLookout.Axis axis = airport.axes().get(leg.alignment().axis());
    if (crossed && !axis.equals(axis()) && !leg.descends()) {
      // Positions double back after a landing.
      return;
    }
    Spot place = trail.last().place();
    double toGoM = FlightPaths.toGoM(axis, place);
    follow(leg, toGoM > 0 ? toGoM : axis.displacedM() - axis.alongM(place), flight);
    descended |= leg.descends();
    crossed |= descended && toGoM == 0;
  }

  /** False for what gave heights, and came along a road or a runway at one level. */
  boolean hasFlown() {
    return descended || altimeter.lowestFt() == null || altimeter.hasBeenHigher(OVER_THRESHOLD_FT);
  }

  boolean hasCrossed() {
    return crossed;
  }

  /** Whether it rolls on the runway, or must have, which tells a touch-and-go from a go-around. */
  boolean touches(Lookout.Flight flight) {
    List<Trail.Point> points = trail.all();
    Trail.Point now = trail.last();
    if (axis().alongM(now.place()) < 0 || !FlightPaths.isOnCentre(axis(), now.place())) {
      return false;
    }
    if (Motion.hasGap(List.of(trail.previous(), now))) {
      // Unseen, a go-around would have got further.
      return descended && !crossed && now.speedMsSince(trail.previous()) < Motion.TAXI_MS;
    }
    Double lowestFt = altimeter.lowestFt();
    if (axis().alongM(now.place()) > axis().lengthM()) {
      return false;
    }
    if (isAtOwnGround()) {
      return true;
    }
    if (!Motion.rolls(points, lowestFt) || !Motion.hasSlowed(points, lowestFt, axis())) {
      return false;
    }
    Double groundFt = altimeter.groundFt(flight);
    return groundFt == null || lowestFt == null || lowestFt <= groundFt + Altimeter.OFF_GROUND_FT;
  }

  /** Where its speed cannot be told, it may still read just what it did when it was down before. */
  private boolean isAtOwnGround() {
    Double ownFt = altimeter.ownGroundFt();
    Double lowestFt = altimeter.lowestFt();
    return ownFt != null
        && (Motion.staysAt(trail.all(), ownFt)
            || (Motion.isFlagged(trail.all())
                && trail.last().heightFt() == null
                && lowestFt != null
                && lowestFt <= ownFt + Altimeter.OFF_GROUND_FT / 2));
  }

  /** Whether it has climbed away, or has left the approach and the airfield. */
  boolean fliesOn() {
    return altimeter.climbFt() >= Altimeter.CLIMBED_FT
        || !(mayStillLand(trail.last()) || mayStillLand(trail.previous()) || staysDown());
  }

  /** A track that runs on from the runway at its level is one that its source extrapolates. */
  boolean staysDown() {
    Double lowestFt = altimeter.lowestFt();
    return crossed
        && lowestFt != null
        && trail.last().isAbove(lowestFt - Altimeter.CLIMBED_FT)
        && airport.reaches(trail.last().place());
  }

  @Override
  boolean standsAsItIs(Lookout.Flight flight) {
    Trail.Point last = trail.last();
    Double lowestFt = altimeter.lowestFt();
    boolean onPath =
        crossed
            ? mayStillLand(last) || staysDown()
            : FlightPaths.isApproaching(axis(), last.place());
    boolean downElsewhere = Motion.isFlagged(trail.all()) && !airport.holds(last.place());
    if (!descended || lowestFt == null || !onPath || downElsewhere || climbsAway()) {
      return false;
    }
    double toGoM = crossed ? 0 : FlightPaths.toGoM(axis(), last.place());
    // The last height is not borne out, so it may only bring the aircraft nearer to the slope.
    double lastFt = StrictMath.min(lowestFt, requireNonNullElse(last.heightFt(), lowestFt));
    FlightPaths.Ground ground = FlightPaths.Ground.at(altimeter.groundFt(flight));
    if (toGoM <= SHORT_FINAL_M) {
      altimeter.teach(
          lastFt - (toGoM > 0 ? OVER_THRESHOLD_FT + FlightPaths.USUAL_GLIDE * toGoM : 0), flight);
    }
    return FlightPaths.leadsDown(toGoM, lastFt, ground)
        || FlightPaths.leadsDown(toGoM, lowestFt, ground);
  }

  /** The start of a go-around, which noise on the ground does not mimic. */
  private boolean climbsAway() {
    Trail.Point last = trail.last();
    boolean saysSo = Motion.saysItClimbs(last) && Motion.saysItClimbs(trail.previous());
    return altimeter.climbFt() >= (saysSo ? 0 : Altimeter.OFF_GROUND_FT)
        && !last.onGround()
        && FlightPaths.isInLine(axis(), last.place())
        && Motion.fliesOn(trail.all());
  }

  private boolean mayStillLand(Trail.Point point) {
    return airport.holds(point.place()) || FlightPaths.isApproaching(axis(), point.place());
  }
}
