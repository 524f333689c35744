package dev.skymargin.engine.monitor;

import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.JournalEntry;
import java.util.function.Function;

/**
 * Decides when a live site is judged without a load, on its {@link StandIn}, and when no longer.
 */
final class LoadGate {
  private final StandIn traffic;
  private final Loads loads;
  private final SiteVersions versions;
  private final Progress progress;
  private final Runnable counted;

  /** {@code counted} is told when a load that was left out starts to count. */
  LoadGate(
      StandIn traffic, Loads loads, SiteVersions versions, Progress progress, Runnable counted) {
    this.traffic = traffic;
    this.loads = loads;
    this.versions = versions;
    this.progress = progress;
    this.counted = counted;
  }

  /** Brings an entry that stands for so many rows to the traffic, and counts it for its load. */
  Loads.Count give(JournalEntry entry, long rows, Function<SiteTraffic, Loads.Count> take) {
    String load = entry.getLoad();
    if (load != null && traffic.load() == null && keepsLoadsWhole() && loads.isOpen(load)) {
      traffic.leaveOut(load);
    }
    Loads.Count outcome = traffic.give(load, take);
    loads.add(load, outcome, rows, entry.getWrittenAt().toEpochMilli());
    return outcome;
  }

  /** The load that is left out, if there is one, counts from now on. */
  void open() {
    if (traffic.load() != null) {
      traffic.end();
      counted.run();
    }
  }

  void openAtEndOf(String load) {
    if (load.equals(traffic.load())) {
      open();
    }
  }

  void openIfKilled(long wallClockMs) {
    String load = traffic.load();
    if (load != null && !loads.isHalfDone(load, wallClockMs)) {
      open();
    }
  }

  /** For an edit, which may change the site's clock. */
  void openUnlessLive() {
    if (!keepsLoadsWhole()) {
      open();
    }
  }

  private boolean keepsLoadsWhole() {
    Site site = versions.site();
    return site != null
        && site.timing().live()
        && progress.endMs == null
        && !progress.rules.old().judgeDuringLoads();
  }
}
