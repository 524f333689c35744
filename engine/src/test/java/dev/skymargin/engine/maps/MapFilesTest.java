package dev.skymargin.engine.maps;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.people.Settlement;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** GDAL wrote the rasters, from the simulated grid that {@link #grid} gives. */
class MapFilesTest {
  private static final String SQUARE = "12,45,0 12.1,45,0\n 12.1, 45.1 12,45.1 12,45,0";
  private static final String HOLE = "12.02,45.02 12.04,45.02 12.04,45.04 12.02,45.02";
  private static final String KML =
      """
      <?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>
      <Placemark><Point><coordinates>13,46</coordinates></Point></Placemark>
      <Placemark><MultiGeometry><Polygon>
      <innerBoundaryIs><LinearRing><coordinates>%s</coordinates></LinearRing></innerBoundaryIs>
      <outerBoundaryIs><LinearRing><coordinates>%s</coordinates></LinearRing></outerBoundaryIs>
      </Polygon></MultiGeometry></Placemark></Document></kml>
      """
          .formatted(HOLE, SQUARE);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"lzw-strips", "deflate-tiles-bigtiff", "packbits-big-endian-points"})
  void aGeoTiffGivesThePeopleOfItsGrid(String name) throws IOException {
    List<Settlement> expected = people(site(grid()), null);

    assertThat(people(site(raster(name)), null)).isEqualTo(expected).hasSizeGreaterThan(2000);
    assertThat(people(site(zip("people.tif", raster(name))), null)).isEqualTo(expected);
  }

  @Test
  void aLargeRasterIsCutToTheSiteAndOnlyThatIsJournaled() throws IOException {
    SiteSource source = site(raster("country"));
    List<Settlement> people = people(source, Box.around(List.of(new GeoPoint(45, 12)), 10_000));

    assertThat(total(people)).isEqualTo(total(people(site(grid()), null)));
    assertThat(people).allMatch(each -> Math.abs(each.centre().lat() - 45) < 0.1);
    assertThat(people(SiteSource.of("replay", source.files()), null)).isEqualTo(people);
    assertThatThrownBy(() -> people(site(raster("country")), null))
        .hasMessageContaining("give the site a boundary");
    assertThatThrownBy(
            () ->
                people(site(raster("country")), Box.around(List.of(new GeoPoint(1, 103)), 10_000)))
        .hasMessageContaining("does not cover the site");
  }

  /** The cells count 1 to 144. PROJ gave the centre and the area of the 44th. */
  @ParameterizedTest
  @CsvSource({
    "mollweide-oslo, 60.196329, 10.710841, 10034.0",
    "mollweide-sydney, -33.903038, 151.211762, 9974.6",
    "mollweide-sphere-km, 44.997054, 12.009577, 10022.3",
    "utm, 44.997108, 12.009667, 9994.3",
    "laea-lisbon, 38.786257, -9.007064, 1000000.0",
    "web-mercator, 60.198438, 10.706741, 2478.5",
    "british-grid, 51.466709, -0.439317, 10004.5",
    "south-up, 45.003500, 12.007500, 8761.9"
  })
  void aCellOfAnyProjectionLiesWhereProjPutsItAndLeavesNoGap(
      String name, double lat, double lon, double areaM2) throws IOException {
    SiteSource source = site(raster(name));
    PeopleMap map = map(source, null);
    List<Settlement> people = map.settlements().stream().toList();

    assertThat(total(people)).isCloseTo(144 * 145 / 2.0, withinPercentage(1e-9));
    assertThat(Maps.perKm2(people, lat + 1e-5, lon))
        .isCloseTo(44e6 / areaM2, withinPercentage(0.2));
    Random random = new Random(1);
    double sideDeg = Math.sqrt(areaM2) / 111_000;
    List<GeoPoint> near =
        Stream.generate(
                () ->
                    new GeoPoint(
                        lat + sideDeg * random.nextDouble(-2, 2),
                        lon + sideDeg * random.nextDouble(-2, 2)))
            .limit(1000)
            .toList();
    assertThat(map.gapsAmong(near)).isEmpty();
    assertThat(
            near.stream().filter(each -> Maps.perKm2(people, each.lat(), each.lon()) == 0).count())
        .isLessThan(5);
    assertThat(
            map.cover()
                .apply(new GeoPoint(lat + 6 * sideDeg * (name.equals("south-up") ? -1 : 1), lon)))
        .isEqualTo(Cover.OFF_THE_MAP);
    assertThat(people(SiteSource.stored("replay", source.files(), Rules.NEWEST), null))
        .isEqualTo(people);
  }

  @Test
  void aBandsScaleOffsetUnitAndMarkAreItsOwn() throws IOException {
    PeopleMap map = map(site(raster("scaled-densities")), null);

    assertThat(Maps.perKm2(map.settlements().stream().toList(), 45.005, 12.005))
        .isCloseTo(50, withinPercentage(1e-6));
    assertThat(Maps.perKm2(map.settlements().stream().toList(), 45.005, 12.025))
        .isCloseTo(1000, withinPercentage(1e-6));
    assertThat(map.cover().apply(new GeoPoint(45.005, 12.015))).isEqualTo(Cover.NO_DATA);
  }

  @Test
  void aRoundedMarkIsNoDataAndTheFileBesideARasterCounts() throws IOException {
    assertThat(total(people(site(raster("rounded-mark")), null))).isEqualTo(1050);

    Files.writeString(
        folder.resolve("map.aux.xml"),
        "<PAMDataset><PAMRasterBand band=\"1\"><Scale>10</Scale></PAMRasterBand></PAMDataset>");
    assertThat(total(people(site(raster("rounded-mark")), null))).isEqualTo(10_500);
  }

  @Test
  void whatIsNotReadIsRefusedByItsName() throws IOException {
    assertThatThrownBy(() -> people(site(raster("no-code")), null))
        .hasMessageContaining("gdalwarp -t_srs EPSG:4326");
    assertThatThrownBy(() -> people(site(raster("grads")), null))
        .hasMessageContaining("not in degrees");
    assertThatThrownBy(() -> people(site(Arrays.copyOf(raster("lzw-strips"), 3000)), null))
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> area("\0\0'\n\0\0\0\0".getBytes(ISO_8859_1)))
        .hasMessageContainingAll("shapefile", "ogr2ogr");
    assertThatThrownBy(() -> area(zip("fence.shp", new byte[1]))).hasMessageContaining("shapefile");
  }

  @Test
  void kmlAndKmzGiveTheAreaOfTheGeoJson() throws IOException {
    Area expected =
        area(
            "{\"type\": \"Polygon\", \"coordinates\": [[[12,45],[12.1,45],[12.1,45.1],[12,45.1],[12,45]], [[12.02,45.02],[12.04,45.02],[12.04,45.04],[12.02,45.02]]]}"
                .getBytes(UTF_8));

    assertThat(area(KML.getBytes(UTF_8)).polygons()).isEqualTo(expected.polygons());
    assertThat(area(zip("doc.kml", KML.getBytes(UTF_8))).polygons()).isEqualTo(expected.polygons());
  }

  @Test
  void kmlCannotReadAnotherFile() throws IOException {
    Path corners = Files.writeString(folder.resolve("corners"), SQUARE);
    String kml =
        KML.replace(SQUARE, "&x;")
            .replace("<kml", "<!DOCTYPE kml [<!ENTITY x SYSTEM '" + corners.toUri() + "'>]><kml");

    assertThatThrownBy(() -> area(kml.getBytes(UTF_8))).hasMessageContaining("is not KML");
  }

  private static byte[] grid() {
    StringBuilder grid =
        new StringBuilder("ncols 60\nnrows 40\nxllcorner 12\nyllcorner 45\ncellsize 0.001\n");
    for (int row = 0; row < 40; row++) {
      for (int column = 0; column < 60; column++) {
        grid.append(
                (row + column) % 7 == 0
                    ? -9999
                    : (31 * row * row + 17 * column * column + row * column) % 997 / 4.0)
            .append(' ');
      }
    }
    return grid.toString().getBytes(UTF_8);
  }

  private static double total(List<Settlement> people) {
    return people.stream().mapToDouble(Settlement::people).sum();
  }

  private static byte[] raster(String name) throws IOException {
    try (InputStream in = MapFilesTest.class.getResourceAsStream(name + ".tif")) {
      return in.readAllBytes();
    }
  }

  private static byte[] zip(String name, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("readme.pdf"));
      zip.putNextEntry(new ZipEntry(name));
      zip.write(content);
    }
    return bytes.toByteArray();
  }

  private SiteSource site(byte[] map) throws IOException {
    Files.write(folder.resolve("map"), map);
    return SiteSource.read(Files.writeString(folder.resolve("site.yaml"), "file: map"));
  }

  private static List<Settlement> people(SiteSource source, Box around) {
    return map(source, around).settlements().stream().toList();
  }

  private static PeopleMap map(SiteSource source, Box around) {
    return PopulationReader.read(
        source.root().get("file"), source, around, new Oddities(source.root(), source));
  }

  private Area area(byte[] map) throws IOException {
    SiteSource source = site(map);
    return AreaReader.read(source.root().get("file"), source, new Oddities(source.root(), source));
  }
}
