package dev.skymargin.engine.maps;

import static dev.skymargin.engine.maps.Maps.doubts;
import static dev.skymargin.engine.maps.Maps.grid;
import static dev.skymargin.engine.maps.Maps.source;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Ground of which a map says nothing must not count as empty. */
class CoverTest {
  /** Its runway is from 12.00° to 12.03° E, at 45° N. */
  private static final String AIRPORT = Driver.AIRPORT + Driver.EVENTS + "windows: [365d]\n";

  private static final String WEST = grid(11.95, 44.98, 7, 4, (column, row) -> 1);
  private static final String EAST = grid(12.02, 44.98, 6, 4, (column, row) -> 1);
  private static final String SEA =
      grid(12.02, 44.98, 6, 4, (column, row) -> column > 2 ? -9999 : 1);
  private static final String MISSION =
      Driver.DRONES
          + Driver.EVENTS
          + """
          groundRisk:
            population: [west, east]
            heightM: 60
            missions:
              - {name: inland, drone: matrice-600-pro, topSpeedMs: 19, path: [[45, 12], [45, 12.03]]}
              - {name: across, drone: matrice-600-pro, topSpeedMs: 19, path: [[45, 12], [45, 12.06]]}
          """;

  @Test
  void peopleNearAnAirportAreUnknownWithOneTileOfTwo() {
    String judged =
        AIRPORT.replace("zones: []", "zones: [1e-4]") + "limits: {people-exposed/1e-4: 10}\n";

    assertThat(exposed(judged + "population: [west, east]").getStatus()).isEqualTo(Status.OK);
    assertThat(exposed(judged + "population: west", 20).getStatus())
        .as("no contour reaches the gap")
        .isEqualTo(Status.OK);
    Figure half = exposed(judged + "population: west");
    assertThat(half.getStatus()).isEqualTo(Status.UNKNOWN);
    assertThat(half.getReason())
        .contains("does not cover the ground under 09/takeoff", "off-the-map/3km");
    assertThat(
            exposed(judged + "population: west\nconfirmed: {off-the-map/3km: it is all sea}")
                .getStatus())
        .isEqualTo(Status.OK);
  }

  @Test
  void aSumOverAllPeopleNeedsAWiderMap() {
    assertThat(
            doubted(AIRPORT + "population: [west, east]\nlimits: {expected-fatalities: 1}", EAST))
        .containsExactly("off-the-map/10km");
  }

  @Test
  void noDataUnderAFlightPathIsInDoubtUnlessItIsExcluded() {
    assertThat(
            doubted(
                AIRPORT
                    + "excursions: {}\nlimits: {excursion-exposure: 1}\npopulation: [west, east]",
                SEA))
        .containsExactly("no-data/3km");
    assertThat(
            doubted(
                AIRPORT
                    + "excursions: {}\nlimits: {excursion-exposure: 1}\n"
                    + "population: {file: [west, east], exclude: {type: Polygon, coordinates:"
                    + " [[[12.049,44.9],[12.2,44.9],[12.2,45.1],[12.049,45.1]]]}}",
                SEA))
        .isEmpty();
  }

  @Test
  void onlyTheMissionOverNoDataOrAMissingTileIsInDoubt() {
    assertThat(doubted(MISSION, EAST)).isEmpty();
    assertThat(doubted(MISSION, SEA)).containsExactly("no-data/across");
    assertThat(doubted(MISSION, grid(12.05, 44.98, 3, 4, (column, row) -> 1)))
        .containsExactly("no-data/inland", "no-data/across");
  }

  @Test
  void aDronesWorstPlaceNeedsAMapOfTheWholeBoundary() {
    String region =
        MISSION.replace(
            "areaKm2: 302073",
            "boundary: {type: Polygon, coordinates:"
                + " [[[12,44.99],[12.07,44.99],[12.07,45.01],[12,45.01]]]}");

    assertThat(doubted(region, EAST)).isEmpty();
    assertThat(doubted(region.replace("12.07", "12.1"), EAST)).containsExactly("off-the-map");
  }

  private static List<String> doubted(String yaml, String east) {
    return doubts(Sites.parse(source(yaml, "west", WEST, "east", east)).oddities());
  }

  private static Figure exposed(String yaml) {
    return exposed(yaml, 100_000);
  }

  private static Figure exposed(String yaml, long landings) {
    Map<String, byte[]> tiles = Map.of("west", WEST.getBytes(UTF_8), "east", EAST.getBytes(UTF_8));
    return new Driver(AIRPORT)
        .send(Driver.landings(Driver.START, Driver.hour(8760), landings))
        .send(Driver.noTakeoffs())
        .send(
            Sites.parse(SiteSource.sent("site.yaml", yaml.getBytes(UTF_8), tiles)).journalBodies())
        .figure("people-exposed/1e-4");
  }
}
