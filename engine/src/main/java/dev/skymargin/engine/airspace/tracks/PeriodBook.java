package dev.skymargin.engine.airspace.tracks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FlatRecords;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.FlightTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The five-minute periods whose positions the stage holds: their flight time, and when each may be
 * let go.
 */
final class PeriodBook {
  static final long MINUTES = Survey.PERIOD_MS / SightingLog.MINUTE_MS;

  /** How long a period is held after its last position came, by the wall clock. */
  private static final long LIVE_KEPT_MS = 15 * 60_000;

  private static final long LOADED_KEPT_MS = Timing.DAY_MS;

  /** About 300 MB. Beyond it, the periods that were added to longest ago are let go early. */
  private static final long MOST_POSITIONS = 12_000_000;

  /** A live period is told as it begins, then this often, and when it has stopped growing. */
  private static final long TOLD_EVERY_MS = 60_000;

  private static final long QUIET_MS = 10_000;

  private static final class Period {
    long edition;
    long positions;

    /** The count of all positions when its last came. */
    long lastPosition;

    long keptToMs;
    long changedMs;
    @Nullable Long toldMs;
  }

  private final Table periodTable;
  private final Table minuteTable;
  private final Saver saver;
  private final String airspace;
  private final String settings;
  private final NavigableMap<Long, Period> periods = new TreeMap<>();
  private final Set<Long> pending = new TreeSet<>();
  private final Set<Long> unsaved = new TreeSet<>();
  private long positions;

  PeriodBook(Table table, String airspace, String settings) {
    this.airspace = airspace;
    this.settings = settings;
    periodTable = table.part("periods");
    minuteTable = table.part("minutes");
    saver = table.saver(this::save);
    periodTable.forEach(
        (key, in) -> {
          long number = key.whole();
          Period period = new Period();
          period.edition = in.whole();
          period.positions = in.whole();
          period.lastPosition = in.whole();
          period.keptToMs = in.whole();
          period.changedMs = in.whole();
          period.toldMs = in.optionalWhole();
          if (in.flag()) {
            pending.add(number);
          }
          periods.put(number, period);
          positions += period.positions;
        });
  }

  boolean isEmpty() {
    return periods.isEmpty();
  }

  boolean holds(long minute) {
    return periods.containsKey(Math.floorDiv(minute, MINUTES));
  }

  /** Notes a position. {@code count} is that of all that the stage has ever taken. */
  void hold(long minute, boolean loaded, long count, long clockMs) {
    Period period = keep(minute, loaded, count, clockMs);
    period.positions++;
    period.lastPosition = count;
    positions++;
  }

  /** Takes what a minute now holds, in place of what it held. */
  void put(long minute, FlownTime flown, boolean loaded, long count, long clockMs) {
    Unpacker stored = minuteTable.get(Packer.of(minute));
    FlightTime before = stored == null ? null : FlatRecords.unpack(new FlightTime(), stored);
    FlightTime now = flown.isEmpty() ? null : flown.toRecord(0, "", "", 0);
    if (Objects.equals(before, now) && (now == null || !loaded)) {
      return;
    }
    if (now == null) {
      minuteTable.delete(Packer.of(minute));
    } else {
      minuteTable.put(Packer.of(minute), FlatRecords.pack(now));
    }
    Period period = keep(minute, loaded, count, clockMs);
    period.changedMs = clockMs;
    period.toldMs = loaded ? null : period.toldMs;
    pending.add(Math.floorDiv(minute, MINUTES));
  }

  /**
   * What the journal should now be told. The minutes from {@code openMs} on have yet to be
   * surveyed.
   */
  List<FlightTime> news(double openMs, long clockMs) {
    List<FlightTime> news = new ArrayList<>();
    pending.removeIf(
        number -> {
          Period period = requireNonNull(periods.get(number));
          boolean due =
              period.toldMs == null
                  ? (double) ((number + 1) * Survey.PERIOD_MS) <= openMs
                  : clockMs - period.toldMs >= TOLD_EVERY_MS
                      || clockMs - period.changedMs >= QUIET_MS;
          if (due) {
            FlownTime sum = new FlownTime();
            minuteTable.forEach(
                number * MINUTES,
                (number + 1) * MINUTES,
                (key, in) -> sum.add(FlatRecords.unpack(new FlightTime(), in)));
            news.add(sum.toRecord(number * Survey.PERIOD_MS, airspace, settings, period.edition));
            period.toldMs = clockMs;
            changed(number);
          }
          return due;
        });
    return news;
  }

  /**
   * Lets go of the periods that are old or too many, unless they are still needed, and gives the
   * first minute of each.
   */
  List<Long> expire(long clockMs, LongPredicate isNeeded) {
    Stream<Map.Entry<Long, Period>> candidates =
        periods.entrySet().stream()
            .filter(period -> positions > MOST_POSITIONS || period.getValue().keptToMs < clockMs);
    List<Long> gone = new ArrayList<>();
    for (long number :
        candidates
            .sorted(Comparator.comparingLong(period -> period.getValue().lastPosition))
            .map(Map.Entry::getKey)
            .toList()) {
      Period period = requireNonNull(periods.get(number));
      if ((positions > MOST_POSITIONS || period.keptToMs < clockMs)
          && !pending.contains(number)
          && !isNeeded.test(number * MINUTES)) {
        periods.remove(number);
        positions -= period.positions;
        for (long minute = number * MINUTES; minute < (number + 1) * MINUTES; minute++) {
          minuteTable.delete(Packer.of(minute));
        }
        changed(number);
        gone.add(number * MINUTES);
      }
    }
    return gone;
  }

  private Period keep(long minute, boolean loaded, long count, long clockMs) {
    long number = Math.floorDiv(minute, MINUTES);
    Period period =
        periods.computeIfAbsent(
            number,
            first -> {
              Period begun = new Period();
              begun.edition = count;
              begun.lastPosition = count;
              return begun;
            });
    period.keptToMs = Math.max(period.keptToMs, clockMs + (loaded ? LOADED_KEPT_MS : LIVE_KEPT_MS));
    changed(number);
    return period;
  }

  private void changed(long number) {
    unsaved.add(number);
    saver.changed();
  }

  private void save() {
    for (long number : unsaved) {
      Period period = periods.get(number);
      if (period == null) {
        periodTable.delete(Packer.of(number));
      } else {
        periodTable.put(
            Packer.of(number),
            Packer.of(period.edition)
                .whole(period.positions)
                .whole(period.lastPosition)
                .whole(period.keptToMs)
                .whole(period.changedMs)
                .optionalWhole(period.toldMs)
                .flag(pending.contains(number)));
      }
    }
    unsaved.clear();
  }
}
