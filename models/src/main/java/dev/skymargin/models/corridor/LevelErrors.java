package dev.skymargin.models.corridor;

import dev.skymargin.models.geo.Units;

/**
 * The operational part of vertical risk: aircraft that are at a wrong level, or pass one without a
 * clearance. Each is the Reich model with the share of all flying time that such an aircraft
 * overlaps another level as its Pz.
 *
 * <p>These are the usual equations of ICAO Doc 9574, written without a copy of it. Whatever level
 * was wrongly flown is taken to have the traffic of the neighbouring ones.
 *
 * @param onOneRoute the model of two aircraft on one route and at one level, with Py(0) and Pz(0)
 * @param flightHours T: all that was flown while the errors were counted
 */
public record LevelErrors(ReichModel onOneRoute, double flightHours) {
  /** For a time t at wrong levels, Pz = Pz(0) · t / T. */
  public ReichModel atWrongLevel(double seconds) {
    return overlapping(
        onOneRoute.verticalOverlap() * seconds / 3600, onOneRoute.speeds().verticalKt());
  }

  /** For n levels passed at a vertical speed żc, Pz = n · (2λz / żc) / T. */
  public ReichModel crossing(double levels, double crossingKt) {
    double heightNm = onOneRoute.size().heightFt() / Units.FEET_PER_NM;
    return overlapping(levels * 2 * heightNm / crossingKt, crossingKt);
  }

  private ReichModel overlapping(double hours, double verticalKt) {
    ReichModel.Speeds speeds = onOneRoute.speeds();
    return new ReichModel(
        onOneRoute.lateralOverlap(),
        hours / flightHours,
        onOneRoute.size(),
        new ReichModel.Speeds(
            speeds.meanKt(), speeds.relativeKt(), speeds.crossTrackKt(), verticalKt),
        onOneRoute.proximityNm());
  }
}
