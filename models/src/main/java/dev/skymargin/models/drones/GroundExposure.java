package dev.skymargin.models.drones;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.geo.Raster;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The deaths on the ground that one fall of a drone causes, by where it was flying. Immutable. */
public final class GroundExposure {
  /**
   * People are read over a square of twice this side, so that a hairline between two cells counts
   * for nothing.
   */
  private static final double HALF_SIDE_M = 2;

  private static final int RING = 32;
  private static final List<Spot> WAYS =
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

  /** By cell: lethal area · people present a square metre · fatality. */
  private final double[] deaths;

  /** {@code shelter} holds where a cell has none of its own. */
  public GroundExposure(Population population, Fall fall, double lethalAreaM2, double shelter) {
    this.population = population;
    distanceM = fall.distanceM();
    Map<Double, Double> fatalities = new HashMap<>();
    deaths =
        population.cells().stream()
            .mapToDouble(
                cell ->
                    lethalAreaM2
                        * cell.presentPerM2()
                        * fatalities.computeIfAbsent(
                            requireNonNullElse(cell.of().shelter(), shelter),
                            own -> Fall.fatality(fall.energyJ(), own)))
            .toArray();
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

  /**
   * The greatest {@link #above}, among the places over each cell and those from which a fall
   * reaches it.
   */
  public double worst() {
    double[] landing =
        population.cells().stream().mapToDouble(cell -> landingAt(cell.centre())).toArray();
    double worst = 0;
    for (Population.Cell cell :
        population.cells().stream()
            .sorted(Comparator.comparingDouble((Population.Cell each) -> -landing[each.index()]))
            .toList()) {
      // A ring's mean is no more than its worst cell.
      if (landing[cell.index()] <= 1.001 * worst) {
        break;
      }
      worst = StrictMath.max(worst, above(cell.centre()));
      for (int i = 0; i < RING; i += 4) {
        worst =
            StrictMath.max(
                worst,
                StrictMath.max(
                    above(cell.centre().moved(WAYS.get(i), distanceM, 0)),
                    above(cell.centre().moved(WAYS.get(i), distanceM / 2, 0))));
      }
    }
    return worst;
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

  private double landingAt(Spot place) {
    double[] sum = {0};
    population.forEachIn(
        place.eastM() - HALF_SIDE_M,
        place.eastM() + HALF_SIDE_M,
        place.northM() - HALF_SIDE_M,
        place.northM() + HALF_SIDE_M,
        cell ->
            sum[0] +=
                deaths[cell.index()] * cell.overlapM2(place.eastM(), place.northM(), HALF_SIDE_M));
    return sum[0] / (4 * HALF_SIDE_M * HALF_SIDE_M);
  }
}
