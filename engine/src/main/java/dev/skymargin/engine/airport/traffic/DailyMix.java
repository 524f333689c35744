package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.doubt.LocalDays;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** The mix of each of an airport's days, kept for as long as its ledger is. */
final class DailyMix {
  private final Table table;
  private final Saver saver;
  private final LocalDays days;
  private final List<String> ends;
  private final long keptDays;
  private final NavigableMap<Long, DayMix> byDay = new TreeMap<>();
  private final SortedSet<Long> unsaved = new TreeSet<>();
  private long changedFromDay = Long.MIN_VALUE;
  private long notBeforeDay = Long.MIN_VALUE;

  DailyMix(Table table, Airport airport, LocalDays days, long keptDays) {
    this.table = table;
    this.days = days;
    this.keptDays = keptDays;
    ends = airport.ends();
    saver = table.saver(this::write);
    table.forEach((key, value) -> byDay.put(key.whole(), DayMix.unpack(value, airport, ends)));
  }

  /**
   * Spreads movements evenly over a period, which may be an instant. Negative ones are taken out
   * again.
   */
  void add(TrafficGroup one, long fromMs, long toMs, long movements) {
    long lastDay = days.dayOf(Math.max(fromMs, toMs - 1));
    long firstDay = toMs > fromMs ? days.dayOf(fromMs) : lastDay;
    for (long day = Math.max(Math.max(firstDay, lastDay - keptDays), notBeforeDay);
        day <= lastDay && movements != 0;
        day++) {
      byDay
          .computeIfAbsent(day, first -> new DayMix(ends))
          .add(
              one,
              movements,
              day == firstDay
                  ? 0
                  : (double) (days.startMs(day) - fromMs) / (double) (toMs - fromMs),
              day == lastDay
                  ? 1
                  : (double) (days.startMs(day + 1) - fromMs) / (double) (toMs - fromMs));
      changed(day);
    }
  }

  /** Makes again the days that the facts cover whole. Older ones stay as they are. */
  void rederive(long horizonMs, Runnable replayFacts) {
    notBeforeDay = days.dayOf(horizonMs) + 1;
    drop(byDay.tailMap(notBeforeDay, true));
    replayFacts.run();
    notBeforeDay = Long.MIN_VALUE;
  }

  /** Those that are remembered on a day, up to it. */
  NavigableMap<Long, DayMix> upTo(long today) {
    drop(byDay.headMap(today - keptDays, false));
    return byDay.headMap(today, true);
  }

  /** Whether an earlier day has changed since this was last asked. */
  boolean changedBefore(long today) {
    boolean changed = changedFromDay < today;
    changedFromDay = Long.MAX_VALUE;
    return changed;
  }

  private void drop(Map<Long, DayMix> some) {
    some.keySet().forEach(this::changed);
    some.clear();
  }

  private void changed(long day) {
    changedFromDay = Math.min(changedFromDay, day);
    unsaved.add(day);
    saver.changed();
  }

  private void write() {
    for (long day : unsaved) {
      DayMix mix = byDay.get(day);
      if (mix == null) {
        table.delete(Packer.of(day));
      } else {
        table.put(Packer.of(day), mix.pack());
      }
    }
    unsaved.clear();
  }
}
