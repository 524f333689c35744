package dev.skymargin.engine.airport;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.START;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Status;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SurroundingsMonitorTest {
  private static final String SITE =
      AIRPORT.replace("zones: []", "zones: [1e-5]") + EVENTS + "windows: [365d]\n";
  private static final String ROUTE =
      "routes: [{name: Bay, runway: 27, operation: landing, share: %s, path: [[45, 12.035], [45.03,"
          + " 12.06]]}]\n";

  /** One cell of 0.001°, which is 78.85 m by 111.13 m, with 100 people, in each form. */
  private static final String GRID =
      "ncols 2\n"
          + "nrows 1\n"
          + "xllcorner 12.044\n"
          + "yllcorner 45\n"
          + "cellsize 0.001\n"
          + "NODATA_value -9999\n"
          + "100 -9999\n";

  private static final String BOX =
      "{\"type\":\"Polygon\",\"coordinates\":[[[12.044,45],[12.045,45],[12.045,45.001],[12.044,45.001],[12.044,45]]]}";

  @Test
  void aMovementThatNamesARouteTakesItAndTheOthersAreShared() {
    double straight = risk(SITE, null);
    double curved = risk(SITE + ROUTE.formatted(1), null);

    assertThat(curved).isLessThan(straight / 5);
    assertThat(risk(SITE + ROUTE.formatted(0), "BAY")).isCloseTo(curved, withinPercentage(1e-6));
    assertThat(risk(SITE + ROUTE.formatted(0.25), "UNHEARD"))
        .isCloseTo(0.25 * curved + 0.75 * straight, withinPercentage(0.1));
  }

  @Test
  void everyFormOfPopulationGivesTheSame() {
    double fromGrid = withPeople(GRID, "").value("expected-fatalities");
    String workers =
        "{\"type\":\"FeatureCollection\",\"features\":[{\"properties\":{\"People\":100,\"kind\":\"worker\"},\"geometry\":"
            + BOX
            + "}]}";

    assertThat(fromGrid).isPositive();
    assertThat(withPeople(workers, "").value("expected-fatalities"))
        .isCloseTo(0.33 * fromGrid, withinPercentage(0.01));
    assertThat(
            withPeople("Lat;Lon;People;cell_m\r\n45,0005;12,0445;100;93,6\r\n", "")
                .value("expected-fatalities"))
        .isCloseTo(fromGrid, withinPercentage(25));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,250.5", "1.250,5", "1 250,5", "1'250.5", "1250,5"})
  void peopleMayBeWrittenWithThousands(String people) {
    String table = "lat;lon;cell_m;people\n45.0005;12.0445;100;";

    assertThat(withPeople(table + people, "").value("expected-fatalities"))
        .isCloseTo(
            1250.5 * withPeople(table + "1", "").value("expected-fatalities"),
            withinPercentage(1e-6));
  }

  @Test
  void besideDecimalCommasAPointPartsThousands() {
    String table = "lat;lon;cell_m;people\n45,0005;12,0445;100;";

    assertThat(withPeople(table + "2.671", "").value("expected-fatalities"))
        .isEqualTo(withPeople(table + "2671", "").value("expected-fatalities"));
  }

  @Test
  void aWhatIfThatChangesNothingHasThePeopleOfTheAssessment() {
    String yaml = SITE + "population: people\n";
    String town = "lat,lon,people,cell_m\n45,12.035,50000,3000";
    Assessment present = driver(yaml, town).send(landings(START, hour(8760), 300_000)).tick();

    Assessment projected =
        new Projection(site(yaml, town), present, false).inYear(Scenario.STEADY, 0);

    double people = Driver.figure(present, "people-exposed/1e-4", "365d").getValue();
    assertThat(people).isGreaterThan(100);
    assertThat(Driver.figure(projected, "people-exposed/1e-4", "365d").getValue())
        .isCloseTo(people, withinPercentage(1e-6));
  }

  @Test
  void anExcludedAreaHoldsNobody() {
    String site =
        SITE + "population: {file: people, exclude: " + BOX.replace("12.044", "12.04") + "}\n";
    Driver driver = driver(site, GRID.replace("-9999\n100 -9999", "-9999\n100 1"));

    assertThat(driver.value("people-exposed/1e-5")).isBetween(0.1, 1.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ncols 1/nrows 1/xllcorner 263000/yllcorner 4987000/cellsize 100/5|projected metres",
        "lat,lon,people/12.04,45,5|swapped",
        "lat,lon,people/103.9,1.3,5|swapped",
        "lat,lon,people/45,12.04,0|holds no people",
        "lat,lon,people/45,12.04,5/45,12.05,|line 3: it has no number of people",
        "lat,lon,people/45,12.04,many|line 2: 'many' is not a number",
        "lat;lon;people/45.0;12.04;12,500|may have decimals or thousands",
        "lat,lon,people,kind/45,12.04,5,guest|none of resident",
        "ncols 2/nrows 2/xllcorner 12/yllcorner 45/cellsize 0.001/5 5 5|ends before"
      })
  void aWrongPopulationIsNeverAQuietZero(String file, String message) {
    assertThatThrownBy(() -> withPeople(file.replace('/', '\n'), ""))
        .isInstanceOf(SiteException.class)
        .hasMessageContaining(message);
  }

  @Test
  void wrongRoutesAndFarPeopleAreNamed() {
    String two =
        ROUTE
            .formatted(0.7)
            .replace(
                "]}]",
                "]}, {name: Hill, runway: 27, operation: landing, share: 0.4, path: [[45,"
                    + " 12.1]]}]");
    assertThatThrownBy(() -> Driver.site(SITE + two))
        .hasMessageContaining("1.1 together, which is above 1");
    assertThatThrownBy(
            () -> Driver.site(SITE + ROUTE.formatted(1).replace("45, 12.035", "12.035, 45")))
        .hasMessageContaining("[lat, lon]");
    Driver far =
        withPeople("lat,lon,people,cell_m\n45.2,12,5,100", "limits: {people-exposed: 1}\n");
    assertThat(far.figure("people-exposed/1e-5").getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(far.tick().getDoubts())
        .anyMatch(doubt -> doubt.getReason().contains("22 km from the first runway"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "contour-area/1e-5",
        "people-exposed/1e-5",
        "expected-fatalities",
        "societal-risk/10",
        "overrun-frequency/27",
        "accident-probability/10y",
        "release-frequency/4",
        "local-risk/school"
      })
  void eachNewFigureCanRaiseAnAlert(String figure) {
    Driver driver =
        withPeople(GRID, "excursions: {}\nconsequences: {}\nlimits: {" + figure + ": 1e-12}\n");
    driver.tick();

    assertThat(driver.alerts)
        .anyMatch(
            alert ->
                FigureValues.key(alert.getName(), alert.getSubject()).equals(figure)
                    && alert.getStatus() == Status.BREACH);
  }

  @Test
  void aCostlyFigureStandsUntilAFlowMovesAndIsThenLeftOutForAWhile() {
    Driver driver = new Driver(SITE).send(landings(START, hour(8760), 100_000));
    double first =
        Driver.figure(driver.tickAt(Driver.minute(11)), "contour-area/1e-5", "365d").getValue();
    driver.restart();

    assertThat(driver.send(landings(START, hour(8760), 100_400)).value("contour-area/1e-5"))
        .isEqualTo(first);
    assertThat(driver.send(landings(START, hour(8760), 120_000)).tick().getFigures())
        .noneMatch(figure -> figure.getName().equals("contour-area"));
    assertThat(
            Driver.figure(driver.tickAt(Driver.minute(22)), "contour-area/1e-5", "365d").getValue())
        .isGreaterThan(1.1 * first);
  }

  @ParameterizedTest
  @CsvSource({
    "30, '{}', 10150, true",
    "30, '{}', 10250, false",
    "90, '{}', 10040, true",
    "90, '{}', 10150, false",
    "30, '{contour-area: 99, zone-length: 99000}', 10150, false"
  })
  void zonesAndContoursWithNoLimitStandLongerWhileFewDaysAreCovered(
      int days, String limits, int landings, boolean stand) {
    Driver driver = new Driver(SITE + "limits: " + limits + "\n");
    Assessment first =
        driver.send(landings(START, hour(24 * days), 10_000)).tickAt(Driver.minute(11));

    Assessment next =
        driver.send(landings(START, hour(24 * days), landings)).tickAt(Driver.minute(22));

    for (String figure : List.of("contour-area/1e-5", "zone-length/27@1e-5")) {
      double before = Driver.figure(first, figure, "365d").getValue();
      assertThat(before).isPositive();
      assertThat(Driver.figure(next, figure, "365d").getValue() == before)
          .as(figure)
          .isEqualTo(stand);
    }
  }

  @Test
  void localRiskIsUnknownWhenItCoversNoMovement() {
    Driver driver =
        new Driver(SITE + "consequences: {}\nwarmUp: 0\n")
            .send(
                landing(START, "A").setType("AT72").build(),
                landing(hour(1), "B").setType("AT72").build());

    assertThat(driver.figure("local-risk/school").getStatus()).isEqualTo(Status.UNKNOWN);
  }

  private static double risk(String site, String route) {
    return new Driver(site)
        .send(
            landing(START, "A").setRoute(route).build(),
            landing(hour(1), "B").setRoute(route).build())
        .value("individual-risk/school");
  }

  private static Driver withPeople(String file, String more) {
    return driver(SITE + "population: people\n" + more, file);
  }

  private static Site site(String yaml, String people) {
    return Sites.parse(
        SiteSource.of(
            "site.yaml",
            Map.of(SiteSource.SITE_FILE, yaml.getBytes(UTF_8), "people", people.getBytes(UTF_8))));
  }

  private static Driver driver(String yaml, String people) {
    List<SpecificRecord> site = site(yaml, people).journalBodies();
    // Applying a site computes every figure.
    return new Driver(SITE).send(landings(START, hour(8760), 100_000)).send(site);
  }
}
