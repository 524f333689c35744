package dev.skymargin.engine.airport.tracks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One aircraft near one airport. A landing opens on a final approach, and counts when the aircraft
 * slows on the airfield or is seen no more. A take-off opens where a track starts or speeds up
 * along a runway, and counts when the aircraft has climbed away. A go-around flies on, so it is
 * neither.
 */
final class RunwayWatch implements Lookout.Watch {
  /** A go-around comes back into coverage sooner, and no airliner turns round so fast. */
  static final long LONGEST_GAP_MS = 5 * 60_000;

  private static final double AIRFIELD_M = 2000;
  private static final double HIGHEST_FT = 5000;
  private static final double TAXI_MS = 15;
  private static final long TAXI_OVER_MS = 10_000;
  private static final long UNSEEN_ROLL_MS = 60_000;
  private static final double TAKEOFF_STRETCH_M = 1000;
  private static final double CLIMBED_FT = 300;

  private final RunwayLookout airport;
  private final Trail trail;
  private @Nullable OpenMovement landing;
  private @Nullable OpenMovement takeoff;

  /**
   * The time from which the trail may show a take-off. Null once the aircraft is known to be
   * flying.
   */
  private @Nullable Long startMs;

  private boolean grounded;

  RunwayWatch(RunwayLookout airport) {
    this.airport = airport;
    trail = new Trail();
  }

  RunwayWatch(RunwayLookout airport, Unpacker in) {
    this.airport = airport;
    trail = new Trail(in);
    landing = OpenMovement.unpack(in);
    takeoff = OpenMovement.unpack(in);
    startMs = in.optionalWhole();
    grounded = in.flag();
  }

  @Override
  public void packInto(Packer out) {
    trail.packInto(out);
    OpenMovement.pack(landing, out);
    OpenMovement.pack(takeoff, out);
    out.optionalWhole(startMs).flag(grounded);
  }

  @Override
  public boolean see(Fix fix, Lookout.Flight flight) {
    if (!trail.isEmpty() && fix.timeMs() - trail.last().timeMs() > LONGEST_GAP_MS) {
      settle(flight);
      trail.clear();
      landing = null;
      takeoff = null;
      grounded = false;
    }
    Trail.Point point = airport.point(fix);
    boolean near = airport.reaches(point.place());
    if (trail.isEmpty()) {
      if (!near || isAbove(point, HIGHEST_FT)) {
        return false;
      }
      startMs = point.timeMs();
    }
    if (trail.add(point)) {
      if (isTaxiing(point)) {
        taxi(point, flight);
      } else {
        followTakeoff(point, flight);
        followLanding(point, flight);
      }
    }
    return landing != null || takeoff != null || grounded || (near && !isAbove(point, HIGHEST_FT));
  }

  @Override
  public void settle(Lookout.Flight flight) {
    if (takeoff != null && takeoff.climbFt(trail.last()) >= CLIMBED_FT && fliesOn(takeoff)) {
      report(takeoff, Operation.takeoff, flight);
    } else if (landing != null && landing.evident && endsInLanding(landing)) {
      report(landing, Operation.landing, flight);
    }
  }

  private boolean isTaxiing(Trail.Point point) {
    List<Trail.Point> lately =
        trail.backTo(earlier -> point.timeMs() - earlier.timeMs() >= TAXI_OVER_MS);
    if (lately.isEmpty()
        || point.speedMsSince(lately.get(0)) >= TAXI_MS
        || airport.distanceM(point.place()) > AIRFIELD_M
        || (isAbove(point, FlightPaths.WEATHER_FT) && !point.onGround())) {
      return false;
    }
    // Positions can double back on the approach, which looks as slow.
    return landing == null
        || point.onGround()
        || !FlightPaths.isInLine(axis(landing), point.place())
        || axis(landing).alongM(point.place()) >= 0;
  }

  private void taxi(Trail.Point point, Lookout.Flight flight) {
    if (landing != null) {
      report(landing, Operation.landing, flight);
    }
    if (takeoff != null) {
      takeBack(takeoff, Operation.takeoff, flight);
    }
    landing = null;
    takeoff = null;
    grounded = true;
    startMs = point.timeMs();
  }

  private void followTakeoff(Trail.Point point, Lookout.Flight flight) {
    if (takeoff == null && startMs != null) {
      takeoff = openTakeoff(point, startMs);
    }
    if (takeoff == null) {
      return;
    }
    takeoff.note(point);
    takeoff.callsign = flight.callsign();
    if (hasLeft(point)) {
      if (takeoff.climbFt(point) >= CLIMBED_FT || (takeoff.evident && point.heightFt() == null)) {
        report(takeoff, Operation.takeoff, flight);
      } else if (airport.reaches(point.place())) {
        return;
      }
      takeoff = null;
      grounded = false;
    }
  }

  private @Nullable OpenMovement openTakeoff(Trail.Point point, long fromMs) {
    Trail.Point before = trail.previous();
    if (grounded && before != null && point.timeMs() - before.timeMs() > UNSEEN_ROLL_MS) {
      // The straight line from a stand to the first position aloft follows no runway.
      startMs = point.timeMs();
      return null;
    }
    List<Trail.Point> stretch = trail.since(fromMs);
    if (point.place().minus(stretch.get(0).place()).lengthM() < TAKEOFF_STRETCH_M) {
      return null;
    }
    Alignment alignment = FlightPaths.firstClimb(stretch, airport.axes());
    if (alignment == null) {
      // A fast taxi, or noise, may have spoilt the start of a roll that is still to come.
      grounded &= airport.distanceM(point.place()) <= AIRFIELD_M;
      startMs = grounded ? Long.valueOf(stretch.get(1).timeMs()) : null;
      return null;
    }
    startMs = null;
    OpenMovement open = new OpenMovement(alignment);
    stretch.forEach(open::note);
    open.evident = grounded;
    open.timeMs = timeAt(axis(open).lengthM() / 2, axis(open), point.speedMsSince(stretch.get(0)));
    return open;
  }

  private void followLanding(Trail.Point point, Lookout.Flight flight) {
    FlightPaths.Final approach = grounded ? null : FlightPaths.finalApproach(trail, airport.axes());
    if (approach != null
        && landing != null
        && staysDown(landing, point)
        && approach.alignment().axis() != landing.alignment.axis()
        && !approach.descends()) {
      approach = null;
    }
    if (approach != null) {
      landing = landing != null ? landing : new OpenMovement(approach.alignment());
      if (landing.reportedMs != null
          && !approach.descends()
          && landing.climbFt(point) >= CLIMBED_FT) {
        takeBack(landing, Operation.landing, flight);
      }
      landing.alignment = approach.alignment();
      landing.evident |= approach.descends();
      landing.cameDown |= landing.evident && axis(landing).alongM(point.place()) >= 0;
      landing.callsign = flight.callsign();
      landing.timeMs = timeAt(axis(landing).displacedM(), axis(landing), approach.speedMs());
    }
    if (landing == null) {
      return;
    }
    landing.note(point);
    Trail.Point before = trail.previous();
    if (point.onGround()
        && before != null
        && before.onGround()
        && axis(landing).alongM(point.place()) >= 0
        && !hasLeft(point)) {
      // The flag tells a touch-and-go from a go-around, which positions alone cannot.
      taxi(point, flight);
    } else if (approach == null
        && hasLeft(point)
        && !isStillApproaching(landing, point)
        && !staysDown(landing, point)) {
      takeBack(landing, Operation.landing, flight);
      landing = null;
    }
  }

  /**
   * A go-around climbs. A track that runs off the airfield at ground level is one that its source
   * extrapolates.
   */
  private boolean staysDown(OpenMovement open, Trail.Point point) {
    return open.cameDown
        && point.heightFt() != null
        && open.climbFt(point) < CLIMBED_FT
        && airport.reaches(point.place());
  }

  /** Two points, as one may be a stray. */
  private boolean hasLeft(Trail.Point point) {
    Trail.Point before = trail.previous();
    return before != null
        && airport.distanceM(point.place()) > AIRFIELD_M
        && airport.distanceM(before.place()) > AIRFIELD_M;
  }

  private boolean isStillApproaching(OpenMovement open, Trail.Point point) {
    return FlightPaths.isInLine(axis(open), point.place())
        || FlightPaths.isInLine(axis(open), requireNonNull(trail.previous()).place());
  }

  private boolean endsInLanding(OpenMovement open) {
    Trail.Point last = trail.last();
    RunwayLookout.Axis axis = axis(open);
    boolean goesAround = open.climbFt(last) >= CLIMBED_FT && fliesOn(open);
    return !goesAround
        && (staysDown(open, last)
            || FlightPaths.isInLine(axis, last.place())
            || (axis.alongM(last.place()) >= 0 && !fliesOn(open)));
  }

  /**
   * Whether each of the last steps went down the runway at flying speed, as noise on the ground
   * does not.
   */
  private boolean fliesOn(OpenMovement open) {
    long lastMs = trail.last().timeMs();
    List<Trail.Point> lately = trail.since(lastMs - 3 * TAXI_OVER_MS);
    for (int i = 1; i < lately.size(); i++) {
      double stepM =
          lately.get(i).place().minus(lately.get(i - 1).place()).along(axis(open).direction());
      if (1000 * stepM / (lately.get(i).timeMs() - lately.get(i - 1).timeMs())
          < FlightPaths.FLYING_MS) {
        return false;
      }
    }
    return true;
  }

  /** When it was, or would be, at a distance along an axis. */
  private long timeAt(double alongM, RunwayLookout.Axis axis, double speedMs) {
    Trail.Point last = trail.last();
    long aheadMs = 1000 * StrictMath.round((alongM - axis.alongM(last.place())) / speedMs);
    return last.timeMs() + StrictMath.max(-LONGEST_GAP_MS, StrictMath.min(LONGEST_GAP_MS, aheadMs));
  }

  private void report(OpenMovement open, Operation operation, Lookout.Flight flight) {
    if (open.reportedMs != null && open.reportedMs == open.timeMs) {
      return;
    }
    takeBack(open, operation, flight);
    flight.report(movement(open, operation, open.timeMs, false, flight));
    open.reportedMs = open.timeMs;
  }

  private void takeBack(OpenMovement open, Operation operation, Lookout.Flight flight) {
    if (open.reportedMs != null) {
      flight.report(movement(open, operation, open.reportedMs, true, flight));
      open.reportedMs = null;
    }
  }

  private Tracked movement(
      OpenMovement open,
      Operation operation,
      long timeMs,
      boolean cancelled,
      Lookout.Flight flight) {
    String runway = open.alignment.certain() ? axis(open).end() : null;
    return new Tracked(
        flight.icao24(),
        new Movement(
            Instant.ofEpochMilli(timeMs),
            operation,
            airport.airport(),
            runway,
            open.callsign,
            null,
            flight.type(),
            null,
            null,
            false,
            null,
            cancelled),
        null,
        null);
  }

  private RunwayLookout.Axis axis(OpenMovement open) {
    return airport.axes().get(open.alignment.axis());
  }

  private static boolean isAbove(Trail.Point point, double heightFt) {
    Double ownFt = point.heightFt();
    return ownFt != null && ownFt > heightFt;
  }
}
