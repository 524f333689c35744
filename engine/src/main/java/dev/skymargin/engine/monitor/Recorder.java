package dev.skymargin.engine.monitor;

import static dev.skymargin.engine.monitor.Outline.isAbove;
import static dev.skymargin.engine.monitor.Outline.value;

import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which assessments of a live clock are kept for ever. The rest only pass, and the journal
 * can give them again. docs/audit.md has the rule.
 */
final class Recorder {
  /** Leaves room for a tick that is late, within the hour. */
  private static final long LONGEST_GAP_MS = 50 * 60_000;

  /** A live site is ticked at least once a minute. */
  private static final long UNWATCHED_AFTER_MS = 3 * 60_000;

  private static final double ALERTING_MOVE = 0.05;

  /** A high that stands out by less is the ripple of single flights. */
  private static final double LEAST_PEAK = 0.001;

  private static final Packer STATE = new Packer();

  /** A judged figure since the last assessment that was kept. {@code highOffset} is −1 for that. */
  private record Course(double kept, double high, long highOffset) {}

  private final MessageDigest sha256 = Digests.sha256();
  private final Table table;
  private final Progress progress;
  private final Saver saver;
  private final HeldAssessments held;
  private final List<Course> courses = new ArrayList<>();

  /** All of the last one that was kept that may not change unrecorded. Empty to keep the next. */
  private byte[] outline = {};

  private long keptAtMs;
  private @Nullable Long unwatchedFromMs;

  Recorder(Table table, Progress progress) {
    this.progress = progress;
    this.table = table;
    saver = table.saver(this::write);
    held = new HeldAssessments(table.part("held"));
    Unpacker state = table.get(STATE);
    if (state != null) {
      outline = state.bytes();
      keptAtMs = state.whole();
      unwatchedFromMs = state.optionalWhole();
      while (state.hasMore()) {
        courses.add(new Course(state.real(), state.real(), state.whole()));
      }
    }
  }

  void keepNext() {
    outline = new byte[0];
    saver.changed();
  }

  /** Notes a step of the live clock. */
  void timePasses(long fromMs, long toMs) {
    if (toMs - fromMs > UNWATCHED_AFTER_MS && unwatchedFromMs == null) {
      unwatchedFromMs = fromMs;
      keepNext();
    }
  }

  /** Takes an assessment that says too little to be kept, and says whether this is one. */
  boolean letsPass(Assessment assessment) {
    List<Figure> figures = judged(assessment);
    if (timeMs(assessment) - keptAtMs >= LONGEST_GAP_MS
        || !Arrays.equals(outline, outline(assessment))) {
      return false;
    }
    for (int i = 0; i < figures.size(); i++) {
      Figure figure = figures.get(i);
      Course course = courses.get(i);
      double move =
          assessment.getAlertOn().contains(figure.getWindow()) ? ALERTING_MOVE : TrendReviews.MOVE;
      if (isAbove(value(figure), course.kept, move) || isAbove(course.high, value(figure), move)) {
        return false;
      }
    }
    boolean risen = false;
    for (int i = 0; i < figures.size(); i++) {
      double value = value(figures.get(i));
      Course course = courses.get(i);
      if (value > course.high) {
        boolean mayBePeak = isAbove(value, course.kept, LEAST_PEAK);
        courses.set(
            i, new Course(course.kept, value, mayBePeak ? assessment.getJournalOffset() : -1));
        if (mayBePeak) {
          held.add(assessment);
        }
        risen = true;
      }
    }
    if (risen) {
      held.retain(courses.stream().map(Course::highOffset).toList());
      saver.changed();
    }
    return true;
  }

  /**
   * Takes an assessment that is kept, and tells it of a time that was not watched.
   *
   * @return those that passed since the last and have turned out to be peaks, in order
   */
  List<Assessment> keep(Assessment assessment) {
    List<Figure> figures = judged(assessment);
    NavigableMap<Long, Assessment> peaks = new TreeMap<>();
    for (int i = 0; i < courses.size(); i++) {
      Course course = courses.get(i);
      Assessment high = held.get(course.highOffset);
      if (high != null && !reaches(figures, judged(high).get(i))) {
        peaks.put(course.highOffset, high);
      }
    }
    held.retain(List.of());
    courses.clear();
    figures.forEach(figure -> courses.add(new Course(value(figure), value(figure), -1)));
    outline = outline(assessment);
    keptAtMs = timeMs(assessment);
    assessment.setUnwatchedFrom(Progress.instant(unwatchedFromMs));
    unwatchedFromMs = null;
    saver.changed();
    return List.copyOf(peaks.values());
  }

  /** Those that may still turn out to be peaks, in order. */
  List<Assessment> held() {
    return held.all();
  }

  private static boolean reaches(List<Figure> figures, Figure high) {
    return figures.stream()
        .anyMatch(
            figure ->
                figure.getName().equals(high.getName())
                    && Objects.equals(figure.getSubject(), high.getSubject())
                    && figure.getWindow().equals(high.getWindow())
                    && value(figure) >= value(high));
  }

  private List<Figure> judged(Assessment assessment) {
    return Outline.judged(assessment, windows(assessment));
  }

  /** Those that are watched at every tick. */
  private Predicate<String> windows(Assessment assessment) {
    return progress.rules.old().watchEveryWindow()
        ? window -> true
        : assessment.getAlertOn()::contains;
  }

  private static long timeMs(Assessment assessment) {
    return Objects.requireNonNullElse(assessment.getAsOf(), Instant.EPOCH).toEpochMilli();
  }

  private byte[] outline(Assessment assessment) {
    Packer outline = Packer.of(assessment.getStatus().name()).flag(assessment.getStale());
    if (progress.rules.old().countWarnings()) {
      // In a replay these are the record's own warnings, as today's code no longer has them.
      outline.whole(assessment.getWarnings().size());
    }
    return Digests.of(sha256, Outline.pack(assessment, windows(assessment), outline));
  }

  private void write() {
    Packer state = new Packer().bytes(outline).whole(keptAtMs).optionalWhole(unwatchedFromMs);
    courses.forEach(course -> state.real(course.kept).real(course.high).whole(course.highOffset));
    table.put(STATE, state);
  }
}
