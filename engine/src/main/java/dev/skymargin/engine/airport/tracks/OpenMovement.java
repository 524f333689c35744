package dev.skymargin.engine.airport.tracks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A landing or a take-off that has begun, and may yet come to nothing. */
abstract sealed class OpenMovement permits Arrival, Departure {
  /** What was reported, so that just that can be taken back. */
  private record Said(
      String icao24, long timeMs, @Nullable String runway, @Nullable String callsign) {}

  final RunwayLookout airport;
  final Trail trail;
  final Altimeter altimeter;
  private final Operation operation;

  /** Null where no runway was seen. */
  private @Nullable Alignment alignment;

  private long timeMs;
  private @Nullable String callsign;
  private @Nullable Said said;

  OpenMovement(Operation operation, RunwayLookout airport, Trail trail, Altimeter altimeter) {
    this.operation = operation;
    this.airport = airport;
    this.trail = trail;
    this.altimeter = altimeter;
    timeMs = trail.last().timeMs();
  }

  void unpack(Unpacker in) {
    timeMs = in.whole();
    callsign = in.optionalText();
    alignment = in.flag() ? new Alignment((int) in.whole(), in.flag()) : null;
    said = in.flag() ? new Said(in.text(), in.whole(), in.optionalText(), in.optionalText()) : null;
  }

  void packInto(Packer out) {
    out.whole(timeMs).text(callsign).flag(alignment != null);
    if (alignment != null) {
      out.whole(alignment.axis()).flag(alignment.certain());
    }
    out.flag(said != null);
    if (said != null) {
      out.text(said.icao24).whole(said.timeMs).text(said.runway).text(said.callsign);
    }
  }

  /** Whether it counts if no more is heard. */
  abstract boolean standsAsItIs(Lookout.Flight flight);

  boolean hasRunway() {
    return alignment != null;
  }

  RunwayLookout.Axis axis() {
    return airport.axes().get(requireNonNull(alignment).axis());
  }

  /** Takes the runway of a leg, and the time at which that would be a distance further on. */
  void follow(FlightPaths.Leg leg, double aheadM, Lookout.Flight flight) {
    long aheadMs = 1000 * StrictMath.round(aheadM / Trail.speedMs(leg.stretch()));
    alignment = leg.alignment();
    timeMs =
        trail.last().timeMs()
            + StrictMath.max(
                -RunwayWatch.LONGEST_GAP_MS, StrictMath.min(RunwayWatch.LONGEST_GAP_MS, aheadMs));
    callsign = flight.callsign();
  }

  /** In place of what was reported of it before, if that differs. */
  void report(Lookout.Flight flight) {
    String runway = alignment != null && alignment.certain() ? axis().end() : null;
    // A departure takes its new callsign on the ground, and an arrival may lose its own there.
    String name = callsign == null || operation == Operation.takeoff ? flight.callsign() : callsign;
    Said now = new Said(flight.icao24(), timeMs, runway, name);
    if (!now.equals(said)) {
      takeBack(flight);
      flight.report(tracked(now, false, flight));
      said = now;
    }
  }

  void takeBack(Lookout.Flight flight) {
    if (said != null) {
      flight.report(tracked(said, true, flight));
      said = null;
    }
  }

  private Tracked tracked(Said what, boolean cancelled, Lookout.Flight flight) {
    Movement movement =
        Movement.newBuilder()
            .setTime(Instant.ofEpochMilli(what.timeMs))
            .setOperation(operation)
            .setAirport(airport.airport())
            .setRunway(what.runway)
            .setCallsign(what.callsign)
            .setType(flight.type())
            .setCancelled(cancelled)
            .build();
    return Tracked.newBuilder().setIcao24(what.icao24).setEvent(movement).build();
  }
}
