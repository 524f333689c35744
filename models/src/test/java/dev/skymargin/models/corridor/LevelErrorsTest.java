package dev.skymargin.models.corridor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.aircraft.AircraftSize;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * No published result gives its inputs, so the equations are held to boxes that fly. One box strays
 * to the next level, where another is somewhere within Sx of it, and each first touch is counted.
 * Distances are in feet and times in seconds.
 */
class LevelErrorsTest {
  private static final double FEET_PER_NM = 1852 / 0.3048;
  private static final double KNOT = FEET_PER_NM / 3600;
  private static final double[] BOX = {180, 160, 50};

  /** Two boxes are evenly spread across these, and so overlap for 10% and for 50% of the time. */
  private static final double TRACK_WIDTH = 3200;

  private static final double LEVEL_DEPTH = 200;

  private static final int STRAYS = 3_000_000;
  private static final double FLIGHT_HOURS = 1e9;

  /** The level above and the level below each hold one aircraft within Sx. */
  private static final double OCCUPANCY = 2;

  private final SplittableRandom random = new SplittableRandom(9574);

  @ParameterizedTest
  @CsvSource({"false,20,0.12", "true,920,2.7"})
  void timeAtAWrongLevelAgreesWithFlyingBoxes(
      boolean opposite, double closingKt, double proximityNm) {
    double seconds = 10;
    int collisions = 0;
    for (int i = 0; i < STRAYS; i++) {
      double[] apart = {
        within(proximityNm * FEET_PER_NM), within(TRACK_WIDTH / 2), within(LEVEL_DEPTH / 2)
      };
      collisions += touches(apart, closingKt, 1.5, seconds) ? 1 : 0;
    }

    assertAgrees(errors(proximityNm).atWrongLevel(STRAYS * seconds), opposite, collisions);
  }

  @ParameterizedTest
  @CsvSource({"false,20,0.15,10", "true,920,4,10", "false,20,0.15,25"})
  void levelsCrossedAgreeWithFlyingBoxes(
      boolean opposite, double closingKt, double proximityNm, double crossingKt) {
    // From clear below the other box to clear above it.
    double seconds = LEVEL_DEPTH / (crossingKt * KNOT);
    int collisions = 0;
    for (int i = 0; i < STRAYS; i++) {
      double[] apart = {
        within(proximityNm * FEET_PER_NM), within(TRACK_WIDTH / 2), LEVEL_DEPTH / 2
      };
      collisions += touches(apart, closingKt, crossingKt, seconds) ? 1 : 0;
    }

    assertAgrees(errors(proximityNm).crossing(STRAYS, crossingKt), opposite, collisions);
  }

  private static LevelErrors errors(double proximityNm) {
    return new LevelErrors(
        new ReichModel(
            0.1,
            0.5,
            new AircraftSize(BOX[0], BOX[1], BOX[2]),
            new ReichModel.Speeds(460, 20, 20, 1.5),
            proximityNm),
        FLIGHT_HOURS);
  }

  /** A collision is two accidents. */
  private static void assertAgrees(ReichModel model, boolean opposite, int collisions) {
    assertThat(
            opposite ? model.oppositeDirectionRisk(OCCUPANCY) : model.sameDirectionRisk(OCCUPANCY))
        .isCloseTo(2 * collisions / FLIGHT_HOURS, withinPercentage(2));
  }

  private double within(double feet) {
    return random.nextDouble(-feet, feet);
  }

  /** Whether the boxes come to overlap on all three axes, having been apart at first. */
  private static boolean touches(
      double[] apart, double closingKt, double verticalKt, double seconds) {
    double[] speeds = {closingKt * KNOT, 20 * KNOT, verticalKt * KNOT};
    double enters = Double.NEGATIVE_INFINITY;
    double leaves = Double.POSITIVE_INFINITY;
    for (int axis = 0; axis < 3; axis++) {
      enters = Math.max(enters, (apart[axis] - BOX[axis]) / speeds[axis]);
      leaves = Math.min(leaves, (apart[axis] + BOX[axis]) / speeds[axis]);
    }
    return enters < leaves && enters > 0 && enters <= seconds;
  }
}
