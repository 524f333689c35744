package dev.skymargin.models.airspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WildAltitudesTest {
  /** Altitudes are in hundreds of feet, and each verdict is its first letter. */
  @ParameterizedTest
  @CsvSource({
    "one leap, 5, 350 350 360 350 350, TTWTT",
    "one leap on a slow radar, 12, 350 350 340 350 350, TTWTT",
    "a zero, 10, 350 350 0 350 350, TTWTT",
    "three in a row, 5, 350 350 360 360 360 350 350, TTWWWTT",
    "every other one, 5, 350 350 360 350 360 350 350, TTWTWTT",
    "in a climb, 5, 300 302 304 316 308 310, TTTWTT",
    "the first, 5, 360 350 350 350 350 350 350 350, WTTTTTTT",
    "the last, 5, 350 350 350 360, TTTU",
    "an emergency descent, 5, 350 350 346 341 336 331 326, TTTTTTT",
    "a level bust, 5, 350 351 353 355 355 353 351 350, TTTTTTTT",
    "an old transponder, 1, 350 350 351 350 351 351, TTTTTT"
  })
  void onlyWhatNoAircraftFliesIsWild(String what, int everyS, String levels, String verdicts) {
    List<Position> track = new ArrayList<>();
    for (String level : levels.split(" ", -1)) {
      track.add(
          new Position(1000.0 * everyS * track.size(), 0, 0, 0, 100 * Double.parseDouble(level)));
    }

    assertThat(
            Stream.of(WildAltitudes.among(track, 60_000))
                .map(verdict -> verdict.name().substring(0, 1))
                .collect(Collectors.joining()))
        .as(what)
        .isEqualTo(verdicts);
  }
}
