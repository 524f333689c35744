package dev.skymargin.models.consequences;

import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.numerics.Normal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What follows from the failures in one band of height.
 *
 * @param share of the phase's failures
 * @param distanceM from the failure to the mean point of impact, which is normal about it
 * @param deadlyRadiusM of the circle as large as the wreck's slide
 * @param scenarios the chance of each size of spill, from none up
 */
record Wreck(
    double heightM,
    double share,
    double distanceM,
    double alongSdM,
    double acrossSdM,
    double deadlyRadiusM,
    List<Double> scenarios) {
  private static final double WIND_MS = 4.42;
  private static final double HEADING_ERROR = StrictMath.toRadians(3);
  private static final double FRICTION = 0.8;
  private static final double SPAN_M = 35.8;
  private static final double CRUISE_FROM_S = 20;
  private static final double[] TANKS_BREAK_MS = {8.8, 11.8, 17.7};

  /** The bands are so thin that their points of impact blur into one line. */
  static List<Wreck> of(CrashPhysics physics, Phase phase) {
    List<Wreck> bands = new ArrayList<>();
    double total = 0;
    for (double lowM = 0; lowM < physics.topM(); ) {
      double depthM = StrictMath.min(physics.topM() - lowM, 0.1 + StrictMath.min(lowM / 30, 4));
      Wreck band = at(lowM + depthM / 2, depthM, physics, physics.stage(phase));
      bands.add(band);
      total += band.share;
      lowM += StrictMath.max(depthM, 1e-9);
    }
    double whole = total;
    return bands.stream()
        .map(
            band ->
                new Wreck(
                    band.heightM,
                    band.share / whole,
                    band.distanceM,
                    band.alongSdM,
                    band.acrossSdM,
                    band.deadlyRadiusM,
                    band.scenarios))
        .toList();
  }

  private static Wreck at(
      double heightM, double depthM, CrashPhysics physics, CrashPhysics.Stage stage) {
    double speedMs = stage.glide().speedMs();
    Glide.Impact impact = stage.glide().from(heightM);
    Glide.Impact faster = stage.glide().at(1.1 * speedMs).from(heightM);
    Glide.Impact windy = stage.glide().at(speedMs + WIND_MS).from(heightM);
    double early = StrictMath.min(impact.timeS(), CRUISE_FROM_S) / CRUISE_FROM_S;
    Normal sink =
        new Normal(
            -impact.verticalMs(),
            StrictMath.max(
                1e-9,
                StrictMath.hypot(
                    faster.verticalMs() - impact.verticalMs(),
                    windy.verticalMs() - impact.verticalMs())));
    double[] below = Arrays.stream(TANKS_BREAK_MS).map(sink::upTo).toArray();
    return new Wreck(
        heightM,
        depthM / (stage.epsilon() + (1 - stage.epsilon()) * early * early),
        impact.distanceM(),
        StrictMath.hypot(
            StrictMath.hypot(
                faster.distanceM() - impact.distanceM(), windy.distanceM() - impact.distanceM()),
            physics.positionErrorM()),
        StrictMath.hypot(
            impact.distanceM()
                * StrictMath.hypot(HEADING_ERROR, StrictMath.atan(WIND_MS / speedMs)),
            physics.positionErrorM()),
        StrictMath.sqrt(
            impact.horizontalMs()
                * impact.horizontalMs()
                / (2 * FRICTION * Glide.GRAVITY)
                * SPAN_M
                / StrictMath.PI),
        List.of(below[0], below[1] - below[0], below[2] - below[1], 1 - below[2]));
  }
}
