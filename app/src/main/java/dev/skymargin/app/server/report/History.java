package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.engine.replay.LookBack;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a record published in a period of the site's own time. */
public final class History {
  private static final int MOST_CHARTS = 200;

  final Instant start;
  final Instant end;

  /**
   * The last assessment of the period. It may lack costly figures, if the period ends inside
   * recorded traffic.
   */
  final Assessment closing;

  final @Nullable Site site;
  final Lateness lateness;
  final List<Explanation> explanations;
  final Edits edits;
  final DoubtSection doubts;
  final List<Confirmed> confirmed;
  final List<Alert> alerts = new ArrayList<>();

  /** What operators did in the period, or about its alerts. */
  final List<OperatorAction> actions = new ArrayList<>();

  /** For each figure with a limit, by window. */
  final Map<String, Map<String, Series>> series = new LinkedHashMap<>();

  final EnumMap<Status, Duration> timeInStatus = new EnumMap<>(Status.class);
  final Set<String> siteVersions = new LinkedHashSet<>();
  Status worst = Status.OK;
  Duration staleTime = Duration.ZERO;

  /** The time for which no assessment stood. It is part of the time in UNKNOWN. */
  Duration unwatchedTime;

  long assessments;
  long rejected;
  long tooOld;

  private @Nullable Assessment previous;

  /** The first after the period. */
  private @Nullable Assessment following;

  /** Whether the record has figures after the period. */
  private boolean goesOn;

  /** A null bound is that of the record. */
  public History(RecordFile record, @Nullable Instant since, @Nullable Instant until) {
    List<Assessment> ends = firstAndLast(record, until);
    closing = ends.get(1);
    Instant last = requireNonNull(closing.getAsOf());
    start = since != null ? since : requireNonNull(ends.get(0).getAsOf());
    end = until != null ? until : last;
    if (last.isBefore(start) && !wasWatchedAt(record, start)) {
      throw new Failure(
          "nothing was published for " + record.siteId() + " in that period",
          "Its last assessment before it is as of " + Numbers.time(last) + ".");
    }
    site = LookBack.siteAt(record, closing.getJournalOffset());
    explanations = site == null ? List.of() : Waterfall.explain(record, start, closing, site);
    unwatchedTime = Duration.between(start, end);
    record.forEach(
        Assessment.class,
        assessment -> {
          if (assessment.getJournalOffset() <= closing.getJournalOffset()) {
            add(assessment);
          } else {
            goesOn |= !assessment.getFigures().isEmpty();
            following = following == null ? assessment : following;
          }
        });
    stood(closing, following, end);
    timeInStatus.merge(Status.UNKNOWN, unwatchedTime, Duration::plus);
    if (!unwatchedTime.isZero() && worst != Status.BREACH) {
      worst = Status.UNKNOWN;
    }
    lateness = new Lateness(record, since, until, closing.getClock().equals("live"));
    record.forEach(
        Alert.class,
        alert -> {
          if (isInside(alert.getAsOf()) && alert.getJournalOffset() <= closing.getJournalOffset()) {
            alerts.add(alert);
          }
        });
    // A removal is followed by no figures, so it can come after the closing assessment.
    edits =
        new Edits(
            record,
            line ->
                until == null
                    || line.getOffset() <= closing.getJournalOffset()
                    || isInside(requireNonNull(line.getEntry()).getWrittenAt()));
    doubts = new DoubtSection(record, closing);
    confirmed = Confirmed.in(record, closing);
    Set<String> alertIds = alerts.stream().map(Alert::getId).collect(Collectors.toSet());
    record.forEach(
        JournalLine.class,
        line -> {
          OperatorAction action = line.getEntry() == null ? null : line.getEntry().getAction();
          if (action != null
              && (isInside(action.getAt()) || alertIds.contains(action.getAlert()))) {
            actions.add(action);
          }
        });
  }

  /** Whether the closing assessment was too old to say anything by the period's end. */
  boolean endsUnwatched() {
    return Freshness.watchedUntil(closing, following).plus(Freshness.OLDEST).isBefore(end);
  }

  private boolean wasWatchedAt(RecordFile record, Instant time) {
    try (RecordFile.Rows<Assessment> rows = record.rows(Assessment.class)) {
      Assessment next = rows.take();
      while (next != null && next.getJournalOffset() <= closing.getJournalOffset()) {
        next = rows.take();
      }
      return !Freshness.watchedUntil(closing, next).isBefore(time);
    }
  }

  /** From 0 at the period's start to 1 at its end. */
  double share(Instant time) {
    long lengthMs = Duration.between(start, end).toMillis();
    return lengthMs == 0
        ? 1
        : Math.max(0, Math.min(1, (double) Duration.between(start, time).toMillis() / lengthMs));
  }

  private static List<Assessment> firstAndLast(RecordFile record, @Nullable Instant until) {
    List<Assessment> ends = new ArrayList<>();
    record.forEach(
        Assessment.class,
        assessment -> {
          Instant asOf = assessment.getAsOf();
          if (asOf != null
              && !assessment.getFigures().isEmpty()
              && (until == null || !asOf.isAfter(until))) {
            if (ends.isEmpty()) {
              ends.addAll(List.of(assessment, assessment));
            }
            ends.set(0, asOf.isBefore(ends.get(0).getAsOf()) ? assessment : ends.get(0));
            ends.set(1, assessment);
          }
        });
    if (ends.isEmpty()) {
      throw new Failure(
          "nothing was published for " + record.siteId() + " in that period",
          "Load traffic, or choose a later --until.");
    }
    return ends;
  }

  private void add(Assessment assessment) {
    Instant asOf = assessment.getAsOf();
    if (previous != null && asOf != null) {
      stood(previous, assessment, asOf);
    }
    if (isInside(asOf)) {
      assessments++;
      // These count from the site's first version, and begin again after a removal.
      rejected +=
          Math.max(0, assessment.getRejected() - (previous == null ? 0 : previous.getRejected()));
      tooOld += Math.max(0, assessment.getTooOld() - (previous == null ? 0 : previous.getTooOld()));
    }
    if (asOf != null
        && previous != null
        && previous.getAsOf() != null
        && asOf.isBefore(previous.getAsOf())) {
      // Time goes back only when a site begins again, or changes its clock. The times in each
      // status then begin again too.
      timeInStatus.clear();
      staleTime = Duration.ZERO;
      unwatchedTime = Duration.between(start, end);
    }
    previous = asOf != null ? assessment : previous;
  }

  /** An assessment stands until the next, unless it is too old by then to say anything. */
  private void stood(Assessment assessment, @Nullable Assessment successor, Instant next) {
    Instant asOf = requireNonNull(assessment.getAsOf());
    boolean isLast = assessment.getJournalOffset() == closing.getJournalOffset() && !goesOn;
    Instant expires =
        assessment.getClock().equals("live")
            ? Freshness.watchedUntil(assessment, successor).plus(Freshness.OLDEST)
            : isLast ? asOf : next;
    Instant from = Collections.max(List.of(asOf, start));
    Instant to = Collections.min(List.of(next, expires, end));
    if (to.isBefore(from) || (to.equals(from) && !isInside(asOf))) {
      return;
    }
    Duration length = Duration.between(from, to);
    timeInStatus.merge(assessment.getStatus(), length, Duration::plus);
    unwatchedTime = unwatchedTime.minus(length);
    staleTime = assessment.getStale() ? staleTime.plus(length) : staleTime;
    worst = Collections.max(List.of(worst, assessment.getStatus()), Statuses.SEVERITY);
    siteVersions.add(assessment.getSiteVersion());
    for (Figure figure : assessment.getFigures()) {
      String label = FigureValues.key(figure.getName(), figure.getSubject());
      if (figure.getLimit() != null && (series.size() < MOST_CHARTS || series.containsKey(label))) {
        series
            .computeIfAbsent(label, absent -> new LinkedHashMap<>())
            .computeIfAbsent(figure.getWindow(), absent -> new Series())
            .add(start.equals(end) ? 0 : slice(from), slice(to), figure);
      }
    }
  }

  private int slice(Instant time) {
    return Math.min(Series.SLICES - 1, (int) (share(time) * Series.SLICES));
  }

  private boolean isInside(@Nullable Instant time) {
    return time != null && !time.isBefore(start) && !time.isAfter(end);
  }
}
