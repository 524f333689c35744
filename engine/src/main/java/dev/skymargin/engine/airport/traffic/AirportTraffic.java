package dev.skymargin.engine.airport.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.airport.figures.AirportModels;
import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.traffic.MovementLog.Logged;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.journal.EventTime;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.site.AircraftAddress;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;

/** An airport's movements and counts, and their totals in each window. */
public final class AirportTraffic implements Traffic, SlidingWindows.Facts {

  private static final Packer OVERLAP = Packer.of("overlap");

  private final Airport airport;

  private final Table table;
  private final Timing timing;
  private final Grouping grouping;
  private final MovementLog log;
  private final FactLog<Logged> movements;
  private final CountLog counts;
  private final AirportFigures figures;
  private final SlidingWindows windows;

  /** The latest time that both a count and single movements speak of. */
  private long overlapMs;

  public AirportTraffic(AirportModels models, Table table, Site site, long asOfMs) {
    airport = models.airport();
    this.table = table;
    timing = site.timing();
    grouping = new Grouping(airport);

    log = new MovementLog(table, site.rules());
    movements = log.facts();
    counts = new CountLog(table.part("counts"));
    figures = new AirportFigures(models, site.rules(), table);
    Unpacker overlap = table.get(OVERLAP);
    overlapMs = overlap == null ? Long.MIN_VALUE : overlap.whole();
    windows =
        new SlidingWindows(
            table.part("windows"),
            timing,
            site.rules().number() + " " + airport.derivation(),
            this,
            asOfMs);
  }

  @Override
  public Outcome add(SpecificRecord record, long sequence) {
    return record instanceof MovementCount count ? addCount(count) : addMovement(record, sequence);
  }

  @Override
  public void retract(SpecificRecord record) {
    if (!(record instanceof MovementCount)) {
      FactLog.Held<Logged> held = MovementLog.held(record, 0);
      FactLog.Held<Logged> same = log.sameAs(held);
      if (same != null && !outranks(same, held)) {
        remove(same);
      }
    }
  }

  @Override
  public boolean isSignOfLife(SpecificRecord record) {
    // A cancellation bears the time of a movement that never was.
    return !(Entries.event(record) instanceof Movement movement && movement.getCancelled());
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    windows.slideTo(asOfMs);
    List<CountLog.Count> unfinished = counts.spanning(asOfMs);
    for (Timing.Window window : timing.windows()) {
      figures.write(
          window, groupsIn(window, asOfMs, unfinished), windows.coveredMs(window), findings);
    }
    String advice = airport.trackingAdvice();
    if (advice != null && log.hasTracked()) {
      findings.warn(advice);
    }
    if (overlapMs >= windows.edgeMs(timing.longest())) {
      findings.warn(
          "counts and single movements cover the same time, up to "
              + Instant.ofEpochMilli(overlapMs)
              + "; they add up, so that traffic may count twice");
    }
  }

  @Override
  public void tally(long fromMs, long toMs, Tally tally) {
    movements.forEach(fromMs, toMs, held -> tallyOne(held, tally));
    counts.forEachStarting(
        fromMs,
        toMs,
        count -> grouping.of(count.flown(), null).tally(tally, count.fromMs(), count.movements()));
  }

  @Override
  public void replayActivity(SlidingWindows.Activity activity) {
    movements.forEach(
        Long.MIN_VALUE, Long.MAX_VALUE, held -> activity.add(held.timeMs(), held.timeMs()));
    counts.forEachStarting(
        Long.MIN_VALUE, Long.MAX_VALUE, count -> activity.add(count.fromMs(), count.toMs()));
  }

  @Override
  public void forget(long fromMs, long toMs) {
    movements.forget(fromMs, toMs);
    counts.forget(fromMs, toMs);
  }

  private Outcome addMovement(SpecificRecord input, long sequence) {
    FactLog.Held<Logged> given = MovementLog.held(input, sequence);
    long timeMs = given.timeMs();
    boolean cancelled = !isSignOfLife(input);
    FactLog.Held<Logged> same = log.sameAs(given);
    if (same != null && outranks(same, given)) {
      if (same.fact().icao24() == null && !cancelled) {
        remove(same);
        put(seenAs(same, given));
      }
      return Outcome.IGNORED;
    }
    boolean replaces = same != null;
    if (same != null) {
      remove(same);
    }
    if (cancelled || !windows.keeps(timeMs)) {
      return replaces ? Outcome.REPLACED : Outcome.IGNORED;
    }
    put(same == null || given.fact().tracked() ? given : seenAs(given, same));
    windows.cover(timeMs, timeMs);
    if (timeMs > overlapMs && !counts.spanning(timeMs).isEmpty()) {
      noteOverlap(timeMs);
    }
    return replaces ? Outcome.REPLACED : Outcome.ADDED;
  }

  /**
   * The log stands over the tracker, and an aircraft's address over a name that a radar made up.
   */
  private static boolean outranks(FactLog.Held<Logged> held, FactLog.Held<Logged> newer) {
    return newer.fact().tracked()
        && (!held.fact().tracked() || (hasAddress(held) && !hasAddress(newer)));
  }

  private static boolean hasAddress(FactLog.Held<Logged> held) {
    return AircraftAddress.isIcao(requireNonNullElse(held.fact().icao24(), ""));
  }

  private static FactLog.Held<Logged> seenAs(
      FactLog.Held<Logged> logged, FactLog.Held<Logged> seen) {
    return new FactLog.Held<>(
        logged.timeMs(), logged.sequence(), logged.fact().seenAs(seen.fact().icao24()));
  }

  private void put(FactLog.Held<Logged> held) {
    log.add(held);
    windows.update(tally -> tallyOne(held, tally));
  }

  private void remove(FactLog.Held<Logged> held) {
    movements.remove(held);
    windows.update(tally -> tallyOne(held, tally.reversed()));
  }

  private Outcome addCount(MovementCount record) {
    EventTime period = EventTime.of(record);
    if (!windows.keeps(period.toMs())) {
      return Outcome.IGNORED;
    }
    Flown flown = Flown.of(record);
    Long replaced =
        counts.put(new CountLog.Count(period.fromMs(), period.toMs(), flown, record.getCount()));
    windows.update(
        tally ->
            grouping
                .of(flown, null)
                .tally(
                    tally, period.fromMs(), record.getCount() - requireNonNullElse(replaced, 0L)));
    windows.cover(period.fromMs(), period.toMs());
    if (period.toMs() > overlapMs && movements.hasAny(period.fromMs() + 1, period.toMs())) {
      noteOverlap(period.toMs());
    }
    return replaced != null ? Outcome.REPLACED : Outcome.ADDED;
  }

  /**
   * The totals hold a count whole while its start is inside. Those across either edge are put right
   * here.
   */
  private List<TrafficGroup> groupsIn(
      Timing.Window window, long asOfMs, List<CountLog.Count> unfinished) {
    long edgeMs = windows.edgeMs(window);
    if (edgeMs > asOfMs) {
      return List.of();
    }
    SortedMap<String, double[]> amounts = new TreeMap<>();
    windows
        .totals(window)
        .forEach(
            (key, totals) ->
                amounts.put(key, new double[] {(double) totals[0], (double) totals[1]}));
    counts.spanning(edgeMs).forEach(count -> addShare(amounts, count, count.shareFrom(edgeMs)));
    unfinished.forEach(count -> addShare(amounts, count, -count.shareFrom(asOfMs)));
    List<TrafficGroup> groups = new ArrayList<>();
    amounts.forEach(
        (key, sums) -> {
          if (sums[0] > 0) {
            groups.add(Grouping.traffic(key, sums[0], sums[1]));
          }
        });
    return groups;
  }

  private void addShare(SortedMap<String, double[]> amounts, CountLog.Count count, double share) {
    Grouping.Group group = grouping.of(count.flown(), null);
    double[] sums = amounts.computeIfAbsent(group.key(), key -> new double[2]);
    sums[0] += share * count.movements();
    sums[1] += share * count.movements() * group.areaUnits();
  }

  private void tallyOne(FactLog.Held<Logged> held, Tally tally) {
    Logged movement = held.fact();
    Flown flown = movement.flown();
    grouping
        .of(
            movement.tracked()
                ? flown.withType(airport.addresses().typeOf(movement.icao24(), flown.type()))
                : flown,
            movement.route())
        .tally(tally, held.timeMs(), 1);
  }

  private void noteOverlap(long timeMs) {
    overlapMs = timeMs;
    table.put(OVERLAP, Packer.of(timeMs));
  }
}
