package dev.skymargin.engine.airport;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroBytes;
import java.util.List;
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
    Snapshot figures =
        new Snapshot(
            List.of(valued("zone-length", 3000), valued("zone-half-width", 150)), List.of(), "");

    List<MapFeature> map = site.scope().layer(site.scope().layers().get(0), figures).ground();

    assertThat(map).extracting(MapFeature::role).containsExactly("zone", "runway", "point");
    List<GeoPoint> corners = map.get(0).points();
    assertThat((12.03 - corners.get(0).lon()) * EAST_M).isCloseTo(200, withinPercentage(0.1));
    assertThat((corners.get(1).lat() - corners.get(0).lat()) * NORTH_M)
        .isCloseTo(300, withinPercentage(0.1));
    assertThat((corners.get(2).lon() - 12.03) * EAST_M).isCloseTo(2800, withinPercentage(0.1));
    assertThat(map.get(2).properties()).containsEntry("status", null);
  }

  private static Figure valued(String name, double value) {
    AvroBytes.trustRecords();
    return Figure.newBuilder()
        .setName(name)
        .setSubject("27@1e-5")
        .setWindow("")
        .setValue(value)
        .build();
  }
}
