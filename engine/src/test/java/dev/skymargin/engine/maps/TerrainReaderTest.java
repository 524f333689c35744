package dev.skymargin.engine.maps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Terrain;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerrainReaderTest {
  /** The cells count 1 to 144. PROJ gave the centre of the 44th. */
  @ParameterizedTest
  @CsvSource({
    "utm, 44.997108, 12.009667",
    "british-grid, 51.466709, -0.439317",
    "south-up, 45.003500, 12.007500"
  })
  void aGeoTiffIsSampledOnceAndTheStoredSiteHasTheSameGround(String name, double lat, double lon)
      throws IOException {
    SiteSource source = Maps.source("terrain: map", "map", raster(name));

    Terrain first = read(source, lat, lon);
    Terrain stored = read(SiteSource.stored("site", source.files(), Rules.NEWEST), lat, lon);

    assertThat(first.heightAtM(lat, lon)).isCloseTo(44, withinPercentage(1));
    assertThat(stored.heightAtM(lat, lon)).isEqualTo(first.heightAtM(lat, lon));
    assertThat(first.heightAtM(lat + 0.015, lon)).isNaN();
    assertThat(Tiff.isTiff(source.files().get("map"))).isFalse();
  }

  @Test
  void landMayLieBelowTheSeaAndAMarkIsNoData() {
    String grid = Maps.grid(35, 31, 3, 1, (column, row) -> List.of(-400, -9999, 1000).get(column));

    Terrain metres = read(Maps.source("terrain: map", "map", grid), 31.005, 35.015);
    Terrain feet = read(Maps.source("terrain: {file: map, unit: ft}", "map", grid), 31.005, 35.015);

    assertThat(Math.round(metres.heightAtM(31.005, 35.005))).isEqualTo(-400);
    assertThat(metres.heightAtM(31.005, 35.015)).isNaN();
    assertThat(Math.round(feet.heightAtM(31.005, 35.025))).isEqualTo(305);
  }

  @Test
  void whatIsNoSoundTerrainIsRefusedWithItsCause() throws IOException {
    String grid = Maps.grid(35, 31, 2, 1, (column, row) -> 12_000);

    refused(grid, "unit: ft");
    refused(grid + " 7", "ncols by nrows");
    refused(grid.replace("yllcorner 31.0", "yllcorner 4500000"), "not in degrees");
    refused("lat,lon,height\n31,35,100\n", "no GeoTIFF and no ESRI ASCII grid");
    refused(Arrays.copyOf(raster("utm"), 40), "cut short or damaged");
  }

  private static void refused(Object content, String cause) {
    assertThatThrownBy(() -> read(Maps.source("terrain: map", "map", content), 31.005, 35.01))
        .hasMessageContaining(cause);
  }

  private static Terrain read(SiteSource source, double lat, double lon) {
    Box around = Box.around(List.of(new GeoPoint(lat, lon)), 2000);
    return TerrainReader.read(source.root().get("terrain"), source, around).terrain();
  }

  private static byte[] raster(String name) throws IOException {
    try (InputStream in = TerrainReaderTest.class.getResourceAsStream(name + ".tif")) {
      return in.readAllBytes();
    }
  }
}
