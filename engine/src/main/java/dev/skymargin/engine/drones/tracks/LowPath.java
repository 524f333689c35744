package dev.skymargin.engine.drones.tracks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.drones.site.Heights;
import dev.skymargin.engine.drones.site.ThinPath;
import dev.skymargin.engine.drones.site.ThinPath.Corner;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Datum;
import dev.skymargin.schemas.Waypoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where one aircraft flew while it may have been below a region's ceiling. */
final class LowPath {
  /** About 30 m. */
  private static final double TOLERANCE_DEG = 2.7e-4;

  /** Altitudes come in steps of this. */
  private static final double TOLERANCE_FT = 25;

  /** They find the boundary to a thousandth of a step. */
  private static final int HALVINGS = 10;

  /** A leg's tag is the place of its datum here, from 1, and negative if it is slow. */
  private static final List<Datum> DATUMS =
      List.of(Datum.SEA_LEVEL, Datum.SEA_LEVEL_OR_ELLIPSOID, Datum.PRESSURE);

  /** One end of a step. It has no reading if the aircraft was not known to be in the air. */
  record End(Fix fix, HeightReader.@Nullable Reading reading, boolean inside) {}

  private final ThinPath path = new ThinPath(TOLERANCE_DEG, TOLERANCE_FT);

  /** At least one end is inside the area, and one has a reading. */
  void add(End from, End to, Area area) {
    HeightReader.Reading first = requireNonNull(from.reading != null ? from.reading : to.reading);
    HeightReader.Reading last = to.reading != null ? to.reading : first;
    Datum datum =
        Heights.doubtFt(first.datum()) > Heights.doubtFt(last.datum())
            ? first.datum()
            : last.datum();
    int tag = (DATUMS.indexOf(datum) + 1) * (first.slow() && last.slow() ? -1 : 1);
    List<Corner> corners = path.corners();
    Corner start =
        corner(from.fix, first, corners.isEmpty() ? 0 : corners.get(corners.size() - 1).lon());
    Corner end = corner(to.fix, last, start.lon());
    // A step onto the ground, or off it, counts by half.
    double begins = from.reading == null ? 0.5 : 0;
    double ends = to.reading == null ? 0.5 : 1;
    if (!from.inside) {
      begins = Math.max(begins, 1 - shareInside(end, start, area));
    } else if (!to.inside) {
      ends = Math.min(ends, shareInside(start, end, area));
    }
    path.add(start.towards(end, begins, tag), start.towards(end, ends, tag));
  }

  List<Waypoint> waypoints(long fromMs) {
    List<Waypoint> waypoints = new ArrayList<>();
    for (Corner corner : path.corners()) {
      waypoints.add(
          new Waypoint(
              (int) (corner.timeMs() - (double) fromMs),
              corner.lat(),
              Box.wrapped(corner.lon()),
              (int) Math.round(corner.altitudeFt()),
              corner.tag() == ThinPath.GAP ? null : DATUMS.get(Math.abs(corner.tag()) - 1),
              corner.tag() < 0));
    }
    return waypoints;
  }

  void packInto(Packer out) {
    path.packInto(out);
  }

  static LowPath unpack(Unpacker in) {
    LowPath unpacked = new LowPath();
    unpacked.path.unpack(in);
    return unpacked;
  }

  /** Its longitude runs on from another, so that the antimeridian is no seam. */
  private static Corner corner(Fix fix, HeightReader.Reading reading, double nearLon) {
    return new Corner(
        (double) fix.timeMs(),
        fix.place().lat(),
        nearLon + Box.wrapped(fix.place().lon() - nearLon),
        reading.altitudeFt(),
        ThinPath.GAP);
  }

  private static double shareInside(Corner inside, Corner outside, Area area) {
    double share = 0.5;
    double step = 0.25;
    for (int i = 0; i < HALVINGS; i++, step /= 2) {
      Corner tried = inside.towards(outside, share, ThinPath.GAP);
      share += area.holds(new GeoPoint(tried.lat(), tried.lon())) ? step : -step;
    }
    return share;
  }
}
