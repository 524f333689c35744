package dev.skymargin.app;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Simulated pairs of aircraft that lose their separation, one after the other, as a live feed of
 * positions. The two of a pair mostly lie on different partitions.
 */
final class Meetings {
  static final Site SITE =
      Sites.parse(
          SiteSource.of(
              "meetings",
              """
              id: meetings
              kind: airspace
              clock: events
              windows: [30d]
              airspace: XUIR
              boundary: {type: Polygon, coordinates: [[[-1, -1], [1, -1], [1, 1], [-1, 1]]]}
              """));

  private static final Instant START = Instant.parse("2001-01-01T00:00:00Z");

  /** Of each pair, ten seconds apart. */
  static final int STEPS = 18;

  private Meetings() {}

  /**
   * Both aircraft at one step. They meet head on, between two steps, and a little further apart
   * each time.
   */
  static List<SurveillancePosition> at(int step) {
    int pair = step / STEPS;
    double lon = 0.02 * (step % STEPS - 8.4);
    return IntStream.range(0, 2)
        .mapToObj(
            side ->
                SurveillancePosition.newBuilder()
                    .setTime(START.plusSeconds(10L * step))
                    .setIcao24("a%05x".formatted(2 * pair + side))
                    .setLatitude(side * 0.009 * (pair % 9))
                    .setLongitude(side == 0 ? lon : -lon)
                    .setAltitude(35_000.0 + 100 * side)
                    .build())
        .toList();
  }
}
