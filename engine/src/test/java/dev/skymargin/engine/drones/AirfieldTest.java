package dev.skymargin.engine.drones;

import static dev.skymargin.engine.Driver.DRONES;
import static dev.skymargin.engine.Driver.EVENTS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Status;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Missions near the built-in airfields, with no surveillance. */
class AirfieldTest {
  private static final String FINAL = "path: [[51.153, -0.15], [51.153, -0.12]]";
  private static final String DESERT = "path: [[24.6, 14.2], [24.6, 14.22]]";
  private static final String EXTRACT = "(built-in airfields)";

  /** Gatwick's runway ends at 0.166° W, and a degree is 70 km there. The heliport is Lingotto's. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[[51.1515, -0.096], [51.152, -0.096]] | 4.9 km from London Gatwick Airport (EGKK)",
        "[[51.1515, -0.093], [51.152, -0.093]] | ",
        "[[51.0, -0.19], [51.3, -0.19]]        | 0.0 km from London Gatwick",
        "[[45.0309, 7.6887], [45.031, 7.6887]] | 1.9 km from Lingotto Heliport",
        "[[45.0309, 7.6912], [45.031, 7.6912]] | "
      })
  void aMissionNearOneHasNoBoundAndTheReasonNamesIt(String path, String reason) {
    Figure rate = driver(mission("path: " + path)).figure("mid-air-rate/run");

    assertThat(rate.getStatus()).isEqualTo(reason == null ? Status.OK : Status.UNKNOWN);
    assertThat(String.valueOf(rate.getReason())).contains(String.valueOf(reason));
  }

  @Test
  void segregatedAirspaceSettlesItAndSoDoesTheWordThatASmallOneIsDisused() {
    String own =
        mission(DESERT) + "airfields: [{name: Camp, ends: [[24.62, 14.2], [24.62, 14.21]]}]\n";

    assertThat(status(mission("segregated: true, airRisk: a, " + FINAL))).isEqualTo(Status.OK);
    assertThat(status(own)).isEqualTo(Status.UNKNOWN);
    assertThat(status(own + "confirmed: {disused/Camp: ploughed up}\n")).isEqualTo(Status.OK);
    assertThat(status(mission(FINAL) + "confirmed: {disused/EGKK: no idea}\n"))
        .isEqualTo(Status.UNKNOWN);
  }

  @Test
  void missionsNeedNoPeopleWhereverTheyAreListed() {
    Driver driver = driver("groundRisk: {heightM: 60, " + mission(DESERT).strip() + "}\n");

    assertThat(driver.value("mid-air-rate/run"))
        .isEqualTo(driver.value("mid-air-rate/matrice-600-pro"));
    assertThat(driver.tick().getCovers())
        .contains("holds for no one place", "no population is given");
    assertThatThrownBy(
            () -> driver(mission(DESERT) + "groundRisk: {" + mission(DESERT).strip() + "}\n"))
        .hasMessageContaining("keep them in one place");
  }

  @Test
  void aCornerWithItsLatitudeAndLongitudeSwappedIsRefused() {
    assertThatThrownBy(() -> driver(mission("path: [[51.153, -0.15], [-0.12, 51.153]]")))
        .hasMessageContaining("[lat, lon]");
  }

  @Test
  void aClassUnderCBesideAnAirportIsRefusedOrConfirmed() {
    String low = mission("airRisk: b, " + FINAL);

    assertThatThrownBy(() -> driver(low))
        .hasMessageContainingAll("b is too low", "Gatwick", "air-risk/run");
    assertThatThrownBy(() -> driver(mission("airRisk: a, " + FINAL)))
        .hasMessageContaining("a is too low");
    assertThat(
            driver(low + "confirmed: {air-risk/run: as the authority agreed}\n")
                .tick()
                .getConfirmations())
        .extracting(Confirmation::getReason)
        .containsExactly("as the authority agreed");
    assertThat(status(mission("airRisk: b, " + DESERT))).isEqualTo(Status.OK);
  }

  @Test
  void fartherFromASmallerAirfieldTheClassIsRaisedToC() {
    String farm = "airfields: [{name: Farm, lat: 24.636, lon: 14.2}]\n";

    // Over empty ground the class is 3, which has SAIL II with b and IV with c.
    assertThat(driver(withPeople("airRisk: b, " + DESERT, "", Rules.NEWEST)).value("sail/run"))
        .isEqualTo(2);
    assertThat(driver(withPeople("airRisk: b, " + DESERT, farm, Rules.NEWEST)).value("sail/run"))
        .isEqualTo(4);
  }

  @Test
  void aStoredSiteKeepsTheAirfieldsOfItsOwnDayWhateverTheTableNowHas() {
    // As if the table of that day had no Gatwick, and had an airport in the desert that has since
    // gone.
    byte[] then =
        "# An older table\nXOLD\tOld Airport (XOLD)\tLARGE_AIRPORT\t0\t24.61 14.2 24.61 14.21\n"
            .getBytes(UTF_8);

    assertThat(driver(stored(FINAL, then)).figure("mid-air-rate/run").getStatus())
        .isEqualTo(Status.OK);
    assertThat(driver(stored(DESERT, then)).figure("mid-air-rate/run").getReason())
        .contains("Old Airport");
    assertThat(
            new String(Driver.site(DRONES + mission(FINAL)).source().files().get(EXTRACT), UTF_8))
        .contains("OurAirports", "EGKK");
    assertThat(Driver.site(DRONES).source().files()).doesNotContainKey(EXTRACT);
  }

  @Test
  void aSiteOfAnEarlierReleaseHasNoBoundUntilItIsAppliedAgain() {
    Driver driver =
        counted(
            new Driver(DRONES + EVENTS, new MemoryStore(), Rules.V3)
                .send(withPeople(DESERT, "", Rules.V3).journalBodies()));
    assertThat(driver.tick().getFigures())
        .noneMatch(
            figure -> figure.getName().equals("mid-air-rate") && "run".equals(figure.getSubject()));
    assertThat(driver.tick().getMissions()).isNull();

    driver.send(new RulesRaised(Rules.NEWEST.number()));
    assertThat(driver.figure("mid-air-rate/run").getReason()).contains("apply the site again");

    driver.send(withPeople(DESERT, "", Rules.NEWEST).journalBodies());
    assertThat(driver.figure("mid-air-rate/run").getStatus()).isEqualTo(Status.OK);
  }

  @Test
  void airOutsideTheBoundaryIsNotMeasured() {
    String bounded =
        DRONES.replace(
                "areaKm2: 302073",
                "groundElevationFt: 0\n"
                    + "boundary: {type: Polygon, coordinates:"
                    + " [[[10,20],[14.222,20],[14.222,28],[10,28],[10,20]]]}")
            + EVENTS;

    assertThat(
            driver(Driver.site(bounded + mission(DESERT))).figure("mid-air-rate/run").getReason())
        .contains("reaches outside the boundary");
  }

  private static String mission(String keys) {
    return "missions: [{name: run, drone: matrice-600-pro, " + keys + "}]\n";
  }

  private static Site stored(String path, byte[] extract) {
    Map<String, byte[]> files =
        new HashMap<>(Driver.site(DRONES + EVENTS + mission(path)).source().files());
    files.put(EXTRACT, extract);
    return Sites.parse(SiteSource.stored("test", files, Rules.NEWEST));
  }

  private static Site withPeople(String keys, String more, Rules rules) {
    String yaml =
        DRONES
            + EVENTS
            + more
            + "groundRisk: {population: people, heightM: 60, "
            + mission(keys).strip()
            + "}\n";
    byte[] people = "lat,lon,people,cell_m\n24.6,14.21,1,5000\n".getBytes(UTF_8);
    return Sites.parse(
        SiteSource.sent("site.yaml", yaml.getBytes(UTF_8), Map.of("people", people)).under(rules));
  }

  private static Status status(String keys) {
    return driver(keys).figure("mid-air-rate/run").getStatus();
  }

  private static Driver driver(String keys) {
    return driver(Driver.site(DRONES + EVENTS + keys));
  }

  private static Driver driver(Site site) {
    return counted(new Driver(DRONES + EVENTS).send(site.journalBodies()));
  }

  private static Driver counted(Driver driver) {
    TrafficCategory.BUILT_IN.forEach(
        category -> driver.send(new RegisterCount(Driver.START, category.name(), 100L, "IT")));
    return driver;
  }
}
