package dev.skymargin.engine.drones.tracks;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.engine.tracker.Weather;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Times each aircraft over a region, and how long it flies below the ceiling. */
public final class LowLevelLookout implements Lookout {
  private static final long LONGEST_GAP_MS = 2 * 60_000;

  /** So that the position before an aircraft enters is known. */
  private static final double MARGIN_M = 10_000;

  /** With no ground flag, an aircraft flies if it is this fast or this high. */
  private static final double FLYING_KT = 40;

  private static final double FLYING_FT = 50;

  /** One that may be able to fly slowly does so if it is this far from the ground. */
  private static final double HOVERING_FT = 10;

  /** A position that stands still wanders by less. */
  private static final double MOVING_KT = 3;

  private static final Set<String> NEED_SPEED = Set.of("fixed-wing", "glider");

  /** What a deep low adds to a pressure altitude: 36 hPa. */
  private static final double WEATHER_FT = 1000;

  /** Higher up, the temperature parts the two altitudes too. */
  private static final double HIGHEST_WITNESS_FT = 3000;

  /** An aircraft is at ground level this soon before or after it says that it is on the ground. */
  private static final long LIFT_MS = 6000;

  private enum Level {
    LOW,
    /** It reads above the ceiling, and the weather, which is not known, could be the cause. */
    UNSURE,
    NOT_LOW
  }

  private final String region;
  private final Area area;
  private final double groundFt;
  private final double ceilingFt;
  private final long sliceMs;

  /**
   * A spell is cut at each multiple of {@code sliceMs}, so that little of it lies across a window's
   * edge.
   */
  public LowLevelLookout(
      String region, Area area, double groundFt, double ceilingFt, long sliceMs) {
    this.region = region;
    this.area = area;
    this.groundFt = groundFt;
    this.ceilingFt = ceilingFt;
    this.sliceMs = sliceMs;
  }

  public static Lookout unpack(Unpacker in) {
    return new LowLevelLookout(in.text(), Area.unpack(in), in.real(), in.real(), in.whole());
  }

  @Override
  public Packer pack() {
    return area.packInto(Packer.of(region)).real(groundFt).real(ceilingFt).whole(sliceMs);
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
      spell.was = Level.valueOf(stored.text());
    }
    return spell;
  }

  /** The weather shows in an aircraft that gives both altitudes, and in one on the ground. */
  private void learnWeather(Fix fix, @Nullable Fix before, Flight flight) {
    Double pressureFt = fix.altitudeFt();
    Double trueFt = isDown(fix) ? Double.valueOf(groundFt) : fix.geoAltitudeFt();
    if (before != null
        && isDown(before) != isDown(fix)
        && fix.timeMs() - before.timeMs() <= LIFT_MS
        && fix.geoAltitudeFt() == null) {
      pressureFt = pressureFt != null ? pressureFt : before.altitudeFt();
      trueFt = groundFt;
    }
    if (pressureFt != null && trueFt != null && trueFt - groundFt <= HIGHEST_WITNESS_FT) {
      flight.weather().learn(flight.icao24(), fix.timeMs(), pressureFt - trueFt);
    }
  }

  private static boolean isDown(Fix fix) {
    return Boolean.TRUE.equals(fix.onGround());
  }

  private Level level(Fix fix, @Nullable Fix before, Flight flight) {
    Double altitudeFt = fix.geoAltitudeFt() != null ? fix.geoAltitudeFt() : fix.altitudeFt();
    if (altitudeFt == null
        || isDown(fix)
        || altitudeFt - groundFt >= ceilingFt + Weather.MOST_OFFSET_FT) {
      return Level.NOT_LOW;
    }
    Double weatherFt =
        fix.geoAltitudeFt() != null
            ? Double.valueOf(0)
            : flight.weather().offsetFt(fix.timeMs(), 1);
    double heightFt = altitudeFt - groundFt - requireNonNullElse(weatherFt, 0.0);
    double speedKt =
        requireNonNullElse(fix.speedKt(), before == null ? 0 : fix.speedKtSince(before));
    if (fix.onGround() == null && !flies(speedKt, heightFt, flight.category())) {
      return Level.NOT_LOW;
    }
    if (heightFt < ceilingFt) {
      return Level.LOW;
    }
    return weatherFt == null && heightFt < ceilingFt + WEATHER_FT ? Level.UNSURE : Level.NOT_LOW;
  }

  /** For an aircraft with no ground flag. */
  private static boolean flies(double speedKt, double heightFt, @Nullable String category) {
    if (speedKt >= FLYING_KT || heightFt >= FLYING_FT) {
      return true;
    }
    if (category != null && NEED_SPEED.contains(category)) {
      return false;
    }
    // A height below the ground is off by the weather or the terrain, and so shows nothing.
    return heightFt >= HOVERING_FT
        || (speedKt >= MOVING_KT && (category != null || heightFt <= -HOVERING_FT));
  }

  private final class Spell implements Watch {
    @Nullable Long fromMs;
    long toMs;
    long lowMs;
    long unsureMs;
    boolean wasInside;
    Level was = Level.NOT_LOW;

    @Override
    public boolean see(Fix fix, Flight flight) {
      Fix before = flight.previous();
      boolean inside = area.holds(fix.place());
      learnWeather(fix, before, flight);
      boolean unmeasured =
          fix.anyAltitudeFt() == null
              && !isDown(fix)
              && before != null
              && before.anyAltitudeFt() != null;
      // One altitude that is missing, or was wild, does not end a low flight.
      Level now = !inside ? Level.NOT_LOW : unmeasured ? was : level(fix, before, flight);
      if (before == null || fix.timeMs() - before.timeMs() > LONGEST_GAP_MS) {
        settle(flight);
      } else if (inside || wasInside) {
        fromMs = requireNonNullElse(fromMs, before.timeMs());
        toMs = fix.timeMs();
        // A step that crosses the ceiling or the boundary counts by half.
        lowMs += (toMs - before.timeMs()) * ends(now, Level.LOW) / 2;
        unsureMs += (toMs - before.timeMs()) * ends(now, Level.UNSURE) / 2;
        if (!inside || Math.floorDiv(toMs, sliceMs) > Math.floorDiv(fromMs, sliceMs)) {
          settle(flight);
        }
      }
      wasInside = inside;
      was = now;
      return inside;
    }

    /** How many of a step's two ends are at a level. */
    private int ends(Level now, Level level) {
      return (now == level ? 1 : 0) + (was == level ? 1 : 0);
    }

    @Override
    public void settle(Flight flight) {
      if (fromMs != null) {
        Presence presence =
            Presence.newBuilder()
                .setFrom(Instant.ofEpochMilli(fromMs))
                .setTo(Instant.ofEpochMilli(toMs))
                .setRegion(region)
                .setLowMs(lowMs)
                .setType(flight.type())
                .setCategory(flight.category())
                .setUnsureMs(unsureMs == 0 ? null : Long.valueOf(unsureMs))
                .build();
        flight.report(new Tracked(flight.icao24(), presence, null, null));
      }
      fromMs = null;
      lowMs = 0;
      unsureMs = 0;
    }

    @Override
    public void packInto(Packer out) {
      out.optionalWhole(fromMs)
          .whole(toMs)
          .whole(lowMs)
          .flag(wasInside)
          .whole(unsureMs)
          .text(was.name());
    }
  }
}
