package dev.skymargin.streams.airport;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.streams.monitor.EventTime;
import dev.skymargin.streams.monitor.Findings;
import dev.skymargin.streams.monitor.SiteMonitor;
import dev.skymargin.streams.monitor.Traffic;
import dev.skymargin.streams.site.Timing;
import dev.skymargin.streams.state.FactLog;
import dev.skymargin.streams.state.Packer;
import dev.skymargin.streams.state.Table;
import dev.skymargin.streams.state.Unpacker;
import dev.skymargin.streams.window.SlidingWindows;
import dev.skymargin.streams.window.Tally;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** An airport's movements and counts, and their totals in each window. */
final class AirportTraffic implements Traffic, SlidingWindows.Facts {
  private static final long SAME_MOVEMENT_MS = 3 * 60_000;
  private static final Packer OVERLAP = Packer.of("overlap");

  private record Logged(
      Flown flown, @Nullable String callsign, @Nullable String id, @Nullable String route)
      implements FactLog.Fact {
    static Logged unpack(Unpacker in) {
      return new Logged(Flown.unpack(in), in.optionalText(), in.optionalText(), in.optionalText());
    }

    @Override
    public Packer pack() {
      return flown.packInto(new Packer()).text(callsign).text(id).text(route);
    }

    @Override
    public List<String> names() {
      List<String> names = new ArrayList<>();
      if (id != null) {
        names.add(byId());
      }
      if (callsign != null) {
        names.add(byCallsign());
      }
      return names;
    }

    String byId() {
      return "id " + id;
    }

    String byCallsign() {
      return flown.phase().label() + " " + callsign;
    }
  }

  private final Table table;
  private final Timing timing;
  private final Grouping grouping;
  private final FactLog<Logged> movements;
  private final CountLog counts;
  private final AirportFigures figures;
  private final SlidingWindows windows;

  /** The latest time that both a count and single movements speak of. */
  private long overlapMs;

  AirportTraffic(Airport airport, Table table, Timing timing, long asOfMs) {
    this.table = table;
    this.timing = timing;
    grouping = new Grouping(airport);
    movements = new FactLog<>(table.part("movements"), Logged::unpack);
    counts = new CountLog(table.part("counts"));
    figures = new AirportFigures(airport, new ZoneFigures(airport, table.part("zones")));
    Unpacker overlap = table.get(OVERLAP);
    overlapMs = overlap == null ? Long.MIN_VALUE : overlap.whole();
    windows =
        new SlidingWindows(
            table.part("windows"),
            timing,
            SiteMonitor.MODEL_VERSION + " " + airport.derivation(),
            this,
            asOfMs);
  }

  @Override
  public Outcome add(SpecificRecord record, long sequence) {
    return record instanceof Movement movement
        ? addMovement(movement, sequence)
        : addCount((MovementCount) record);
  }

  @Override
  public void retract(SpecificRecord record) {
    if (record instanceof Movement movement) {
      removeSame(held(movement, 0));
    }
  }

  @Override
  public boolean isSignOfLife(SpecificRecord record) {
    // A cancellation bears the time of a movement that never was.
    return !(record instanceof Movement movement && movement.getCancelled());
  }

  @Override
  public void assess(long asOfMs, Findings findings) {
    windows.slideTo(asOfMs);
    List<CountLog.Count> unfinished = counts.spanning(asOfMs);
    for (Timing.Window window : timing.windows()) {
      figures.write(
          window, groupsIn(window, asOfMs, unfinished), windows.coveredMs(window), findings);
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
        count -> grouping.of(count.flown()).tally(tally, count.fromMs(), count.movements()));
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

  private Outcome addMovement(Movement movement, long sequence) {
    long timeMs = movement.getTime().toEpochMilli();
    FactLog.Held<Logged> held = held(movement, sequence);
    boolean replaces = removeSame(held);
    if (movement.getCancelled() || !windows.keeps(timeMs)) {
      return replaces ? Outcome.REPLACED : Outcome.IGNORED;
    }
    movements.add(held);
    windows.update(tally -> tallyOne(held, tally));
    windows.cover(timeMs, timeMs);
    if (timeMs > overlapMs && !counts.spanning(timeMs).isEmpty()) {
      noteOverlap(timeMs);
    }
    return replaces ? Outcome.REPLACED : Outcome.ADDED;
  }

  private static FactLog.Held<Logged> held(Movement movement, long sequence) {
    return new FactLog.Held<>(
        movement.getTime().toEpochMilli(),
        sequence,
        new Logged(
            Flown.of(movement), movement.getCallsign(), movement.getId(), movement.getRoute()));
  }

  private boolean removeSame(FactLog.Held<Logged> held) {
    FactLog.Held<Logged> same = sameAs(held);
    if (same != null) {
      movements.remove(same);
      windows.update(tally -> tallyOne(same, tally.reversed()));
    }
    return same != null;
  }

  private FactLog.@Nullable Held<Logged> sameAs(FactLog.Held<Logged> held) {
    Logged movement = held.fact();
    List<FactLog.Held<Logged>> withId =
        movement.id == null ? List.of() : movements.named(movement.byId());
    if (!withId.isEmpty()) {
      return withId.get(0);
    }
    return movement.callsign == null
        ? null
        : movements.nearest(
            movement.byCallsign(),
            held.timeMs(),
            SAME_MOVEMENT_MS,
            other -> movement.id == null || other.id == null);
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
                .of(flown)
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
    Grouping.Group group = grouping.of(count.flown());
    double[] sums = amounts.computeIfAbsent(group.key(), key -> new double[2]);
    sums[0] += share * count.movements();
    sums[1] += share * count.movements() * group.areaUnits();
  }

  private void tallyOne(FactLog.Held<Logged> held, Tally tally) {
    grouping.of(held.fact().flown).tally(tally, held.timeMs(), 1);
  }

  private void noteOverlap(long timeMs) {
    overlapMs = timeMs;
    table.put(OVERLAP, Packer.of(timeMs));
  }
}
