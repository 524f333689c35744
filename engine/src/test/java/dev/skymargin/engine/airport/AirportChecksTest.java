package dev.skymargin.engine.airport;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.site;
import static dev.skymargin.engine.airport.TwoRunways.SITE;
import static dev.skymargin.engine.airport.TwoRunways.day;
import static dev.skymargin.engine.airport.TwoRunways.days;
import static dev.skymargin.engine.airport.TwoRunways.withFile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AirportChecksTest {
  private static final String PARALLELS =
      AIRPORT
          .replace("name: 09,", "name: 09L,")
          .replace(
              "{name: 27, lat: 45, lon: 12.03}]}]",
              "{name: 27R, lat: 45, lon: 12.03}]}, {ends: [{name: 09R, lat: %1$s, lon: 12}, {name:"
                  + " 27L, lat: %1$s, lon: 12.03}]}]");
  private static final String SWAPPED = AIRPORT.replace("lon: 12.03", "lon: 11.97");

  static Stream<Arguments> oddSites() {
    return Stream.of(
        Arguments.of(SWAPPED, "heads 270°, which is 180° from its name", "bearing/09"),
        Arguments.of(
            AIRPORT.replace("lat: 45, lon: 12.03", "lat: 45.022, lon: 12.03"),
            "heads 44°",
            "bearing/09"),
        Arguments.of(
            PARALLELS.formatted(45.01), "09L lies to the right of 09R", "side/09L side/27L"),
        Arguments.of(
            PARALLELS.formatted(44.01), "110 km from every other runway", "place/09L place/09R"),
        Arguments.of(
            AIRPORT.replace("45.001", "45.601"),
            "points[0]: is 67 km from the nearest runway",
            "place/school"),
        Arguments.of(
            AIRPORT.replace("lon: 12}", "lon: 12, displacedM: 1300}"),
            "is it in feet?",
            "displaced/09"),
        Arguments.of(
            AIRPORT + "crashRates: {jet-2-4: 0.00148}\n",
            "under a twentieth of the study's 0.148",
            "rate/jet-2-4"),
        Arguments.of(
            AIRPORT + "fixed: {crash-rate: 1e-12}\n",
            "fixed.crash-rate: 1e-12 is under a twentieth",
            "rate/fixed"),
        Arguments.of(
            AIRPORT + "aircraft: {A320: {class: helicopter}}\n",
            "A320 is of the class jet-2-4",
            "class/A320"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("oddSites")
  void anOddSiteIsRefusedUntilItGivesItsReason(String yaml, String cause, String keys) {
    assertThatThrownBy(() -> site(yaml))
        .isInstanceOf(SiteException.class)
        .hasMessageContaining(cause)
        .hasMessageContaining(keys.split(" ")[0]);

    Assessment confirmed =
        new Driver(yaml + "confirmed:\n  " + keys.replace(" ", ": surveyed\n  ") + ": surveyed\n")
            .tick();
    assertThat(confirmed.getConfirmations())
        .extracting(Confirmation::getKey)
        .containsExactly(keys.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "limits: {individual-risk: 1e5}        | individual-risk cannot be over 1",
        "limits: {unknown-type-share: 5}       | unknown-type-share cannot be over 1",
        "limits: {crash-frequency: 1e2}        | crash-frequency cannot be over 9",
        "fixed: {destroyed-area: 0.44}         | is it in hectares",
        "confirmed: {bearing/09: true}         | give the reason"
      })
  void whatNothingHasIsRefused(String line, String cause) {
    assertThatThrownBy(() -> site(AIRPORT + line))
        .isInstanceOf(SiteException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void parallelsInTheirOrderAndANameSomeDegreesOffAreTaken() {
    assertThat(site(PARALLELS.formatted(44.99)).oddities().remarks()).isEmpty();
    assertThat(
            site(AIRPORT.replace("lat: 45, lon: 12.03", "lat: 45.015, lon: 12.03"))
                .oddities()
                .remarks())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "45.00, 12.0305, 600, BREACH, true",
    "45.00, 12.035, 600, BREACH, false",
    "45.01, 12.035, 0, OK, false"
  })
  void peopleInsideTheInnerContourAreJudged(
      double lat, double lon, double people, Status status, boolean namesExclude) {
    Site site =
        withFile(
            SITE + "population: people.csv\n",
            "people.csv",
            "lat,lon,people,cell_m\n"
                + lat
                + ","
                + (namesExclude ? lon - 0.001 : lon)
                + ",600,10\n");
    Driver monitor =
        new Driver(SITE)
            .send(site.journalBodies())
            .send(days(28, day -> day(day, "27", 400, "B77W")));

    Figure exposed = monitor.figure("people-exposed/1e-4");
    assertThat(exposed.getValue()).isCloseTo(people, withinPercentage(0.01));
    assertThat(exposed.getStatus()).as(exposed.getReason()).isEqualTo(status);
    assertThat(String.valueOf(exposed.getReason()).contains("600 people on the runways"))
        .isEqualTo(namesExclude);
    assertThat(monitor.tick().getCovers())
        .startsWith("1 point is judged; the people inside the 1e-4 contour are judged");
  }

  @Test
  void aVerdictSaysWhatItLeavesOut() {
    Driver monitor =
        new Driver(SITE)
            .send(
                days(
                    8,
                    day -> day(day, "27", 30, "A320"),
                    day -> day(day, "27", 10, null, "jet-2-4", null),
                    day -> day(day, "27", 5, "EC35")));

    assertThat(monitor.tick().getCovers())
        .isEqualTo(
            "1 point is judged; no population is given; 25% of movements have no type or mass, and"
                + " count at the typical mass of their class; helicopters, gliders and balloons are"
                + " not judged");
  }
}
