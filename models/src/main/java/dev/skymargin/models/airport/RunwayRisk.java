package dev.skymargin.models.airport;

import dev.skymargin.models.geo.GeoPoint;

/**
 * Individual risk from one runway: the yearly chance that a person who stays at one place is killed
 * by a crashing aircraft (Cardin 2007, after NATS). As in the study, all flights are straight, and
 * every crash destroys one area. An airport's risk is the sum over its runways.
 *
 * @param destroyedAreaM2 the airport's one value of A, unused when there is only light traffic
 */
public record RunwayRisk(
    Runway runway,
    CrashFrequencies.OfEnd first,
    CrashFrequencies.OfEnd second,
    double destroyedAreaM2) {
  /** The risk a year from the traffic of one end. */
  public record Parts(double takeoff, double landing, double light) {
    public double total() {
      return takeoff + landing + light;
    }
  }

  public static RunwayRisk of(Runway runway, CrashFrequencies frequencies, double destroyedAreaM2) {
    return new RunwayRisk(
        runway, frequencies.of(runway.first()), frequencies.of(runway.second()), destroyedAreaM2);
  }

  /** The risk a year at a place from {@link Runway#locate}. */
  public double at(GeoPoint.Offset place) {
    return partsAt(runway.first(), place).total() + partsAt(runway.second(), place).total();
  }

  public Parts partsAt(Runway.End end, GeoPoint.Offset place) {
    CrashFrequencies.OfEnd crashes = end.name().equals(runway.first().name()) ? first : second;
    double x = place.acrossM();
    double fromEndM = runway.alongFrom(end, place.alongM());
    double pastFarEndM = fromEndM - runway.lengthM();
    return new Parts(
        risk(crashes.takeoff(), Phase.TAKEOFF, x, pastFarEndM),
        risk(crashes.landing(), Phase.LANDING, x, fromEndM - end.displacedM()),
        crashes.light() == 0
            ? 0
            : crashes.light() * CrashLocation.riskPerLightCrash(x, pastFarEndM));
  }

  private double risk(double crashesPerYear, Phase phase, double xM, double yM) {
    return crashesPerYear == 0
        ? 0
        : crashesPerYear * CrashLocation.riskPerCrash(phase, xM, yM, destroyedAreaM2);
  }
}
