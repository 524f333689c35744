package dev.skymargin.engine.ledger;

import static dev.skymargin.engine.site.Timing.DAY_MS;
import static dev.skymargin.engine.site.Timing.HOUR_MS;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.LocalDays;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of how much traffic an airport, or one route, has had: what was seen, what was
 * lost on the way, and what others counted.
 */
public final class Ledger {

  /** Beyond the longest window. A fall that has lasted this long is the new usual. */
  private static final long REMEMBERED_DAYS = 400;

  /** How late a live record may be without being missed. */
  private static final long DELAY_MS = 5 * 60_000;

  private static final Packer COUNT_LENGTH = Packer.of("countLength");

  /** Traffic that is known to have been lost. */
  record Loss(DoubtKind kind, @Nullable Operation operation, Timeline timeline) {}

  final LocalDays days;
  final Timing timing;
  final long keptDays;
  final SecondSource secondSource;
  final List<Loss> losses = new ArrayList<>();

  /** Landings and then take-offs, or one for a route. */
  final List<Timeline> seen = new ArrayList<>();

  /** What it counts, where that is not movements. */
  String noun = "flight";

  private final Table table;
  private final List<Timeline> timelines = new ArrayList<>();
  private final @Nullable String route;
  private long countLengthMs;
  private long notBeforeMs = Long.MIN_VALUE;
  private @Nullable Reconciliation reconciliation;

  private Ledger(Table table, Site site, @Nullable String route) {
    this.table = table;
    this.route = route;
    timing = site.timing();
    days = new LocalDays(site.timeZone());
    keptDays = keptDays(timing);
    secondSource = new SecondSource(table.part("expected"));
    Unpacker length = table.get(COUNT_LENGTH);
    countLengthMs = length == null ? 0 : length.whole();
    addLoss(DoubtKind.REJECTS, null);
  }

  public static long keptDays(Timing timing) {
    return timing.longest().lengthMs() / DAY_MS + REMEMBERED_DAYS;
  }

  public static Ledger ofAirport(Table table, Site site) {
    Ledger ledger = new Ledger(table, site, null);
    for (Operation operation : List.of(Operation.landing, Operation.takeoff)) {
      ledger.seen.add(ledger.timeline(operation.name()));
      ledger.addLoss(DoubtKind.REJECTS, operation);
      ledger.addLoss(DoubtKind.CORRECTION, operation);
    }
    return ledger;
  }

  public static Ledger ofRoute(Table table, Site site, String route) {
    Ledger ledger = new Ledger(table.part(route), site, route);
    ledger.seen.add(ledger.timeline("flights"));
    ledger.addLoss(DoubtKind.MISSED_GATE, null);
    return ledger;
  }

  /** For a volume, which a second source names as it would a route. */
  public static Ledger ofFlightHours(Table table, Site site, String code) {
    Ledger ledger = ofRoute(table, site, code);
    ledger.noun = "flight hour";
    return ledger;
  }

  /** Notes traffic. A negative amount takes it out again. */
  public void see(@Nullable Operation operation, long fromMs, long toMs, long amount) {
    seen.get(operation == Operation.takeoff ? 1 : 0).add(fromMs, toMs, amount, notBeforeMs);
  }

  /**
   * Notes the length of the record that came last. A count comes after its period, and is not
   * missed until the next is due.
   */
  public void fedBy(long lengthMs) {
    if (lengthMs != countLengthMs) {
      countLengthMs = lengthMs;
      table.put(COUNT_LENGTH, Packer.of(lengthMs));
    }
  }

  /** Notes traffic that was lost. A negative amount takes it out again. */
  public void lose(
      DoubtKind kind, @Nullable Operation operation, long fromMs, long toMs, long amount) {
    loss(kind, route == null ? operation : null).add(fromMs, toMs, amount, notBeforeMs);
  }

  public boolean hasLost(DoubtKind kind, Operation operation, long timeMs) {
    Timeline lost = loss(kind, operation);
    return !lost.isEmpty() && lost.onDay(days.dayOf(timeMs)) > 0;
  }

  public Traffic.Outcome expect(ExpectedCount count) {
    reconciliation = null;
    return secondSource.put(count) ? Traffic.Outcome.REPLACED : Traffic.Outcome.ADDED;
  }

  /**
   * Makes again what follows from the facts, which are whole from {@code horizonMs} on. Older days
   * stay as they are.
   */
  public static void rederive(List<Ledger> ledgers, long horizonMs, Runnable replayFacts) {
    long hourMs = horizonMs + Math.floorMod(-horizonMs, HOUR_MS);
    for (Ledger ledger : ledgers) {
      ledger.notBeforeMs = hourMs;
      ledger.seen.forEach(timeline -> timeline.clearFrom(hourMs));
      ledger.losses.stream()
          .filter(loss -> loss.kind == DoubtKind.MISSED_GATE)
          .forEach(loss -> loss.timeline.clearFrom(hourMs));
    }
    replayFacts.run();
    ledgers.forEach(ledger -> ledger.notBeforeMs = Long.MIN_VALUE);
  }

  /** The days after one that had traffic. */
  public NavigableSet<Long> daysWithTrafficAfter(long day) {
    return seen.get(0).daysFrom(day + 1);
  }

  /** How much of a period a second source says was empty. */
  public double saidEmptyMs(long fromMs, long toMs) {
    return (double) (toMs - fromMs)
        * SecondSource.share(
            secondSource.stretches(fromMs, count -> count.expected() == 0), fromMs, toMs);
  }

  /** What is missing at a site's present time. */
  public Shortfalls shortfalls(long asOfMs) {
    long testedToMs = timing.live() ? asOfMs - countLengthMs - DELAY_MS : asOfMs;
    long changedFromMs = Long.MAX_VALUE;
    for (Timeline timeline : timelines) {
      changedFromMs = Math.min(changedFromMs, timeline.takeEarliestChangeMs());
    }
    Reconciliation current = reconciliation;
    if (current == null
        || changedFromMs < current.closedToMs()
        || !current.standsAt(testedToMs, asOfMs)) {
      long firstDay = days.dayOf(asOfMs) - keptDays;
      timelines.forEach(timeline -> timeline.forgetBefore(firstDay));
      secondSource.forgetBefore(days.startMs(firstDay));
      current = new Reconciliation(this, firstDay, testedToMs, asOfMs);
      reconciliation = current;
    }
    return new Shortfalls(this, current, route, testedToMs, asOfMs, changedFromMs);
  }

  double seenOn(long day) {
    double total = 0;
    for (Timeline timeline : seen) {
      total += timeline.onDay(day);
    }
    return total;
  }

  double seenBetween(long fromMs, long toMs, @Nullable Operation operation) {
    if (operation != null) {
      return seen.get(operation == Operation.takeoff ? 1 : 0).between(fromMs, toMs);
    }
    double total = 0;
    for (Timeline timeline : seen) {
      total += timeline.between(fromMs, toMs);
    }
    return total;
  }

  private Timeline loss(DoubtKind kind, @Nullable Operation operation) {
    for (Loss loss : losses) {
      if (loss.kind == kind && loss.operation == operation) {
        return loss.timeline;
      }
    }
    throw new IllegalArgumentException("this ledger has no " + kind.label());
  }

  private void addLoss(DoubtKind kind, @Nullable Operation operation) {
    losses.add(new Loss(kind, operation, timeline(kind.label() + " " + operation)));
  }

  private Timeline timeline(String name) {
    Timeline timeline = new Timeline(table.part(name), days, keptDays);
    timelines.add(timeline);
    return timeline;
  }
}
