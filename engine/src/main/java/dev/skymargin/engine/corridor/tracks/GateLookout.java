package dev.skymargin.engine.corridor.tracks;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.geo.Units;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the flights that cross a corridor's line of gates along one of its routes. */
public final class GateLookout implements Lookout {
  private static final double ALONG_ROUTE_COSINE = StrictMath.cos(StrictMath.toRadians(15));
  private static final double OFF_LEVEL_FT = 300;
  private static final double FASTEST_M_PER_MS = 0.42;

  /** A step this long has a direction of its own, in spite of scatter. */
  private static final double CLEAR_STEP_M = 1500;

  /** A route by its gate, and its first and last fixes. */
  record Gate(String route, String fix, GeoPoint place, GeoPoint first, GeoPoint last) {}

  /** Two positions in a row on either side of the gates, within a longer stretch of the track. */
  record Crossing(Fix first, Fix before, Fix after, Fix last) {}

  /** A gate in the plane that touches it. */
  private record Frame(Gate gate, Plane plane, Spot line, Spot route) {}

  private final List<Gate> gates;
  private final double spacingNm;
  private final long longestGapMs;
  private final List<Frame> frames = new ArrayList<>();

  /** {@code gates} are in order across the corridor. */
  GateLookout(List<Gate> gates, double spacingNm, long longestGapMs) {
    this.gates = gates;
    this.spacingNm = spacingNm;
    this.longestGapMs = longestGapMs;
    for (int i = 0; i < gates.size(); i++) {
      Gate gate = gates.get(i);
      Plane plane = new Plane(gate.place);
      Spot line =
          plane
              .spot(gates.get(StrictMath.min(gates.size() - 1, i + 1)).place)
              .minus(plane.spot(gates.get(StrictMath.max(0, i - 1)).place));
      frames.add(
          new Frame(
              gate,
              plane,
              line.unit(),
              plane.spot(gate.last).minus(plane.spot(gate.first)).unit()));
    }
  }

  public static GateLookout of(List<Route> routes, double spacingNm, long longestGapMs) {
    return new GateLookout(
        routes.stream()
            .map(
                route ->
                    new Gate(
                        route.name(),
                        route.gateName(),
                        route.gatePosition(),
                        route.positions().get(0),
                        route.positions().get(route.positions().size() - 1)))
            .toList(),
        spacingNm,
        longestGapMs);
  }

  public static Lookout unpack(Unpacker in) {
    List<Gate> gates = new ArrayList<>();
    for (long left = in.whole(); left > 0; left--) {
      gates.add(new Gate(in.text(), in.text(), place(in), place(in), place(in)));
    }
    return new GateLookout(gates, in.real(), in.whole());
  }

  @Override
  public Packer pack() {
    Packer out = Packer.of(gates.size());
    for (Gate gate : gates) {
      out.text(gate.route).text(gate.fix);
      Stream.of(gate.place, gate.first, gate.last)
          .forEach(place -> out.real(place.lat()).real(place.lon()));
    }
    return out.real(spacingNm).whole(longestGapMs);
  }

  @Override
  public Box box() {
    return Box.around(
        gates.stream().map(Gate::place).toList(),
        spacingNm / 2 * Units.METRES_PER_NM + FASTEST_M_PER_MS * longestGapMs);
  }

  @Override
  public long longestGapMs() {
    return longestGapMs;
  }

  @Override
  public Watch watch(@Nullable Unpacker stored) {
    return new GateWatch(this, stored);
  }

  /** Whether a position is within a distance of the line through the gates. */
  boolean isNear(Fix fix, double withinM) {
    for (Frame frame : frames) {
      if (StrictMath.abs(fix.spotIn(frame.plane).across(frame.line)) <= withinM) {
        return true;
      }
    }
    return false;
  }

  boolean isCrossed(Fix before, Fix after) {
    for (Frame frame : frames) {
      if (share(frame, before, after) != null) {
        return true;
      }
    }
    return false;
  }

  /** At the nearest gate. Null if the flight is on no route or level. */
  @Nullable Tracked passing(Crossing crossing, Flight flight) {
    return frames.stream()
        .map(frame -> passing(frame, crossing, flight))
        .filter(Objects::nonNull)
        .min(Comparator.comparing(passing -> requireNonNull(passing.getOffsetNm())))
        .orElse(null);
  }

  /** How far from one position to the next a gate is crossed, or null if it is not. */
  private @Nullable Double share(Frame frame, Fix before, Fix after) {
    Spot from = before.spotIn(frame.plane);
    Spot to = after.spotIn(frame.plane);
    double fromLineM = from.across(frame.line);
    double toLineM = to.across(frame.line);
    if ((fromLineM < 0) == (toLineM < 0)) {
      return null;
    }
    double share = fromLineM / (fromLineM - toLineM);
    return from.towards(to, share).lengthM() / Units.METRES_PER_NM > spacingNm / 2 ? null : share;
  }

  private static double alongRoute(Frame frame, Fix from, Fix to) {
    return to.spotIn(frame.plane).minus(from.spotIn(frame.plane)).unit().along(frame.route);
  }

  /** The middle one of three, so that one wild altitude changes nothing. */
  private static @Nullable Double altitudeFt(Crossing crossing, double share) {
    Double firstFt = crossing.first.altitudeFt();
    Double lastFt = crossing.last.altitudeFt();
    Double atFt = between(crossing.before.altitudeFt(), crossing.after.altitudeFt(), share);
    if (atFt == null) {
      return between(firstFt, lastFt, 0.5);
    }
    return firstFt == null || lastFt == null
        ? atFt
        : StrictMath.max(
            StrictMath.min(firstFt, lastFt), StrictMath.min(StrictMath.max(firstFt, lastFt), atFt));
  }

  private @Nullable Tracked passing(Frame frame, Crossing crossing, Flight flight) {
    Fix before = crossing.before;
    Fix after = crossing.after;
    Double share = share(frame, before, after);
    if (share == null) {
      return null;
    }
    double offsetNm =
        before.spotIn(frame.plane).towards(after.spotIn(frame.plane), share).lengthM()
            / Units.METRES_PER_NM;
    double alongRoute = alongRoute(frame, crossing.first, crossing.last);
    if (after.distanceM(before) >= CLEAR_STEP_M
        && StrictMath.abs(alongRoute) < ALONG_ROUTE_COSINE) {
      // It may have turned near the gate.
      alongRoute = alongRoute(frame, before, after);
    }
    Double altitudeFt = altitudeFt(crossing, share);
    if (!(StrictMath.abs(alongRoute) >= ALONG_ROUTE_COSINE) || altitudeFt == null) {
      return null;
    }
    int thousands = (int) StrictMath.rint(altitudeFt / 1000);
    if (thousands < 0 || StrictMath.abs(altitudeFt - 1000 * thousands) > OFF_LEVEL_FT) {
      return null;
    }
    double speedKt = requireNonNullElse(between(before.speedKt(), after.speedKt(), share), 0.0);
    PositionReport report =
        new PositionReport(
            Instant.ofEpochMilli(
                before.timeMs() + StrictMath.round(share * (after.timeMs() - before.timeMs()))),
            requireNonNullElse(flight.callsign(), flight.icao24().toUpperCase(Locale.ROOT)),
            frame.gate.fix,
            10 * thousands,
            flight.type(),
            frame.gate.route,
            thousandths(speedKt > 0 ? speedKt : crossing.last.speedKtSince(crossing.first)),
            null);
    return new Tracked(flight.icao24(), report, thousandths(offsetNm), alongRoute > 0);
  }

  /** Where one end has no value, the other stands for both. */
  private static @Nullable Double between(
      @Nullable Double before, @Nullable Double after, double share) {
    if (before == null || after == null) {
      return before == null ? after : before;
    }
    return before + share * (after - before);
  }

  private static double thousandths(double value) {
    return StrictMath.rint(value * 1000) / 1000;
  }

  private static GeoPoint place(Unpacker in) {
    return new GeoPoint(in.real(), in.real());
  }
}
