package dev.skymargin.models.sora;

import java.util.Locale;

/**
 * The ground on which a standing person is struck by a drone that comes down at 35° at its top
 * speed, and slides until its energy can no longer kill (JARUS SORA 2.5, annex F).
 *
 * <pre>
 * r = 0.3 + D/2,   glide = 1.8 / tan θ,   slide = max(0, (e · V · cos θ)² − 2 · 290 / m) / (2 μ g)
 * D ≤ 1 m:  A = 2 r · glide + π r² / 2
 * else:     A = k · (2 r · (glide + slide) + π r²),   k = 0.6 under 40 m, else 1
 * </pre>
 *
 * <p>The constants reproduce the manual of JARUS's CasEx. They are not checked against annex F
 * itself, and EASA's may differ: see docs/sora.md.
 */
public final class CriticalArea {
  private static final double GRAVITY = 9.81;
  private static final double PERSON_RADIUS_M = 0.3;
  private static final double PERSON_HEIGHT_M = 1.8;
  private static final double ANGLE = StrictMath.toRadians(35);
  private static final double RESTITUTION = 0.7375;
  private static final double FRICTION = 0.65;
  private static final double HARMLESS_J = 290;

  /** What is left of a slide among obstacles. The largest drones go through them. */
  private static final double AMONG_OBSTACLES = 0.6;

  /** Table B.8: what each column of the intrinsic classes assumes. */
  private static final double[] ASSUMED_M2 = {6.5, 65, 650, 6500, 65_000};

  private CriticalArea() {}

  public static double squareMetres(double sizeM, double massKg, double speedMs) {
    double reachM = PERSON_RADIUS_M + sizeM / 2;
    double glideM = PERSON_HEIGHT_M / StrictMath.tan(ANGLE);
    double discM2 = StrictMath.PI * reachM * reachM;
    if (sizeM <= 1) {
      return 2 * reachM * glideM + discM2 / 2;
    }
    double slidingMs = RESTITUTION * speedMs * StrictMath.cos(ANGLE);
    double slideM =
        StrictMath.max(0, slidingMs * slidingMs - 2 * HARMLESS_J / massKg)
            / (2 * FRICTION * GRAVITY);
    return (sizeM < 40 ? AMONG_OBSTACLES : 1) * (2 * reachM * (glideM + slideM) + discM2);
  }

  /** An operation's area, beside the one that its column assumes. */
  public static String step(Sora.Operation operation) {
    int column = Sora.column(operation);
    return String.format(
            Locale.ROOT,
            "Critical area: %.1f m² (as JARUS's CasEx; not checked against annex F)",
            squareMetres(operation.sizeM(), operation.massKg(), operation.speedMs()))
        + (column < ASSUMED_M2.length
            ? String.format(
                Locale.ROOT, ", where the column assumes %.1f m² (table B.8)", ASSUMED_M2[column])
            : "");
  }
}
