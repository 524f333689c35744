package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.app.server.history.FigureId;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.engine.past.Past;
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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What was true in a period of the site's own time. */
public final class History {
  private static final int MOST_CHARTS = 200;

  final Instant start;
  final Instant end;

  /** The figures at the period's end. */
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

  /** Whether the figures of part of the period are those of all that is known now. */
  final boolean restated;

  /** When in the period each figure was first not UNKNOWN. */
  private final Map<FigureId, Instant> firstKnown = new HashMap<>();

  private @Nullable Assessment counted;
  private @Nullable Assessment previous;

  /** The first after the period. */
  private final @Nullable Assessment following;

  /** Whether the record has figures after the period. */
  private final boolean goesOn;

  /** A null bound is that of the record. */
  public History(RecordFile record, Past past, @Nullable Instant since, @Nullable Instant until) {
    Period period = new Period(record, past, since, until);
    start = period.start;
    end = period.end;
    closing = period.closing.assessment();
    site = period.closing.site();
    restated = period.restated != null;
    // A removal is followed by no figures, so it can come after the closing assessment.
    edits =
        new Edits(
            record,
            line ->
                until == null
                    || line.getOffset() <= period.lastOffset
                    || isInside(requireNonNull(line.getEntry()).getWrittenAt())
                    || requireNonNull(line.getEntry())
                        .getWrittenAt()
                        .equals(period.closing.appliedAt()));
    unwatchedTime = Duration.between(start, end);
    following = period.following;
    goesOn = period.goesOn;
    period.walk(edits, this::count, this::add);
    stood(requireNonNull(previous), following, end);
    explanations = Waterfall.explain(past, period.closing, firstKnown);
    timeInStatus.merge(Status.UNKNOWN, unwatchedTime, Duration::plus);
    if (!unwatchedTime.isZero() && worst != Status.BREACH) {
      worst = Status.UNKNOWN;
    }
    lateness = new Lateness(record, since, until, closing.getClock().equals("live"));
    record.forEach(
        Alert.class,
        alert -> {
          if (isInside(alert.getAsOf()) && alert.getJournalOffset() <= period.lastOffset) {
            alerts.add(alert);
          }
        });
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

  /** From 0 at the period's start to 1 at its end. */
  double share(Instant time) {
    long lengthMs = Duration.between(start, end).toMillis();
    return lengthMs == 0
        ? 1
        : Math.max(0, Math.min(1, (double) Duration.between(start, time).toMillis() / lengthMs));
  }

  private void count(Assessment assessment) {
    if (isInside(assessment.getAsOf())) {
      assessments++;
      // These count from the site's first version, and begin again after a removal.
      rejected +=
          Math.max(0, assessment.getRejected() - (counted == null ? 0 : counted.getRejected()));
      tooOld += Math.max(0, assessment.getTooOld() - (counted == null ? 0 : counted.getTooOld()));
    }
    counted = assessment.getAsOf() != null ? assessment : counted;
  }

  private void add(Assessment assessment) {
    Instant asOf = assessment.getAsOf();
    if (previous != null && asOf != null) {
      stood(previous, assessment, asOf);
    }
    if (asOf != null
        && previous != null
        && previous.getAsOf() != null
        && asOf.isBefore(previous.getAsOf())) {
      // Time goes back only when a site begins again, or changes its clock. The times in each
      // status then begin again too.
      timeInStatus.clear();
      firstKnown.clear();
      staleTime = Duration.ZERO;
      unwatchedTime = Duration.between(start, end);
    }
    previous = asOf != null ? assessment : previous;
  }

  /** An assessment stands until the next, unless it is too old by then to say anything. */
  private void stood(Assessment assessment, @Nullable Assessment successor, Instant next) {
    Instant asOf = requireNonNull(assessment.getAsOf());
    boolean isLast = assessment.equals(closing) && !goesOn;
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
      if (figure.getValue() != null
          && figure.getStatus() != null
          && figure.getStatus() != Status.UNKNOWN) {
        firstKnown.putIfAbsent(FigureId.of(figure), from);
      }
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
