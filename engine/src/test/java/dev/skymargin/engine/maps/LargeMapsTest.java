package dev.skymargin.engine.maps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.people.Population;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LargeMapsTest {
  private final Random random = new Random(1);

  @Test
  void aGridTakesUnderSixteenBytesACellWhetherItIsAGridOrATable() {
    int side = 300;
    StringBuilder table = new StringBuilder("lat,lon,people\n");
    for (int i = 0; i < side * side; i++) {
      table.append((45_000 + i / side) + "e-3," + (12_000 + i % side) + "e-3," + (1 + i) + "e-3\n");
    }
    String grid = Maps.grid(12, 45, side, side, (column, row) -> 1 + column + side * row);

    for (String text : List.of(grid, table.toString())) {
      Population people = read(text);
      assertThat(people.size()).isEqualTo(side * side);
      assertThat(people.heapBytes()).isBetween(8L * side * side, 16L * side * side);
    }
  }

  @Test
  void aBoxFindsEachCellThatItTouchesOnceOnAMapWithHoles() {
    Population people = read(Maps.grid(12, 45, 70, 50, (column, row) -> random.nextInt(3)));
    List<Population.Cell> all = new ArrayList<>();
    people.forEach(all::add);
    for (int i = 0; i < 200; i++) {
      double westM = random.nextDouble(-5000, 55_000);
      double southM = random.nextDouble(-5000, 55_000);
      double eastM = westM + random.nextDouble(20_000);
      double northM = southM + random.nextDouble(20_000);
      List<Population.Cell> found = new ArrayList<>();
      people.forEachIn(westM, eastM, southM, northM, found::add);

      found.sort((one, other) -> one.index() - other.index());
      assertThat(found)
          .isEqualTo(
              all.stream()
                  .filter(cell -> cell.eastM() >= westM && cell.westM() <= eastM)
                  .filter(cell -> cell.northM() >= southM && cell.southM() <= northM)
                  .toList());
    }
  }

  @Test
  void aColumnGivesBackEveryBitHoweverManyOfItsNumbersDiffer() {
    for (int kinds : new int[] {1, 7, 65_536, 1_000_000}) {
      double[] numbers =
          DoubleStream.concat(
                  DoubleStream.generate(() -> Double.NaN).limit(100),
                  random.ints(90_000, 0, kinds).mapToDouble(kind -> -kind / 3.0))
              .toArray();
      Column column = new Column();
      DoubleStream.of(numbers).forEach(column::add);
      column.trim();

      assertThat(IntStream.range(0, numbers.length).mapToDouble(column::get).toArray())
          .isEqualTo(numbers);
    }
  }

  @Test
  void placesThatAreHeapedOnOneSpotAreRefused() {
    String heap = "lat,lon,people,cell_m\n" + "45.01,12.01,1,100\n".repeat(5001);

    assertThatThrownBy(
            () -> Sites.parse(Maps.source(Driver.AIRPORT + "population: a.csv", "a.csv", heap)))
        .hasMessageContaining("over 5000 of its places lie at one spot");
  }

  private static Population read(String text) {
    SiteSource source = Maps.source("population: a", "a", text);
    Oddities oddities = new Oddities(source.root(), source);
    return new Population(
        PopulationReader.read(source.root().get("population"), source, null, oddities)
            .settlements(),
        new Graticule(new GeoPoint(45, 12)));
  }
}
