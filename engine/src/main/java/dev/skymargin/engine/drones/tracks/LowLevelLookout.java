package dev.skymargin.engine.drones.tracks;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.tracks.HeightReader.Level;
import dev.skymargin.engine.drones.tracks.HeightReader.Reading;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.models.geo.Units;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times each aircraft over a region, and finds how long and where it flies below the ceiling. */
public final class LowLevelLookout implements Lookout {
  private static final long LONGEST_GAP_MS = 2 * 60_000;

  /** So that the position before an aircraft enters is known. */
  private static final double MARGIN_M = 10_000;

  private final String region;
  private final Area area;
  private final HeightReader heights;

  /** A spell is cut at each multiple of this, so that little of it lies across a window's edge. */
  private final long sliceMs;

  /** False for a listing of release 0.2 or earlier, which asks for no paths. */
  private final boolean traces;

  private LowLevelLookout(
      String region, Area area, HeightReader heights, long sliceMs, boolean traces) {
    this.region = region;
    this.area = area;
    this.heights = heights;
    this.sliceMs = sliceMs;
    this.traces = traces;
  }

  public static Lookout of(DroneRegion region, DroneRegion.Observation observation) {
    return new LowLevelLookout(
        region.region(),
        observation.boundary(),
        new HeightReader(
            Relief.of(observation.ground()),
            region.model().ceilingM() / Units.METRES_PER_FOOT,
            observation.ground().geoidFt()),
        observation.sliceMs(),
        observation.survey() != null);
  }

  public static Lookout unpack(Unpacker in) {
    String region = in.text();
    Area area = Area.unpack(in);
    double levelFt = in.real();
    double ceilingFt = in.real();
    long sliceMs = in.whole();
    boolean traces = in.hasMore();
    HeightReader heights =
        traces
            ? new HeightReader(Relief.unpack(levelFt, in), ceilingFt, in.optionalReal())
            : new HeightReader(Relief.level(levelFt), ceilingFt, null);
    return new LowLevelLookout(region, area, heights, sliceMs, traces);
  }

  @Override
  public Packer pack() {
    Packer out =
        area.packInto(Packer.of(region))
            .real(heights.relief().levelFt())
            .real(heights.ceilingFt())
            .whole(sliceMs);
    return traces ? heights.relief().packInto(out).optionalReal(heights.geoidFt()) : out;
  }

  @Override
  public Box box() {
    return Box.around(area.corners(), MARGIN_M);
  }

  @Override
  public long longestGapMs() {
    return LONGEST_GAP_MS;
  }

  @Override
  public Watch watch(@Nullable Unpacker stored) {
    Spell spell = new Spell();
    if (stored != null) {
      spell.fromMs = stored.optionalWhole();
      spell.toMs = stored.whole();
      spell.lowMs = stored.whole();
      spell.wasInside = stored.flag();
      spell.unsureMs = stored.whole();
      // Release 0.2 kept a level here, and nothing after it.
      if (stored.optionalText() == null) {
        spell.was = stored.flag() ? Reading.unpack(stored) : null;
        spell.path = stored.flag() ? LowPath.unpack(stored) : null;
      }
    }
    return spell;
  }

  private final class Spell implements Watch {
    @Nullable Long fromMs;
    long toMs;
    long lowMs;
    long unsureMs;
    boolean wasInside;
    @Nullable Reading was;
    @Nullable LowPath path;

    @Override
    public boolean see(Fix fix, Flight flight) {
      Fix before = flight.previous();
      boolean inside = area.holds(fix.place());
      heights.learnWeather(fix, before, flight);
      boolean unmeasured =
          fix.anyAltitudeFt() == null
              && !HeightReader.isDown(fix)
              && before != null
              && before.anyAltitudeFt() != null;
      // One altitude that is missing, or was wild, does not end a low flight.
      Reading now =
          !inside && !wasInside ? null : unmeasured ? was : heights.read(fix, before, flight);
      if (before == null || fix.timeMs() - before.timeMs() > LONGEST_GAP_MS) {
        settle(flight);
      } else if (inside || wasInside) {
        long startMs = fromMs == null ? open(before.timeMs(), flight) : fromMs;
        toMs = fix.timeMs();
        // A step that crosses the ceiling or the boundary counts by half.
        lowMs += (toMs - before.timeMs()) * ends(now, inside, Level.LOW) / 2;
        unsureMs += (toMs - before.timeMs()) * ends(now, inside, Level.UNSURE) / 2;
        if (traces) {
          trace(before, fix, now, inside, flight);
        }
        if (!inside || Math.floorDiv(toMs, sliceMs) > Math.floorDiv(startMs, sliceMs)) {
          settle(flight);
        }
      }
      wasInside = inside;
      was = now;
      return inside;
    }

    /**
     * In a recording, an aircraft that lands is not heard again, and its spell must not wait for
     * the end.
     */
    private long open(long startMs, Flight flight) {
      fromMs = startMs;
      flight.whenLoadPasses(
          (Math.floorDiv(startMs, sliceMs) + 1) * sliceMs + LONGEST_GAP_MS,
          () -> {
            if (fromMs != null && fromMs == startMs) {
              settle(flight);
            }
          });
      return startMs;
    }

    /** How many of a step's two ends are inside, and at a level. */
    private int ends(@Nullable Reading now, boolean inside, Level level) {
      return (inside && now != null && now.level() == level ? 1 : 0)
          + (wasInside && was != null && was.level() == level ? 1 : 0);
    }

    private void trace(Fix before, Fix fix, @Nullable Reading now, boolean inside, Flight flight) {
      // Nothing is remembered of an aircraft while it is outside.
      Reading then = wasInside ? was : now == null ? null : readEntering(before, now, flight);
      if ((then != null && then.mayBeLow()) || (now != null && now.mayBeLow())) {
        path = path == null ? new LowPath() : path;
        path.add(new LowPath.End(before, then, wasInside), new LowPath.End(fix, now, inside), area);
      }
    }

    private Reading readEntering(Fix before, Reading next, Flight flight) {
      return requireNonNullElse(heights.read(before, null, flight), next);
    }

    @Override
    public void settle(Flight flight) {
      if (fromMs != null) {
        Presence presence =
            new Presence(
                Instant.ofEpochMilli(fromMs),
                Instant.ofEpochMilli(toMs),
                region,
                lowMs,
                flight.type(),
                flight.category(),
                unsureMs == 0 ? null : Long.valueOf(unsureMs),
                !traces ? null : path == null ? List.of() : path.waypoints(fromMs));
        flight.report(new Tracked(flight.icao24(), presence, null, null));
      }
      fromMs = null;
      lowMs = 0;
      unsureMs = 0;
      path = null;
    }

    @Override
    public void packInto(Packer out) {
      out.optionalWhole(fromMs).whole(toMs).whole(lowMs).flag(wasInside).whole(unsureMs).text(null);
      out.flag(was != null);
      if (was != null) {
        was.packInto(out);
      }
      out.flag(path != null);
      if (path != null) {
        path.packInto(out);
      }
    }
  }
}
