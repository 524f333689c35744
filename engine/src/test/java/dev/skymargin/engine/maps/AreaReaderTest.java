package dev.skymargin.engine.maps;

import static dev.skymargin.engine.maps.Maps.source;
import static dev.skymargin.engine.maps.Maps.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.SiteSource;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AreaReaderTest {
  /** Of 0.1° by 0.1° from 45° N, on WGS 84. */
  private static final double SQUARE_M2 = 87.548e6;

  private static final String SQUARE = placemark(12, 12.1);
  private static final String HIDDEN = "<visibility>0</visibility>";
  private static final String LINK = "<NetworkLink>%s<Link><href>%s</href></Link></NetworkLink>";

  static Stream<String> drawings() {
    return Stream.of(
        SQUARE + SQUARE,
        placemark(12, 12.08) + placemark(12.02, 12.1),
        SQUARE + placemark(12.02, 12.04),
        SQUARE + placemark(12.05, 12.05),
        placemark(13, 14).replace("<Placemark>", "<Placemark>" + HIDDEN) + SQUARE,
        "<Folder>" + HIDDEN + "<Folder>" + placemark(13, 14) + "</Folder></Folder>" + SQUARE,
        HIDDEN + SQUARE,
        SQUARE + LINK.formatted(HIDDEN, "other.kml"),
        SQUARE
            + "<GroundOverlay><gx:LatLonQuad><coordinates>11,44 13,44 13,46"
            + " 11,46</coordinates></gx:LatLonQuad></GroundOverlay>",
        SQUARE.replace(
            "</Polygon>",
            "</Polygon><LinearRing><coordinates>11,44 13,44 13,46"
                + " 11,44</coordinates></LinearRing>"));
  }

  @ParameterizedTest
  @MethodSource("drawings")
  void anAreaIsTheGroundThatItsDrawingShows(String drawing) {
    assertThat(area(source("boundary: a", "a", kml(drawing))).areaM2())
        .isCloseTo(SQUARE_M2, withinPercentage(0.02));
  }

  @Test
  void aKmzHasItsLayersButNotThoseThatAreSwitchedOff() throws IOException {
    byte[] kmz =
        zip(
            "layers/west half.kml", kml(placemark(12, 12.05) + LINK.formatted("", "../east.kml")),
            "doc.kml",
                kml(
                    LINK.formatted("", "layers/west%20half.kml")
                        + LINK.formatted(HIDDEN, "draft.kml")),
            "east.kml", kml(placemark(12.05, 12.1)),
            "draft.kml", kml(placemark(13, 14)),
            "files/chart.tif", "a picture");
    SiteSource source = source("boundary: a", "a", kmz);

    assertThat(area(source).areaM2()).isCloseTo(SQUARE_M2, withinPercentage(0.02));
    assertThat(area(SiteSource.stored("replay", source.files(), Rules.NEWEST)).polygons())
        .isEqualTo(area(source).polygons());
  }

  @Test
  void geoJsonMayHavePinsAndCrossItself() {
    String json =
        """
        {"type": "FeatureCollection", "features": [{"type": "Feature", "geometry": null},
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [13, 46]}},
        {"type": "Polygon", "coordinates": [[[12,45],[12.1,45.1],[12.1,45],[12,45.1]]]}]}\
        """;

    assertThat(area(source("boundary: a", "a", json)).areaM2())
        .isCloseTo(SQUARE_M2 / 2, withinPercentage(0.1));
  }

  @Test
  void olderRulesAddUpAllThatIsDrawn() {
    assertThat(area(source("boundary: a", "a", kml(SQUARE + SQUARE)).under(Rules.V3)).areaM2())
        .isCloseTo(2 * SQUARE_M2, withinPercentage(0.02));
  }

  @ParameterizedTest
  @CsvSource({"<visibility>0</visibility>, none is visible", "<NetworkLink/>, links to a layer"})
  void whatCannotBeToldIsRefusedAndAStoredSiteStillOpens(String start, String problem) {
    SiteSource source = source("boundary: a", "a", kml(start + SQUARE + placemark(13, 13.1)));
    assertThatThrownBy(() -> area(source)).hasMessageContaining(problem);

    SiteSource stored = SiteSource.stored("stored", source.files(), Rules.NEWEST);
    Oddities oddities = new Oddities(stored.root(), stored);
    assertThat(AreaReader.read(stored.root().get("boundary"), stored, oddities).polygons())
        .hasSize(2);
    assertThat(oddities.refusal()).startsWith("stored:1: boundary: a ").contains(problem);
  }

  private static String placemark(double westDeg, double eastDeg) {
    return "<Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>W,45 E,45 E,45.1 W,45.1 W,45"
            .replace("W,", westDeg + ",")
            .replace("E,", eastDeg + ",")
        + "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>";
  }

  private static String kml(String features) {
    return "<kml xmlns='http://www.opengis.net/kml/2.2'"
        + " xmlns:gx='http://www.google.com/kml/ext/2.2'><Document>"
        + features
        + "</Document></kml>";
  }

  private static Area area(SiteSource source) {
    return AreaReader.read(
        source.root().get("boundary"), source, new Oddities(source.root(), source));
  }
}
