package dev.skymargin.engine.airport.tracks;

import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.geo.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An airport's runways as the tracker sees them: each end with its own axis, in one plane. */
public final class RunwayLookout implements Lookout {
  /** Beyond the furthest start of a final approach, or end of a first climb, that can count. */
  private static final double REACH_M = 16_000;

  private static final double AIRFIELD_M = 2000;

  /** One direction of a runway. Distances along it are from its start, where a take-off begins. */
  record Axis(String end, Spot start, Spot direction, double lengthM, double displacedM) {
    double alongM(Spot place) {
      return place.minus(start).along(direction);
    }

    double acrossM(Spot place) {
      return place.minus(start).across(direction);
    }

    /** From the nearest point of the pavement. */
    double distanceM(Spot place) {
      double alongM = alongM(place);
      return new Spot(StrictMath.max(0, StrictMath.max(-alongM, alongM - lengthM)), acrossM(place))
          .lengthM();
    }
  }

  private final String airport;
  private final double elevationFt;
  private final List<Runway> runways;
  private final Plane plane;
  private final List<Axis> axes = new ArrayList<>();

  public RunwayLookout(String airport, double elevationFt, List<Runway> runways) {
    this.airport = airport;
    this.elevationFt = elevationFt;
    this.runways = runways;
    plane = new Plane(runways.get(0).first().position());
    for (Runway runway : runways) {
      axes.add(axis(runway.first(), runway.second()));
      axes.add(axis(runway.second(), runway.first()));
    }
  }

  public static Lookout unpack(Unpacker in) {
    String airport = in.text();
    double elevationFt = in.real();
    List<Runway> runways = new ArrayList<>();
    for (long left = in.whole(); left > 0; left--) {
      runways.add(Runway.between(end(in), end(in)));
    }
    return new RunwayLookout(airport, elevationFt, runways);
  }

  @Override
  public Packer pack() {
    Packer out = Packer.of(airport).real(elevationFt).whole(runways.size());
    ends()
        .forEach(
            end ->
                out.text(end.name())
                    .real(end.position().lat())
                    .real(end.position().lon())
                    .real(end.displacedM()));
    return out;
  }

  @Override
  public Box box() {
    return Box.around(ends().map(Runway.End::position).toList(), REACH_M);
  }

  @Override
  public long longestGapMs() {
    return RunwayWatch.LONGEST_GAP_MS;
  }

  @Override
  public Watch watch(@Nullable Unpacker stored) {
    return stored == null ? new RunwayWatch(this) : new RunwayWatch(this, stored);
  }

  String airport() {
    return airport;
  }

  List<Axis> axes() {
    return axes;
  }

  Trail.Point point(Fix fix, @Nullable Double altitudeFt) {
    Double speedKt = fix.speedKt();
    return new Trail.Point(
        fix.timeMs(),
        fix.spotIn(plane),
        altitudeFt == null ? null : altitudeFt - elevationFt,
        speedKt == null ? null : speedKt * Units.METRES_PER_NM / 3600,
        fix.climbFpm(),
        Boolean.TRUE.equals(fix.onGround()));
  }

  /** Whether a place is on the airfield: beside a runway, and not out under its approach. */
  boolean holds(Spot place) {
    boolean near = false;
    boolean underApproach = false;
    for (Axis axis : axes) {
      double distanceM = axis.distanceM(place);
      if (distanceM <= FlightPaths.OFF_CENTRE_M) {
        return true;
      }
      near |= distanceM <= AIRFIELD_M;
      underApproach |= FlightPaths.isInLine(axis, place);
    }
    return near && !underApproach;
  }

  /** From the nearest runway. */
  double distanceM(Spot place) {
    double nearestM = Double.POSITIVE_INFINITY;
    for (int i = 0; i < axes.size(); i += 2) {
      nearestM = StrictMath.min(nearestM, axes.get(i).distanceM(place));
    }
    return nearestM;
  }

  boolean reaches(Spot place) {
    return distanceM(place) <= REACH_M;
  }

  private Stream<Runway.End> ends() {
    return runways.stream().flatMap(runway -> runway.ends().stream());
  }

  private static Runway.End end(Unpacker in) {
    return new Runway.End(in.text(), new GeoPoint(in.real(), in.real()), in.real());
  }

  private Axis axis(Runway.End from, Runway.End to) {
    Spot start = plane.spot(from.position());
    Spot run = plane.spot(to.position()).minus(start);
    return new Axis(
        RunwayNames.normal(from.name()), start, run.unit(), run.lengthM(), from.displacedM());
  }
}
