package dev.skymargin.engine.corridor.traffic;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.models.aircraft.AircraftType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** From the reports of one callsign to its passings: their direction and speed. */
final class PassingRules {
  /** Reports on one route less than this apart belong to one flight. */
  static final long SAME_FLIGHT_MS = 4 * Timing.HOUR_MS;

  private static final double SLOWEST_KT = 150;
  private static final double FASTEST_KT = 750;

  /** The flight's report at another fix, by that fix's place on the route. */
  private record Leg(int fix, long durationMs) {}

  /** A flight that reported on both sides of a route's gate, and not at it. */
  record Missed(int route, long timeMs, long sequence) {}

  private final Corridor corridor;
  private final Map<String, Route> routesByName = new HashMap<>();

  PassingRules(Corridor corridor) {
    this.corridor = corridor;
    corridor.routes().forEach(route -> routesByName.put(route.name(), route));
  }

  /**
   * The passings among one callsign's reports, which are in time order. Each keeps its gate
   * report's time and sequence.
   */
  List<Held<Passing>> passingsAmong(List<Held<Report>> reports) {
    List<Held<Passing>> passings = new ArrayList<>();
    for (int lane = 0; lane < corridor.routes().size(); lane++) {
      Route route = corridor.routes().get(lane);
      List<Held<Report>> onRoute = on(route, reports);
      for (int i = 0; i < onRoute.size(); i++) {
        Held<Report> held = onRoute.get(i);
        if (held.fact().fix().equals(route.gateName())
            && corridor.levels().hold(held.fact().level())) {
          Passing passing =
              passing(
                  lane, held.fact(), leg(route, onRoute, i, i - 1), leg(route, onRoute, i, i + 1));
          passings.add(new Held<>(held.timeMs(), held.sequence(), passing));
        }
      }
    }
    return passings;
  }

  /**
   * The same for the flights that were missed, each with the time and sequence of its first report
   * past the gate.
   */
  List<Missed> missedAmong(List<Held<Report>> reports) {
    List<Missed> missed = new ArrayList<>();
    for (int lane = 0; lane < corridor.routes().size() && reports.size() > 1; lane++) {
      Route route = corridor.routes().get(lane);
      List<Held<Report>> onRoute = on(route, reports);
      for (int i = 1; i < onRoute.size(); i++) {
        Held<Report> before = onRoute.get(i - 1);
        Held<Report> after = onRoute.get(i);
        if ((route.fixes().indexOf(before.fact().fix()) - route.gate())
                    * (route.fixes().indexOf(after.fact().fix()) - route.gate())
                < 0
            && after.timeMs() - before.timeMs() < SAME_FLIGHT_MS
            && (corridor.levels().hold(before.fact().level())
                || corridor.levels().hold(after.fact().level()))
            && reports.stream()
                .noneMatch(
                    held ->
                        held.timeMs() >= before.timeMs()
                            && held.timeMs() <= after.timeMs()
                            && isAtAGate(held.fact()))) {
          missed.add(new Missed(lane, after.timeMs(), after.sequence()));
        }
      }
    }
    return missed;
  }

  /** Routes may share the fixes on both sides. */
  private boolean isAtAGate(Report report) {
    return corridor.routes().stream().anyMatch(route -> route.gateName().equals(report.fix()));
  }

  private List<Held<Report>> on(Route route, List<Held<Report>> reports) {
    List<Held<Report>> onRoute = new ArrayList<>();
    for (Held<Report> held : reports) {
      Report report = held.fact();
      // The named route matters only at a fix that two routes share.
      Route named = routesByName.getOrDefault(report.route(), route);
      if (route.fixes().contains(report.fix())
          && (named.name().equals(route.name()) || !named.fixes().contains(report.fix()))) {
        onRoute.add(held);
      }
    }
    return onRoute;
  }

  private static @Nullable Leg leg(Route route, List<Held<Report>> onRoute, int atGate, int other) {
    if (other < 0 || other >= onRoute.size()) {
      return null;
    }
    int fix = route.fixes().indexOf(onRoute.get(other).fact().fix());
    long durationMs = StrictMath.abs(onRoute.get(other).timeMs() - onRoute.get(atGate).timeMs());
    // Reports of one instant have no order but that of their arrival, which must not count.
    return fix != route.gate() && durationMs > 0 && durationMs < SAME_FLIGHT_MS
        ? new Leg(fix, durationMs)
        : null;
  }

  private Passing passing(int lane, Report report, @Nullable Leg inbound, @Nullable Leg outbound) {
    Route route = corridor.routes().get(lane);
    int next = report.next() == null ? -1 : route.fixes().indexOf(report.next());
    int direction = 0;
    Report.Seen seen = report.seen();
    if (seen != null) {
      direction = seen.forward() ? 1 : -1;
    } else if (next >= 0 && next != route.gate()) {
      direction = Integer.signum(next - route.gate());
    } else if (inbound != null) {
      direction = Integer.signum(route.gate() - inbound.fix);
    } else if (outbound != null) {
      direction = Integer.signum(outbound.fix - route.gate());
    }
    String designator =
        corridor.addresses().typeOf(seen == null ? null : seen.icao24(), report.type());
    AircraftType type = corridor.types().get(designator);
    Double speedKt = report.speedKt() != null ? report.speedKt() : speedKt(route, inbound);
    speedKt = speedKt != null ? speedKt : speedKt(route, outbound);
    speedKt =
        speedKt != null
            ? speedKt
            : requireNonNullElse(type.cruiseKt(), Corridor.STAND_IN.cruiseKt());
    // Unknown types share one total, so that a feed of nonsense cannot make the state grow.
    boolean known =
        designator != null
            && (type.size() != null || corridor.verticalOverlap().hasLawFor(designator));
    return new Passing(
        report.callsign(),
        lane,
        report.level(),
        direction,
        StrictMath.round(speedKt * 1000),
        known ? requireNonNull(designator) : "",
        seen == null ? null : seen.offsetNm());
  }

  private static @Nullable Double speedKt(Route route, @Nullable Leg leg) {
    if (leg == null) {
      return null;
    }
    double speedKt = route.fromGateNm(leg.fix) * Timing.HOUR_MS / leg.durationMs;
    return speedKt >= SLOWEST_KT && speedKt <= FASTEST_KT ? speedKt : null;
  }
}
