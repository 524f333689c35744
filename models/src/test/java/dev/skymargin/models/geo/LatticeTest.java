package dev.skymargin.models.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LatticeTest {
  private static final Graticule MAP = new Graticule(new GeoPoint(0, 0));

  static IntStream seeds() {
    return IntStream.range(0, 30);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theCellsOfAnyLatticeCoverTheGroundOnce(int seed) {
    Random random = new Random(seed);
    Lattice lattice = any(random);
    List<Patch> patches =
        nodes(lattice, 8).stream().flatMap(node -> lattice.cell(MAP.place(node)).stream()).toList();

    assertThat(
            Stream.generate(
                    () -> new Spot(random.nextDouble(-100, 100), random.nextDouble(-100, 100)))
                .limit(400)
                .filter(
                    place -> patches.stream().filter(patch -> holds(patch, place)).count() != 1))
        .hasSizeLessThan(4);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aLatticeIsFoundFromHalfOfItsRoundedNodes(int seed) {
    Random random = new Random(seed);
    Lattice lattice = any(random);
    List<Spot> places =
        nodes(lattice, 12).stream()
            .filter(node -> random.nextBoolean())
            .map(node -> new Spot(Math.rint(node.eastM()), Math.rint(node.northM())))
            .toList();

    assertThat(Lattice.through(places).areaM2()).isCloseTo(lattice.areaM2(), withinPercentage(0.5));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void scatteredPlacesLieOnNone(int seed) {
    Random random = new Random(seed);

    assertThat(
            Lattice.through(
                Stream.generate(() -> new Spot(random.nextDouble(5000), random.nextDouble(5000)))
                    .limit(4 + seed * seed)
                    .toList()))
        .isNull();
  }

  /** Turned any way, and leaning by up to 50°. */
  private static Lattice any(Random random) {
    double angle = random.nextDouble(2 * Math.PI);
    Spot way = new Spot(Math.sin(angle), Math.cos(angle));
    return new Lattice(
        way.times(random.nextDouble(60, 140)),
        new Spot(0, 0).moved(way, random.nextDouble(-120, 120), random.nextBoolean() ? 100 : -100));
  }

  private static List<Spot> nodes(Lattice lattice, int reach) {
    List<Spot> nodes = new ArrayList<>();
    for (int i = -reach; i <= reach; i++) {
      for (int j = -reach; j <= reach; j++) {
        nodes.add(lattice.one().times(i).minus(lattice.other().times(j)));
      }
    }
    return nodes;
  }

  private static boolean holds(Patch patch, Spot place) {
    Spot off = MAP.spot(patch.centre()).minus(place);
    return Math.abs(off.eastM()) < patch.widthM() / 2
        && Math.abs(off.northM()) < patch.heightM() / 2;
  }
}
