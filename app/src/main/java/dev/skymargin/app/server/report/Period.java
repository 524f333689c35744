package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.past.Late;
import dev.skymargin.engine.past.NoSuchMoment;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.engine.replay.Published;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.schemas.Assessment;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a report's figures come from. Those at its end are the site's {@link Past}. The points on
 * the way are the assessments that were kept, but for the span in which files came late.
 */
final class Period {
  /** An edit is assessed as of the last tick, and a live site has one each minute. */
  private static final Duration LONGEST_TICK = Duration.ofMinutes(1);

  final Instant start;
  final Instant end;
  final Reading closing;

  /** The last entry whose assessments and alerts can be of the period. */
  final long lastOffset;

  /** The part of the period that is computed again, or null. */
  final @Nullable Late restated;

  /** The first assessment after the period. */
  @Nullable Assessment following;

  /** Whether the record has figures after the period. */
  boolean goesOn;

  private final RecordFile record;
  private final Past past;

  /**
   * Of the kept assessments with figures: the earliest time, the last of all, and of the period.
   */
  private Instant firstAt = Instant.MAX;

  private @Nullable Assessment lastOfAll;
  private @Nullable Assessment lastInside;

  Period(RecordFile record, Past past, @Nullable Instant since, @Nullable Instant until) {
    this.record = record;
    this.past = past;
    record.forEach(Assessment.class, kept -> survey(kept, until));
    closing = Published.inItsWords(record, readEnd(until));
    Assessment figures = closing.assessment();
    Instant last = requireNonNull(figures.getAsOf());
    lastOffset =
        closing.kind() == Reading.Kind.SHOWN
            ? figures.getJournalOffset()
            : lastInside == null ? -1 : lastInside.getJournalOffset();
    record.forEach(
        Assessment.class,
        kept -> {
          if (kept.getJournalOffset() > lastOffset) {
            goesOn |= !kept.getFigures().isEmpty();
            following = following == null ? kept : following;
          }
        });
    Late late = past.late();
    Instant lateFrom = late == null ? last : Instant.ofEpochMilli(late.fromMs());
    start = since != null ? since : Collections.min(List.of(firstAt, lateFrom, last));
    end = until != null ? until : last;
    if (last.isBefore(start) && Freshness.watchedUntil(figures, following).isBefore(start)) {
      throw nothing("Its last assessment before it is as of " + Numbers.time(last) + ".");
    }
    long fromMs = Math.max(start.toEpochMilli(), lateFrom.toEpochMilli());
    long toMs = late == null ? Long.MIN_VALUE : Math.min(last.toEpochMilli(), late.untilMs());
    restated = fromMs < toMs ? new Late(fromMs, toMs, 0) : null;
  }

  /**
   * Gives out all that was kept up to the period's end, and the points of its history in order,
   * which end with the closing figures.
   */
  void walk(Edits edits, Consumer<Assessment> published, Consumer<Assessment> points) {
    Map<Long, Instant> editTimes = new HashMap<>();
    edits.rows.forEach(edit -> editTimes.put(edit.offset(), edit.at()));
    long bornOffset = past.bornOffset();
    boolean[] hasRestated = {restated == null};
    Instant[] editedAt = {Instant.MIN};
    record.forEach(
        Assessment.class,
        kept -> {
          Instant asOf = kept.getAsOf();
          if (kept.getJournalOffset() > lastOffset || asOf == null) {
            return;
          }
          published.accept(kept);
          if (restated != null && asOf.toEpochMilli() >= restated.fromMs()) {
            if (asOf.toEpochMilli() <= restated.untilMs() || kept.getJournalOffset() < bornOffset) {
              return;
            }
            if (!hasRestated[0]) {
              hasRestated[0] = true;
              restate(points);
            }
          }
          editedAt[0] = editTimes.getOrDefault(kept.getJournalOffset(), editedAt[0]);
          points.accept(atItsOwnTime(kept, editedAt[0]));
        });
    if (!hasRestated[0]) {
      restate(points);
    }
    points.accept(atItsOwnTime(closing.assessment(), editedAt[0]));
  }

  private void restate(Consumer<Assessment> points) {
    Late span = requireNonNull(restated);
    past.course(
        Instant.ofEpochMilli(span.fromMs()),
        Instant.ofEpochMilli(span.untilMs()),
        Duration.between(start, end).dividedBy(2 * Series.SLICES).plusSeconds(1),
        step -> {
          step.setUnwatchedFrom(null);
          // Each stands until the next, whether or not a monitor was watching.
          if (!Freshness.isOfThinRecord(step)) {
            step.setClock("events");
          }
          points.accept(step);
        });
  }

  private static Assessment atItsOwnTime(Assessment kept, Instant editedAt) {
    Instant asOf = requireNonNull(kept.getAsOf());
    return kept.getClock().equals("live")
            && editedAt.isAfter(asOf)
            && !editedAt.isAfter(asOf.plus(LONGEST_TICK).plusSeconds(2))
        ? Assessment.newBuilder(kept).setAsOf(editedAt).build()
        : kept;
  }

  private void survey(Assessment kept, @Nullable Instant until) {
    Instant asOf = kept.getAsOf();
    if (asOf != null && !kept.getFigures().isEmpty()) {
      lastOfAll = kept;
      firstAt = asOf.isBefore(firstAt) ? asOf : firstAt;
      lastInside = until == null || !asOf.isAfter(until) ? kept : lastInside;
    }
  }

  private Reading readEnd(@Nullable Instant until) {
    Assessment last = lastOfAll;
    // Recorded traffic ends where its records do, and so does a site that was removed.
    if (last != null
        && until != null
        && (last.getClock().equals("live") || until.isBefore(last.getAsOf()))) {
      try {
        Reading then = past.inHistory(until);
        if (then.assessment().getAsOf() != null && !then.assessment().getFigures().isEmpty()) {
          return then;
        }
      } catch (NoSuchMoment beforeOrAfter) {
        if (lastInside == null) {
          throw nothing("Choose a later --until: " + beforeOrAfter.getMessage() + ".");
        }
      }
    }
    if (lastInside == null) {
      throw nothing("Load traffic, or choose a later --until.");
    }
    return past.knownAfter(lastInside.getJournalOffset());
  }

  private Failure nothing(String fix) {
    return new Failure("nothing was published for " + record.siteId() + " in that period", fix);
  }
}
