package dev.skymargin.app.server.http;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.app.server.history.FigureHistory;
import dev.skymargin.app.server.history.Step;
import dev.skymargin.engine.past.Late;
import dev.skymargin.schemas.Assessment;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Each site's figures over time: the steps that were published, but from all that is known now
 * where files came late. Those are computed from the journal, which can take many seconds.
 */
final class Histories implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Histories.class);

  /** Room for the small charts of a thousand sites, and some large ones. */
  private static final int MOST_STEPS = 100_000;

  /** What had come late by a journal offset. */
  private record Lateness(long offset, @Nullable Late late) {}

  /** All that a course depends on but its start, as a longer one serves too. */
  private record Key(String siteId, Duration step, long revision, long toMs) {}

  private record Wanted(Key key, long fromMs) {}

  private record Course(long fromMs, List<Step> steps) {}

  private final Backend backend;
  private final Turns forCharts = new Turns("history");
  private final Turns forTrends = new Turns("trend");
  private final ExecutorService background = Background.thread("courses");

  /** By site and step, so that a load which keeps changing the past queues no more than one. */
  private final Map<List<Object>, CompletableFuture<Void>> begun = new ConcurrentHashMap<>();

  private final Cache<Key, Course> courses =
      Caffeine.newBuilder()
          .maximumWeight(MOST_STEPS)
          .weigher((Key key, Course course) -> course.steps.size())
          .softValues()
          .build();
  private final Map<String, Lateness> lateness = new ConcurrentHashMap<>();

  Histories(Backend backend) {
    this.backend = backend;
  }

  /** Up to the latest figures, however long that takes. */
  FigureHistory.Span of(Assessment latest, Duration length, int mostSteps) {
    return requireNonNull(
        span(latest, length, mostSteps, wanted -> forCharts.take(() -> course(wanted))));
  }

  /** The same, or null if it is not ready by a deadline. Its work then goes on. */
  FigureHistory.@Nullable Span by(
      Instant deadline, Assessment latest, Duration length, int mostSteps) {
    return span(
        latest,
        length,
        mostSteps,
        wanted -> {
          begun.values().removeIf(CompletableFuture::isDone);
          begun
              .computeIfAbsent(List.of(wanted.key.siteId, wanted.key.step), absent -> begin(wanted))
              .copy()
              .completeOnTimeout(
                  null, Duration.between(Instant.now(), deadline).toMillis(), TimeUnit.MILLISECONDS)
              .join();
          return known(wanted);
        });
  }

  @Override
  public void close() {
    background.shutdownNow();
  }

  private FigureHistory.@Nullable Span span(
      Assessment latest,
      Duration length,
      int mostSteps,
      Function<Wanted, @Nullable Course> compute) {
    String id = latest.getSite();
    Instant asOf = latest.getAsOf();
    Late late = backend.history().journalOffset(id) < 0 ? null : late(latest);
    long startMs = asOf == null ? 0 : asOf.toEpochMilli() - length.toMillis();
    if (asOf == null || late == null || late.untilMs() < startMs) {
      return backend.history().read(id, length, mostSteps);
    }
    FigureHistory.Span published = backend.history().read(id, length, mostSteps, late.fromMs());
    long fromMs = Math.max(late.fromMs(), startMs);
    long toMs = Math.max(fromMs, Math.min(late.untilMs(), asOf.toEpochMilli()));
    Wanted wanted = new Wanted(new Key(id, published.resolution(), late.revision(), toMs), fromMs);
    Course course = known(wanted);
    course = course != null ? course : compute.apply(wanted);
    return course == null
        ? null
        : published.with(
            course.steps.stream().filter(each -> each.timeMs() >= fromMs).toList(), late);
  }

  private CompletableFuture<Void> begin(Wanted wanted) {
    return CompletableFuture.runAsync(
        () -> {
          try {
            Course unused = forTrends.take(() -> course(wanted));
          } catch (RuntimeException e) {
            // It is begun again when it is next asked for, and the site's own chart says why.
            LOG.debug("No course of {} was computed", wanted.key.siteId, e);
          }
        },
        background);
  }

  private @Nullable Course known(Wanted wanted) {
    Course course = courses.getIfPresent(wanted.key);
    return course != null && course.fromMs <= wanted.fromMs ? course : null;
  }

  private Course course(Wanted wanted) {
    // The one before it in the queue may have wanted the same.
    Course known = known(wanted);
    if (known != null) {
      return known;
    }
    Key key = wanted.key;
    List<Step> steps = new ArrayList<>();
    Course course =
        backend
            .pasts()
            .ask(
                key.siteId,
                past -> {
                  past.course(
                      Instant.ofEpochMilli(wanted.fromMs),
                      Instant.ofEpochMilli(key.toMs),
                      key.step,
                      each -> {
                        steps.add(
                            Step.of(each, requireNonNull(each.getAsOf()).toEpochMilli(), null));
                        backend.pasts().giveWay(key.siteId);
                      });
                  return new Course(wanted.fromMs, steps);
                });
    courses.put(key, course);
    return course;
  }

  /** A load ends in an assessment that is kept, so those that only pass cost no reading. */
  private @Nullable Late late(Assessment latest) {
    String id = latest.getSite();
    long wanted =
        Freshness.isOfThinRecord(latest)
            ? backend.history().keptOffset(id)
            : latest.getJournalOffset();
    Lateness known = lateness.get(id);
    if (known == null || known.offset < wanted) {
      known =
          backend
              .pasts()
              .ask(
                  id,
                  past -> {
                    if (past.lastOffset() < Math.max(wanted, latest.getJournalOffset())) {
                      past.update();
                    }
                    return new Lateness(past.lastOffset(), past.late());
                  });
      lateness.put(id, known);
    }
    return known.late;
  }
}
