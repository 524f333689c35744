package dev.skymargin.streams.topology;

import dev.skymargin.engine.intake.SiteDirectory;
import dev.skymargin.engine.journal.Origin;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Tick;
import java.time.Duration;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.jspecify.annotations.Nullable;

/**
 * Writes one intake task's ticks: soon after a site's input, and now and then for an idle live
 * site.
 */
final class Ticker {
  private static final Duration SHORTEST_GAP = Duration.ofMillis(100);
  private static final Duration LOOK_FOR_IDLE = Duration.ofSeconds(1);

  /** Half the gap, so that a tick which just missed its turn does not wait a whole one. */
  private static final Duration LOOK_FOR_DUE = SHORTEST_GAP.dividedBy(2);

  private final Publisher publisher;
  private final ConcurrentMap<String, Long> lastTickMs;
  private final SortedSet<String> due = new TreeSet<>();
  private @Nullable Cancellable timer;

  /** {@code lastTickMs} is shared by all tasks of the process, by site. */
  Ticker(Publisher publisher, ConcurrentMap<String, Long> lastTickMs) {
    this.publisher = publisher;
    this.lastTickMs = lastTickMs;
  }

  /** One task in the cluster does this. */
  void watchIdleSites(Supplier<SiteDirectory> directory) {
    publisher
        .context()
        .schedule(
            LOOK_FOR_IDLE,
            PunctuationType.WALL_CLOCK_TIME,
            nowMs -> {
              for (SiteListing site : directory.get().all()) {
                Long idleTickMs = site.getIdleTickMs();
                if (idleTickMs != null) {
                  tickUnlessWithin(site.getSite(), nowMs, idleTickMs);
                }
              }
            });
  }

  void request(String site) {
    due.add(site);
    // A timer that always ran would make an idle task commit all the time.
    if (timer == null) {
      timer =
          publisher
              .context()
              .schedule(LOOK_FOR_DUE, PunctuationType.WALL_CLOCK_TIME, this::tickDue);
    }
  }

  private void tickDue(long nowMs) {
    due.removeIf(site -> tickUnlessWithin(site, nowMs, SHORTEST_GAP.toMillis()));
    if (due.isEmpty() && timer != null) {
      timer.cancel();
      timer = null;
    }
  }

  private boolean tickUnlessWithin(String site, long nowMs, long gapMs) {
    Long lastMs = lastTickMs.get(site);
    // The absolute gap, so that a wall clock which was set back does not stop the ticks.
    boolean ours =
        lastMs == null
            ? lastTickMs.putIfAbsent(site, nowMs) == null
            : Math.abs(nowMs - lastMs) >= gapMs && lastTickMs.replace(site, lastMs, nowMs);
    if (ours) {
      publisher.journal(site, Origin.NONE, new Tick());
    }
    return ours;
  }
}
