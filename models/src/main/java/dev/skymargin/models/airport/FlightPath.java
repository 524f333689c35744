package dev.skymargin.models.airport;

import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a flow is flown.
 *
 * @param route null for the extended centreline
 * @param label such as {@code 32L/takeoff}, or {@code 32L/takeoff/north} on a route
 * @param runM from where a take-off starts, or from a landing's threshold, to the far end
 */
public record FlightPath(
    Flow flow, @Nullable String route, Centreline line, double runM, String label) {
  public FlightPath(Flow flow, @Nullable String route, Centreline line, double runM) {
    this(flow, route, line, runM, route == null ? flow.label() : flow.label() + "/" + route);
  }

  /** {@code path} is in the plane, and listed outward. */
  public static FlightPath of(
      Runway runway, Flow flow, @Nullable String route, List<Spot> path, Plane plane) {
    boolean first = runway.first().name().equals(flow.end());
    Runway.End end = first ? runway.first() : runway.second();
    Spot start = plane.spot(end.position());
    Spot far = plane.spot((first ? runway.second() : runway.first()).position());
    Spot way = far.minus(start).unit();
    boolean lands = flow.phase() == Phase.LANDING;
    return new FlightPath(
        flow,
        route,
        new Centreline(
            lands ? start.moved(way, end.displacedM(), 0) : far, way, flow.phase(), path),
        runway.lengthM() - (lands ? end.displacedM() : 0));
  }
}
