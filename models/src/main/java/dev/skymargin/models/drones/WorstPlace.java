package dev.skymargin.models.drones;

import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Searches a map for the greatest {@link GroundExposure#above}. It tries the places from which a
 * fall reaches the most crowded cells, until the next cell is less crowded than the worst ring. A
 * town's map ends that soon. Where many cells are alike, the rings of all places are first summed
 * on a raster, and only the worst of them are tried on the cells themselves.
 *
 * <p>One search serves all the drones over a map. It is for one thread.
 */
public final class WorstPlace {
  private static final int CROWDED_CELLS = 1000;
  private static final int WORST_PIXELS = 600;
  private static final int TRIES_A_PIXEL_SIDE = 5;
  private static final double MOST_PIXELS = 4e6;
  private static final double PIXELS_A_CELL = 64;

  /** Keeps the pixels of a small map from being far finer than a fall is long. */
  private static final double MARGIN_M = 300;

  private record Ranked(double value, int order, Spot place) {
    static final Comparator<Ranked> GREATEST_FIRST =
        (one, other) ->
            one.value != other.value
                ? Double.compare(other.value, one.value)
                : Integer.compare(one.order, other.order);
  }

  /** Keeps the greatest few of what it is offered. */
  private static final class Greatest {
    final PriorityQueue<Ranked> kept = new PriorityQueue<>(Ranked.GREATEST_FIRST.reversed());
    final int most;
    double least;

    Greatest(int most) {
      this.most = most;
    }

    void offer(Ranked next) {
      if (next.value >= least) {
        kept.add(next);
        if (kept.size() > most) {
          least = kept.remove().value;
        }
      }
    }

    List<Ranked> inOrder() {
      return kept.stream().sorted(Ranked.GREATEST_FIRST).toList();
    }
  }

  private final Population population;
  private final double pitchM;

  /** Where no cell has a shelter of its own, these rank the places alike for every drone. */
  private @Nullable List<Ranked> crowded;

  private float @Nullable [][] pixels;

  public WorstPlace(Population population) {
    this.population = population;
    Spot span = population.northEast().minus(population.southWest());
    pitchM =
        StrictMath.max(
            population.usualSideM() / 2,
            StrictMath.sqrt(
                (span.eastM() + 2 * MARGIN_M)
                    * (span.northM() + 2 * MARGIN_M)
                    / StrictMath.min(MOST_PIXELS, PIXELS_A_CELL * population.size())));
  }

  /** The deaths of one fall there. */
  public double deaths(GroundExposure exposure) {
    if (population.size() <= CROWDED_CELLS) {
      return deathsByEveryCell(exposure);
    }
    boolean alike = !population.hasOwnShelters();
    ToDoubleFunction<Population.Cell> weight =
        alike ? Population.Cell::presentPerM2 : exposure::deaths;
    if (crowded == null || !alike) {
      crowded = crowded(weight, CROWDED_CELLS);
      pixels = null;
    }
    double worst = reaching(crowded, exposure);
    if (isBeaten(crowded.get(crowded.size() - 1), worst, exposure)) {
      return worst;
    }
    pixels = pixels != null ? pixels : pixels(weight);
    for (Ranked pixel : worstRings(pixels, exposure.distanceM())) {
      for (int row = 0; row < TRIES_A_PIXEL_SIDE; row++) {
        for (int column = 0; column < TRIES_A_PIXEL_SIDE; column++) {
          Spot place =
              new Spot(
                  pixel.place.eastM() + pitchM * (column + 0.5) / TRIES_A_PIXEL_SIDE,
                  pixel.place.northM() + pitchM * (row + 0.5) / TRIES_A_PIXEL_SIDE);
          worst = StrictMath.max(worst, exposure.above(place));
        }
      }
    }
    return worst;
  }

  /** With no raster, however many cells that takes. */
  public double deathsByEveryCell(GroundExposure exposure) {
    return reaching(crowded(exposure::deaths, population.size()), exposure);
  }

  private List<Ranked> crowded(ToDoubleFunction<Population.Cell> weight, int most) {
    Greatest greatest = new Greatest(most);
    population.forEachByPlace(
        cell ->
            greatest.offer(
                new Ranked(
                    GroundExposure.about(cell.centre(), population, weight),
                    cell.index(),
                    cell.centre())));
    return greatest.inOrder();
  }

  /** Among the places over each cell, and those from which a fall reaches it. */
  private static double reaching(List<Ranked> cells, GroundExposure exposure) {
    double worst = 0;
    for (Ranked cell : cells) {
      if (isBeaten(cell, worst, exposure)) {
        break;
      }
      worst = StrictMath.max(worst, exposure.above(cell.place));
      for (int i = 0; i < GroundExposure.WAYS.size(); i += 4) {
        Spot way = GroundExposure.WAYS.get(i);
        worst =
            StrictMath.max(
                worst,
                StrictMath.max(
                    exposure.above(cell.place.moved(way, exposure.distanceM(), 0)),
                    exposure.above(cell.place.moved(way, exposure.distanceM() / 2, 0))));
      }
    }
    return worst;
  }

  /** A ring's mean is no more than its worst cell. */
  private static boolean isBeaten(Ranked cell, double worst, GroundExposure exposure) {
    return exposure.landingAt(cell.place) <= 1.001 * worst;
  }

  /** The weight of the ground in each pixel, by rows from the south-west. */
  private float[][] pixels(ToDoubleFunction<Population.Cell> weight) {
    Spot corner = population.southWest();
    Spot span = population.northEast().minus(corner);
    float[][] sums =
        new float[(int) (span.northM() / pitchM) + 1][(int) (span.eastM() / pitchM) + 1];
    population.forEach(
        cell -> {
          double perM2 = weight.applyAsDouble(cell);
          int north = (int) ((cell.northM() - corner.northM()) / pitchM);
          int west = (int) ((cell.westM() - corner.eastM()) / pitchM);
          int east = (int) ((cell.eastM() - corner.eastM()) / pitchM);
          for (int row = (int) ((cell.southM() - corner.northM()) / pitchM); row <= north; row++) {
            for (int column = west; column <= east; column++) {
              double overlapM2 =
                  cell.overlapM2(
                      corner.eastM() + (column + 0.5) * pitchM,
                      corner.northM() + (row + 0.5) * pitchM,
                      pitchM / 2);
              sums[row][column] += (float) (perM2 * overlapM2);
            }
          }
        });
    return sums;
  }

  /** The pixels, by their south-west corners, whose rings hold the most. */
  private List<Ranked> worstRings(float[][] ground, double distanceM) {
    int margin = (int) (distanceM / pitchM) + 1;
    float[] rings = new float[ground[0].length + 2 * margin];
    Greatest greatest = new Greatest(WORST_PIXELS);
    for (int row = -margin, order = 0; row < ground.length + margin; row++) {
      for (Spot way : GroundExposure.WAYS) {
        int landingRow = row + (int) StrictMath.rint(way.northM() * distanceM / pitchM);
        if (landingRow >= 0 && landingRow < ground.length) {
          float[] landing = ground[landingRow];
          int shift = margin - (int) StrictMath.rint(way.eastM() * distanceM / pitchM);
          for (int column = 0; column < landing.length; column++) {
            rings[column + shift] += landing[column];
          }
        }
      }
      for (int column = 0; column < rings.length; column++) {
        if (rings[column] > greatest.least) {
          Spot corner = population.southWest().minus(new Spot(margin - column, -row).times(pitchM));
          greatest.offer(new Ranked(rings[column], order++, corner));
        }
        rings[column] = 0;
      }
    }
    return greatest.inOrder();
  }
}
