package dev.skymargin.engine.airspace.site;

import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.FlightLevels;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.airspace.Leg;
import dev.skymargin.models.airspace.Span;

/** A boundary, from a floor up to and not with a ceiling, in pressure altitude. */
public record Volume(Area boundary, double floorFt, double ceilingFt) {
  private static final double HALF_A_LEVEL_FT = 500;

  /** Below any altitude that is taken, and above any. */
  private static final double BEYOND_FT = 200_000;

  /** Finds where a leg of 10 km crosses the boundary to within a metre. */
  private static final int HALVINGS = 14;

  static Volume of(Area boundary, FlightLevels levels) {
    return new Volume(
        boundary,
        levels.from() == FlightLevels.ALL.from()
            ? -BEYOND_FT
            : 100.0 * levels.from() - HALF_A_LEVEL_FT,
        levels.to() == FlightLevels.ALL.to() ? BEYOND_FT : 100.0 * levels.to() + HALF_A_LEVEL_FT);
  }

  public static Volume unpack(Unpacker in) {
    return new Volume(Area.unpack(in), in.real(), in.real());
  }

  public Packer packInto(Packer out) {
    return boundary.packInto(out).real(floorFt).real(ceilingFt);
  }

  /** Whether an altitude is within the levels, or a margin of them. */
  public boolean hasLevel(double altitudeFt, double marginFt) {
    return altitudeFt >= floorFt - marginFt && altitudeFt < ceilingFt + marginFt;
  }

  /** When a short leg is inside, given which of its ends are within the boundary. */
  public Span inside(Leg leg, boolean startsWithin, boolean endsWithin) {
    if (!startsWithin && !endsWithin) {
      return Span.NEVER;
    }
    Span whole = new Span(leg.from().timeMs(), leg.to().timeMs());
    Span atLevel =
        whole.whileBetween(
            leg.from().altitudeFt(), leg.to().altitudeFt(), Math.nextDown(floorFt), ceilingFt);
    if (startsWithin == endsWithin || atLevel.isEmpty()) {
      return atLevel;
    }
    double inMs = startsWithin ? whole.fromMs() : whole.toMs();
    double outMs = startsWithin ? whole.toMs() : whole.fromMs();
    for (int i = 0; i < HALVINGS; i++) {
      double middleMs = (inMs + outMs) / 2;
      if (boundary.holds(leg.at(middleMs).place())) {
        inMs = middleMs;
      } else {
        outMs = middleMs;
      }
    }
    return atLevel.and(
        startsWithin ? new Span(whole.fromMs(), inMs) : new Span(inMs, whole.toMs()));
  }
}
