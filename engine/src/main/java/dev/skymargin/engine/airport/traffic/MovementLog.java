package dev.skymargin.engine.airport.traffic;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airport.site.OldAirportRules;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.site.AircraftAddress;
import dev.skymargin.engine.site.SiteZone;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Tracked;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * An airport's single movements, and which records speak of the same one. Its own log stands over
 * the tracker, whichever comes first.
 */
final class MovementLog {
  private static final long SAME_MOVEMENT_MS = 3 * 60_000;

  /** No two aircraft use one runway this close together. */
  private static final long SAME_ECHO_MS = 20_000;

  /** Two sources of one flight have been seen to differ on its time by nearly 4 minutes. */
  private static final long SAME_FLIGHT_MS = 5 * 60_000;

  private static final Packer HAS_TRACKED = Packer.of("tracked");

  /**
   * One movement.
   *
   * @param icao24 the aircraft that the tracker saw make it
   * @param tracked false when the airport's log has it
   */
  record Logged(
      Flown flown,
      @Nullable String callsign,
      @Nullable String id,
      @Nullable String route,
      @Nullable String icao24,
      boolean tracked)
      implements FactLog.Fact {
    static Logged unpack(Unpacker in) {
      return new Logged(
          Flown.unpack(in),
          in.optionalText(),
          in.optionalText(),
          in.optionalText(),
          in.hasMore() ? in.text() : null,
          in.hasMore() && in.flag());
    }

    @Override
    public Packer pack() {
      Packer out = flown.packInto(new Packer()).text(callsign).text(id).text(route);
      return icao24 == null ? out : out.text(icao24).flag(tracked);
    }

    @Override
    public List<String> names() {
      return callsign == null ? List.of() : List.of(byCallsign());
    }

    String byCallsign() {
      return flown.phase().label() + " " + callsign;
    }

    Logged seenAs(@Nullable String address) {
      return new Logged(flown, callsign, id, route, address, tracked);
    }
  }

  private final Table table;
  private final boolean sharedCallsigns;
  private final @Nullable RowNumbers rowNumbers;
  private final FactLog<Logged> facts;

  /** A site that the tracker never fed is spared the search by time. */
  private boolean hasTracked;

  MovementLog(Table table, OldAirportRules old, SiteZone zone) {
    rowNumbers = old.takeRowNumbersForIds() ? null : new RowNumbers(zone);
    this.table = table;
    sharedCallsigns = !old.takeACallsignForOneAircraft();
    facts = new FactLog<>(table.part("movements"), Logged::unpack);
    hasTracked = table.get(HAS_TRACKED) != null;
  }

  /** {@code input} is a movement, or the tracker's word of one. */
  static Held<Logged> held(SpecificRecord input, long sequence) {
    Movement movement = (Movement) Input.event(input);
    String icao24 = input instanceof Tracked tracked ? tracked.getIcao24() : null;
    return new Held<>(
        movement.getTime().toEpochMilli(),
        sequence,
        new Logged(
            Flown.of(movement),
            movement.getCallsign(),
            movement.getId(),
            movement.getRoute(),
            icao24,
            icao24 != null));
  }

  FactLog<Logged> facts() {
    return facts;
  }

  boolean hasTracked() {
    return hasTracked;
  }

  void add(Held<Logged> held) {
    facts.add(rowNumbers == null ? held : RowNumbers.unmarked(held));
    if (held.fact().icao24 != null && !hasTracked) {
      hasTracked = true;
      table.put(HAS_TRACKED, new Packer());
    }
  }

  /** The one held that a new movement is the same as. */
  @Nullable Held<Logged> sameAs(Held<Logged> held) {
    Logged movement = held.fact();
    List<Held<Logged>> withId =
        movement.id == null
            ? List.of()
            : rowNumbers != null && RowNumbers.isMarked(movement)
                ? rowNumbers.sameAs(held, facts)
                : facts.withId(movement.id, Long.MIN_VALUE, Long.MAX_VALUE);
    if (!withId.isEmpty()) {
      return withId.get(0);
    }
    Held<Logged> same =
        movement.tracked
            ? nearest(
                held, SAME_MOVEMENT_MS, other -> Objects.equals(movement.icao24, other.icao24))
            : null;
    if (same == null && movement.callsign != null) {
      same =
          facts.nearest(
              movement.byCallsign(),
              held.timeMs(),
              SAME_MOVEMENT_MS,
              other ->
                  (movement.id == null || other.id == null)
                      && !(sharedCallsigns
                          && AircraftAddress.differ(movement.icao24, other.icao24)));
    }
    if (same == null && sharedCallsigns && movement.tracked && movement.callsign != null) {
      same =
          nearest(
              held,
              SAME_ECHO_MS,
              other -> movement.callsign.equals(other.callsign) && mayShareRunway(movement, other));
      same =
          same != null
              ? same
              : facts.nearest(
                  movement.byCallsign(),
                  held.timeMs(),
                  SAME_FLIGHT_MS,
                  other -> isSecondTrack(movement, other));
    }
    if (same == null && (movement.tracked || hasTracked)) {
      same = nearest(held, SAME_MOVEMENT_MS, other -> mayPairWithoutCallsign(movement, other));
    }
    return same != null || !movement.tracked
        ? same
        : nearest(held, SAME_ECHO_MS, other -> mayBeEcho(movement, other));
  }

  /**
   * Each of the log's movements answers for one of the tracker's at most, so that a busy runway
   * loses none.
   */
  private static boolean mayPairWithoutCallsign(Logged one, Logged other) {
    return one.tracked != other.tracked
        && (one.tracked ? other : one).icao24 == null
        && (one.callsign == null || other.callsign == null)
        && mayShareRunway(one, other);
  }

  /** A radar's own track of an aircraft may come beside the one under its address. */
  private static boolean mayBeEcho(Logged one, Logged other) {
    return other.icao24 != null
        && !(AircraftAddress.isIcao(requireNonNull(one.icao24))
            && AircraftAddress.isIcao(other.icao24))
        && mayShareRunway(one, other);
  }

  /** Of two under one callsign, one has an address and the other a made-up name. */
  private static boolean isSecondTrack(Logged one, Logged other) {
    return other.icao24 != null
        && AircraftAddress.isIcao(requireNonNull(one.icao24))
            != AircraftAddress.isIcao(other.icao24);
  }

  private static boolean mayShareRunway(Logged one, Logged other) {
    return one.flown.runway() == null
        || other.flown.runway() == null
        || Objects.equals(one.flown.runway(), other.flown.runway());
  }

  private @Nullable Held<Logged> nearest(Held<Logged> held, long withinMs, Predicate<Logged> test) {
    List<Held<Logged>> found = new ArrayList<>();
    facts.forEach(
        held.timeMs() - withinMs + 1,
        held.timeMs() + withinMs,
        other -> {
          if (other.fact().flown.phase() == held.fact().flown.phase() && test.test(other.fact())) {
            found.add(other);
          }
        });
    return found.stream()
        .min(Comparator.comparingLong(other -> StrictMath.abs(other.timeMs() - held.timeMs())))
        .orElse(null);
  }

  /**
   * The log stands over the tracker, and an aircraft's address over a name that a radar made up.
   */
  static boolean outranks(FactLog.Held<Logged> held, FactLog.Held<Logged> newer) {
    return newer.fact().tracked()
        && (!held.fact().tracked() || (hasAddress(held) && !hasAddress(newer)));
  }

  private static boolean hasAddress(FactLog.Held<Logged> held) {
    return AircraftAddress.isIcao(requireNonNullElse(held.fact().icao24(), ""));
  }

  static FactLog.Held<Logged> seenAs(FactLog.Held<Logged> logged, FactLog.Held<Logged> seen) {
    return new FactLog.Held<>(
        logged.timeMs(), logged.sequence(), logged.fact().seenAs(seen.fact().icao24()));
  }
}
