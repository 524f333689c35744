package dev.skymargin.models.airfields;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Strip;
import dev.skymargin.models.geo.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/**
 * The ground over which an airfield's traffic flies low: all within 5 km of its runways, or 2 km of
 * a heliport. The distances are our choice.
 *
 * @param lines each is the two ends of a runway, or one place twice
 * @param slackM how far runways of no known place may reach beyond those
 */
public record Vicinity(
    String code, String title, Airfield.Kind kind, List<List<GeoPoint>> lines, double slackM) {
  private static final double AROUND_RUNWAYS_M = 5000;
  private static final double AROUND_HELIPORTS_M = 2000;
  private static final double USUAL_RUNWAY_FT = 2600;
  private static final double MOST_SLACK_M = 3000;

  /** No vicinity in the table reaches this far from its airfield's own place. */
  private static final double FARTHEST_DEG = 0.2;

  public static Vicinity of(Airfield airfield) {
    List<List<GeoPoint>> lines = new ArrayList<>();
    double longestFt = airfield.runways().isEmpty() ? USUAL_RUNWAY_FT : 0;
    for (Airfield.Runway runway : airfield.runways()) {
      GeoPoint low = runway.low().place();
      GeoPoint high = runway.high().place();
      if (low != null && high != null) {
        lines.add(List.of(low, high));
      } else {
        longestFt = Math.max(longestFt, requireNonNullElse(runway.lengthFt(), USUAL_RUNWAY_FT));
      }
    }
    double slackM =
        lines.isEmpty() && airfield.kind() != Airfield.Kind.HELIPORT
            ? Math.min(MOST_SLACK_M, StrictMath.rint(longestFt * Units.METRES_PER_FOOT / 2))
            : 0;
    if (lines.isEmpty() || longestFt > 0) {
      lines.add(List.of(airfield.place(), airfield.place()));
    }
    return new Vicinity(airfield.code(), airfield.title(), airfield.kind(), lines, slackM);
  }

  /** Those of the built-in airfields that a path enters. */
  public static List<Vicinity> inTableAlong(List<GeoPoint> path) {
    DoubleSummaryStatistics lats = path.stream().mapToDouble(GeoPoint::lat).summaryStatistics();
    double firstLon = path.get(0).lon();
    DoubleSummaryStatistics easts =
        path.stream().mapToDouble(place -> east(place.lon(), firstLon)).summaryStatistics();
    double polewardDeg = Math.min(90, Math.max(-lats.getMin(), lats.getMax()) + FARTHEST_DEG);
    double marginDeg = FARTHEST_DEG / StrictMath.cos(StrictMath.toRadians(polewardDeg));
    return among(
        Airfields.between(
                lats.getMin() - FARTHEST_DEG,
                lats.getMax() + FARTHEST_DEG,
                (lat, lon) ->
                    east(lon, firstLon) >= easts.getMin() - marginDeg
                        && east(lon, firstLon) <= easts.getMax() + marginDeg)
            .stream()
            .map(Vicinity::of)
            .toList(),
        path);
  }

  /** Those of some that a path enters: the largest first, and of one size the nearest. */
  public static List<Vicinity> among(List<Vicinity> all, List<GeoPoint> path) {
    return all.stream()
        .filter(each -> each.distanceM(path) <= each.reachM())
        .sorted(
            Comparator.comparing(Vicinity::kind).thenComparingDouble(each -> each.distanceM(path)))
        .toList();
  }

  /** From its lines. */
  public double reachM() {
    return slackM + (kind == Airfield.Kind.HELIPORT ? AROUND_HELIPORTS_M : AROUND_RUNWAYS_M);
  }

  /** From the nearest of its lines. */
  public double distanceM(List<GeoPoint> path) {
    Graticule map = new Graticule(lines.get(0).get(0));
    Strip flown = new Strip(path.stream().map(map::spot).toList(), 0);
    return lines.stream()
        .mapToDouble(line -> flown.distanceM(map.spot(line.get(0)), map.spot(line.get(1))))
        .min()
        .orElseThrow();
  }

  /** Such as "1.1 km from London Gatwick Airport (EGKK)". */
  public String whereIs(List<GeoPoint> path) {
    return String.format(Locale.ROOT, "%.1f km from %s", distanceM(path) / 1000, title);
  }

  private static double east(double lon, double of) {
    return StrictMath.IEEEremainder(lon - of, 360);
  }
}
