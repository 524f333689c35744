package dev.skymargin.models.airspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.geo.GeoPoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairSearchTest {
  private static final Minima MINIMA = new Minima(5, 1000, 200);
  private static final List<Span> ALWAYS = List.of(new Span(0, 60_000));

  @ParameterizedTest
  @CsvSource({"47, 8", "0, 180", "-62, -179.9", "89.8, 30", "-90, 0"})
  void theSearchFindsWhatAllPairsGive(double lat, double lon) {
    int found = 0;
    for (int seed = 0; seed < 8; seed++) {
      Random random = new Random(seed);
      Minima minima = new Minima(seed % 2 == 0 ? 5 : 0.5 + 14 * random.nextDouble(), 1000, 200);
      List<FlightPath> paths =
          IntStream.range(0, 120).mapToObj(i -> flight(i, lat, lon, 150_000, random)).toList();
      List<PairSearch.Pair> all = new ArrayList<>();
      for (int first = 0; first < paths.size(); first++) {
        for (int second = first + 1; second < paths.size(); second++) {
          Approach approach = Approach.of(paths.get(first), paths.get(second), minima);
          if (approach != null) {
            all.add(new PairSearch.Pair(first, second, approach));
          }
        }
      }

      assertThat(PairSearch.among(paths, minima).pairs()).as("seed %d", seed).isEqualTo(all);
      found += all.size();
    }
    assertThat(found).isGreaterThan(200);
  }

  /** The reference samples geodesic distances 20 times a second. */
  @ParameterizedTest
  @CsvSource({"47, 8", "0, 180", "89.99, 30"})
  void anApproachIsWhatSamplingItFinelyGives(double lat, double lon) {
    Random random = new Random(1);
    int losses = 0;
    for (int trial = 0; trial < 25; trial++) {
      FlightPath one = flight(0, lat, lon, 8000, random);
      FlightPath other = flight(1, lat, lon, 8000, random);
      double lostMs = 0;
      double leastKept = 1;
      for (int timeMs = 25; timeMs < 60_000; timeMs += 50) {
        Position first = one.legs().get(timeMs / 5000).at(timeMs);
        Position second = other.legs().get(timeMs / 5000).at(timeMs);
        double apartNm = first.place().distanceM(second.place()) / 1852;
        double apartFt = Math.abs(first.altitudeFt() - second.altitudeFt());
        if (apartNm < 5 && apartFt < 800) {
          lostMs += 50;
          leastKept = Math.min(leastKept, Math.max(apartNm / 5, apartFt / 1000));
        }
      }

      Approach approach = Approach.of(one, other, MINIMA);
      Spell loss = approach == null ? null : approach.loss();
      assertThat(loss == null ? 0 : loss.closeMs()).isCloseTo(lostMs, within(100.0));
      if (lostMs > 0) {
        losses++;
        assertThat(loss.closest().kept()).isCloseTo(leastKept, withinPercentage(2));
      }
    }
    assertThat(losses).isGreaterThan(5);
  }

  @Test
  void oppositeTrafficOverlapsBetweenTwoPositions() {
    // Each flies 250 m/s, and they meet at 32.5 s, 20 m apart.
    FlightPath east = path("a", Geodesic.WGS84.Direct(0, 0, 270, 8125), 90, 250, 35_000, 0);
    FlightPath west =
        path("b", Geodesic.WGS84.Direct(20 / 110_574.0, 0, 90, 8125), 270, 250, 36_000, 0);

    Approach approach = Approach.of(east, west, MINIMA);

    assertThat(approach.loss()).isNull();
    assertThat(approach.passing().leastNm()).isCloseTo(20 / 1852.0, withinPercentage(1));
    assertThat(approach.passing().closeMs()).isCloseTo(2 * 1852 / 0.5, withinPercentage(0.1));
    assertThat(approach.passing().overlapMs())
        .isCloseTo(2 * Math.sqrt(40 * 40 - 20 * 20) / 0.5, withinPercentage(1));
    assertThat(Geometry.of(approach.passing().closest().angleDeg())).isEqualTo(Geometry.OPPOSITE);
  }

  @Test
  void aLevelThatIsKeptWithinItsToleranceIsNoLoss() {
    GeodesicData start = Geodesic.WGS84.Direct(0, 0, 0, 0);

    assertThat(
            Approach.of(
                    path("a", start, 90, 250, 35_000, 0),
                    path("b", start, 0, 250, 35_800, 0),
                    MINIMA)
                .loss())
        .isNull();
    assertThat(
            Approach.of(
                    path("a", start, 90, 250, 35_000, 0),
                    path("b", start, 0, 250, 35_775, 0),
                    MINIMA)
                .loss())
        .isNotNull();
  }

  @Test
  void aThousandAtOneSpotAreCrowdedAndSpareTheRest() {
    Random random = new Random(1);
    List<FlightPath> paths = new ArrayList<>();
    for (int i = 0; i < 1002; i++) {
      paths.add(
          path(
              "n" + i,
              Geodesic.WGS84.Direct(i < 2 ? 1 : 0, 0, 360 * random.nextDouble(), 500),
              90,
              250,
              35_000,
              0));
    }

    PairSearch search = PairSearch.among(paths, MINIMA);

    assertThat(search.crowded().cardinality()).isEqualTo(1000);
    assertThat(search.pairs()).extracting(PairSearch.Pair::second).containsExactly(1);
  }

  private static FlightPath flight(
      int number, double lat, double lon, double radiusM, Random random) {
    return path(
        "n" + number,
        Geodesic.WGS84.Direct(
            lat, lon, 360 * random.nextDouble(), radiusM * Math.sqrt(random.nextDouble())),
        360 * random.nextDouble(),
        100 + 200 * random.nextDouble(),
        34_000 + 2000 * random.nextDouble(),
        60 * random.nextDouble() - 30);
  }

  private static FlightPath path(
      String name,
      GeodesicData start,
      double trackDeg,
      double speedMps,
      double altitudeFt,
      double climbFps) {
    IntFunction<Position> at =
        second -> {
          GeodesicData place =
              Geodesic.WGS84.Direct(start.lat2, start.lon2, trackDeg, speedMps * second);
          return Position.of(
              1000.0 * second,
              new GeoPoint(place.lat2, place.lon2),
              altitudeFt + climbFps * second);
        };
    return new FlightPath(
        name,
        IntStream.range(0, 12)
            .mapToObj(leg -> new Leg(at.apply(5 * leg), at.apply(5 * leg + 5)))
            .toList(),
        ALWAYS,
        40,
        false);
  }
}
