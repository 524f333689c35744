package dev.skymargin.engine.drones.traffic;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.Ground;
import dev.skymargin.engine.drones.site.Heights;
import dev.skymargin.engine.drones.site.ThinPath;
import dev.skymargin.engine.drones.site.ThinPath.Corner;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Terrain;
import dev.skymargin.models.geo.Units;
import dev.skymargin.schemas.Datum;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.Waypoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the path that the tracker found against the ground, and keeps what is below the ceiling, or
 * may be.
 *
 * @param origin the corner of the region, from which places count
 */
record LowLegs(Ground ground, double ceilingFt, GeoPoint origin, int survey) {
  private static final double TOLERANCE_DEG = 1.5e-4;

  /** A leg is looked at in so many pieces at most, however fine the terrain. */
  private static final int MOST_PIECES = 2000;

  /** For a region that takes positions, under rules that keep paths. */
  static LowLegs of(DroneRegion region) {
    DroneRegion.Observation observation = requireNonNull(region.observation());
    Box box = Box.around(observation.boundary().corners(), 0);
    return new LowLegs(
        observation.ground(),
        region.model().ceilingM() / Units.METRES_PER_FOOT,
        new GeoPoint(box.south(), box.west()),
        requireNonNull(observation.survey()));
  }

  /** Null if none of the path is low, or may be. */
  @Nullable LowFlight flight(LowFlight.Aircraft aircraft, Presence presence, List<Waypoint> path) {
    ThinPath low = new ThinPath(TOLERANCE_DEG, Double.POSITIVE_INFINITY);
    Corner from = null;
    for (Waypoint waypoint : path) {
      double nearLon = from == null ? origin.lon() + 90 : from.lon();
      Corner to =
          new Corner(
              waypoint.getAfterMs(),
              waypoint.getLatitude(),
              nearLon + Box.wrapped(waypoint.getLongitude() - nearLon),
              waypoint.getAltitudeFt(),
              ThinPath.GAP);
      Datum datum = waypoint.getDatum();
      if (from != null && datum != null) {
        addLeg(from, to, datum, waypoint.getSlow(), presence.getCategory(), low);
      }
      from = to;
    }
    return low.corners().isEmpty() ? null : inWholeNumbers(aircraft, presence, low.corners());
  }

  private void addLeg(
      Corner from, Corner to, Datum datum, boolean slow, @Nullable String category, ThinPath low) {
    Terrain terrain = ground.terrain();
    if (terrain == null) {
      addPiece(overGround(from), overGround(to), datum, low);
      return;
    }
    double lengthM =
        new Graticule(new GeoPoint(from.lat(), from.lon()))
            .spot(new GeoPoint(to.lat(), to.lon()))
            .lengthM();
    double speedKt = lengthM / Units.METRES_PER_NM * Timing.HOUR_MS / (to.timeMs() - from.timeMs());
    int pieces = (int) Math.min(MOST_PIECES, 1 + 2 * lengthM / terrain.squares().sideM());
    Corner start = overGround(from);
    for (int i = 1; i <= pieces; i++) {
      Corner end = overGround(from.towards(to, (double) i / pieces, ThinPath.GAP));
      // The tracker knew only the lowest ground nearby, over which this one seemed to fly.
      if (!slow || Heights.flies(speedKt, (start.altitudeFt() + end.altitudeFt()) / 2, category)) {
        addPiece(start, end, datum, low);
      }
      start = end;
    }
  }

  private Corner overGround(Corner at) {
    double heightFt = at.altitudeFt() - ground.elevationFt(at.lat(), at.lon());
    return new Corner(at.timeMs(), at.lat(), at.lon(), heightFt, ThinPath.GAP);
  }

  /** Cuts it where it passes the ceiling, and the height from which it cannot be low. */
  private void addPiece(Corner from, Corner to, Datum datum, ThinPath low) {
    double topFt = ceilingFt + Heights.doubtFt(datum);
    double atCeiling = shareAt(ceilingFt, from, to);
    double atTop = shareAt(topFt, from, to);
    double[] cuts = {0, Math.min(atCeiling, atTop), Math.max(atCeiling, atTop), 1};
    int unsure =
        datum == Datum.SEA_LEVEL_OR_ELLIPSOID ? LowFlight.BY_ELLIPSOID : LowFlight.BY_PRESSURE;
    for (int i = 1; i < cuts.length; i++) {
      double heightFt = from.towards(to, (cuts[i - 1] + cuts[i]) / 2, ThinPath.GAP).altitudeFt();
      if (cuts[i] > cuts[i - 1] && heightFt < topFt) {
        int level = heightFt < ceilingFt ? LowFlight.LOW : unsure;
        low.add(from.towards(to, cuts[i - 1], level), from.towards(to, cuts[i], level));
      }
    }
  }

  private static double shareAt(double heightFt, Corner from, Corner to) {
    double climbFt = to.altitudeFt() - from.altitudeFt();
    return climbFt == 0 ? 0 : Math.max(0, Math.min(1, (heightFt - from.altitudeFt()) / climbFt));
  }

  /** Its times stay inside the presence's, so that the aircraft's next one does not replace it. */
  private @Nullable LowFlight inWholeNumbers(
      LowFlight.Aircraft aircraft, Presence presence, List<Corner> path) {
    long fromMs = presence.getFrom().toEpochMilli();
    long firstTick = -Math.floorDiv(-fromMs, LowFlight.TICK_MS);
    long lastTick = Math.floorDiv(presence.getTo().toEpochMilli(), LowFlight.TICK_MS);
    int[] corners = new int[4 * path.size()];
    long startTick = 0;
    long tick = firstTick;
    for (int i = 0; i < path.size(); i++) {
      Corner corner = path.get(i);
      long exact = Math.round(((double) fromMs + corner.timeMs()) / LowFlight.TICK_MS);
      long next = Math.max(tick, Math.min(lastTick, exact));
      startTick = i == 0 ? next : startTick;
      corners[4 * i] = corner.tag();
      corners[4 * i + 1] = i == 0 ? 0 : (int) (next - tick);
      corners[4 * i + 2] = (int) Math.round((corner.lat() - origin.lat()) / LowFlight.STEP_DEG);
      corners[4 * i + 3] = (int) Math.round((corner.lon() - origin.lon()) / LowFlight.STEP_DEG);
      tick = next;
    }
    LowFlight.Kind kind = new LowFlight.Kind(survey, presence.getCategory(), presence.getType());
    return tick == startTick ? null : new LowFlight(aircraft, kind, tick, corners);
  }
}
