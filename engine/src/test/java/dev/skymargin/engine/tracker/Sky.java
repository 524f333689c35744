package dev.skymargin.engine.tracker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.Tracked;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One site with its tracker and its monitor. */
final class Sky {
  final List<Tracked> found = new ArrayList<>();
  final Map<String, byte[]> stored = new TreeMap<>();
  final Driver driver;
  private final Lookouts lookouts;
  Tracker tracker;

  Sky(String yaml) {
    this(Driver.site(yaml + Driver.EVENTS));
  }

  Sky(Site site) {
    driver = new Driver(Driver.DRONES).send(site.journalBodies());
    lookouts = new Lookouts(List.of(site.listing()), Sites::lookout);
    restart();
  }

  /** A new tracker takes up what the last one stored. */
  void restart() {
    tracker =
        new Tracker(
            (site, origin, tracked) -> {
              found.add(tracked);
              driver.send(tracked);
            },
            (key, track) -> stored.compute(key, (same, old) -> track == null ? null : track.get()));
    tracker.watchFor(lookouts);
    Map.copyOf(stored).forEach(tracker::restore);
  }

  Sky hear(List<SurveillancePosition> positions) {
    for (SurveillancePosition position : positions) {
      SurveillancePosition copy = SurveillancePosition.newBuilder(position).build();
      assertThat(Inputs.screen(copy, Driver.hour(1000))).isNull();
      tracker.add(copy, Origin.NONE);
    }
    return this;
  }

  /** Hears each whole in turn, and then nothing for a minute. */
  Sky see(Flight... flights) {
    Stream.of(flights).forEach(flight -> hear(flight.positions));
    tracker.elapse(60_000);
    return this;
  }

  /** Those that were not taken back, such as "landing 09 FA1". */
  List<String> movements() {
    List<String> standing = new ArrayList<>();
    for (Tracked tracked : found) {
      Movement movement = (Movement) tracked.getEvent();
      String text =
          movement.getOperation() + " " + movement.getRunway() + " " + movement.getCallsign();
      assertThat(movement.getCancelled() ? standing.remove(text) : standing.add(text)).isTrue();
    }
    return standing;
  }
}
