package dev.skymargin.engine.monitor;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Looks at the windows that only show the trend, and at the costly figures with no limit, every few
 * minutes of a live clock. In between they leave no trace in the monitor, so a replay need not
 * compute them.
 */
final class TrendReviews {
  /** A figure has moved once it is this much higher, or was. */
  static final double MOVE = 0.25;

  private static final long LONGEST_GAP_MS = 10 * 60_000;
  private static final Packer STATE = new Packer();

  private final Progress progress;
  private final Recorder recorder;
  private final Saver saver;

  /** With the values, as of the last review that found a change. */
  private String outline = "";

  private final List<Double> values = new ArrayList<>();
  private long reviewedAtMs;

  TrendReviews(Table table, Progress progress, Recorder recorder) {
    this.progress = progress;
    this.recorder = recorder;
    saver = table.saver(() -> table.put(STATE, pack()));
    Unpacker state = table.get(STATE);
    if (state != null) {
      outline = state.text();
      reviewedAtMs = state.whole();
      while (state.hasMore()) {
        values.add(state.real());
      }
    }
  }

  /** Whether a tick of a live clock now falls between two reviews. */
  boolean isBetween(Timing timing) {
    return !progress.rules.old().watchEveryWindow()
        && StrictMath.abs(progress.timeMs() - reviewedAtMs)
            < StrictMath.min(LONGEST_GAP_MS, timing.stepMs());
  }

  /** Takes any other assessment, and has it kept if the trend has changed. */
  void review(Assessment assessment) {
    if (progress.rules.old().watchEveryWindow()) {
      return;
    }
    Predicate<String> trend = window -> !assessment.getAlertOn().contains(window);
    String now = Digests.shortHex(Outline.pack(assessment, trend, new Packer()));
    List<Figure> figures = Outline.judged(assessment, trend);
    boolean changed = !now.equals(outline);
    for (int i = 0; i < figures.size() && !changed; i++) {
      double value = Outline.value(figures.get(i));
      changed =
          Outline.isAbove(value, values.get(i), MOVE)
              || Outline.isAbove(values.get(i), value, MOVE);
    }
    if (changed) {
      recorder.keepNext();
      outline = now;
      values.clear();
      figures.forEach(figure -> values.add(Outline.value(figure)));
    }
    reviewedAtMs = progress.timeMs();
    saver.changed();
  }

  private Packer pack() {
    Packer state = Packer.of(outline).whole(reviewedAtMs);
    values.forEach(state::real);
    return state;
  }
}
