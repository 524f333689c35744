package dev.skymargin.models.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

/** Expected values follow from the axes of WGS 84. */
class GeoPointTest {
  @Test
  void aDegreeOfLatitudeIsLongerAtThePoleThanAtTheEquator() {
    assertThat(new GeoPoint(0, 0).distanceM(new GeoPoint(1, 0)))
        .isCloseTo(110_574, withinPercentage(0.001));
    assertThat(new GeoPoint(89, 0).distanceM(new GeoPoint(90, 0)))
        .isCloseTo(111_694, withinPercentage(0.001));
  }

  @Test
  void offsetsHoldAcrossTheAntimeridian() {
    GeoPoint.Offset offset =
        new GeoPoint(0, 179.995).offsetOf(new GeoPoint(-0.01, -179.995), new GeoPoint(0, -179));

    assertThat(offset.alongM()).isCloseTo(1113.19, withinPercentage(0.001));
    assertThat(offset.acrossM()).isCloseTo(1105.74, withinPercentage(0.001));
  }
}
