package dev.skymargin.models.excursions;

import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.numerics.GaussLegendre;
import dev.skymargin.models.people.Population;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One law of {@link ExcursionLaw}, stretched onto a real runway. A longer runway has the same
 * shares, so this cannot judge an extension. Safe to share between threads.
 */
public final class RunwayExcursions {
  /** Three quarters of accidents are on landing, and half of all movements are. */
  private static final double LANDING_FACTOR = 1.5;

  /** Next to nothing rests further to the side, in standard units. */
  private static final double WIDEST_Y = 30;

  private final FlightPath path;
  private final ExcursionLaw law;
  private final double alongUnitM;
  private final double acrossUnitM;
  private final Shares shares;
  private final Map<Population, Double> exposures = new ConcurrentHashMap<>();

  /** Of all accidents. */
  public record Shares(
      double undershoot, double overrun, double veerOff, double beyondSafetyArea) {}

  /** {@code path} is straight. */
  public RunwayExcursions(
      FlightPath path, ExcursionLaw.Size size, double widthM, double safetyAreaM) {
    this.path = path;
    law = ExcursionLaw.of(path.flow().phase(), size);
    alongUnitM = path.runM() / ExcursionLaw.RUNWAY_LENGTH;
    acrossUnitM = widthM / ExcursionLaw.RUNWAY_WIDTH;
    shares =
        new Shares(
            law.undershoot(), law.overrun(0), law.veerOff(), law.overrun(safetyAreaM / alongUnitM));
  }

  /** What turns a rate for any movement into one for this phase. */
  public static double phaseFactor(Phase phase) {
    return phase == Phase.LANDING ? LANDING_FACTOR : 2 - LANDING_FACTOR;
  }

  public Shares shares() {
    return shares;
  }

  /** The chance that an accident rests in a square metre about a place. */
  public double densityPerM2(Spot place) {
    GeoPoint.Offset offset = path.line().locate(place);
    double fromStartM = offset.alongM() + (path.flow().phase() == Phase.TAKEOFF ? path.runM() : 0);
    return law.density(fromStartM / alongUnitM, offset.acrossM() / acrossUnitM)
        / (alongUnitM * acrossUnitM);
  }

  /** Σ over the cells of the chance that an accident rests there · people · presence. */
  public double exposure(Population population) {
    return exposures.computeIfAbsent(population, all -> all.sum(this::exposureOf));
  }

  private double exposureOf(Population.Cell cell) {
    GeoPoint.Offset offset = path.line().locate(cell.centre());
    double sidesM = cell.of().widthM() + cell.of().heightM();
    return StrictMath.abs(offset.acrossM()) < WIDEST_Y * acrossUnitM + sidesM
            && StrictMath.abs(offset.alongM()) < ExcursionLaw.LAST_X * alongUnitM + sidesM
        ? cell.of().people()
            * cell.of().presence()
            * chanceIn(cell, StrictMath.max(acrossUnitM, sidesM / 400))
        : 0;
  }

  private double chanceIn(Population.Cell cell, double panelM) {
    GaussLegendre rule = GaussLegendre.TWO_POINTS;
    return rule.integrate(
        eastM ->
            rule.integrate(
                northM -> densityPerM2(new Spot(eastM, northM)),
                cell.southM(),
                cell.northM(),
                panelM),
        cell.westM(),
        cell.eastM(),
        panelM);
  }
}
