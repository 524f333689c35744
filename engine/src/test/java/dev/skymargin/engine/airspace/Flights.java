package dev.skymargin.engine.airspace;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.tracker.Lookouts;
import dev.skymargin.engine.tracker.Tracker;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Tracked;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;

/** Simulated flights through one airspace, which lies across the antimeridian. */
public final class Flights {
  public static final String SITE =
      """
      id: test
      kind: airspace
      clock: events
      windows: [1d]
      warmUp: 1m
      airspace: XUIR
      boundary: {type: Polygon, coordinates: [[[178, 58], [182, 58], [182, 62], [178, 62]]]}
      levels: {from: 290, to: 410}
      """;

  private Flights() {}

  /**
   * Four minutes at 240 m/s with a position in 5 s, which pass so far north of the middle at a
   * second.
   */
  public static List<SurveillancePosition> through(
      String address, long atS, double northM, double trackDeg, double altitudeFt) {
    GeodesicData middle = Geodesic.WGS84.Direct(60, 180, 0, northM);
    List<SurveillancePosition> positions = new ArrayList<>();
    for (int second = -122; second <= 118; second += 5) {
      GeodesicData place =
          Geodesic.WGS84.Direct(middle.lat2, middle.lon2, trackDeg, 240.0 * second);
      positions.add(
          new SurveillancePosition(
              Driver.START.plusSeconds(atS + second),
              address,
              place.lat2,
              place.lon2,
              altitudeFt,
              null,
              null,
              null,
              null,
              null,
              address.startsWith("~") ? null : "C" + address,
              "A320",
              null));
    }
    return positions;
  }

  /**
   * Flights in twenty minutes on three levels, with no regard for each other, in the order of time.
   */
  public static List<SurveillancePosition> random(Random random, int flights) {
    return inOrder(
        IntStream.range(0, flights)
            .mapToObj(
                i ->
                    through(
                        "a%05x".formatted(i),
                        random.nextInt(1200),
                        8000 * random.nextDouble(),
                        360 * random.nextDouble(),
                        34_000 + 1000 * random.nextInt(3)))
            .flatMap(List::stream)
            .toList());
  }

  public static List<SurveillancePosition> inOrder(List<SurveillancePosition> positions) {
    return positions.stream().sorted(Comparator.comparing(SurveillancePosition::getTime)).toList();
  }

  /** The tracker of a site, whose pieces for the stage go to a consumer. */
  public static Tracker tracker(Site site, BiConsumer<Origin, byte[]> stage) {
    Tracker tracker =
        new Tracker(
            new Tracker.Output() {
              @Override
              public void found(String id, Origin origin, Tracked tracked) {
                throw new AssertionError("an airspace takes nothing from one aircraft alone");
              }

              @Override
              public void relay(String id, Origin origin, byte[] piece) {
                stage.accept(origin, piece);
              }
            },
            Tracker.Memory.NONE);
    tracker.watchFor(new Lookouts(List.of(site.listing()), Sites::lookout));
    return tracker;
  }
}
