package dev.skymargin.app.server.http;

import dev.skymargin.app.server.history.FigureHistory;
import dev.skymargin.schemas.Assessment;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The last month of each site's history, for the overview's small charts. Where files came late it
 * must be computed from the journal, and no status may wait for that. So a thread makes them while
 * someone looks, and a site has no chart while its past is being computed.
 */
final class Trends implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Trends.class);
  private static final Duration LENGTH = Duration.ofDays(30);
  private static final int STEPS = 64;
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  /** For a screen, the thread rests so many times as long as its last round took. */
  private static final int REST = 4;

  private static final Duration LONGEST_REST = Duration.ofSeconds(10);

  /** A site's span, with the offsets of the assessment and of the history that it rests on. */
  record Made(long journalOffset, long historyOffset, FigureHistory.Span span) {}

  private final Backend backend;
  private final Histories histories;
  private final Map<String, Made> bySite = new ConcurrentHashMap<>();
  private final ExecutorService thread = Background.thread("trends");

  /** The round that has not begun yet, if there is one. */
  private @Nullable Future<?> next;

  private volatile boolean inRound;
  private volatile long restedNs = System.nanoTime();

  Trends(Backend backend, Histories histories) {
    this.backend = backend;
    this.histories = histories;
  }

  @Nullable Made of(String siteId) {
    return bySite.get(siteId);
  }

  /** For a screen, which asks again and again. */
  void refreshSoon() {
    if (!inRound && System.nanoTime() - restedNs >= 0) {
      Future<?> unused = nextRound(Instant.now());
    }
  }

  /** For a program, which asks once. It waits a moment at most. */
  void refresh() throws InterruptedException {
    try {
      nextRound(Instant.now().plus(PATIENCE.dividedBy(2)))
          .get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException | ExecutionException e) {
      LOG.debug("Some trends are not up to date", e);
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private synchronized Future<?> nextRound(Instant deadline) {
    if (next == null) {
      next = thread.submit(() -> round(deadline));
    }
    return next;
  }

  private void round(Instant deadline) {
    long startNs = System.nanoTime();
    synchronized (this) {
      inRound = true;
      next = null;
    }
    try {
      List<Assessment> sites = backend.board().assessments(Instant.now());
      bySite
          .keySet()
          .retainAll(sites.stream().map(Assessment::getSite).collect(Collectors.toSet()));
      sites.stream().takeWhile(site -> !thread.isShutdown()).forEach(site -> make(site, deadline));
    } finally {
      long endNs = System.nanoTime();
      restedNs = endNs + Math.min(REST * (endNs - startNs), LONGEST_REST.toNanos());
      inRound = false;
    }
  }

  private void make(Assessment site, Instant deadline) {
    String id = site.getSite();
    long historyOffset = backend.history().journalOffset(id);
    Made known = bySite.get(id);
    if (known != null
        && known.journalOffset == site.getJournalOffset()
        && known.historyOffset == historyOffset) {
      return;
    }
    FigureHistory.Span span = null;
    try {
      span = histories.by(deadline, site, LENGTH, STEPS);
    } catch (RuntimeException e) {
      // The site's own page says why, as its history fails too.
      LOG.debug("{} has no trend", id, e);
    }
    if (span == null) {
      bySite.remove(id);
    } else {
      bySite.put(id, new Made(site.getJournalOffset(), historyOffset, span));
    }
  }
}
