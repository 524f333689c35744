package dev.skymargin.models.airport;

import static dev.skymargin.models.airport.WreckageLaw.Along.GAMMA;
import static dev.skymargin.models.airport.WreckageLaw.Along.WEIBULL;

import dev.skymargin.models.airport.WreckageLaw.Care;
import java.util.List;

/**
 * Where crashes end, in the frame of a flow (Cardin 2007, chapter 7). y runs in the direction of
 * travel, from the threshold for a landing and from the far end of the runway for a take-off.
 *
 * <p>The parameters are those of the thesis's R appendix, which produced its results: equations
 * 7.4, 7.6, 7.10, 7.11 and 7.13 are misprinted.
 */
public final class CrashLocation {
  /**
   * {@code share} is q · w, of the crashes of both phases together. {@code side} is the sign of y.
   */
  private record Accident(double share, int side, WreckageLaw law) {}

  private static final List<Accident> TAKEOFF =
      List.of(
          new Accident(0.08, 1, new WreckageLaw(WEIBULL, 1.336, 342.6, 0.684, 74.37, 0.354)),
          new Accident(
              0.19 * 0.63, 1, new WreckageLaw(WEIBULL, 0.687, 2863.7, 0.668, 4.705, -0.617)),
          new Accident(
              0.19 * 0.37, -1, new WreckageLaw(GAMMA, 1.968, 570.62, 0.485, 589.91, 0.211)));

  private static final List<Accident> LANDING =
      List.of(
          new Accident(0.19, 1, new WreckageLaw(GAMMA, 4.906, 392.1, 0.831, 10313, 0.778)),
          new Accident(0.54 * 0.30, 1, new WreckageLaw(GAMMA, 0.283, 6441.9, 0.427, 0.213, -0.877)),
          new Accident(
              0.54 * 0.70, -1, new WreckageLaw(WEIBULL, 0.567, 3609.0, 0.507, 0.158, -0.952)));

  public static final double LIGHT_DESTROYED_AREA_M2 = 775;

  private CrashLocation() {}

  /**
   * The yearly risk at (x, y) from a flow with one crash a year: the chance that the crash ends in
   * a box about the place, l wide and 2l long, with l = √(A/2).
   */
  public static double riskPerCrash(Phase phase, double xM, double yM, double destroyedAreaM2) {
    return riskPerCrash(phase, xM, yM, destroyedAreaM2, Care.EXACT);
  }

  /** The same to 0.1%, and many times as fast. */
  public static double quickRiskPerCrash(
      Phase phase, double xM, double yM, double destroyedAreaM2) {
    return riskPerCrash(phase, xM, yM, destroyedAreaM2, Care.QUICK);
  }

  static double riskPerCrash(Phase phase, double xM, double yM, double destroyedAreaM2, Care care) {
    double l = StrictMath.sqrt(destroyedAreaM2 / 2);
    return chanceWithin(phase, yM - l, yM + l, xM - l / 2, xM + l / 2, care);
  }

  /** How many crashes end in a rectangle, for each that the crash rate gives. */
  static double chanceWithin(Phase phase, double fromYM, double toYM, double leftM, double rightM) {
    return chanceWithin(phase, fromYM, toYM, leftM, rightM, Care.QUICK);
  }

  static double lightDensityPerM2(double xM, double yM) {
    return riskPerLightCrash(xM, yM) / LIGHT_DESTROYED_AREA_M2;
  }

  private static double chanceWithin(
      Phase phase, double fromYM, double toYM, double leftM, double rightM, Care care) {
    List<Accident> accidents = phase == Phase.TAKEOFF ? TAKEOFF : LANDING;
    double chance = 0;
    for (int i = 0; i < accidents.size(); i++) {
      Accident accident = accidents.get(i);
      chance +=
          accident.share
              * accident.law.chanceWithin(
                  accident.side > 0 ? fromYM : -toYM,
                  accident.side > 0 ? toYM : -fromYM,
                  leftM,
                  rightM,
                  care);
    }
    // The shares add up to 1 over both phases, and a flow has only one of them.
    return 2 * chance;
  }

  /** The same for light aircraft, in either phase, with y from the far end of the runway. */
  public static double riskPerLightCrash(double xM, double yM) {
    double distanceM = StrictMath.sqrt(xM * xM + yM * yM);
    double angle = StrictMath.atan2(StrictMath.abs(xM), yM);
    return LIGHT_DESTROYED_AREA_M2
        * 8e-8
        * StrictMath.exp(-distanceM / 2500 - 3 * angle / StrictMath.PI);
  }
}
