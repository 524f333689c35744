package dev.skymargin.models.airspace;

import java.util.List;

/**
 * Tells one aircraft under two names, as TIS-B, MLAT or a second radar shows it, from two aircraft.
 * The test is ours.
 */
public final class Echoes {
  private static final double ALIKE_FT = 300;

  /** A sensor may stray for a tenth of the time, and by so many times its usual error. */
  private static final double STRAY_SHARE = 0.1;

  private static final double STRAY_FACTOR = 2.5;

  /** No two that cross or meet stay together for this long. */
  private static final double CONVINCING_MS = 20_000;

  private double bothMs;
  private double strayMs;
  private double sameWayMs;
  private boolean parted;

  private Echoes() {}

  /**
   * Whether two tracks stay within the sensors' error of each other for as long as both are known.
   */
  public static boolean areOne(List<Leg> ones, List<Leg> others, double errorM) {
    Echoes test = new Echoes();
    Leg.together(ones, others, (one, other) -> test.see(one, other, errorM));
    return test.bothMs > 0
        && !test.parted
        && test.strayMs <= STRAY_SHARE * test.bothMs
        && (test.bothMs >= CONVINCING_MS || test.sameWayMs > test.bothMs / 2);
  }

  private void see(Leg one, Leg other, double errorM) {
    double start = errors(one.from(), other.from(), errorM);
    double end = errors(one.to(), other.to(), errorM);
    bothMs += one.durationMs();
    strayMs += Math.min(start, end) > 1 ? one.durationMs() : 0;
    sameWayMs += Geometry.of(one.angleDeg(other)) == Geometry.SAME ? one.durationMs() : 0;
    parted |= Math.max(start, end) > STRAY_FACTOR;
  }

  private static double errors(Position one, Position other, double errorM) {
    return Math.max(
        one.distanceM(other) / errorM, Math.abs(one.altitudeFt() - other.altitudeFt()) / ALIKE_FT);
  }
}
