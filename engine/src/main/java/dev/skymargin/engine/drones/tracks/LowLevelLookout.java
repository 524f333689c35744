package dev.skymargin.engine.drones.tracks;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Times each aircraft over a region, and how long it flies below the ceiling. */
public final class LowLevelLookout implements Lookout {
  private static final long LONGEST_GAP_MS = 2 * 60_000;

  /** So that the position before an aircraft enters is known. */
  private static final double MARGIN_M = 10_000;

  /** With no ground flag, an aircraft flies if it is this fast or this high. */
  private static final double FLYING_KT = 40;

  private static final double FLYING_FT = 50;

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
      spell.wasLow = stored.flag();
    }
    return spell;
  }

  private boolean fliesLow(Fix fix, @Nullable Fix before) {
    Double altitudeFt = fix.geoAltitudeFt() != null ? fix.geoAltitudeFt() : fix.altitudeFt();
    if (altitudeFt == null || altitudeFt - groundFt >= ceilingFt) {
      return false;
    }
    Boolean onGround = fix.onGround();
    if (onGround != null) {
      return !onGround;
    }
    double speedKt =
        requireNonNullElse(fix.speedKt(), before == null ? 0 : fix.speedKtSince(before));
    return speedKt >= FLYING_KT || altitudeFt - groundFt >= FLYING_FT;
  }

  private final class Spell implements Watch {
    @Nullable Long fromMs;
    long toMs;
    long lowMs;
    boolean wasInside;
    boolean wasLow;

    @Override
    public boolean see(Fix fix, Flight flight) {
      Fix before = flight.previous();
      boolean inside = area.holds(fix.place());
      boolean low = inside && fliesLow(fix, before);
      if (before == null || fix.timeMs() - before.timeMs() > LONGEST_GAP_MS) {
        settle(flight);
      } else if (inside || wasInside) {
        fromMs = requireNonNullElse(fromMs, before.timeMs());
        toMs = fix.timeMs();
        // A step that crosses the ceiling or the boundary counts by half.
        lowMs += (toMs - before.timeMs()) * ((low ? 1 : 0) + (wasLow ? 1 : 0)) / 2;
        if (!inside || Math.floorDiv(toMs, sliceMs) > Math.floorDiv(fromMs, sliceMs)) {
          settle(flight);
        }
      }
      wasInside = inside;
      wasLow = low;
      return inside;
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
                flight.category());
        flight.report(new Tracked(flight.icao24(), presence, null, null));
      }
      fromMs = null;
      lowMs = 0;
    }

    @Override
    public void packInto(Packer out) {
      out.optionalWhole(fromMs).whole(toMs).whole(lowMs).flag(wasInside).flag(wasLow);
    }
  }
}
