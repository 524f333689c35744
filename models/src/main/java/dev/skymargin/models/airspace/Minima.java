package dev.skymargin.models.airspace;

import dev.skymargin.models.geo.Units;

/**
 * The separation that must be kept, sideways or in height.
 *
 * @param toleranceFt that of a level being kept, by which the vertical minimum may be missed
 */
public record Minima(double horizontalNm, double verticalFt, double toleranceFt) {
  /** Two aircraft pass when they are within both of these. */
  public static final double PASSING_NM = 1;

  public static final double PASSING_FT = 1500;

  /** The share of the minima that two aircraft keep: the better of the two. */
  public double kept(double apartNm, double apartFt) {
    return Math.max(apartNm / horizontalNm, apartFt / verticalFt);
  }

  /** No pair that is further apart has a passing or a loss. */
  public double reachM() {
    return Math.max(PASSING_NM, horizontalNm) * Units.METRES_PER_NM;
  }

  public double reachFt() {
    return Math.max(PASSING_FT, verticalFt);
  }
}
