package dev.skymargin.models.airspace;

import dev.skymargin.models.geo.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How close two aircraft come, with h the distance over the ground and v the difference in height.
 * While both fly straight, h² is a quadratic in time and v a line, so every instant here is solved
 * for and none is sampled.
 *
 * @param passing all the time with h under 1 NM and v under 1,500 ft
 * @param loss all the time with both under the minima
 */
public record Approach(@Nullable Spell passing, @Nullable Spell loss) {
  /** Counts while either is in the volume. Null if they have neither a passing nor a loss. */
  public static @Nullable Approach of(FlightPath first, FlightPath second, Minima minima) {
    List<Stretch> near = new ArrayList<>(0);
    Leg.together(
        first.legs(),
        second.legs(),
        (one, other) -> {
          Stretch stretch = new Stretch(one, other);
          if (!stretch.within(minima.reachM(), minima.reachFt()).isEmpty()) {
            near.add(stretch);
          }
        });
    if (near.isEmpty()) {
      return null;
    }
    List<Span> counted =
        Span.union(Stream.concat(first.inside().stream(), second.inside().stream()).toList());
    double diameterM = (first.diameterM() + second.diameterM()) / 2;
    Spell passing = null;
    Spell loss = null;
    for (Stretch stretch : near) {
      Span passes = stretch.within(Minima.PASSING_NM * Units.METRES_PER_NM, Minima.PASSING_FT);
      Span lost =
          stretch.within(
              minima.horizontalNm() * Units.METRES_PER_NM,
              minima.verticalFt() - minima.toleranceFt());
      for (Span inside : counted) {
        passing = stretch.add(passing, passes.and(inside), diameterM, null);
        loss = stretch.add(loss, lost.and(inside), diameterM, minima);
      }
    }
    return passing == null && loss == null ? null : new Approach(passing, loss);
  }

  /** Two legs over the same time. At a share s of it, h² = a s² + 2 b s + c, and v = v0 + dv s. */
  private static final class Stretch {
    private final Leg one;
    private final Leg other;
    private final Span time;
    private final double a;
    private final double b;
    private final double c;
    private final double v0;
    private final double dv;

    Stretch(Leg one, Leg other) {
      this.one = one;
      this.other = other;
      time = new Span(one.from().timeMs(), one.to().timeMs());
      double x = one.from().x() - other.from().x();
      double y = one.from().y() - other.from().y();
      double z = one.from().z() - other.from().z();
      double dx = one.to().x() - other.to().x() - x;
      double dy = one.to().y() - other.to().y() - y;
      double dz = one.to().z() - other.to().z() - z;
      a = dx * dx + dy * dy + dz * dz;
      b = x * dx + y * dy + z * dz;
      c = x * x + y * y + z * z;
      v0 = one.from().altitudeFt() - other.from().altitudeFt();
      dv = one.to().altitudeFt() - other.to().altitudeFt() - v0;
    }

    Span within(double distanceM, double heightFt) {
      return within(distanceM).and(time.whileBetween(v0, v0 + dv, -heightFt, heightFt));
    }

    private Span within(double distanceM) {
      if (a == 0) {
        return c < distanceM * distanceM ? time : Span.NEVER;
      }
      double square = b * b - a * (c - distanceM * distanceM);
      return square <= 0
          ? Span.NEVER
          : time.and(
              new Span(
                  time.at((-b - Math.sqrt(square)) / a), time.at((-b + Math.sqrt(square)) / a)));
    }

    /** A spell so far, with a part of this stretch. {@code minima} are null for a passing. */
    @Nullable Spell add(
        @Nullable Spell before, Span part, double diameterM, @Nullable Minima minima) {
      if (part.isEmpty()) {
        return before;
      }
      double start = (part.fromMs() - time.fromMs()) / time.lengthMs();
      double end = (part.toMs() - time.fromMs()) / time.lengthMs();
      double nearest = clamped(-b / a, start, end);
      double level = clamped(-v0 / dv, start, end);
      double best = nearest;
      if (minima != null) {
        // The larger of two convex curves is least where one is least, or where they cross.
        double scale = minima.horizontalNm() * Units.METRES_PER_NM / minima.verticalFt();
        double qa = a - scale * scale * dv * dv;
        double qb = b - scale * scale * v0 * dv;
        double qc = c - scale * scale * v0 * v0;
        double q = -(qb + Math.copySign(Math.sqrt(qb * qb - qa * qc), qb));
        for (double share :
            new double[] {level, clamped(q / qa, start, end), clamped(qc / q, start, end)}) {
          best = kept(share, minima) < kept(best, minima) ? share : best;
        }
      }
      Spell spell =
          new Spell(
              part.fromMs(),
              part.toMs(),
              part.lengthMs(),
              within(diameterM).and(part).lengthMs(),
              apartNm(nearest),
              apartFt(level),
              new Spell.Closest(
                  one.at(time.at(best)),
                  other.at(time.at(best)),
                  minima == null ? 0 : kept(best, minima),
                  apartNm(best),
                  one.angleDeg(other)));
      return before == null ? spell : before.and(spell);
    }

    private double kept(double share, Minima minima) {
      return minima.kept(apartNm(share), apartFt(share));
    }

    private double apartNm(double share) {
      return Math.sqrt(Math.max(0, (a * share + 2 * b) * share + c)) / Units.METRES_PER_NM;
    }

    private double apartFt(double share) {
      return Math.abs(v0 + dv * share);
    }

    /** A root that does not exist is not a number, and gives the start. */
    private static double clamped(double share, double start, double end) {
      return share > start ? Math.min(share, end) : start;
    }
  }
}
