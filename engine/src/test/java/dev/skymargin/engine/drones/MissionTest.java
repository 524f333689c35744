package dev.skymargin.engine.drones;

import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.EVENTS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Status;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Matrice 600 flies east along 45° N at 60 m, over a map that is 3 km wide. */
class MissionTest {
  private static final String EMPTY_MAP = "lat,lon,people,cell_m\n45,12,0,3000\n";

  /** 2,500 people/km², from 122 m north of the path. */
  private static final String TOWN = EMPTY_MAP + "45.0029,12,400,400\n";

  private static final String FAST = "topSpeedMs: 18.1, ";

  @Test
  void theFootprintReachesATownThatTheBufferOfOlderRulesMissed() {
    Driver driver =
        new Driver(DRONES + EVENTS, new MemoryStore(), Rules.FIRST)
            .send(site("", TOWN, Rules.FIRST).journalBodies());
    // As release 4b17cf8 gives them.
    assertThat(driver.value("mission-density/run")).isZero();
    assertThat(driver.value("sail/run")).isEqualTo(2);
    assertThat(driver.tick().getFigures())
        .extracting(Figure::getName)
        .doesNotContain("critical-area", "contingency-width", "ground-buffer", "footprint-width");
    assertThat(driver.tick().getWarnings()).noneMatch(warning -> warning.contains("mission"));
    assertThatThrownBy(() -> site("airframe: wing, ", TOWN, Rules.FIRST))
        .hasMessageContaining("airframe");

    driver.send(new RulesRaised(Rules.NEWEST.number()));
    assertThat(driver.value("footprint-width/run")).isCloseTo(133, withinPercentage(0.1));
    assertThat(driver.value("mission-density/run")).isEqualTo(2500);
    assertThat(driver.value("sail/run")).isEqualTo(5);
    assertThat(driver.tick().getWarnings()).anyMatch(warning -> warning.contains("no topSpeedMs"));
  }

  @Test
  void aTownBeyondTheFootprintDoesNotCount() {
    Driver driver = driver(FAST, TOWN.replace("45.0029", "45.00305"));

    assertThat(driver.value("mission-density/run")).isZero();
    assertThat(driver.tick().getWarnings()).noneMatch(warning -> warning.contains("mission"));
  }

  @Test
  void aFineMapIsSmoothedToTheGridOfTheOperationalVolume() {
    String house = EMPTY_MAP + "45,12,20,20\n";

    assertThat(driver(FAST, house).value("mission-density/run")).isEqualTo(20 / 0.04);
    assertThat(driver(FAST, house).value("ground-risk-class/run")).isEqualTo(6);
    // At this speed the volume is 171 m high, which is over 500 ft.
    assertThat(driver("topSpeedMs: 40, ", house).value("mission-density/run")).isEqualTo(20 / 0.16);
  }

  @Test
  void smoothingDoesNotThinOutATownAtTheEdgeOfTheMapOrOneOfSeveralCells() {
    String block =
        "45.00045,12,10,100\n"
            + "44.99955,12,10,100\n"
            + "45.00045,12.00127,10,100\n"
            + "44.99955,12.00127,10,100\n";

    assertThat(driver(FAST, EMPTY_MAP + block).value("mission-density/run"))
        .isCloseTo(1000, withinPercentage(0.5));
    Driver narrow =
        driver(FAST, "lat,lon,people,cell_m\n45,11.995,0,100\n45,12.005,0,100\n45,12,10,100\n");
    assertThat(narrow.value("mission-density/run")).isCloseTo(500, withinPercentage(0.5));
    assertThat(narrow.tick().getWarnings())
        .anyMatch(warning -> warning.contains("reaches off the map"));
  }

  @Test
  void aBufferOfItsOwnLiesBeyondTheContingencyVolume() {
    Driver driver = driver("airframe: wing, topSpeedMs: 30, bufferM: 500, ", TOWN);

    assertThat(driver.value("footprint-width/run")).isCloseTo(195.9 + 500, withinPercentage(0.01));
    assertThat(driver("airframe: wing, ", TOWN).tick().getWarnings())
        .anyMatch(warning -> warning.contains("gliding"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"vlos: false, | top-speed/run", "airframe: wing, topSpeedMs: 20, | no-glide/run"})
  void aClassThatIsJudgedHasNoBoundWhileItMayBeTooLow(String keys, String key) {
    String limit = "limits: {sail: 6}\nwarnAt: 1\n";
    Driver doubted = new Driver(DRONES).send(site(limit, keys, TOWN, Rules.NEWEST).journalBodies());

    assertThat(doubted.figure("sail/run").getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(doubted.tick().getWarnings()).isEmpty();
    doubted.send(
        site(limit + "confirmed: {" + key + ": so says its maker}\n", keys, TOWN, Rules.NEWEST)
            .journalBodies());
    assertThat(doubted.figure("sail/run").getStatus()).isEqualTo(Status.OK);
  }

  @Test
  void aFallThatCanLandOffTheMapLeavesTheCasualtiesWithNoBound() {
    Driver narrow = driver(FAST, "lat,lon,people,cell_m\n45,11.995,1,40\n45,12.005,1,40\n");

    assertThat(narrow.tick().getDoubts())
        .extracting(Doubt::getKey)
        .containsExactly("off-the-map/run");
    assertThat(driver(FAST, TOWN).tick().getDoubts()).isEmpty();
  }

  @Test
  void theMapDrawsTheFootprint() {
    Site site = site(FAST, TOWN, Rules.NEWEST);
    Layer.About about = site.scope().layers().get(0);
    List<MapFeature> drawn =
        site.scope().layer(about, Snapshot.of(driver(FAST, TOWN).tick(), Site.NOW)).ground();

    assertThat(drawn)
        .extracting(MapFeature::role)
        .containsExactly("footprint", "contingency", "mission");
    double metresPerDegree = 111_132;
    assertThat(
            drawn.get(0).points().stream()
                .mapToDouble(corner -> (corner.lat() - 45) * metresPerDegree)
                .max()
                .orElseThrow())
        .isCloseTo(133, withinPercentage(0.1));
  }

  private static Driver driver(String keys, String people) {
    return new Driver(DRONES + EVENTS).send(site(keys, people, Rules.NEWEST).journalBodies());
  }

  private static Site site(String keys, String people, Rules rules) {
    return site("", keys, people, rules);
  }

  private static Site site(String siteKeys, String keys, String people, Rules rules) {
    String yaml =
        DRONES
            + EVENTS
            + siteKeys
            + "groundRisk: {population: people, heightM: 60, missions: [{name: run, drone:"
            + " matrice-600-pro, airRisk: b, "
            + keys
            + "path: [[45, 11.995], [45, 12.005]]}]}\n";
    return Sites.parse(
        SiteSource.of(
                "site.yaml",
                Map.of(
                    SiteSource.SITE_FILE, yaml.getBytes(UTF_8), "people", people.getBytes(UTF_8)))
            .under(rules));
  }
}
