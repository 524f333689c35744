package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.airport.figures.Census;
import dev.skymargin.engine.airport.figures.DoubtedMix;
import dev.skymargin.engine.airport.figures.PutBack;
import dev.skymargin.engine.airport.site.OldAirportRules;
import dev.skymargin.engine.airport.traffic.MovementLog.Logged;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.LoadLosses;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.ledger.Ledger;
import dev.skymargin.engine.ledger.Shortfalls;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.TimedTable;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What an airport's traffic may lack. Only modelled aircraft count. */
final class AirportEvidence {
  /** An id that moves a movement further is more likely used twice than corrected. */
  private static final long FURTHEST_CORRECTION_MS = 6 * Timing.HOUR_MS;

  private static final long WEEK_MS = 7 * Timing.DAY_MS;

  private final Ledger ledger;
  private final OldAirportRules old;
  private final LoadLosses rejects;
  private final TimedTable displaced;
  private final SlidingWindows.Facts facts;
  private final Grouping grouping;

  /** The traffic of the weeks that stand for outages, by their start. */
  private final NavigableMap<Long, List<TrafficGroup>> weeks = new TreeMap<>();

  AirportEvidence(
      Table table, Site site, SlidingWindows.Facts facts, Grouping grouping, OldAirportRules old) {
    this.grouping = grouping;
    this.facts = facts;
    this.old = old;
    ledger = Ledger.ofAirport(table.part("ledger"), site);
    displaced = new TimedTable(table.part("displaced"));
    rejects =
        new LoadLosses(
            table.part("rejects"),
            (loss, fromMs, toMs, amount) -> {
              if (!Topics.EXPECTED_COUNTS.equals(loss.getTopic())) {
                ledger.lose(DoubtKind.REJECTS, loss.getOperation(), fromMs, toMs, amount);
              }
            });
  }

  Ledger ledger() {
    return ledger;
  }

  LoadLosses rejects() {
    return rejects;
  }

  /** A negative amount takes traffic out again. */
  void see(Phase phase, long fromMs, long toMs, long movements) {
    if (!weeks.isEmpty()) {
      weeks.subMap(fromMs - WEEK_MS, false, fromMs, true).clear();
    }
    ledger.see(operation(phase), fromMs, toMs, movements);
  }

  /** Notes a movement that gives way to one with its id at another time. */
  void replace(Held<Logged> before, long newTimeMs) {
    if (Math.abs(before.timeMs() - newTimeMs) > FURTHEST_CORRECTION_MS
        && displaced.get(key(before)) == null) {
      displaced.put(key(before), new Packer());
      ledger.lose(
          DoubtKind.CORRECTION,
          operation(before.fact().flown().phase()),
          before.timeMs(),
          before.timeMs(),
          1);
    }
  }

  /** Notes a movement that has come, and may be one that gave way. */
  void restore(Held<Logged> held) {
    Operation operation = operation(held.fact().flown().phase());
    if (ledger.hasLost(DoubtKind.CORRECTION, operation, held.timeMs())
        && displaced.get(key(held)) != null) {
      displaced.delete(key(held));
      ledger.lose(DoubtKind.CORRECTION, operation, held.timeMs(), held.timeMs(), -1);
    }
  }

  void forget(long fromMs, long toMs) {
    rejects.forget(fromMs, toMs);
    weeks.headMap(toMs).clear();
    displaced.forget(fromMs, toMs);
  }

  /** The doubts of one window, whose traffic is {@code seen}. */
  PutBack in(
      Timing.Window window,
      SlidingWindows windows,
      Shortfalls shortfalls,
      Census seen,
      long asOfMs) {
    List<Doubt> doubts = new ArrayList<>();
    List<TrafficGroup> inOutages = new ArrayList<>();
    for (Shortfalls.Missing missing :
        shortfalls.in(window, windows, seen.landings(), seen.takeoffs())) {
      doubts.add(missing.doubt());
      List<TrafficGroup> standIns = new ArrayList<>();
      missing
          .byStandInWeekMs()
          .forEach(
              (weekMs, movements) -> {
                List<TrafficGroup> week =
                    windows.keeps(weekMs) ? weeks.computeIfAbsent(weekMs, this::week) : List.of();
                double all = AirportFigures.sum(week, group -> true);
                week.forEach(group -> standIns.add(group.along(group.route(), movements / all)));
              });
      if (!standIns.isEmpty() && !old.knowNoSlips()) {
        List<TrafficGroup> brief =
            DoubtedMix.byClass(standIns.stream().filter(group -> group.movements() > 0).toList());
        DoubtedMix.attach(missing.doubt(), brief);
        inOutages.addAll(brief);
      } else {
        inOutages.addAll(standIns);
      }
    }
    return new PutBack(doubts, inOutages, Math.min(asOfMs, windows.edgeMs(window)), asOfMs);
  }

  private List<TrafficGroup> week(long startMs) {
    GroupSums sums = new GroupSums(grouping);
    facts.tally(startMs, startMs + WEEK_MS, sums.times(1));
    return sums.traffic().stream().filter(AirportFigures::isModelled).toList();
  }

  private static Packer key(Held<Logged> held) {
    return Packer.of(held.timeMs())
        .text(held.fact().flown().phase().name())
        .text(held.fact().callsign());
  }

  private static Operation operation(Phase phase) {
    return phase == Phase.LANDING ? Operation.landing : Operation.takeoff;
  }
}
