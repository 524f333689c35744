package dev.skymargin.engine.airport.tracks;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.Operation;
import java.util.List;

/** A roll or a first climb, until the aircraft has climbed away. */
final class Departure extends OpenMovement {
  /** Below this climb it may still be on its way to another runway. */
  private static final double LIFTED_FT = 50;

  /** Enough of a climb for one that is then heard no more. */
  private static final double LAST_SEEN_FT = 200;

  /** A climb of 150 ft in this time is slower than any take-off. */
  private static final long SLOWEST_CLIMB_MS = 60_000;

  private static final double CROSSWIND_M = 600;

  /** Whether it was on the ground here, and then unseen for long enough to take off. */
  private boolean unseen;

  /** Whether it was on the ground by a runway, from which it counts whichever way it climbs. */
  private boolean byRunway;

  Departure(RunwayLookout airport, Trail trail, Altimeter altimeter) {
    super(Operation.takeoff, airport, trail, altimeter);
  }

  @Override
  void unpack(Unpacker in) {
    super.unpack(in);
    unseen = in.flag();
    byRunway = in.flag();
  }

  @Override
  void packInto(Packer out) {
    super.packInto(out);
    out.flag(unseen).flag(byRunway);
  }

  /**
   * Finds its runway: that of its last leg before it lifted off, or else of the first that is seen.
   */
  void follow(boolean fromGround, Lookout.Flight flight) {
    Trail.Point now = trail.last();
    if (fromGround && trail.previous().timeMs() == trail.startMs() && !unseen) {
      byRunway = airport.distanceM(trail.previous().place()) <= FlightPaths.OFF_CENTRE_M;
    }
    if (fromGround && Motion.hasGap(List.of(trail.previous(), now))) {
      // The straight line from a stand to the first position aloft follows no runway.
      unseen = true;
      trail.startAt(now);
    }
    if (hasRunway() && (altimeter.climbFt() >= LIFTED_FT || !airport.holds(now.place()))) {
      return;
    }
    List<Trail.Point> stretch = trail.sinceStart();
    FlightPaths.Ground ground =
        fromGround ? FlightPaths.Ground.ANY : FlightPaths.Ground.at(altimeter.groundFt(flight));
    FlightPaths.Leg leg = FlightPaths.departure(stretch, airport.axes(), ground);
    if (leg == null
        && !fromGround
        && altimeter.climbFt() >= LIFTED_FT
        && now.distanceM(stretch.get(0)) >= CROSSWIND_M) {
      leg = FlightPaths.crosswind(stretch, airport.axes(), ground);
    }
    if (leg == null) {
      return;
    }
    RunwayLookout.Axis axis = airport.axes().get(leg.alignment().axis());
    // One that is followed from the ground and is off the centreline has used another airfield.
    if (!fromGround || unseen || FlightPaths.isOnCentre(axis, leg.stretch().get(0).place())) {
      follow(leg, axis.lengthM() / 2 - axis.alongM(now.place()), flight);
    }
  }

  boolean wasSeenToLift() {
    return !unseen;
  }

  /** By its heights, or where it gave none on the ground, by flying off the airfield. */
  boolean hasClimbedAway(boolean fromGround) {
    Trail.Point now = trail.last();
    boolean left = !airport.holds(now.place()) && !airport.holds(trail.previous().place());
    if (hasClimbed(Altimeter.CLIMBED_FT)) {
      return left || !now.onGround();
    }
    boolean unmeasured = altimeter.ownGroundFt() == null || now.heightFt() == null;
    return fromGround
        && left
        && unmeasured
        && !now.onGround()
        && Motion.fliesOn(trail.all())
        && (hasRunway() || (unseen && now.heightFt() != null));
  }

  @Override
  boolean standsAsItIs(Lookout.Flight flight) {
    Trail.Point last = trail.last();
    Double lowestFt = altimeter.lowestFt();
    // The last height is not borne out, so it must come with a flying speed along the runway.
    boolean lifts =
        hasRunway()
            && lowestFt != null
            && Motion.fliesOn(trail.all())
            && FlightPaths.isOnCentre(axis(), last.place())
            && last.isAbove(
                lowestFt
                    + (Motion.saysItClimbs(last) && airport.holds(last.place())
                        ? LIFTED_FT
                        : Altimeter.CLIMBED_FT));
    return !last.onGround() && (lifts || hasClimbed(LAST_SEEN_FT));
  }

  private boolean hasClimbed(double byFt) {
    if (!(hasRunway() || unseen || byRunway)
        || altimeter.climbFt() < byFt
        || !Motion.isUnderWay(trail.all())) {
      return false;
    }
    List<Trail.Point> lately = Trail.lasting(trail.sinceStart(), SLOWEST_CLIMB_MS);
    return unseen || lately.isEmpty() || Motion.spreadFt(lately) >= Altimeter.OFF_GROUND_FT;
  }
}
