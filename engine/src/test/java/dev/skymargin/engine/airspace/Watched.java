package dev.skymargin.engine.airspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.engine.tracker.Stage;
import dev.skymargin.engine.tracker.Tracker;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.EncounterStanding;
import dev.skymargin.schemas.SurveillancePosition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** An airspace's tracker, stage and monitor, in memory. */
public final class Watched {
  public final Driver monitor;
  private final Store store = WriteBehind.inMemory();
  private Stage stage;
  private Tracker tracker;
  private int loads;

  public Watched(String yaml) {
    monitor = new Driver(yaml);
    open(yaml);
  }

  Watched edit(String yaml) {
    monitor.apply(yaml);
    open(yaml);
    return this;
  }

  /** One load of some files. */
  @SafeVarargs
  public final Watched load(List<SurveillancePosition>... files) {
    String load = "load " + loads++;
    for (List<SurveillancePosition> file : files) {
      file.forEach(position -> tracker.add(position, new Origin(load, null, null)));
    }
    tracker.endLoad(load);
    stage.end(new Stage.Source(load, 0));
    stage.finishWork();
    return this;
  }

  /** Feeds positions as their times pass on the wall clock. */
  Watched live(List<SurveillancePosition> positions) {
    long nowS = positions.get(0).getTime().getEpochSecond();
    for (SurveillancePosition position : positions) {
      for (; nowS < position.getTime().getEpochSecond(); nowS += 2) {
        elapse(2);
      }
      tracker.add(position, Origin.NONE);
    }
    return elapse(2);
  }

  Watched elapse(long seconds) {
    stage.elapse(1000 * seconds);
    stage.finishWork();
    return this;
  }

  /** Until the stage has told all, and let go of every position. */
  Watched rest() {
    elapse(60).elapse(60).elapse(2 * 86_400);
    assertThat(stage.isEmpty()).isTrue();
    return this;
  }

  List<Encounter> told(EventTopic topic) {
    return monitor.events.stream()
        .filter(event -> event.topic().equals(topic))
        .map(event -> (Encounter) event.record())
        .toList();
  }

  /** The latest revision of each that counts, without what depends on how often it was revised. */
  Set<Encounter> encounters() {
    Map<String, Encounter> byId = new HashMap<>();
    told(Airspace.ENCOUNTERS).forEach(encounter -> byId.put(encounter.getId(), encounter));
    return byId.values().stream()
        .filter(encounter -> encounter.getStanding() == EncounterStanding.COUNTED)
        .map(encounter -> Encounter.newBuilder(encounter).setId("").setRevision(0).build())
        .collect(Collectors.toSet());
  }

  private void open(String yaml) {
    Site site = Driver.site(yaml);
    store.settle();
    stage =
        site.scope().lookout().stage(Table.in(store, "test"), (load, found) -> monitor.send(found));
    tracker =
        Flights.tracker(
            site, (origin, piece) -> stage.take(new Stage.Source(origin.load(), 0), piece));
  }
}
