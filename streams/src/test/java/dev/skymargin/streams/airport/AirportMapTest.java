package dev.skymargin.streams.airport;

import static dev.skymargin.streams.Driver.AIRPORT;
import static dev.skymargin.streams.Driver.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroBytes;
import dev.skymargin.streams.monitor.MapFeature;
import dev.skymargin.streams.monitor.Site;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AirportMapTest {
  /** A degree of longitude and of latitude at 45° on WGS 84. */
  private static final double EAST_M = 78_846.8;

  private static final double NORTH_M = 111_131.7;

  @Test
  void aZoneHasItsBaseAcrossTheDisplacedThresholdAndItsTipUnderTheApproach() {
    Site site =
        site(
            AIRPORT
                .replace("zones: []", "zones: [1e-5]")
                .replace("lon: 12.03}", "lon: 12.03, displacedM: 200}"));
    Map<String, Figure> figures =
        Map.of("zone-length/27@1e-5", valued(3000), "zone-half-width/27@1e-5", valued(150));

    List<MapFeature> map = site.scope().map(figures);

    assertThat(map).extracting(MapFeature::role).containsExactly("zone", "runway", "point");
    List<GeoPoint> corners = map.get(0).points();
    assertThat((12.03 - corners.get(0).lon()) * EAST_M).isCloseTo(200, withinPercentage(0.1));
    assertThat((corners.get(0).lat() - corners.get(1).lat()) * NORTH_M)
        .isCloseTo(300, withinPercentage(0.1));
    assertThat((corners.get(2).lon() - 12.03) * EAST_M).isCloseTo(2800, withinPercentage(0.1));
    assertThat(map.get(2).properties()).containsEntry("status", null);
  }

  private static Figure valued(double value) {
    AvroBytes.trustRecords();
    return Figure.newBuilder().setName("").setWindow("").setValue(value).build();
  }
}
