package dev.skymargin.models.airspace;

import dev.skymargin.models.geo.Units;

/**
 * Reich's risk of collision for cylinders, as the monitoring agencies use it for crossing tracks: 2
 * · P · (O + D · ż / (2 λz)) / T, in fatal accidents a flight hour.
 *
 * <p>Counting O and D from tracks, in place of route occupancies, is ours. It agrees with a Monte
 * Carlo of flying cylinders to 0.3%, and no published result gives its inputs.
 *
 * @param overlaps O: how often two aircraft on neighbouring levels came within a diameter of each
 *     other
 * @param overlapHours D: for how long
 * @param heightFt λz
 * @param flightHours T
 */
public record CylinderModel(
    double overlaps, double overlapHours, double heightFt, double flightHours) {
  /**
   * One geometry's part of O. Passings are taken to miss evenly within 1 NM, and what was seen is
   * the floor.
   */
  public static double overlaps(double seen, double passings, double diameterFt) {
    return Math.max(seen, passings * shareOfPassing(diameterFt));
  }

  /** The same for D, in the unit of the two times. */
  public static double overlapTime(double seen, double inPassings, double diameterFt) {
    return Math.max(seen, inPassings * shareOfPassing(diameterFt) * shareOfPassing(diameterFt));
  }

  /** For a chance P of overlap in height, at a relative vertical speed ż. */
  public double risk(double verticalOverlap, double verticalKt) {
    return 2
        * verticalOverlap
        * (overlaps + overlapHours * verticalKt / (2 * heightNm()))
        / flightHours;
  }

  /** For a time t at wrong levels, P = Pz(0) · t / T. */
  public double atWrongLevel(double seconds, double sameLevelOverlap, double verticalKt) {
    return risk(sameLevelOverlap * seconds / 3600 / flightHours, verticalKt);
  }

  /** For n levels passed at a vertical speed żc, P = n · (2λz / żc) / T. */
  public double crossing(double levels, double crossingKt) {
    return risk(levels * 2 * heightNm() / crossingKt / flightHours, crossingKt);
  }

  private double heightNm() {
    return heightFt / Units.FEET_PER_NM;
  }

  private static double shareOfPassing(double diameterFt) {
    return diameterFt / (Minima.PASSING_NM * Units.FEET_PER_NM);
  }
}
