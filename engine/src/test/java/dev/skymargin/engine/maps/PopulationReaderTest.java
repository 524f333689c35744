package dev.skymargin.engine.maps;

import static dev.skymargin.engine.maps.Maps.doubts;
import static dev.skymargin.engine.maps.Maps.grid;
import static dev.skymargin.engine.maps.Maps.perKm2;
import static dev.skymargin.engine.maps.Maps.source;
import static dev.skymargin.engine.maps.Maps.total;
import static dev.skymargin.engine.maps.Maps.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.people.Settlement;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PopulationReaderTest {
  /** A cell of 0.01° at 45.005° N is 788.40 m by 1,111.32 m. */
  private static final double CELL_KM2 = 0.87616;

  private static final String ONE_CELL = grid(12, 45, 1, 1, (column, row) -> 1000);

  private Oddities oddities;

  @ParameterizedTest
  @CsvSource({
    "people.asc, '', 1, ''",
    "people.asc, 'unit: per-km2', 0.87616, ''",
    "people.asc, 'unit: per-ha', 87.616, ''",
    "ita_pd_2020_1km.asc, '', 0.87616, ''",
    "gpw_v4_population_density_rev11.asc, '', 0.87616, ''",
    "gpw_v4_population_density_rev11.asc, 'unit: per-cell', 1, ''",
    "density/ita_ppp_2020.asc, '', 1, ''",
    "odense.asc, '', 1, ''",
    "pop_pd_2020.asc, '', 1, ''",
    "density_per_cell.asc, '', 1, ''",
    "density.asc, '', 0.87616, unit/density.asc"
  })
  void theUnitIsStatedOrNamedAndOtherwiseInDoubt(
      String name, String keys, double factor, String doubt) {
    assertThat(
            total(
                read(source("population: {file: " + name + ", " + keys + "}", name, ONE_CELL))
                    .settlements()
                    .stream()
                    .toList()))
        .isCloseTo(1000 * factor, withinPercentage(0.01));
    assertThat(String.join("", doubts(oddities))).isEqualTo(doubt);
  }

  @Test
  void theNameOfAZippedMapReachesAReplay() throws IOException {
    SiteSource source =
        source("population: download.zip", "download.zip", zip("ita_pd_2020_1km.asc", ONE_CELL));
    read(source);

    assertThat(
            total(
                read(SiteSource.stored("replay", source.files(), Rules.NEWEST))
                    .settlements()
                    .stream()
                    .toList()))
        .isCloseTo(1000 * CELL_KM2, withinPercentage(0.01));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lon,lat,population|%.6f,%.6f,%d|1141.3",
        "longitude,latitude,ita_general_2020|%.3f,%.3f,%d|1141.3",
        "X,Y,Z|%.6f,%.6f,%d|1141.3",
        "''|%.6f %.6f %d|1141.3",
        "lon;lat;People per km²|%.6f;%.6f;%d|1000"
      })
  void aTablesCellsAreAsWideAsTheirSpacing(String header, String row, double perKm2) {
    StringBuilder table = new StringBuilder(header.isEmpty() ? "" : header + "\n");
    for (int i = 0; i < 25; i++) {
      table.append(
          String.format(
              Locale.ROOT, row + "\n", 11.985 + 0.01 * (i % 5), 44.985 + 0.01 * (i / 5), 1000));
    }
    List<Settlement> people =
        read(source("population: a.csv", "a.csv", table.toString())).settlements().stream()
            .toList();

    assertThat(perKm2(people, 45.0098, 12.0098)).isCloseTo(perKm2, withinPercentage(0.05));
    assertThat(doubts(oddities)).isEmpty();
  }

  @Test
  void placesOnNoGridAreInDoubtUntilTheSiteGivesTheirSize() {
    String table =
        "lat,lon,people\n"
            + "45,12,10\n"
            + "45.013,12.002,10\n"
            + "45.004,12.031,10\n"
            + "45.05,12.017,10\n"
            + "45.021,12.06,10";

    assertThat(
            perKm2(
                read(source("population: a", "a", table)).settlements().stream().toList(), 45, 12))
        .isEqualTo(1000);
    assertThat(doubts(oddities)).containsExactly("cell-size/a");
    assertThat(
            perKm2(
                read(source("population: {file: a, cellM: 50}", "a", table)).settlements().stream()
                    .toList(),
                45,
                12))
        .isEqualTo(4000);
    assertThat(doubts(oddities)).isEmpty();
  }

  @Test
  void aRowThatARastersTableMarksOrLeavesOutIsNoData() {
    String table =
        "X,Y,Z\n"
            + "12,45,5\n"
            + "12.01,45,-99999\n"
            + "12.02,45,5\n"
            + "12,45.01,5\n"
            + "12.02,45.01,5\n"
            + "12,45.02,5\n"
            + "12.01,45.02,0\n"
            + "12.02,45.02,5";
    PeopleMap map = read(source("population: a", "a", table));

    assertThat(
            Stream.of(45.0, 45.01, 45.02, 45.03)
                .map(lat -> map.cover().apply(new GeoPoint(lat, 12.01))))
        .containsExactly(Cover.NO_DATA, Cover.NO_DATA, Cover.KNOWN, Cover.OFF_THE_MAP);
  }

  @Test
  void twoColumnsOfPeopleAreNotGuessedBetween() {
    assertThatThrownBy(
            () ->
                read(
                    source(
                        "population: a",
                        "a",
                        "lat,lon,population_2015,population_2020\n45,12,1,2")))
        .hasMessageContainingAll("population2015", "title the one that counts people");
  }

  @Test
  void tilesThatOverlapCountOnceAndLayersAddUp() {
    String west = grid(12, 45, 3, 1, (column, row) -> 10 + column);

    assertThat(
            total(
                read(
                        source(
                            "population: [a, b]",
                            "a",
                            west,
                            "b",
                            grid(12.02, 45, 2, 1, (column, row) -> 12 + column)))
                    .settlements()
                    .stream()
                    .toList()))
        .isEqualTo(10 + 11 + 12 + 13);
    assertThat(
            total(
                read(
                        source(
                            "population: [a, b]",
                            "a",
                            west,
                            "b",
                            grid(12, 45, 3, 1, (column, row) -> 10)))
                    .settlements()
                    .stream()
                    .toList()))
        .isEqualTo(33 + 30);
    assertThat(oddities.notes()).singleElement().asString().contains("added up");
  }

  @Test
  void anExclusionTakesOnlyItsOwnPartOfACell() {
    SiteSource source =
        source(
            "population: {file: a, exclude: {type: Polygon, coordinates:"
                + " [[[11.9,44.9],[12.006,44.9],[12.006,45.1],[11.9,45.1]]]}}",
            "a",
            grid(12, 45, 2, 1, (column, row) -> 1000));
    List<Settlement> people = read(source).settlements().stream().toList();

    assertThat(total(people)).isCloseTo(1400, withinPercentage(1e-9));
    assertThat(perKm2(people, 45.0051, 12.0055)).isZero();
    assertThat(perKm2(people, 45.0051, 12.0065)).isCloseTo(1000 / CELL_KM2, withinPercentage(0.01));
    assertThat(total(read(source.under(Rules.V3)).settlements().stream().toList())).isEqualTo(1000);
  }

  @Test
  void aCoarseMapAndOneThatAnEarlierReleaseConvertedAreInDoubt() {
    read(source("population: a", "a", ONE_CELL.replace("0.01", "0.05")));
    assertThat(doubts(oddities)).containsExactly("coarse/a");

    read(source("population: a.tif", "a.tif", "lat,lon,people,cell_m\n45,12,7,100\n"));
    assertThat(doubts(oddities)).containsExactly("reapply/a.tif");
  }

  private PeopleMap read(SiteSource source) {
    oddities = new Oddities(source.root(), source);
    return PopulationReader.read(source.root().get("population"), source, null, oddities);
  }
}
