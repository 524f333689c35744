package dev.skymargin.models.drones;

import dev.skymargin.models.geo.Raster;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The deaths on the ground that one fall of a drone causes, by where it was flying. Immutable. */
public final class GroundExposure {
  /**
   * People are read over a square of twice this side, so that a hairline between two cells counts
   * for nothing.
   */
  private static final double HALF_SIDE_M = 2;

  private static final int RING = 32;
  static final List<Spot> WAYS =
      IntStream.range(0, RING)
          .mapToObj(
              i ->
                  new Spot(
                      StrictMath.sin(2 * StrictMath.PI * (i + 0.5) / RING),
                      StrictMath.cos(2 * StrictMath.PI * (i + 0.5) / RING)))
          .toList();
  private static final int MOST_STEPS_A_LEG = 20_000;

  private final Population population;
  private final double distanceM;

  private final double energyJ;
  private final double lethalAreaM2;
  private final double usualFatality;
  private final Map<Double, Double> fatalities = new ConcurrentHashMap<>();

  /** {@code shelter} holds where a cell has none of its own. */
  public GroundExposure(Population population, Fall fall, double lethalAreaM2, double shelter) {
    this.population = population;
    this.lethalAreaM2 = lethalAreaM2;
    distanceM = fall.distanceM();
    energyJ = fall.energyJ();
    usualFatality = Fall.fatality(energyJ, shelter);
  }

  /** Whether a place is inside the box around all cells. Outside it nothing is known. */
  public boolean covers(Spot place) {
    Spot from = place.minus(population.southWest());
    Spot to = population.northEast().minus(place);
    return StrictMath.min(
            StrictMath.min(from.eastM(), from.northM()), StrictMath.min(to.eastM(), to.northM()))
        >= -1;
  }

  /** On any heading: the mean over the ring on which it can land. */
  public double above(Spot place) {
    double sum = 0;
    for (Spot way : WAYS) {
      sum += landingAt(place.moved(way, distanceM, 0));
    }
    return sum / RING;
  }

  /** The mean along a path, of some length, with each fall straight ahead. */
  public double along(List<Spot> path) {
    double sum = 0;
    double lengthM = 0;
    for (int i = 1; i < path.size(); i++) {
      Spot leg = path.get(i).minus(path.get(i - 1));
      int steps =
          (int) StrictMath.min(MOST_STEPS_A_LEG, StrictMath.ceil(leg.lengthM() / HALF_SIDE_M));
      for (int step = 0; step < steps; step++) {
        sum +=
            leg.lengthM()
                / steps
                * landingAt(
                    path.get(i - 1)
                        .moved(leg.unit(), leg.lengthM() * (step + 0.5) / steps + distanceM, 0));
      }
      lengthM += leg.lengthM();
    }
    return sum / lengthM;
  }

  /** {@link #above} on a lattice over all the people, as fine as their cells. */
  public Raster raster() {
    Spot margin =
        new Spot(distanceM + population.usualSideM(), distanceM + population.usualSideM());
    return new Raster(
        this::above,
        population.southWest().minus(margin),
        new Spot(
            population.northEast().eastM() + margin.eastM(),
            population.northEast().northM() + margin.northM()),
        population.usualSideM());
  }

  public Population population() {
    return population;
  }

  double distanceM() {
    return distanceM;
  }

  /** Lethal area · people present a square metre · fatality. */
  double deaths(Population.Cell cell) {
    Double shelter = cell.of().shelter();
    return lethalAreaM2
        * cell.presentPerM2()
        * (shelter == null
            ? usualFatality
            : fatalities.computeIfAbsent(shelter, own -> Fall.fatality(energyJ, own)));
  }

  double landingAt(Spot place) {
    return about(place, population, this::deaths);
  }

  /** The mean weight of the ground about a place. */
  static double about(Spot place, Population population, ToDoubleFunction<Population.Cell> weight) {
    double[] sum = {0};
    population.forEachIn(
        place.eastM() - HALF_SIDE_M,
        place.eastM() + HALF_SIDE_M,
        place.northM() - HALF_SIDE_M,
        place.northM() + HALF_SIDE_M,
        cell ->
            sum[0] +=
                weight.applyAsDouble(cell)
                    * cell.overlapM2(place.eastM(), place.northM(), HALF_SIDE_M));
    return sum[0] / (4 * HALF_SIDE_M * HALF_SIDE_M);
  }
}
