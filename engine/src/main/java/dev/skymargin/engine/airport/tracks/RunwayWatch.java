package dev.skymargin.engine.airport.tracks;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.engine.tracker.Weather;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One aircraft near one airport, as a machine of four phases. A movement is a passage between the
 * ground here and the air, so what never flew, never came down, or came down elsewhere makes none.
 * Where coverage stops short of the ground, a track that begins on a first climb or ends on an
 * approach stands for that passage.
 */
final class RunwayWatch implements Lookout.Watch {
  /** A go-around comes back into coverage sooner, and no airliner turns round so fast. */
  static final long LONGEST_GAP_MS = 5 * 60_000;

  private static final double HIGHEST_FT = 5000;

  /** A track that is no departure after this far, or has not climbed after this long, is none. */
  private static final double FIRST_LEG_M = 1000;

  private static final long FIRST_CLIMB_MS = 120_000;

  /** It is found to taxi within this time of being heard again. */
  private static final long FOUND_WITHIN_MS = 60_000;

  private enum Phase {
    /** Just heard. It may be on its take-off. */
    NEW,
    /** On the ground here, until it has climbed away. */
    GROUND,
    /** In the air, or on the ground elsewhere. */
    AWAY,
    /** Lined up for a runway, or about to be. */
    APPROACH
  }

  private final RunwayLookout airport;
  private Trail trail;
  private Altimeter altimeter;
  private Phase phase = Phase.NEW;

  /** The arrival in APPROACH. In NEW and GROUND, the departure once the aircraft moves. */
  private @Nullable OpenMovement open;

  RunwayWatch(RunwayLookout airport) {
    this.airport = airport;
    trail = new Trail();
    altimeter = new Altimeter(trail);
  }

  RunwayWatch(RunwayLookout airport, Unpacker in) {
    this.airport = airport;
    trail = new Trail(in);
    altimeter = new Altimeter(trail, in);
    phase = Phase.valueOf(in.text());
    if (in.flag()) {
      open = phase == Phase.APPROACH ? newArrival() : new Departure(airport, trail, altimeter);
      open.unpack(in);
    }
  }

  @Override
  public void packInto(Packer out) {
    trail.packInto(out);
    altimeter.packInto(out);
    out.text(phase.name()).flag(open != null);
    if (open != null) {
      open.packInto(out);
    }
  }

  @Override
  public boolean see(Fix fix, Lookout.Flight flight) {
    if (!trail.isEmpty() && fix.timeMs() - trail.last().timeMs() > LONGEST_GAP_MS) {
      settle(flight);
      trail = new Trail();
      altimeter = new Altimeter(trail);
      enter(Phase.NEW);
    }
    Trail.Point point = airport.point(fix, altimeter.altitudeFt(fix));
    boolean near = airport.reaches(point.place()) && !point.isAbove(HIGHEST_FT);
    if (trail.isEmpty() && !near) {
      return false;
    }
    if (trail.add(point)) {
      step(point, flight);
    }
    return near || phase != Phase.AWAY;
  }

  @Override
  public void settle(Lookout.Flight flight) {
    if (open != null && open.standsAsItIs(flight)) {
      open.report(flight);
    }
  }

  private void step(Trail.Point point, Lookout.Flight flight) {
    boolean here = airport.holds(point.place());
    boolean crossed = open instanceof Arrival arrival && arrival.hasCrossed();
    // What comes down beyond the airfield is bound for another.
    altimeter.note(here || !crossed);
    if (!Motion.taxies(trail.all(), here) || (here && hovers(point, flight))) {
      move(point, flight);
    } else if (here) {
      stop(point, crossed, flight);
    } else if (point.onGround() || !(open instanceof Arrival arrival && arrival.staysDown())) {
      abandon(Phase.AWAY, flight);
      rest(null);
    }
  }

  private void move(Trail.Point point, Lookout.Flight flight) {
    FlightPaths.Leg leg =
        phase == Phase.GROUND ? null : FlightPaths.approach(trail.sinceStart(), airport.axes());
    if (open instanceof Arrival arrival) {
      if (leg != null) {
        arrival.follow(leg, flight);
      }
      if (arrival.touches(flight)) {
        land(
            arrival,
            Motion.hasGap(List.of(trail.previous(), point)) ? null : point.heightFt(),
            flight);
      } else if (arrival.fliesOn()) {
        abandon(Phase.AWAY, flight);
      }
    } else if (leg != null && Arrival.mayBegin(leg, airport, altimeter)) {
      abandon(Phase.APPROACH, flight);
      Arrival arrival = newArrival();
      arrival.follow(leg, flight);
      open = arrival;
      altimeter.note(true);
    } else if (phase != Phase.AWAY) {
      depart(point, flight);
    }
  }

  private void depart(Trail.Point point, Lookout.Flight flight) {
    Departure departure =
        open instanceof Departure begun ? begun : new Departure(airport, trail, altimeter);
    open = departure;
    departure.follow(phase == Phase.GROUND, flight);
    if (departure.hasClimbedAway(phase == Phase.GROUND)) {
      departure.report(flight);
      if (phase == Phase.GROUND && departure.wasSeenToLift()) {
        altimeter.lift();
      }
      altimeter.teach(altimeter.ownGroundFt(), flight);
      enter(Phase.AWAY);
    } else if (isNoDeparture(departure, point)) {
      abandon(Phase.AWAY, flight);
    }
  }

  private boolean isNoDeparture(Departure departure, Trail.Point point) {
    if (phase == Phase.GROUND) {
      return !airport.reaches(trail.previous().place())
          || (altimeter.climbFt() >= 2 * Altimeter.CLIMBED_FT
              && Motion.fliesOn(trail.all())
              && !point.onGround());
    }
    boolean offRunway = airport.distanceM(point.place()) > FlightPaths.OFF_CENTRE_M;
    return altimeter.descentFt() >= Altimeter.CLIMBED_FT
        || (departure.hasRunway()
            ? offRunway && point.timeMs() - trail.startMs() > FIRST_CLIMB_MS
            : (offRunway || altimeter.climbFt() >= Altimeter.CLIMBED_FT)
                && !Trail.spanning(trail.sinceStart(), FIRST_LEG_M).isEmpty());
  }

  /** It taxies on the airfield. */
  private void stop(Trail.Point point, boolean crossed, Lookout.Flight flight) {
    // An airstrip may lie as near as an apron does.
    boolean byOurRunway =
        crossed
            || airport.distanceM(point.place()) <= FlightPaths.OFF_CENTRE_M
            || Motion.hasGap(Trail.lasting(trail.all(), FOUND_WITHIN_MS));
    Double readsFt = Motion.levelFt(trail.all());
    if (byOurRunway && open instanceof Arrival arrival && arrival.hasFlown()) {
      land(arrival, readsFt, flight);
    } else if (byOurRunway
        && phase == Phase.AWAY
        && altimeter.hasBeenHigher(Altimeter.OFF_GROUND_FT)) {
      land(newArrival(), readsFt, flight);
    } else {
      Double knownFt = phase == Phase.GROUND ? altimeter.ownGroundFt() : null;
      abandon(Phase.GROUND, flight);
      rest(readsFt != null && readsFt <= Weather.MOST_OFFSET_FT ? readsFt : knownFt);
    }
  }

  /** A helicopter in the hover is slow and level too. */
  private boolean hovers(Trail.Point point, Lookout.Flight flight) {
    Double groundFt = phase == Phase.AWAY ? altimeter.groundFt(flight) : null;
    return !point.onGround()
        && phase != Phase.GROUND
        && point.isAbove(
            groundFt == null ? Weather.MOST_OFFSET_FT : groundFt + Altimeter.CLIMBED_FT);
  }

  private void land(Arrival arrival, @Nullable Double readsFt, Lookout.Flight flight) {
    arrival.report(flight);
    altimeter.teach(readsFt, flight);
    enter(Phase.GROUND);
    rest(readsFt);
  }

  private void rest(@Nullable Double groundFt) {
    altimeter.rest(groundFt);
    trail.startAt(trail.last());
  }

  private void abandon(Phase next, Lookout.Flight flight) {
    if (open != null) {
      open.takeBack(flight);
    }
    enter(next);
  }

  private void enter(Phase next) {
    phase = next;
    open = null;
    altimeter.newPhase();
  }

  private Arrival newArrival() {
    return new Arrival(airport, trail, altimeter);
  }
}
