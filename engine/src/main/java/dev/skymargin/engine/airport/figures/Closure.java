package dev.skymargin.engine.airport.figures;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.AirportDoubts;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.models.airport.RunwayUse;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.MixEntry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Moves the traffic of closed runways to the other flows of the same operation, in their
 * proportions, or evenly where they have none. It keeps its aircraft, and loses its route.
 */
final class Closure {
  private final List<String> open;
  private final Set<String> closed = new HashSet<>();

  Closure(Airport airport, List<String> runways) {
    for (String given : runways) {
      List<String> named =
          Stream.of(given.split("/", -1))
              .map(name -> airport.endsByName().getOrDefault(RunwayNames.normal(name.strip()), ""))
              .toList();
      closed.addAll(
          airport.runways().stream()
              .map(runway -> List.of(runway.first().name(), runway.second().name()))
              .filter(ends -> ends.containsAll(named))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "this site has no runway '"
                              + given
                              + "'; use one of "
                              + Spelling.list(airport.ends()))));
    }
    open = airport.ends().stream().filter(end -> !closed.contains(end)).toList();
    if (open.isEmpty()) {
      throw new IllegalArgumentException(
          "that closes every runway, so the traffic has nowhere to go");
    }
  }

  Assessment of(Assessment present) {
    Draft draft = new Draft(present);
    for (String window : present.getMix().stream().map(MixEntry::getWindow).distinct().toList()) {
      draft.mix(window, moved(Snapshot.of(present, window).mix(), present, window));
      // Or the bounds would share the traffic out by runwayShares again, over the closed ends too.
      if (Stream.ofNullable(present.getDoubts())
          .flatMap(List::stream)
          .noneMatch(
              doubt -> AirportDoubts.NO_RUNWAY.isOf(doubt) && doubt.getWindow().equals(window))) {
        draft.scale(window, "unknown-runway-share", 0);
      }
    }
    Assessment after = draft.build();
    List<Doubt> doubts = present.getDoubts();
    if (doubts != null) {
      after.setDoubts(doubts.stream().map(doubt -> moved(doubt, present)).toList());
    }
    return after;
  }

  /** What may be missing from a closed runway would move too. */
  private Doubt moved(Doubt doubt, Assessment present) {
    List<MixEntry> mix = doubt.getMix();
    return mix == null
        ? doubt
        : Doubt.newBuilder(doubt).setMix(moved(mix, present, doubt.getWindow())).build();
  }

  private List<MixEntry> moved(List<MixEntry> mix, Assessment present, String window) {
    RunwayUse use = new RunwayUse(open, Map.of());
    List<TrafficGroup> staying =
        Crashes.groups(Snapshot.of(present, window), aircraft -> 1).stream()
            .filter(group -> open.contains(group.end()))
            .toList();
    List<MixEntry> after = new ArrayList<>();
    List<TrafficGroup> groups = new ArrayList<>(staying);
    for (MixEntry entry : mix) {
      TrafficGroup group = DoubtedMix.group(entry, 1);
      if (closed.contains(group.end())) {
        groups.add(group.on(null, 1));
      } else {
        after.add(entry);
      }
    }
    use.assign(groups).stream()
        .skip(staying.size())
        .forEach(group -> after.add(DoubtedMix.entry(window, group)));
    return after;
  }
}
