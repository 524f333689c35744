package dev.skymargin.engine.airspace.traffic;

import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.FlatRecords;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.EncounterReview;
import dev.skymargin.schemas.EncounterStanding;
import dev.skymargin.schemas.FlightTime;
import dev.skymargin.schemas.TrackedEncounter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An airspace's encounters, each at the time that it began, and the reviewers' decisions on them.
 * Each change is an event.
 */
final class EncounterLog {
  /**
   * How long before another record of its pair an encounter may have begun, to be matched with it.
   */
  private static final long LONGEST_MS = 3 * Timing.HOUR_MS;

  private static final int REVIEW_BLOCK_HOURS = 24;

  private record Decision(EncounterReview review) implements FactLog.Fact {
    @Override
    public Packer pack() {
      return FlatRecords.pack(review);
    }

    @Override
    public List<String> names() {
      return List.of(Filed.pair(review.getFirst(), review.getSecond()));
    }
  }

  private final String site;
  private final FactLog<Filed> log;
  private final FactLog<Decision> decisions;
  private final List<EventTopic.Event> events = new ArrayList<>();

  EncounterLog(String site, Table table) {
    this.site = site;
    log = new FactLog<>(table.part("encounters"), Filed::unpack);
    decisions =
        new FactLog<>(
            table.part("reviews"),
            REVIEW_BLOCK_HOURS,
            in -> new Decision(FlatRecords.unpack(new EncounterReview(), in)));
  }

  Traffic.Outcome add(TrackedEncounter given, long sequence, SlidingWindows windows) {
    EventTime time = EventTime.of(given);
    List<Held<Filed>> same =
        near(Filed.pair(given.getFirst(), given.getSecond()), time, Survey.ONE_EVENT_MS).stream()
            .filter(
                old ->
                    old.fact().found().getLoss() == given.getLoss()
                        && old.fact().found().getWild() == given.getWild())
            .toList();
    if (given.getStanding() == EncounterStanding.WITHDRAWN) {
      same.forEach(old -> withdraw(old, windows));
      return same.isEmpty() ? Traffic.Outcome.IGNORED : Traffic.Outcome.REPLACED;
    }
    TrackedEncounter found = TrackedEncounter.newBuilder(given).setRevises(false).build();
    Held<Filed> old = same.isEmpty() ? null : same.get(0);
    if (old == null) {
      String id =
          Digests.shortHex(
              Packer.of(found.getFirst())
                  .text(found.getSecond())
                  .flag(found.getLoss())
                  .flag(found.getWild())
                  .whole(time.fromMs()));
      file(
          new Held<>(time.fromMs(), sequence, new Filed(id, 0, found, decisionOn(found))),
          null,
          windows);
      return Traffic.Outcome.ADDED;
    }
    same.stream().skip(1).forEach(joined -> withdraw(joined, windows));
    Filed before = old.fact();
    if (found.getFirstTrack().isEmpty()
        && found.getClosestAt().equals(before.found().getClosestAt())) {
      // It has gone on for so long that the stage has let go of its closest point.
      found.setFirstTrack(before.found().getFirstTrack());
      found.setSecondTrack(before.found().getSecondTrack());
    }
    Filed filed = new Filed(before.id(), before.revision() + 1, found, decisionOn(found));
    if (!filed.toKeep().found().equals(before.found())
        && (given.getRevises() || !isLesserPartOf(found, before.found()))) {
      file(new Held<>(time.fromMs(), sequence, filed), old, windows);
    }
    return Traffic.Outcome.REPLACED;
  }

  /**
   * A formation is a loss and a passing at once, so a decision holds for all that its pair did in
   * that time.
   */
  Traffic.Outcome review(EncounterReview review, long sequence, SlidingWindows windows) {
    EventTime time = EventTime.of(review);
    decisions.add(new Held<>(time.fromMs(), sequence, new Decision(review)));
    for (Held<Filed> old : near(Filed.pair(review.getFirst(), review.getSecond()), time, 1)) {
      Filed before = old.fact();
      if (before.found().getStanding() == EncounterStanding.COUNTED) {
        file(
            new Held<>(
                old.timeMs(),
                old.sequence(),
                new Filed(before.id(), before.revision() + 1, before.found(), review)),
            old,
            windows);
      }
    }
    return Traffic.Outcome.ADDED;
  }

  /** Withdraws what other settings found in a period that has been surveyed again. */
  void supersede(FlightTime old, SlidingWindows windows) {
    List<Held<Filed>> inPeriod = new ArrayList<>();
    log.forEach(old.getFrom().toEpochMilli(), old.getTo().toEpochMilli() + 1, inPeriod::add);
    inPeriod.stream()
        .filter(held -> held.fact().found().getSettings().equals(old.getSettings()))
        .forEach(held -> withdraw(held, windows));
  }

  /** Those since the last call. */
  List<EventTopic.Event> events() {
    List<EventTopic.Event> told = List.copyOf(events);
    events.clear();
    return told;
  }

  void tally(long fromMs, long toMs, Tally tally) {
    log.forEach(fromMs, toMs, held -> held.fact().tally(held.timeMs(), tally));
  }

  void forget(long fromMs, long toMs) {
    log.forget(fromMs, toMs);
    decisions.forget(fromMs, toMs);
  }

  /**
   * The end of an encounter may come in the next file, after the stage has let go of its worst
   * part.
   */
  private static boolean isLesserPartOf(TrackedEncounter part, TrackedEncounter known) {
    return part.getSettings().equals(known.getSettings())
        && known.getStanding() == EncounterStanding.COUNTED
        && (known.getClosestAt().isBefore(part.getFrom())
            || known.getClosestAt().isAfter(part.getTo()))
        && (part.getLoss()
            ? part.getKept() >= known.getKept()
            : part.getApartNm() >= known.getApartNm());
  }

  private List<Held<Filed>> near(String pair, EventTime time, long withinMs) {
    return log.named(pair, time.fromMs() - LONGEST_MS, time.toMs() + withinMs).stream()
        .filter(held -> time.fromMs() - held.fact().found().getTo().toEpochMilli() < withinMs)
        .toList();
  }

  private @Nullable EncounterReview decisionOn(TrackedEncounter found) {
    return decisions
        .named(
            Filed.pair(found.getFirst(), found.getSecond()),
            found.getFrom().toEpochMilli() - LONGEST_MS,
            found.getTo().toEpochMilli() + 1)
        .stream()
        .filter(held -> !held.fact().review.getTo().isBefore(found.getFrom()))
        .max(Comparator.comparingLong(Held::sequence))
        .map(held -> held.fact().review)
        .orElse(null);
  }

  private void file(Held<Filed> held, @Nullable Held<Filed> old, SlidingWindows windows) {
    if (old != null) {
      remove(old, windows);
    }
    log.add(new Held<>(held.timeMs(), held.sequence(), held.fact().toKeep()));
    windows.update(tally -> held.fact().tally(held.timeMs(), tally));
    tell(held.fact(), old == null ? null : old.fact());
  }

  private void withdraw(Held<Filed> held, SlidingWindows windows) {
    remove(held, windows);
    tell(held.fact().withdrawn(), held.fact());
  }

  private void remove(Held<Filed> held, SlidingWindows windows) {
    log.remove(held);
    windows.update(tally -> held.fact().tally(held.timeMs(), tally.reversed()));
  }

  /**
   * A phantom must wake nobody, so it reaches the topic of losses only to correct one that was told
   * there.
   */
  private void tell(Filed filed, @Nullable Filed before) {
    Encounter encounter = filed.published(site);
    events.add(new EventTopic.Event(Airspace.ENCOUNTERS, encounter));
    if (isTrueLoss(filed) || (before != null && isTrueLoss(before))) {
      events.add(new EventTopic.Event(Airspace.LOSSES, encounter));
    }
  }

  private static boolean isTrueLoss(Filed filed) {
    return filed.found().getLoss() && filed.found().getStanding() == EncounterStanding.COUNTED;
  }
}
