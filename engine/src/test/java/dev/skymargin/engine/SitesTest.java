package dev.skymargin.engine;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.CORRIDOR;
import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SitesTest {
  static Stream<Arguments> wrongSites() {
    return Stream.of(
        Arguments.of(
            AIRPORT + "windws: [1d]", "site.yaml:7: windws: unknown key; did you mean windows?"),
        Arguments.of(
            AIRPORT.replace("kind:", "knd:"), "site.yaml:2: knd: unknown key; did you mean kind?"),
        Arguments.of(
            AIRPORT.replace("kind: airport", "kind: airprot"),
            "site.yaml:2: kind: 'airprot' is not known; did you mean airport?"),
        Arguments.of(
            AIRPORT.replace("id: test", "id: Test Site"),
            "site.yaml:1: id: 'Test Site' may hold only"),
        Arguments.of(
            AIRPORT + "windows: [30 days]",
            "site.yaml:7: windows[0]: '30 days' is not a length of time"),
        Arguments.of(AIRPORT + "alertOn: [7d]", "site.yaml:7: alertOn[0]: '7d' is not known"),
        Arguments.of(AIRPORT + "zones: [1e-5]", "site.yaml:7: zones: the key is given twice"),
        Arguments.of(
            AIRPORT + "timeZone: Paris", "site.yaml:7: timeZone: 'Paris' is not a time zone"),
        Arguments.of(
            AIRPORT + "limits: {individual-risk/scool: 1e-6}",
            "no subject 'scool' at this site; did you mean school?"),
        Arguments.of(
            AIRPORT + "limits: {lateral-risk: 1e-6}",
            "limits.lateral-risk: this site has no such figure"),
        Arguments.of(AIRPORT + "limits: {individual-risk: .nan}", "'.nan' is not a number"),
        Arguments.of(AIRPORT + "fixed: {individual-risk: 0}", "this figure cannot be pinned"),
        Arguments.of(
            AIRPORT + "crashRates: {jet-2-4: 1.48e-7}",
            "crashRates.jet-2-4: 1.48e-7 is not between"),
        Arguments.of(AIRPORT + "limits: {a: [", "site.yaml:7: not valid YAML"),
        Arguments.of(
            AIRPORT.replace("lat: 45.001, lon: 12.045", "lat: 12.045, lon: 45.001"),
            "site.yaml:5: points[0]: is 4"),
        Arguments.of(
            AIRPORT.replace("lon: 12.03", "lon: 12"),
            "site.yaml:4: runways[0]: its ends are 0 m apart"),
        Arguments.of(
            CORRIDOR.replace("gate: BG", "gate: BX"),
            "site.yaml:7: routes[1].gate: BX is not among"),
        Arguments.of(CORRIDOR.replace("lat: 1,", "lat: 0.2,"), "B does not lie between A and C"),
        Arguments.of(
            CORRIDOR.replace("0.5, lon: 0", "0.5, lon: 3").replace("0.5, lon: 2", "0.5, lon: -1"),
            "routes[1].fixes: run the other way"),
        Arguments.of(
            CORRIDOR + "spacingNm: 3", "spacingNm: the routes must be further apart than the RNP"),
        Arguments.of(DRONES + "traffic: {gilder: {hoursPerYear: 3}}", "did you mean glider?"),
        Arguments.of(DRONES + "boundary: italy.geojson", "give either this or boundary"),
        Arguments.of("", "site.yaml: the site file is empty"));
  }

  @ParameterizedTest
  @MethodSource("wrongSites")
  void aWrongSiteNamesTheKeyAndTheLine(String yaml, String message) {
    assertThatThrownBy(() -> site(yaml))
        .isInstanceOf(SiteException.class)
        .hasMessageContaining(message);
  }

  @Test
  void scalarsStayAsTheyAreSpelt() {
    assertThat(site(DRONES.replace("region: IT", "region: NO")).scope().claims())
        .containsExactly("region:NO");
    assertThat(site(AIRPORT).scope().accepts()).containsEntry("runway", List.of("09", "27"));
  }

  @Test
  void aFileThatTheSiteNamesTravelsInChunksAndIsPartOfItsVersion(@TempDir Path folder)
      throws IOException {
    Path yaml =
        Files.writeString(
            folder.resolve("site.yaml"),
            DRONES.replace("areaKm2: 302073", "boundary: box.geojson"));
    String box =
        "{\"type\": \"Polygon\", \"coordinates\": [[[0, 0], [0.1, 0], [0.1, 0.1], [0, 0.1], [0,"
            + " 0]]]}";
    Files.writeString(folder.resolve("box.geojson"), box);
    String firstVersion = Sites.parse(SiteSource.read(yaml)).version();
    Files.writeString(folder.resolve("box.geojson"), " ".repeat(1_200_000) + box);
    Site site = Sites.parse(SiteSource.read(yaml));

    assertThat(site.version()).isNotEqualTo(firstVersion);
    assertThat(site.journalBodies())
        .allSatisfy(body -> assertThat(AvroBytes.encode(body).length).isLessThan(1_000_000));
    assertThat(new Driver(DRONES).send(site.journalBodies()).value("area"))
        .isCloseTo(11.1319 * 11.0574, withinPercentage(0.01));
  }
}
