package dev.skymargin.models.consequences;

import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Phase;
import java.util.List;

/**
 * All that the model of local risk takes. {@link #USUAL} has the study's failure rates and drag,
 * and our values for the rest.
 *
 * @param topM the height up to which failures are followed
 * @param liftOffM how far down the runway a take-off leaves it
 * @param spillsKg in scenarios 2, 3 and 4
 * @param escalationKwM2 the least flux that can make a tank fail
 */
public record CrashPhysics(
    Stage landing,
    Stage takeoff,
    double topM,
    double slopeDeg,
    double thresholdHeightM,
    double liftOffM,
    double positionErrorM,
    List<Double> spillsKg,
    Fuel fuel,
    double escalationKwM2) {
  public static final CrashPhysics USUAL =
      new CrashPhysics(
          new Stage(6e-8, new Glide(64_500, 70, -3.67, 0.096, 0.0371), 0.0928),
          new Stage(1.5e-8, new Glide(73_500, 80, 10, 0.038, 0.0419), 0.882),
          450,
          3,
          15,
          1800,
          15,
          List.of(691.0, 6126.0, 18_728.0),
          Fuel.USUAL,
          15);

  /**
   * Landing or take-off. The smaller {@code epsilon} is, the more failures come just before the
   * ground.
   */
  public record Stage(double failuresPerMovement, Glide glide, double epsilon) {}

  Stage stage(Phase phase) {
    return phase == Phase.LANDING ? landing : takeoff;
  }

  /** The y of a path at which it has a height. */
  double alongM(FlightPath path, double heightM) {
    return path.flow().phase() == Phase.LANDING
        ? (thresholdHeightM - heightM) / StrictMath.tan(StrictMath.toRadians(slopeDeg))
        : StrictMath.min(liftOffM, path.runM())
            - path.runM()
            + heightM * takeoff.glide.speedMs() / takeoff.glide.climbMs();
  }
}
