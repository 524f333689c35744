package dev.skymargin.streams.topology;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Topics;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.errors.StreamsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives one site its turns, from its task's thread. What a turn writes and sends is taken whole
 * when it ends. A turn that is slow or fails leaves its records in the {@link Backlog}, where later
 * ones join them, and the site is then {@linkplain Hold held}.
 */
final class SiteTurns {
  private static final Logger LOG = LoggerFactory.getLogger(SiteTurns.class);
  private static final Duration HELD_AFTER = Duration.ofSeconds(5);

  /** A hold gives the size of its backlog again after so long. */
  private static final Duration HOLD_RENEWED_AFTER = Duration.ofSeconds(3);

  /** A removal waits so long for a turn, as the record that it cuts short no longer verifies. */
  private static final Duration REMOVAL_WAITS = Duration.ofMinutes(1);

  private static final Duration FIRST_RETRY = Duration.ofSeconds(30);
  private static final Duration LONGEST_RETRY = Duration.ofMinutes(30);
  private static final Duration IMPORT_TURN = Duration.ofMillis(50);
  private static final String SLOW =
      "the monitor is behind with this site, whose records or figures take long to work through";

  /** The site as it is in memory. After a failure it is opened again from the store. */
  private final class Opened {
    final SiteStore view = new SiteStore(store);
    final Store state = new WriteBehind(view);
    final SiteOutput output = new SiteOutput(out.codec());
    @Nullable WatchedSite site;
    boolean discards;

    void work(List<JournalRecord> records, boolean renews, long removalOffset) {
      if (site == null) {
        if (removalOffset >= 0) {
          SiteMonitor.abandon(id, state);
        }
        site = new WatchedSite(id, state, workers, output, () -> discards = true);
        site.passOverBefore(removalOffset);
      }
      for (JournalRecord record : records) {
        view.requireOpen();
        site.take(record);
      }
      long endNs = System.nanoTime() + IMPORT_TURN.toNanos();
      if (records.isEmpty() && site.isBehind()) {
        site.catchUp(() -> System.nanoTime() - endNs < 0);
      }
      if (renews) {
        site.renewSignature();
      }
      state.settle();
    }
  }

  private final String id;
  private final Store store;
  private final Publisher out;
  private final Workers workers;
  private final Runnable sweep;
  private final Backlog backlog;
  private @Nullable Opened opened;
  private @Nullable Turn turn;
  private long turnBeganMs;

  /** How many batches of the backlog the turn has. */
  private int batchesInTurn;

  private int recordsInTurn;

  private boolean importing;
  private boolean renewing;
  private @Nullable String failure;
  private @Nullable String told;
  private long toldRecords;
  private long toldAtMs;
  private long retryAtMs;
  private Duration retryAfter = FIRST_RETRY;

  /** That of the last removal for which what came before it was given up. */
  private long abandonedAt = -1;

  /** {@code sweep} has the tables that the monitor has discarded deleted. */
  SiteTurns(String id, Store store, Publisher out, Workers workers, Runnable sweep) {
    this.id = id;
    this.store = store;
    this.out = out;
    this.workers = workers;
    this.sweep = sweep;
    backlog = new Backlog(id, store);
  }

  /** Whether new records can have a turn at once. */
  boolean isFree() {
    return turn == null && failure == null && backlog.isEmpty();
  }

  /** Whether {@link #tend} has anything to do soon. */
  boolean isBusy() {
    return turn != null || (failure == null && (importing || renewing || !backlog.isEmpty()));
  }

  void resumeImport() {
    importing = true;
  }

  void renewSignature() {
    renewing = true;
  }

  /** The caller runs it, and then calls {@link #end} with the same records. */
  Turn begin(List<JournalRecord> records) {
    return begin(records, -1);
  }

  /** Takes the turn's results, or keeps its records if it has none yet. */
  void end(List<JournalRecord> records) {
    boolean done = requireNonNull(turn).isDone();
    if (!done || turn.failure() != null) {
      keep(records);
      batchesInTurn = 1;
    }
    if (done) {
      finish();
    }
  }

  /** For records that must wait. */
  void keep(List<JournalRecord> records) {
    long removal =
        records.stream().filter(this::isRemoval).mapToLong(JournalRecord::offset).max().orElse(-1);
    backlog.add(records, removal, nowMs());
  }

  /** Takes the results of a turn that has ended, begins the next, and waits for neither. */
  void tend() {
    if (turn != null && turn.isDone()) {
      finish();
    }
    long removal = backlog.removalOffset();
    boolean stuck = turn != null && nowMs() - turnBeganMs > REMOVAL_WAITS.toMillis();
    boolean abandons = removal > abandonedAt && (failure != null || stuck);
    if (abandons) {
      LOG.warn("Site {} is removed, and its entries before that are passed over", id);
      close();
      abandonedAt = removal;
    }
    if (abandons || (turn == null && (failure == null ? isBusy() : nowMs() >= retryAtMs))) {
      Inbox inbox = new Inbox();
      int batches = backlog.read(inbox);
      Turn next = begin(inbox.takeAll(), removal == abandonedAt ? removal : -1);
      batchesInTurn = batches;
      workers.threads().execute(next);
      if (next.isDone()) {
        finish();
      }
    }
    tell();
  }

  /** Ends its turn, and lets go of its memory. */
  void close() {
    if (opened != null) {
      opened.view.close();
    }
    opened = null;
    turn = null;
  }

  private Turn begin(List<JournalRecord> records, long removalOffset) {
    Opened site = opened != null ? opened : new Opened();
    opened = site;
    site.output.beginTurn(out.now());
    boolean renews = renewing;
    renewing = false;
    turnBeganMs = nowMs();
    batchesInTurn = 0;
    recordsInTurn = records.size();
    turn = new Turn(() -> site.work(records, renews, removalOffset));
    return turn;
  }

  private void finish() {
    Throwable thrown = requireNonNull(turn).failure();
    if (thrown != null) {
      fail(thrown);
      return;
    }
    Opened site = requireNonNull(opened);
    turn = null;
    site.view.writeThrough();
    site.output.publish(out);
    backlog.removeFirst(batchesInTurn, recordsInTurn);
    importing = requireNonNull(site.site).isBehind();
    failure = null;
    retryAfter = FIRST_RETRY;
    if (site.discards) {
      site.discards = false;
      sweep.run();
    }
  }

  private void fail(Throwable thrown) {
    // The store is the whole task's, and no site can go on without it.
    if (thrown instanceof StreamsException storeFailure) {
      throw storeFailure;
    }
    close();
    String cause =
        thrown instanceof Heap.NoRoom || thrown instanceof SiteMonitor.LaterRelease
            ? String.valueOf(thrown.getMessage())
            : thrown instanceof OutOfMemoryError
                ? "it ran out of memory. Remove it, or raise -Xmx in the monitor's JAVA_OPTS"
                : "its work failed ("
                    + thrown.getClass().getSimpleName()
                    + "), and the monitor's log has the details";
    failure = "the monitor has set this site aside, and keeps its records: " + cause;
    LOG.error(
        "Site {} is set aside, and is tried again in {} s: {}",
        id,
        retryAfter.toSeconds(),
        cause,
        thrown instanceof Heap.NoRoom ? null : thrown);
    retryAtMs = nowMs() + retryAfter.toMillis();
    retryAfter =
        retryAfter.compareTo(LONGEST_RETRY.dividedBy(2)) < 0
            ? retryAfter.multipliedBy(2)
            : LONGEST_RETRY;
  }

  /** Publishes or withdraws the hold. */
  private void tell() {
    boolean late =
        failure == null
            && !backlog.isEmpty()
            && nowMs() - backlog.sinceMs() > HELD_AFTER.toMillis();
    String reason = late ? SLOW : failure;
    boolean outdated =
        backlog.records() != toldRecords && nowMs() - toldAtMs >= HOLD_RENEWED_AFTER.toMillis();
    if (reason == null ? backlog.isHeld() : !reason.equals(told) || outdated) {
      out.send(
          Topics.LATEST,
          Hold.keyOf(id),
          reason == null ? null : Hold.notice(id, reason, !late, backlog));
      toldRecords = backlog.records();
      toldAtMs = nowMs();
      backlog.setHeld(reason != null);
      told = reason;
    }
  }

  private boolean isRemoval(JournalRecord entry) {
    try {
      return !ImportPart.isMarked(entry.record().headers())
          && out.codec().read(Topics.JOURNAL, entry.record().value(), JournalEntry.class).getBody()
              instanceof SiteRemoved;
    } catch (SerializationException e) {
      return false;
    }
  }

  private long nowMs() {
    return out.context().currentSystemTimeMs();
  }
}
