package dev.skymargin.engine.monitor;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one record that is far ahead of the rest from moving an events clock, which would expire
 * them. It counts all the same, and the clock follows once the next record agrees with it.
 */
final class EventClock {
  /** Fewer records are no rest to be ahead of. */
  private static final long ENOUGH_RECORDS = 20;

  private static final Packer STATE = new Packer();

  private final Saver saver;
  private long records;

  /** The last record, if it was far ahead. */
  private @Nullable Long pendingMs;

  /** One that was far ahead, and that the next did not agree with. */
  private @Nullable Long strayMs;

  /**
   * While the clock rests on one early record alone: how many since then were too old for it. Else
   * −1.
   */
  private long tooOld = -1;

  EventClock(Table table) {
    saver = table.saver(() -> table.put(STATE, pack()));
    Unpacker state = table.get(STATE);
    if (state != null) {
      records = state.whole();
      pendingMs = state.optionalWhole();
      strayMs = state.optionalWhole();
      tooOld = state.whole();
    }
  }

  private boolean isFarAhead(Site site, EventTime event, long clockMs) {
    return records >= ENOUGH_RECORDS && isFar(site, event.fromMs() - clockMs);
  }

  /**
   * Takes a record, and gives the site's time after it. That goes back only from a lone record at
   * the start.
   */
  long timeAfter(Site site, EventTime event, long clockMs) {

    long timeMs = clockMs;
    if (pendingMs != null && isFarAhead(site, event, clockMs)) {
      timeMs = Math.min(pendingMs, event.toMs());
      timeMs = isFar(site, pendingMs - timeMs) ? timeMs : pendingMs;
    }
    strayMs = pendingMs != null && timeMs < pendingMs ? pendingMs : strayMs;
    pendingMs = null;
    if (isFarAhead(site, event, timeMs)) {
      pendingMs = event.toMs();
    } else if (isFar(site, event.fromMs() - timeMs)) {
      tooOld = 0;
      timeMs = event.toMs();
    } else if (tooOld < 0 || event.toMs() >= timeMs - site.timing().longest().lengthMs()) {
      tooOld = -1;
      timeMs = Math.max(timeMs, event.toMs());
    } else if (++tooOld >= ENOUGH_RECORDS) {
      tooOld = -1;
      strayMs = timeMs;
      timeMs = event.toMs();
    }
    records = Math.min(records + 1, ENOUGH_RECORDS);
    saver.changed();
    return timeMs;
  }

  @Nullable String warning(long clockMs) {
    Long aheadMs = strayMs != null && strayMs > clockMs ? strayMs : pendingMs;
    return aheadMs == null || aheadMs <= clockMs
        ? null
        : "a record dated "
            + Instant.ofEpochMilli(aheadMs)
            + " is far ahead of the rest, so it counts but does not move the clock; check its time";
  }

  /**
   * Over a tenth of the shortest window that alerts, a week and an outage. A shorter leap leaves an
   * outage, which is doubted.
   */
  private static boolean isFar(Site site, long leapMs) {
    return leapMs > 7 * Timing.DAY_MS
        && leapMs > site.timing().outageAfterMs()
        && leapMs > site.shortestAlertingMs() / 10;
  }

  private Packer pack() {
    return Packer.of(records).optionalWhole(pendingMs).optionalWhole(strayMs).whole(tooOld);
  }
}
