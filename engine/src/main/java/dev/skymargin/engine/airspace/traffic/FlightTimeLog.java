package dev.skymargin.engine.airspace.traffic;

import dev.skymargin.engine.airspace.figures.AirspaceFigures;
import dev.skymargin.engine.airspace.figures.Sample;
import dev.skymargin.engine.airspace.site.AddressSample;
import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.airspace.site.JournalText;
import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.FlatRecords;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.schemas.FlightTime;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Consumer;

/**
 * An airspace's flight time, by period. A period may have several editions, as when a file is
 * loaded again a week later, or positions come late. Where two cover the same time, the larger
 * counts. The other's aircraft were never paired with it, so those that it does not also have are
 * missing time.
 */
final class FlightTimeLog {
  private static final int BLOCK_HOURS = 6;

  /** Its multiples spread evenly between whole numbers. */
  private static final double GOLDEN = 0.6180339887498949;

  /** A reloaded file may be a little shorter for being mended. */
  private static final double AS_LARGE = 0.98;

  private record Edition(FlightTime time, SortedMap<String, Long> msByType, long flownMs)
      implements FactLog.Fact {
    static Edition of(FlightTime time) {
      SortedMap<String, Long> msByType = JournalText.flown(time.getFlown());
      return new Edition(time, msByType, msByType.values().stream().mapToLong(ms -> ms).sum());
    }

    @Override
    public Packer pack() {
      return FlatRecords.pack(time);
    }

    @Override
    public List<String> names() {
      return List.of();
    }

    /** Whether most of its time is also another's. */
    boolean isWithin(Edition other) {
      EventTime own = EventTime.of(time);
      EventTime its = EventTime.of(other.time);
      return 2 * (Math.min(own.toMs(), its.toMs()) - Math.max(own.fromMs(), its.fromMs()))
          >= own.toMs() - own.fromMs();
    }
  }

  /**
   * Takes the whole flight hours that a period is known to have had. A negative amount takes them
   * out again.
   */
  @FunctionalInterface
  interface Hours {
    void see(long fromMs, long toMs, long amount);
  }

  private final Airspace airspace;
  private final FactLog<Edition> log;

  FlightTimeLog(Airspace airspace, Table table) {
    this.airspace = airspace;
    log =
        new FactLog<>(
            table, BLOCK_HOURS, in -> Edition.of(FlatRecords.unpack(new FlightTime(), in)));
  }

  /** A period enters and leaves a window at its middle. */
  static long timeOf(FlightTime time) {
    long fromMs = time.getFrom().toEpochMilli();
    return fromMs - Math.floorMod(fromMs, Survey.PERIOD_MS) + Survey.PERIOD_MS / 2;
  }

  /** Gives the records that this one replaces. */
  List<FlightTime> add(FlightTime time, long sequence, SlidingWindows windows, Hours hours) {
    Held<Edition> added = new Held<>(timeOf(time), sequence, Edition.of(time));
    List<Held<Edition>> editions = new ArrayList<>();
    log.forEach(added.timeMs(), added.timeMs() + 1, editions::add);
    windows.update(tally -> tally(editions, tally.reversed()));
    long hoursBefore = wholeHours(editions);
    List<Held<Edition>> replaced =
        editions.stream()
            .filter(
                old ->
                    old.fact().time.getSettings().equals(time.getSettings())
                        ? old.fact().time.getEdition() == time.getEdition()
                            || isRepeatedBy(old.fact(), added.fact())
                        : old.fact().isWithin(added.fact()))
            .toList();
    replaced.forEach(log::remove);
    editions.removeAll(replaced);
    log.add(added);
    editions.add(added);
    windows.update(tally -> tally(editions, tally));
    see(added.timeMs(), wholeHours(editions) - hoursBefore, hours);
    return replaced.stream().map(old -> old.fact().time).toList();
  }

  void tally(long fromMs, long toMs, Tally tally) {
    forEachPeriod(fromMs, toMs, editions -> tally(editions, tally));
  }

  void replayActivity(SlidingWindows.Activity activity) {
    log.forEach(
        Long.MIN_VALUE,
        Long.MAX_VALUE,
        held -> {
          if (held.fact().flownMs > 0) {
            activity.add(
                held.fact().time.getFrom().toEpochMilli(), held.fact().time.getTo().toEpochMilli());
          }
        });
  }

  void replayHours(Hours hours) {
    forEachPeriod(
        Long.MIN_VALUE,
        Long.MAX_VALUE,
        editions -> see(editions.get(0).timeMs(), wholeHours(editions), hours));
  }

  void forget(long fromMs, long toMs) {
    log.forget(fromMs, toMs);
  }

  private static void see(long timeMs, long amount, Hours hours) {
    if (amount != 0) {
      hours.see(timeMs - Survey.PERIOD_MS / 2, timeMs - Survey.PERIOD_MS / 2, amount);
    }
  }

  private static boolean isRepeatedBy(Edition old, Edition later) {
    return old.isWithin(later)
        && (double) later.flownMs >= AS_LARGE * (double) old.flownMs
        && shareNotIn(old, later) == 0;
  }

  private static double shareNotIn(Edition some, Edition others) {
    return some.time.getSample().isEmpty()
        ? 0
        : AddressSample.parse(some.time.getSample())
            .shareNotIn(AddressSample.parse(others.time.getSample()));
  }

  private void forEachPeriod(long fromMs, long toMs, Consumer<List<Held<Edition>>> visitor) {
    List<Held<Edition>> editions = new ArrayList<>();
    log.forEach(
        fromMs,
        toMs,
        held -> {
          if (!editions.isEmpty() && editions.get(0).timeMs() != held.timeMs()) {
            visitor.accept(editions);
            editions.clear();
          }
          editions.add(held);
        });
    if (!editions.isEmpty()) {
      visitor.accept(editions);
    }
  }

  /**
   * With the time that is known to be missing, so that the test for a fall does not put it back
   * twice. Each period rounds at another fraction, so that a day's sum is true.
   */
  private long wholeHours(List<Held<Edition>> editions) {
    long[] knownMs = {0};
    tally(
        editions,
        (timeMs, group, amounts) ->
            knownMs[0] +=
                group.startsWith(AirspaceTotals.HOUR)
                        || group.equals(AirspaceTotals.MISSING)
                        || group.equals(AirspaceTotals.LATE)
                    ? amounts[0]
                    : 0);
    double turns =
        editions.isEmpty()
            ? 0
            : GOLDEN * (double) Math.floorDiv(editions.get(0).timeMs(), Survey.PERIOD_MS);
    return (long) ((double) knownMs[0] / Timing.HOUR_MS + turns - Math.floor(turns));
  }

  private void tally(List<Held<Edition>> editions, Tally tally) {
    List<Edition> counted = new ArrayList<>();
    for (Held<Edition> held :
        editions.stream().sorted(Comparator.comparingLong(each -> -each.fact().flownMs)).toList()) {
      Edition edition = held.fact();
      Edition larger = counted.stream().filter(edition::isWithin).findFirst().orElse(null);
      if (larger == null) {
        counted.add(edition);
        count(held.timeMs(), edition, tally);
      } else {
        tally.add(
            held.timeMs(),
            AirspaceTotals.LATE,
            Math.round((double) edition.flownMs * shareNotIn(edition, larger)));
      }
    }
  }

  private void count(long timeMs, Edition edition, Tally tally) {
    FlightTime time = edition.time;
    edition.msByType.forEach(
        (type, flownMs) ->
            tally.add(
                timeMs,
                AirspaceTotals.TYPE
                    + (airspace.types().get(type).size() == null ? Sample.UNKNOWN_TYPE : type),
                flownMs));
    tally.add(
        timeMs,
        AirspaceTotals.HOUR + Math.floorMod(timeMs, Timing.DAY_MS) / Timing.HOUR_MS,
        edition.flownMs);
    tally.add(timeMs, AirspaceTotals.MISSING, time.getMissingMs());
    String positions = AirspaceTotals.ASIDE + AirspaceFigures.POSITIONS_ASIDE;
    tally.add(timeMs, positions + "/on-ground", time.getOnGround());
    tally.add(timeMs, positions + "/no-altitude", time.getNoAltitude());
    tally.add(timeMs, positions + "/wild-altitude", time.getWildAltitude());
    if (time.getCrowdedMs() > 0) {
      tally.add(
          timeMs,
          AirspaceTotals.CROWDED + LocalDate.ofEpochDay(Math.floorDiv(timeMs, Timing.DAY_MS)),
          time.getCrowdedMs());
    }
    if (!time.getSettings().equals(airspace.settings())) {
      tally.add(timeMs, AirspaceTotals.EARLIER + time.getSettings(), edition.flownMs);
    }
  }
}
