package dev.skymargin.models.drones;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class WorstPlaceTest {
  private static final Graticule MAP = new Graticule(new GeoPoint(45, 7));

  @Test
  void onAMapOfNoiseTheSearchFindsNoLessThanATrialOfEveryCell() {
    Random random = new Random(1);
    Population people = grid(70, place -> 100 * random.nextDouble());
    WorstPlace search = new WorstPlace(people);
    for (double distanceM : new double[] {25, 70, 160}) {
      GroundExposure exposure = new GroundExposure(people, new Fall(distanceM, 1, 500), 2, 0);

      assertThat(search.deaths(exposure) / search.deathsByEveryCell(exposure))
          .isBetween(0.999, 1.1);
    }
  }

  @Test
  void anEvenQuarterIsFoundAmongThousandsOfLoneCellsThatAreMoreCrowded() {
    Population people =
        grid(
            200,
            place ->
                place.minus(new Spot(4000, 5700)).lengthM() < 130
                    ? 45
                    : place.northM() < 5300 && place.eastM() % 150 == 0 && place.northM() % 150 == 0
                        ? 90
                        : 0);
    GroundExposure exposure = new GroundExposure(people, new Fall(60, 1, 500), 2, 0);

    // 45 people on 900 m², all of whom die in 2 m². So far north, cells overlap by hairlines.
    assertThat(new WorstPlace(people).deaths(exposure)).isCloseTo(0.1, withinPercentage(0.5));
  }

  private static Population grid(int cells, ToDoubleFunction<Spot> people) {
    List<Settlement> all = new ArrayList<>();
    for (int row = 0; row < cells; row++) {
      for (int column = 0; column < cells; column++) {
        Spot place = new Spot(30 * column, 30 * row);
        all.add(new Settlement(MAP.place(place), 30, 30, people.applyAsDouble(place), 1, null));
      }
    }
    return new Population(all, MAP);
  }
}
