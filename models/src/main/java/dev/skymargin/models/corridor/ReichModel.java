package dev.skymargin.models.corridor;

import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.geo.Units;

/**
 * Expected accidents per flight hour from the loss of lateral separation on parallel routes
 * (CARSAMMA 2003). Flights are independent boxes, and nobody takes avoiding action.
 *
 * <pre>
 * Nay = Py · Pz · (λx / Sx) · [ E_same · (ΔV/(2λx) + K) + E_opposite · (V/λx + K) ]
 * K   = ẏ/(2λy) + ż/(2λz)
 * </pre>
 *
 * @param lateralOverlap Py
 * @param verticalOverlap Pz
 * @param proximityNm Sx
 */
public record ReichModel(
    double lateralOverlap,
    double verticalOverlap,
    AircraftSize size,
    Speeds speeds,
    double proximityNm) {
  /** V, ΔV, ẏ and ż. */
  public record Speeds(double meanKt, double relativeKt, double crossTrackKt, double verticalKt) {}

  /** The part of Nay from pairs that fly the same way. */
  public double sameDirectionRisk(double occupancy) {
    return risk(occupancy, speeds.relativeKt);
  }

  /** The part of Nay from pairs that meet head-on. */
  public double oppositeDirectionRisk(double occupancy) {
    return risk(occupancy, 2 * speeds.meanKt);
  }

  /**
   * E: how many aircraft the typical flight has beside it. Each pair counts for both of its
   * flights.
   */
  public static double occupancy(double pairs, double flights) {
    return 2 * pairs / flights;
  }

  /** ẏ: the speed across the track of a flight that loses a whole spacing along one leg. */
  public static double crossTrackSpeedKt(double speedKt, double spacingNm, double legNm) {
    return speedKt * spacingNm / StrictMath.sqrt(spacingNm * spacingNm + legNm * legNm);
  }

  private double risk(double occupancy, double closingKt) {
    double lengthNm = size.lengthFt() / Units.FEET_PER_NM;
    double spanNm = size.spanFt() / Units.FEET_PER_NM;
    double heightNm = size.heightFt() / Units.FEET_PER_NM;
    double passingsPerHour =
        closingKt / (2 * lengthNm)
            + speeds.crossTrackKt / (2 * spanNm)
            + speeds.verticalKt / (2 * heightNm);
    return lateralOverlap * verticalOverlap * lengthNm / proximityNm * occupancy * passingsPerHour;
  }
}
