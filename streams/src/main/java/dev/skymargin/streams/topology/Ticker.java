package dev.skymargin.streams.topology;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.intake.SiteDirectory;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Tick;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.jspecify.annotations.Nullable;

/**
 * Writes one task's ticks: in the same transaction as a site's input, and now and then for an idle
 * live site. When a thread has many to write, a site gets a whole one each second, and the rest are
 * brief.
 */
final class Ticker {
  private static final Duration LOOK_FOR_IDLE = Duration.ofSeconds(1);
  private static final Duration LOOK_FOR_OWED = Duration.ofMillis(100);
  private static final long WHOLE_EVERY_MS = 1000;

  /** Until a thread has written so many whole ticks in a second, all are whole. */
  private static final int WHOLE_A_SECOND = 25;

  /** Only a site's first traffic needs a second tick, and a sender's clock may always be ahead. */
  private static final Duration BETWEEN_SECOND_TICKS = Duration.ofHours(1);

  /** What the tickers of one process know of each other. */
  static final class Shared {
    private final Map<String, Long> lastTickMs = new ConcurrentHashMap<>();

    /** The tasks of a thread commit together, so one tick does for all of them. */
    @SuppressWarnings("ThreadLocalUsage") // Two monitors in one process must share nothing.
    private final ThreadLocal<Agenda> agendas = ThreadLocal.withInitial(Agenda::new);
  }

  private static final class Agenda {
    /** The sites that are owed a whole tick, and whether input has come since their last. */
    final SortedMap<String, Boolean> owed = new TreeMap<>();

    final Map<String, Long> lastWholeMs = new HashMap<>();
    long second;
    int wholeThisSecond;

    boolean takeWhole(String site, long nowMs) {
      wholeThisSecond = second == nowMs / 1000 ? wholeThisSecond : 0;
      second = nowMs / 1000;
      if (wholeThisSecond >= WHOLE_A_SECOND
          && isWithin(lastWholeMs.get(site), nowMs, WHOLE_EVERY_MS)) {
        return false;
      }
      wholeThisSecond++;
      lastWholeMs.put(site, nowMs);
      return true;
    }
  }

  private final Publisher publisher;
  private final Shared shared;
  private final Map<String, Long> secondTickAskedMs = new HashMap<>();
  private @Nullable Cancellable timer;

  Ticker(Publisher publisher, Shared shared) {
    this.publisher = publisher;
    this.shared = shared;
    CommitHook.set(publisher.processor(), publisher.context(), this::tickOwed);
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
                Long gapMs = site.getIdleTickMs();
                if (gapMs != null
                    && !isWithin(shared.lastTickMs.get(site.getSite()), nowMs, gapMs)) {
                  request(site.getSite());
                }
              }
            });
  }

  /** For a task that starts: its last owner may have died while it owed some. */
  void requestAll(SiteDirectory directory) {
    directory.all().forEach(site -> request(site.getSite()));
    setTimer();
  }

  void request(String site) {
    shared.agendas.get().owed.put(site, true);
  }

  /**
   * For a live site's traffic. If it is not yet past, it covers no time at the next tick, so the
   * site may have no rate to judge. It is then ticked again as soon as it has one.
   */
  void requestAgainAfter(String site, long trafficMs) {
    long nowMs = publisher.now().toEpochMilli();
    if (trafficMs >= nowMs
        && !isWithin(secondTickAskedMs.get(site), nowMs, BETWEEN_SECOND_TICKS.toMillis())) {
      secondTickAskedMs.put(site, nowMs);
      List<Cancellable> once = new ArrayList<>();
      once.add(
          publisher
              .context()
              .schedule(
                  LOOK_FOR_OWED.plusMillis(trafficMs - nowMs),
                  PunctuationType.WALL_CLOCK_TIME,
                  dueMs -> {
                    once.forEach(Cancellable::cancel);
                    request(site);
                  }));
    }
  }

  private void tickOwed() {
    Agenda agenda = shared.agendas.get();
    long nowMs = publisher.now().toEpochMilli();
    agenda
        .owed
        .entrySet()
        .removeIf(
            site -> {
              boolean whole = agenda.takeWhole(site.getKey(), nowMs);
              if (site.setValue(false) || whole) {
                shared.lastTickMs.put(site.getKey(), nowMs);
                publisher.journal(site.getKey(), Origin.NONE, new Tick(whole ? null : true));
              }
              return whole;
            });
    setTimer();
  }

  /** It only makes the task commit. One that always ran would do that to an idle task. */
  private void setTimer() {
    boolean owes = !shared.agendas.get().owed.isEmpty();
    if (owes && timer == null) {
      timer =
          publisher.context().schedule(LOOK_FOR_OWED, PunctuationType.WALL_CLOCK_TIME, nowMs -> {});
    } else if (!owes && timer != null) {
      timer.cancel();
      timer = null;
    }
  }

  /** By the absolute gap, so that a wall clock which was set back does not stop the ticks. */
  private static boolean isWithin(@Nullable Long lastMs, long nowMs, long gapMs) {
    return lastMs != null && Math.abs(nowMs - lastMs) < gapMs;
  }
}
