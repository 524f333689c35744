package dev.skymargin.engine.airspace.pages;

import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.EncounterStanding;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/** The latest revision of each site's recent encounters. */
final class EncounterIndex {
  /** Of each site and topic. Losses have a topic of their own, so passings never push them out. */
  static final int MOST = 20_000;

  private record Shelf(String site, EventTopic topic) {}

  private final Map<Shelf, LinkedHashMap<String, Encounter>> shelves = new HashMap<>();

  synchronized void see(String site, EventTopic.Event event) {
    Shelf key = new Shelf(site, event.topic());
    if (!(event.record() instanceof Encounter encounter)) {
      shelves.remove(key);
      return;
    }
    LinkedHashMap<String, Encounter> shelf =
        shelves.computeIfAbsent(key, first -> new LinkedHashMap<>());
    Encounter before = shelf.get(encounter.getId());
    if (before != null && encounter.getFirst().getTrack().isEmpty()) {
      encounter.getFirst().setTrack(before.getFirst().getTrack());
      encounter.getSecond().setTrack(before.getSecond().getTrack());
    }
    if (encounter.getStanding() == EncounterStanding.WITHDRAWN) {
      shelf.remove(encounter.getId());
    } else {
      shelf.put(encounter.getId(), encounter);
    }
    if (shelf.size() > MOST) {
      shelf.remove(shelf.keySet().iterator().next());
    }
  }

  /** By id. */
  synchronized Map<String, Encounter> of(String site) {
    Map<String, Encounter> all = new HashMap<>();
    for (EventTopic topic : List.of(Airspace.ENCOUNTERS, Airspace.LOSSES)) {
      shelves
          .getOrDefault(new Shelf(site, topic), new LinkedHashMap<>())
          .forEach(
              (id, encounter) ->
                  all.merge(
                      id,
                      encounter,
                      BinaryOperator.maxBy(Comparator.comparingInt(Encounter::getRevision))));
    }
    return all;
  }
}
