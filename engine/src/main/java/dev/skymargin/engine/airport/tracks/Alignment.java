package dev.skymargin.engine.airport.tracks;

import dev.skymargin.models.geo.Spot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Which runway a stretch of flight lines up with.
 *
 * @param axis the nearest, by its place among the lookout's
 * @param certain false when a parallel fits about as well
 */
record Alignment(int axis, boolean certain) {
  /** The nearest must have the stretch within this share of the way to its rival. */
  private static final double CLEARLY_NEARER = 0.375;

  /** And have this share of its points on its side, which scatter would spoil. */
  private static final double AGREEING = 0.8;

  /**
   * Null if none lines up.
   *
   * @param cosine of the widest angle between the stretch and a runway
   * @param fits whether the stretch is where it should be for an axis
   */
  static @Nullable Alignment of(
      List<Trail.Point> stretch,
      List<RunwayLookout.Axis> axes,
      double cosine,
      Predicate<RunwayLookout.Axis> fits) {
    Spot way = stretch.get(stretch.size() - 1).place().minus(stretch.get(0).place()).unit();
    List<Integer> fitting = new ArrayList<>(2);
    for (int i = 0; i < axes.size(); i++) {
      if (way.along(axes.get(i).direction()) >= cosine && fits.test(axes.get(i))) {
        fitting.add(i);
      }
    }
    if (fitting.isEmpty()) {
      return null;
    }
    int nearest =
        Collections.min(
            fitting,
            Comparator.comparingDouble(i -> median(stretch, point -> offM(axes.get(i), point))));
    return new Alignment(
        nearest,
        fitting.stream()
            .allMatch(
                i -> i == nearest || isClearlyNearer(stretch, axes.get(nearest), axes.get(i))));
  }

  private static boolean isClearlyNearer(
      List<Trail.Point> stretch, RunwayLookout.Axis own, RunwayLookout.Axis rival) {
    double apartM =
        median(
            stretch,
            point -> StrictMath.abs(own.acrossM(point.place()) - rival.acrossM(point.place())));
    long agreeing = stretch.stream().filter(point -> offM(own, point) < offM(rival, point)).count();
    return median(stretch, point -> offM(own, point)) <= CLEARLY_NEARER * apartM
        && agreeing >= AGREEING * stretch.size();
  }

  private static double offM(RunwayLookout.Axis axis, Trail.Point point) {
    return StrictMath.abs(axis.acrossM(point.place()));
  }

  private static double median(List<Trail.Point> stretch, ToDoubleFunction<Trail.Point> measure) {
    double[] sorted = stretch.stream().mapToDouble(measure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
