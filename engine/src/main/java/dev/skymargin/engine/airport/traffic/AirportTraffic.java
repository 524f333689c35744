package dev.skymargin.engine.airport.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.airport.figures.AirportModels;
import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.traffic.MovementLog.Logged;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.ledger.Ledger;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Rejection;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** An airport's movements and counts, and their totals in each window. */
public final class AirportTraffic implements Traffic, SlidingWindows.Facts {

  private final Airport airport;

  private final Grouping grouping;
  private final MovementLog log;
  private final FactLog<Logged> movements;
  private final CountLog counts;
  private final AirportAssessor assessor;
  private final SlidingWindows windows;

  /** Null under rules that know no doubt. */
  private final @Nullable AirportEvidence evidence;

  /** Null under rules that know no slips. */
  private final @Nullable AirportSlips slips;

  /** Null where counts and single movements add up. */
  private final @Nullable Overlaps overlaps;

  public AirportTraffic(AirportModels models, Table table, Site site, long asOfMs) {
    airport = models.airport();

    grouping = new Grouping(airport);

    log = new MovementLog(table, airport.old(), site.timeZone());
    movements = log.facts();
    counts = new CountLog(table.part("counts"));

    evidence =
        airport.old().knowNoDoubt()
            ? null
            : new AirportEvidence(table.part("evidence"), site, this, grouping, airport.old());
    slips = airport.old().knowNoSlips() ? null : new AirportSlips(table.part("mix"), airport, site);
    overlaps =
        airport.overlap() == Airport.Overlap.SEPARATE
            ? null
            : new Overlaps(table.part("overlaps"), counts, grouping, this::countOnce);
    windows =
        new SlidingWindows(
            table.part("windows"),
            site.timing(),
            site.rules().number()
                + " "
                + airport.derivation()
                // The daily mix is kept by the site's own days.
                + (slips == null
                    ? ""
                    : " " + site.timeZone().id() + " " + site.timeZone().edition()),
            this,
            asOfMs);
    assessor =
        new AirportAssessor(
            models,
            table,
            new WindowSums(airport, windows, counts, grouping, overlaps),
            evidence,
            slips);
  }

  @Override
  public Outcome add(SpecificRecord record, long sequence) {
    if (evidence != null && isSignOfLife(record)) {
      EventTime period = EventTime.of(record);
      evidence.ledger().fedBy(period.toMs() - period.fromMs());
    }
    return record instanceof MovementCount count ? addCount(count) : addMovement(record, sequence);
  }

  @Override
  public void retract(SpecificRecord record) {
    if (!(record instanceof MovementCount)) {
      FactLog.Held<Logged> held = MovementLog.held(record, 0);
      FactLog.Held<Logged> same = log.sameAs(held);
      if (same != null && !MovementLog.outranks(same, held)) {
        remove(same);
      }
    }
  }

  @Override
  public boolean isSignOfLife(SpecificRecord record) {
    // A cancellation bears the time of a movement that never was.
    return !isCancellation(record) && informs(record);
  }

  @Override
  public boolean informs(SpecificRecord record) {
    return airport.old().knowNoDoubt()
        || (record instanceof MovementCount count
            ? count.getCount() > 0 && grouping.isModelled(Flown.of(count))
            : grouping.isModelled(flown(MovementLog.held(record, 0))));
  }

  @Override
  public Outcome weigh(SpecificRecord count, long sequence) {
    return evidence == null ? Outcome.IGNORED : evidence.ledger().expect((ExpectedCount) count);
  }

  @Override
  public void lose(Rejection loss, Origin origin, long siteTimeMs, long sequence) {
    if (evidence != null) {
      evidence.rejects().add(loss, origin, siteTimeMs, sequence);
    }
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    windows.slideTo(asOfMs);
    assessor.assess(asOfMs, log.hasTracked(), findings);
  }

  @Override
  public void tally(long fromMs, long toMs, Tally tally) {
    movements.forEach(fromMs, toMs, held -> tallyOne(held, tally));
    counts.forEachStarting(
        fromMs,
        toMs,
        count -> grouping.of(count.flown(), null).tally(tally, count.fromMs(), count.movements()));
    if (overlaps != null) {
      overlaps.forEach(fromMs, toMs, grouping.tallyingTwice(tally));
    }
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
    counts.forget(fromMs, toMs, overlaps == null ? count -> {} : overlaps::forget);
    if (evidence != null) {
      evidence.forget(fromMs, toMs);
    }
  }

  @Override
  public void rederive(long horizonMs) {
    if (overlaps != null) {
      overlaps.rederive(this::forEachSingle);
    }
    if (evidence != null) {
      Ledger.rederive(
          List.of(evidence.ledger()),
          horizonMs,
          slips == null ? this::seeAll : () -> slips.mix().rederive(horizonMs, this::seeAll));
    }
  }

  private void seeAll() {
    forEachSingle(Long.MIN_VALUE, Long.MAX_VALUE, (flown, timeMs) -> see(flown, timeMs, timeMs, 1));
    counts.forEachStarting(
        Long.MIN_VALUE,
        Long.MAX_VALUE,
        count -> see(count.flown(), count.fromMs(), count.toMs(), count.movements()));
    if (overlaps != null) {
      overlaps.forEach(
          Long.MIN_VALUE,
          Long.MAX_VALUE,
          (count, twice, fromMs, toMs) -> see(count.flown(), fromMs, toMs, -twice));
    }
  }

  @Override
  public long leastKeptMs() {
    return evidence == null ? 0 : Timing.LEAST_HISTORY_MS;
  }

  private static boolean isCancellation(SpecificRecord input) {
    return Input.event(input) instanceof Movement movement && movement.getCancelled();
  }

  private void see(Flown flown, long fromMs, long toMs, long amount) {
    see(grouping.of(flown, null), fromMs, toMs, amount);
  }

  private void see(Grouping.Group group, long fromMs, long toMs, long amount) {
    TrafficGroup one = group.worse();
    if (evidence != null && AirportFigures.isModelled(one)) {
      evidence.see(one.phase(), fromMs, toMs, amount);
      if (slips != null) {
        slips.mix().add(one, fromMs, toMs, amount);
      }
    }
  }

  /** Takes off a count what single movements between two times have too. */
  private void countOnce(CountLog.Count count, long twice, long fromMs, long toMs) {
    see(count.flown(), fromMs, toMs, -twice);
    windows.update(tally -> grouping.tallyingTwice(tally).take(count, twice, fromMs, toMs));
  }

  private void forEachSingle(long fromMs, long toMs, ObjLongConsumer<Flown> visitor) {
    movements.forEach(fromMs, toMs, held -> visitor.accept(flown(held), held.timeMs()));
  }

  private Outcome addMovement(SpecificRecord input, long sequence) {
    FactLog.Held<Logged> given = MovementLog.held(input, sequence);
    long timeMs = given.timeMs();
    boolean cancelled = isCancellation(input);
    FactLog.Held<Logged> same = log.sameAs(given);
    if (same != null && MovementLog.outranks(same, given)) {
      if (same.fact().icao24() == null && !cancelled) {
        remove(same);
        put(MovementLog.seenAs(same, given));
      }
      return Outcome.IGNORED;
    }
    boolean replaces = same != null;
    if (same != null) {
      remove(same);
      if (evidence != null && !cancelled && grouping.isModelled(flown(same))) {
        evidence.replace(same, timeMs);
      }
    }
    if (cancelled || !windows.keeps(timeMs)) {
      return replaces ? Outcome.REPLACED : Outcome.IGNORED;
    }
    put(same == null || given.fact().tracked() ? given : MovementLog.seenAs(given, same));
    windows.cover(timeMs, timeMs);
    return replaces ? Outcome.REPLACED : Outcome.ADDED;
  }

  private void put(FactLog.Held<Logged> held) {
    log.add(held);
    count(held, 1);
    if (evidence != null) {
      evidence.restore(held);
    }
  }

  private void remove(FactLog.Held<Logged> held) {
    movements.remove(held);
    count(held, -1);
  }

  private void count(FactLog.Held<Logged> held, int sign) {
    Flown flown = flown(held);
    Grouping.Group group = grouping.of(flown, held.fact().route());
    see(
        held.fact().route() == null ? group : grouping.of(flown, null),
        held.timeMs(),
        held.timeMs(),
        sign);
    windows.update(tally -> group.tally(tally, held.timeMs(), sign));
    if (overlaps != null) {
      overlaps.addSingle(flown, held.timeMs(), sign);
    }
  }

  private Outcome addCount(MovementCount record) {
    EventTime period = EventTime.of(record);
    if (!windows.keeps(period.toMs())) {
      return Outcome.IGNORED;
    }
    Flown flown = Flown.of(record);
    CountLog.Count count =
        new CountLog.Count(period.fromMs(), period.toMs(), flown, record.getCount());
    Long replaced = overlaps == null ? counts.put(count) : overlaps.put(count, this::forEachSingle);
    windows.update(
        tally ->
            grouping
                .of(flown, null)
                .tally(
                    tally, period.fromMs(), record.getCount() - requireNonNullElse(replaced, 0L)));
    see(flown, period.fromMs(), period.toMs(), -requireNonNullElse(replaced, 0L));
    see(flown, period.fromMs(), period.toMs(), record.getCount());
    windows.cover(period.fromMs(), period.toMs());
    return replaced != null ? Outcome.REPLACED : Outcome.ADDED;
  }

  private void tallyOne(FactLog.Held<Logged> held, Tally tally) {
    grouping.of(flown(held), held.fact().route()).tally(tally, held.timeMs(), 1);
  }

  /** The tracker's movements take their type from the site's table of addresses. */
  private Flown flown(FactLog.Held<Logged> held) {
    Logged movement = held.fact();
    return movement.tracked()
        ? movement
            .flown()
            .withType(airport.addresses().typeOf(movement.icao24(), movement.flown().type()))
        : movement.flown();
  }
}
