package dev.skymargin.models.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.awt.geom.Line2D;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StripTest {
  private static final Spot ORIGIN = new Spot(0, 0);

  @Test
  void theAreaIsARectangleAndTwoHalfDiscsHoweverOftenThePathIsFlown() {
    for (Spot end : List.of(new Spot(5000, 0), new Spot(0, 5000), new Spot(-3000, 4000))) {
      assertThat(new Strip(List.of(ORIGIN, end, ORIGIN, end), 500).areaM2())
          .isCloseTo(5000 * 1000 + Math.PI * 500 * 500, withinPercentage(0.1));
    }
  }

  @Test
  void aLineIsInsideJustWhereItIsNearALeg() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      List<Spot> places =
          Stream.generate(() -> new Spot(random.nextInt(4000), random.nextInt(4000)))
              .limit(6)
              .toList();
      List<Spot> path = places.subList(0, 4);
      Spot start = places.get(4);
      Spot end = trial % 10 == 0 ? start : places.get(5);
      double[] awayM =
          IntStream.range(0, 2000)
              .mapToObj(i -> start.towards(end, (i + 0.5) / 2000))
              .mapToDouble(place -> awayM(place, path))
              .toArray();
      Strip strip = new Strip(path, 500);

      assertThat(strip.clip(start, end).stream().mapToDouble(part -> part.to() - part.from()).sum())
          .isCloseTo(
              Arrays.stream(awayM).filter(each -> each <= 500).count() / 2000.0, within(0.002));
      assertThat(strip.distanceM(start, end))
          .isCloseTo(Arrays.stream(awayM).min().orElseThrow(), within(2.0));
    }
  }

  @Test
  void stretchesAreEqualPiecesOfThePathAroundItsCorners() {
    List<Strip> stretches =
        new Strip(List.of(ORIGIN, new Spot(300, 0), new Spot(300, 500)), 1).stretches(4);

    assertThat(stretches).extracting(Strip::lengthM).containsExactly(200.0, 200.0, 200.0, 200.0);
    assertThat(stretches.get(1).path())
        .containsExactly(new Spot(200, 0), new Spot(300, 0), new Spot(300, 100));
  }

  private static double awayM(Spot place, List<Spot> path) {
    return IntStream.range(1, path.size())
        .mapToDouble(
            i ->
                Line2D.ptSegDist(
                    path.get(i - 1).eastM(),
                    path.get(i - 1).northM(),
                    path.get(i).eastM(),
                    path.get(i).northM(),
                    place.eastM(),
                    place.northM()))
        .min()
        .orElseThrow();
  }
}
