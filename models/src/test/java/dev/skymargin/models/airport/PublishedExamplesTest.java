package dev.skymargin.models.airport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.geo.GeoPoint;
import org.junit.jupiter.api.Test;

/** Validation: the worked examples of Cardin 2007, chapter 10, on its 2,000 m runway 36/18. */
class PublishedExamplesTest {
  private static final Runway RUNWAY =
      new Runway(
          new Runway.End("36", new GeoPoint(45, 12), 0),
          new Runway.End("18", new GeoPoint(45.018, 12), 0),
          2000);
  private static final GeoPoint.Offset NORTH_NEAR = new GeoPoint.Offset(2200, 50);
  private static final GeoPoint.Offset NORTH_FAR = new GeoPoint.Offset(4000, 200);
  private static final GeoPoint.Offset SOUTH_NEAR = new GeoPoint.Offset(-200, 50);
  private static final GeoPoint.Offset SOUTH_FAR = new GeoPoint.Offset(-2000, 200);

  @Test
  void example1WithLightAircraft() {
    CrashFrequencies.OfEnd end = new CrashFrequencies.OfEnd(0.01, 0.01, 10_000 * 3.27e-6);
    RunwayRisk risk = new RunwayRisk(RUNWAY, end, end, 2500);

    assertThat(risk.at(NORTH_NEAR)).isCloseTo(4.55177e-5, withinPercentage(0.2));
    assertThat(risk.at(NORTH_FAR)).isCloseTo(2.23989e-6, withinPercentage(0.2));
    // The thesis found its zones on a coarse grid.
    SafetyZones zones = new SafetyZones(risk, RUNWAY.second());
    assertThat(zones.at(1e-5).lengthM()).isCloseTo(3380, withinPercentage(5));
    assertThat(zones.at(1e-5).halfWidthM()).isCloseTo(135, withinPercentage(5));
    assertThat(zones.at(1e-6).lengthM()).isCloseTo(11_945, withinPercentage(5));
    assertThat(zones.at(1e-6).halfWidthM()).isCloseTo(892, withinPercentage(5));
  }

  @Test
  void example2WithoutLightAircraft() {
    CrashFrequencies.OfEnd end = new CrashFrequencies.OfEnd(0.01, 0.01, 0);
    RunwayRisk risk = new RunwayRisk(RUNWAY, end, end, 2500);

    assertThat(risk.at(NORTH_NEAR)).isCloseTo(4.39963e-5, withinPercentage(0.2));
    assertThat(risk.at(NORTH_FAR)).isCloseTo(1.39358e-6, withinPercentage(0.2));
  }

  @Test
  void example7WithTakeOffsInOneDirection() {
    RunwayRisk risk =
        new RunwayRisk(
            RUNWAY, new CrashFrequencies.OfEnd(0.04, 0, 0), CrashFrequencies.OfEnd.NONE, 1000);

    assertThat(risk.at(NORTH_NEAR)).isCloseTo(2.576e-5, withinPercentage(0.2));
    assertThat(risk.at(NORTH_FAR)).isCloseTo(6.15288e-7, withinPercentage(0.2));
    assertThat(risk.at(SOUTH_NEAR)).isCloseTo(1.30932e-6, withinPercentage(0.2));
    assertThat(risk.at(SOUTH_FAR)).isCloseTo(2.50146e-8, withinPercentage(0.2));
    assertThat(new SafetyZones(risk, RUNWAY.second()).at(1e-6).lengthM())
        .isCloseTo(5090, withinPercentage(5));
  }

  @Test
  void aLevelThatIsNeverReachedGivesNoZone() {
    RunwayRisk quiet =
        new RunwayRisk(
            RUNWAY, new CrashFrequencies.OfEnd(1e-9, 1e-9, 0), CrashFrequencies.OfEnd.NONE, 1000);

    assertThat(new SafetyZones(quiet, RUNWAY.first()).at(1e-4))
        .isEqualTo(new SafetyZones.Zone(0, 0.0));
  }
}
