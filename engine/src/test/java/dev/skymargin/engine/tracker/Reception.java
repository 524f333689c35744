package dev.skymargin.engine.tracker;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.SurveillancePosition;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * How a simulated feed spoils what is flown.
 *
 * @param gridM to which positions are rounded, or 0
 * @param weatherFt what the pressure adds to every altitude
 * @param wildShare of the altitudes, which are off by up to thousands of feet
 */
record Reception(
    int everyS,
    double scatterM,
    double gridM,
    double weatherFt,
    double wildShare,
    Flag flag,
    boolean speeds,
    boolean climbs) {
  static final Reception CLEAN = new Reception(4, 0, 0, 0, 0, Flag.NONE, true, false);

  enum Flag {
    NONE,
    WITH_ALTITUDE,
    /** As readsb has it. */
    FOR_ALTITUDE,
    /** As OpenSky has it: the speed and climb stay as they last were in the air. */
    FREEZES_SPEED
  }

  static Reception any(Random random) {
    return new Reception(
        new int[] {1, 2, 4, 5, 10}[random.nextInt(5)],
        new double[] {0, 3, 10, 30}[random.nextInt(4)],
        random.nextInt(6) == 0 ? 100 : 0,
        random.nextDouble(-700, 1300),
        random.nextInt(4) == 0 ? 0.05 : 0,
        Flag.values()[random.nextInt(4)],
        random.nextInt(4) > 0,
        random.nextBoolean());
  }

  /** Whether its positions, heights and speeds are those of good ADS-B. */
  boolean isSharp() {
    return everyS <= 5 && scatterM <= 10 && gridM == 0 && wildShare == 0 && speeds;
  }

  Reception at(double otherWeatherFt) {
    return new Reception(everyS, scatterM, gridM, otherWeatherFt, wildShare, flag, speeds, climbs);
  }

  List<SurveillancePosition> hear(Sortie sortie, String icao24, long startS, Random random) {
    List<SurveillancePosition> heard = new ArrayList<>();
    Sortie.Moment aloft = null;
    for (int s = random.nextInt(everyS); s < sortie.moments.size(); s += everyS) {
      Sortie.Moment now = sortie.moments.get(s);
      boolean flagged =
          flag != Flag.NONE
              && (now.heightFt() == 0
                  || now.fault() == Sortie.Fault.FALSE_FLAG
                  || now.fault() == Sortie.Fault.FALSE_FLAG_AND_CREEPING);
      aloft = flagged ? aloft : now;
      Sortie.Moment said = flag == Flag.FREEZES_SPEED ? aloft : now;
      double wildFt = random.nextDouble() < wildShare ? random.nextGaussian() * 2000 : 0;
      double altitudeFt = 25 * Math.rint((now.heightFt() + weatherFt + wildFt) / 25);
      if (now.fault() != Sortie.Fault.UNHEARD) {
        heard.add(
            SurveillancePosition.newBuilder()
                .setTime(Driver.START.plusSeconds(startS + s))
                .setIcao24(icao24)
                .setCallsign("F" + icao24)
                .setLatitude(45 + blur(now.northM(), random) / Flight.METRES_PER_DEGREE_NORTH)
                .setLongitude(12 + blur(now.eastM(), random) / Flight.METRES_PER_DEGREE_EAST)
                .setAltitude(
                    flagged && flag == Flag.FOR_ALTITUDE ? null : Double.valueOf(altitudeFt))
                .setGroundspeed(
                    speeds && said != null ? Double.valueOf(Math.rint(said.speedKt())) : null)
                .setVerticalRate(climbs && said != null ? Double.valueOf(said.climbFpm()) : null)
                .setOnground(flag == Flag.NONE ? null : Boolean.valueOf(flagged))
                .build());
      }
    }
    return heard;
  }

  private double blur(double trueM, Random random) {
    double seenM = trueM + scatterM * random.nextGaussian();
    return gridM == 0 ? seenM : gridM * Math.rint(seenM / gridM);
  }
}
