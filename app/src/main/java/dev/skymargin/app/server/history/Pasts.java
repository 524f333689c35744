package dev.skymargin.app.server.history;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skymargin.app.Failure;
import dev.skymargin.app.Repeating;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.KafkaJournal;
import dev.skymargin.engine.journal.Journal;
import dev.skymargin.engine.past.NoSuchMoment;
import dev.skymargin.engine.past.Past;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.streams.topology.LocalStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Each site's {@link Past} over its journal in Kafka. The snapshots are a cache on this copy's
 * disk, which a thread keeps up with in its spare time. A question makes any that it lacks.
 */
public final class Pasts implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pasts.class);
  private static final Duration LOOK_EVERY = Duration.ofSeconds(2);

  /** Fewer new offsets are soon made up for by the question that needs them. */
  private static final long WORTH_A_LOOK = 4000;

  /** The thread rests so many times as long as it has worked on a snapshot, or has only read. */
  private static final int REST_AFTER_SNAPSHOT = 3;

  private static final int REST_AFTER_READING = 30;
  private static final Duration LONGEST_REST = Duration.ofMinutes(1);

  /** Each holds a whole site, with its maps. */
  private static final int MOST_OPEN = 4;

  /** How far the monitor has come with a site, which it may still be importing. */
  public record Head(String siteId, long journalOffset, boolean importing) {}

  private final Cluster cluster;
  private final Supplier<List<Head>> heads;
  private final LocalStore files;
  private final Map<String, Source> sources = new ConcurrentHashMap<>();
  private final Cache<String, Past> open =
      Caffeine.newBuilder().maximumSize(MOST_OPEN).softValues().build();
  private final Repeating keeper;
  private volatile boolean closed;

  /** One site's journal, for one thread at a time. */
  private final class Source implements Journal {
    final ReentrantLock turn = new ReentrantLock(true);
    final KafkaJournal journal;

    /** How far the keeper has been. */
    long keptOffset;

    Source(String siteId) {
      journal = new KafkaJournal(cluster, siteId);
    }

    <T> T inTurn(Supplier<T> work) {
      turn.lock();
      try (journal) {
        return work.get();
      } finally {
        turn.unlock();
      }
    }

    @Override
    public String siteId() {
      return journal.siteId();
    }

    @Override
    public void read(long fromOffset, Predicate<JournalLine> visitor) {
      journal.read(
          fromOffset,
          line -> {
            requireOpen();
            return visitor.test(line);
          });
    }
  }

  public Pasts(Cluster cluster, Path stateDirectory, Supplier<List<Head>> heads) {
    this.cluster = cluster;
    this.heads = heads;
    // Another layout, or other sections, take another number.
    files = HistoryKeeper.open(stateDirectory.resolve("past-1"));
    keeper = new Repeating("snapshots", LOOK_EVERY, this::keepUp);
  }

  /** Where the whole record is. */
  public Cluster cluster() {
    return cluster;
  }

  /** The past may lack the latest entries of the journal, until it is told to update. */
  public <T> T ask(String siteId, Function<Past, T> question) {
    Source source = sources.computeIfAbsent(siteId, Source::new);
    return source.inTurn(
        () -> {
          requireOpen();
          Past past = open.getIfPresent(siteId);
          if (past == null) {
            past = new Past(source, files.store());
            past.update();
            open.put(siteId, past);
          }
          try {
            return question.apply(past);
          } catch (NoSuchMoment none) {
            throw none;
          } catch (RuntimeException | OutOfMemoryError e) {
            // It may be in the middle of an entry, so the next question starts from the disk.
            open.invalidate(siteId);
            throw e;
          }
        });
  }

  /** For a long question, at a point where its past is at rest: lets those that wait go first. */
  @SuppressWarnings("LockNotBeforeTry") // The question that it is part of lets go.
  public void giveWay(String siteId) {
    ReentrantLock turn = sources.computeIfAbsent(siteId, Source::new).turn;
    if (turn.hasQueuedThreads()) {
      turn.unlock();
      turn.lock();
      requireOpen();
    }
  }

  @Override
  public void close() {
    closed = true;
    keeper.close();
    // Waits for each question that is using the store.
    sources.values().forEach(source -> source.inTurn(() -> source));
    // On a full disk the flush fails, and a store that is left open crashes Java as it exits.
    try (files) {
      files.flush();
    }
  }

  private void keepUp() {
    for (Head site : heads.get()) {
      Source source = sources.computeIfAbsent(site.siteId(), Source::new);
      if (!closed && site.journalOffset() - source.keptOffset >= WORTH_A_LOOK) {
        source.keptOffset = site.journalOffset();
        try {
          keepUp(site.siteId(), site.importing());
        } catch (RuntimeException e) {
          if (!closed) {
            LOG.warn("No snapshot of {} was made: {}", site.siteId(), Failure.rootMessage(e));
          }
        }
      }
    }
  }

  /** It does not rest during an import, whose past should be there once its present is. */
  private void keepUp(String siteId, boolean importing) {
    boolean inUse = open.getIfPresent(siteId) != null;
    long startNs = System.nanoTime();
    ask(
        siteId,
        past -> {
          past.update();
          return past;
        });
    long readingNs = System.nanoTime() - startNs;
    boolean made = false;
    for (startNs = System.nanoTime();
        ask(siteId, Past::snapshotNext);
        startNs = System.nanoTime()) {
      made = true;
      rest(importing ? 0 : REST_AFTER_SNAPSHOT * (System.nanoTime() - startNs));
    }
    if (made) {
      files.flush();
    }
    if (!inUse) {
      open.invalidate(siteId);
    }
    rest(importing ? 0 : REST_AFTER_READING * readingNs);
  }

  private static void rest(long lengthNs) {
    LockSupport.parkNanos(Math.min(lengthNs, LONGEST_REST.toNanos()));
  }

  private void requireOpen() {
    if (closed) {
      throw new Failure("the monitor is stopping", "Ask again when it has started.");
    }
  }
}
